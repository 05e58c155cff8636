"""Marking killed runs as failed. Dagster would leave them "started", and ten of those stop its queue.

A run holds a lock for as long as it works, and the system frees that lock if the process dies. This needs nothing in
dagster.yaml, and Dagster's own run monitoring cannot tell whether a local process is alive.
"""

import secrets
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

import dagster as dg
from filelock import FileLock

from refrac_pipeline.base.state import locked, state_folder

# A run with no lock was killed as it started, or is one of the first release. Dagster, too, allows 180 s for a start.
SILENT_SECONDS = 180
_UNDER_WAY = [
    dg.DagsterRunStatus.NOT_STARTED,
    dg.DagsterRunStatus.STARTING,
    dg.DagsterRunStatus.STARTED,
    dg.DagsterRunStatus.CANCELING,
]
_JOBS = ("plan", "what_if", "replay", "__ASSET_JOB")
_KILLED = "The process of this run was killed, or its machine was shut down. Stored results are kept."


def own_dagster_home(project: Path) -> Path:
    """Where the project keeps Dagster's record, unless DAGSTER_HOME is set."""
    return state_folder(project).absolute() / "dagster"


@contextmanager
def marked_alive(project: Path, run_id: str) -> Iterator[None]:
    """Show that a run is at work. Each holder has its own lock, since an executor may give a run several processes."""
    path = state_folder(project) / f"run-{run_id}-{secrets.token_hex(4)}.lock"
    with ExitStack() as held:
        with locked(project, "runs"):
            held.enter_context(FileLock(path))
        try:
            yield
        finally:
            with locked(project, "runs"):
                held.close()
                path.unlink(missing_ok=True)


def fail_killed_runs(project: Path, instance: dg.DagsterInstance) -> None:
    """Record the failure of each of the project's runs whose process is gone."""
    with locked(project, "runs"):
        for record in instance.get_run_records(dg.RunsFilter(statuses=_UNDER_WAY)):
            locks = list(state_folder(project).glob(f"run-{record.dagster_run.run_id}-*.lock"))
            if all(map(_is_free, locks)) if locks else _is_abandoned(project, instance, record):
                instance.report_run_failed(record.dagster_run, _KILLED)
                for path in locks:
                    path.unlink(missing_ok=True)


def _is_free(path: Path) -> bool:
    with suppress(TimeoutError), FileLock(path, timeout=0):
        return True
    return False


def _is_abandoned(project: Path, instance: dg.DagsterInstance, record: dg.RunRecord) -> bool:
    """Other jobs take no lock here, and nor do other projects, whose runs may share any record but this one's own."""
    is_own_record = Path(instance.root_directory).resolve() == own_dagster_home(project).resolve()
    if not is_own_record or record.dagster_run.job_name not in _JOBS:
        return False
    events = instance.get_records_for_run(record.dagster_run.run_id, limit=1, ascending=False).records
    last_heard = events[0].timestamp if events else record.create_timestamp.timestamp()
    return time.time() - last_heard > SILENT_SECONDS
