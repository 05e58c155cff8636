"""Unattended planning: each new year, and whenever an input or setting changes."""

import datetime as dt
import hashlib
import json
import time
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any

import dagster as dg

from refrac_pipeline.base.errors import InputError
from refrac_pipeline.ingest.project import input_files
from refrac_pipeline.orchestration.killed_runs import fail_killed_runs
from refrac_pipeline.orchestration.retries import Request, is_met, reason_to_wait
from refrac_pipeline.steps.settings.load import SETTINGS_FILE

LOOK_SECONDS = 10


@dataclass(frozen=True)
class _Seen:
    """The sensor's cursor.

    It holds digests of the files' sizes and times at the last look and when last read, a digest of the contents for
    which plans were last asked, and the requests whose plans are not yet stored.
    """

    looked: str = ""
    read: str = ""
    planned: str = ""
    requests: tuple[Request, ...] = ()

    @classmethod
    def load(cls, cursor: str | None) -> "_Seen":
        stored = json.loads(cursor or "{}")
        return cls(**stored | {"requests": tuple(Request(**request) for request in stored.get("requests", ()))})


def _watched(folder: Path) -> list[Path]:
    settings = sorted(path for path in folder.iterdir() if path.name.casefold() == SETTINGS_FILE)
    return [path for path in (*input_files(folder), *settings) if path.is_file()]


def _digest(entries: object) -> str:
    return hashlib.sha256(repr(entries).encode()).hexdigest()


def _glance(folder: Path) -> str:
    stats = {path: path.stat() for path in _watched(folder)}
    return _digest([(path, stat.st_size, stat.st_mtime_ns, stat.st_ctime_ns) for path, stat in stats.items()])


def _contents(folder: Path) -> str:
    entries = []
    for path in _watched(folder):
        with path.open("rb") as file:
            entries.append((path.relative_to(folder).as_posix(), hashlib.file_digest(file, "sha256").hexdigest()))
    return _digest(entries)


def _look(folder: Path, seen: _Seen) -> tuple[_Seen, str | None]:
    """The next cursor, and why no run is due; None if one is."""
    if not input_files(folder):
        return _Seen(), "The project has no input files."
    glance = _glance(folder)
    if glance != seen.looked:
        return replace(seen, looked=glance), "Waiting for the files to stop changing."
    if glance == seen.read:
        return seen, "Nothing has changed."
    contents = _contents(folder)
    if _glance(folder) != glance:
        return seen, "Waiting for the files to stop changing."
    skip = "The files' contents are the same." if contents == seen.planned else None
    return replace(seen, looked=glance, read=glance, planned=contents), skip


def _tick(folder: Path, instance: dg.DagsterInstance, seen: _Seen) -> tuple[_Seen, list[Request], str]:
    """The next cursor, the runs to ask for, and what to say if there are none."""
    seen, skip = _look(folder, seen)
    year = dt.datetime.now(dt.UTC).year
    if skip is None:
        due = [Request(year, time.time()), Request(year + 1, time.time())]
        return replace(seen, requests=tuple(due)), due, ""
    unmet = [request for request in seen.requests if request.year >= year and not is_met(instance, request)]
    if seen.looked != seen.read:
        return replace(seen, requests=tuple(unmet)), [], skip
    reasons = {request: reason_to_wait(instance, request) for request in unmet}
    waiting = {request: reason for request, reason in reasons.items() if reason}
    due = [Request(request.year, time.time(), request.tries + 1) for request in unmet if request not in waiting]
    return replace(seen, requests=(*waiting, *due)), due, "\n".join(waiting.values()) or skip


def change_sensor(folder: Path, job: Any) -> dg.SensorDefinition:
    """The cursor, not a run key, remembers what was planned: a key would never fire again for A, B, then A."""

    @dg.sensor(job=job, minimum_interval_seconds=LOOK_SECONDS, default_status=dg.DefaultSensorStatus.RUNNING)
    def inputs_changed(context: dg.SensorEvaluationContext) -> list[dg.RunRequest] | dg.SkipReason:
        """Plans this year and the next once changed files have settled, and tries again if a run fails."""
        try:
            instance = context.instance
        except dg.DagsterInvariantViolationError:  # The sensor was called from Python with no record of runs.
            instance = dg.DagsterInstance.ephemeral()
        try:
            fail_killed_runs(folder, instance)
            seen, due, skip = _tick(folder, instance, _Seen.load(context.cursor))
        except (OSError, InputError) as error:
            return dg.SkipReason(f"A file cannot be read yet, so the plans may be stale: {error}")
        context.update_cursor(json.dumps(asdict(seen)))
        return [dg.RunRequest(partition_key=str(r.year), tags=r.tags) for r in due] or dg.SkipReason(skip)

    return inputs_changed


def yearly_schedule(job: Any) -> dg.ScheduleDefinition:
    """Dagster's own schedule for a partitioned job would ask for the last partition, which is a year too late."""

    @dg.schedule(
        job=job, cron_schedule="0 6 1 1 *", execution_timezone="UTC", default_status=dg.DefaultScheduleStatus.RUNNING
    )
    def new_year(context: dg.ScheduleEvaluationContext) -> dg.RunRequest:
        """On 1 January, plans the year that begins."""
        return dg.RunRequest(partition_key=str(context.scheduled_execution_time.year))

    return new_year
