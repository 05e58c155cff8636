"""What the commands share: the project's folder as an argument, the console, and the progress bar."""

import gc
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer
from rich.console import Console
from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

if TYPE_CHECKING:
    from refrac_pipeline.steps.work import Progress as OnProgress

LOGGED_STEPS, LOGGED_FROM = 10, 50
GC_WHILE_WORKING = 10_000
_COMPILING = "The first run after installing compiles the solver for this machine. Later runs are quicker."
Folder = Annotated[Path, typer.Argument(metavar="DIR", help="The project folder.")]


def console_of(*, stderr: bool = False) -> Console:
    """Users' text is never read as markup."""
    width = None if (sys.stderr if stderr else sys.stdout).isatty() else 120
    return Console(stderr=stderr, markup=False, highlight=False, emoji=False, width=width)


@contextmanager
def showing_progress() -> Iterator["OnProgress"]:
    """A bar on a terminal; elsewhere a line for each stage, and for each tenth of long ones."""
    from refrac_models.compiling import on_first_compile

    gc.freeze()
    gc.set_threshold(GC_WHILE_WORKING)
    console, said = console_of(stderr=True), set()
    columns = TextColumn("{task.description}"), BarColumn(), TimeElapsedColumn()
    with Progress(*columns, console=console, transient=True, disable=not console.is_terminal) as bar:
        task = bar.add_task("Starting")

        def show(work: str, done: int, total: int) -> None:
            bar.update(task, description=work, completed=done, total=total + 1)
            step = (work, done * LOGGED_STEPS // total if total >= LOGGED_FROM else 0)
            if not console.is_terminal and step not in said:
                said.add(step)
                console.print(f"{work}: {done:,} of {total:,}" if step[1] else work)

        with on_first_compile(lambda: console.print(_COMPILING)):
            yield show
