"""The project's .refrac folder: locks and Dagster's record of runs. Deleting it loses no input or result."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path

from filelock import FileLock


def state_folder(project: Path) -> Path:
    """The folder, made if need be."""
    folder = project / ".refrac"
    folder.mkdir(exist_ok=True)
    return folder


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


def plan_lock(
    project: Path, year: int, branch: str, on_wait: Callable[[], object] = lambda: None
) -> AbstractContextManager[None]:
    """The lock at which all who would store or approve the same plan take turns."""
    return locked(project, f"plan-{year}-{branch}".replace("/", "-"), on_wait)
