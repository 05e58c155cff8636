"""Unattended planning: each new year, and whenever an input or setting changes."""

import datetime as dt
import hashlib
import json
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any

import dagster as dg

from refrac_pipeline.base.errors import InputError
from refrac_pipeline.ingest.project import input_files
from refrac_pipeline.steps.settings.load import SETTINGS_FILE

LOOK_SECONDS = 10


@dataclass(frozen=True)
class _Seen:
    """The sensor's cursor: sizes and times at its last look and when last read, and the contents last planned."""

    looked: str = ""
    read: str = ""
    planned: str = ""


def _watched(folder: Path) -> list[Path]:
    return [path for path in (*input_files(folder), folder / SETTINGS_FILE) if path.is_file()]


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
    return _Seen(glance, glance, contents), "The files' contents are the same." if contents == seen.planned else None


def change_sensor(folder: Path, job: Any) -> dg.SensorDefinition:
    """The cursor, not a run key, remembers what was planned: a key would never fire again for A, B, then A."""

    @dg.sensor(job=job, minimum_interval_seconds=LOOK_SECONDS, default_status=dg.DefaultSensorStatus.RUNNING)
    def inputs_changed(context: dg.SensorEvaluationContext) -> list[dg.RunRequest] | dg.SkipReason:
        """Plans this year and the next once changed files have settled. Past years are left alone."""
        try:
            seen, skip = _look(folder, _Seen(**json.loads(context.cursor or "{}")))
        except (OSError, InputError) as error:
            return dg.SkipReason(f"A file cannot be read yet: {error}")
        context.update_cursor(json.dumps(asdict(seen)))
        year = dt.datetime.now(dt.UTC).year
        return dg.SkipReason(skip) if skip else [dg.RunRequest(partition_key=str(y)) for y in (year, year + 1)]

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
