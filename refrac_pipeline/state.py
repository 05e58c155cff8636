"""The project's .refrac folder: locks and Dagster's record of runs. Deleting it loses no input or result."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from filelock import FileLock

PROJECT_VARIABLE = "REFRAC_PROJECT"
_DAGSTER_YAML = """\
telemetry:
  enabled: false
nux:
  enabled: false
python_logs:
  python_log_level: INFO
compute_logs:
  module: dagster._core.storage.noop_compute_log_manager
  class: NoOpComputeLogManager
"""


def state_folder(project: Path) -> Path:
    """The folder, made if need be."""
    folder = project / ".refrac"
    folder.mkdir(exist_ok=True)
    return folder


def dagster_home(project: Path) -> Path:
    """DAGSTER_HOME if it is set, or else the project's own, with telemetry off."""
    if named := os.environ.get("DAGSTER_HOME"):
        return Path(named).expanduser().absolute()
    home = state_folder(project).absolute() / "dagster"
    home.mkdir(exist_ok=True)
    write_once(project, home / "dagster.yaml", _DAGSTER_YAML)
    return home


def write_once(project: Path, path: Path, text: str) -> None:
    """Create a small file whole, unless it is there."""
    with locked(project, "state"):
        if not path.exists():
            draft = path.with_suffix(".new")
            draft.write_text(text, encoding="utf-8")
            draft.replace(path)


@contextmanager
def locked(project: Path, name: str, on_wait: Callable[[], object] = lambda: None) -> Iterator[None]:
    """Hold one of the project's locks. The system frees it if the process dies."""
    lock = FileLock(state_folder(project) / f"{name}.lock")
    try:
        lock.acquire(blocking=False)
    except TimeoutError:
        on_wait()
        lock.acquire()
    try:
        yield
    finally:
        lock.release()
