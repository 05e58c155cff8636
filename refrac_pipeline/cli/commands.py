"""The `refrac` command. Each command imports what it needs, so that the light ones start quickly."""

import atexit
import gc
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer
from rich.console import Console
from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

from refrac_pipeline.base.errors import InputError, RunError
from refrac_pipeline.base.months import month_of, parse_month, year_of
from refrac_pipeline.base.notices import notices_to

if TYPE_CHECKING:
    from refrac_pipeline.steps.work import Progress as OnProgress
    from refrac_pipeline.studies.replay.run import Replay

app = typer.Typer(
    help="Which shale gas and oil wells to drill or refracture, in which month, what that is worth and how sure it is.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
LOGGED_STEPS, LOGGED_FROM = 10, 50
_COMPILING = "The first run after installing compiles the solver for this machine. Later runs are quicker."
GC_WHILE_LOADING, GC_WHILE_WORKING = 200_000, 10_000
Folder = Annotated[Path, typer.Argument(metavar="DIR", help="The project folder.")]
Year = Annotated[int | None, typer.Option(help="The plan year. Default: the first after the newest production.")]
AsOf = Annotated[str | None, typer.Option(metavar="MONTH", help="A review from this month, as 2027-07; kept apart.")]
WhatIf = Annotated[str | None, typer.Option(metavar="NAME", help="Keep the results apart, under this name.")]


def _console(*, stderr: bool = False) -> Console:
    """Users' text is never read as markup."""
    width = None if (sys.stderr if stderr else sys.stdout).isatty() else 120
    return Console(stderr=stderr, markup=False, highlight=False, emoji=False, width=width)


@contextmanager
def _progress() -> Iterator["OnProgress"]:
    """A bar on a terminal; elsewhere a line for each stage, and for each tenth of long ones."""
    from refrac_models.compiling import on_first_compile

    gc.freeze()
    gc.set_threshold(GC_WHILE_WORKING)
    console, said = _console(stderr=True), set()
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


@app.command()
def demo(folder: Annotated[Path | None, typer.Argument(metavar="[DIR]", help="Default: refrac-demo.")] = None) -> None:
    """Write a field of invented wells, and plan it."""
    from refrac_pipeline.studies.examples.demo import DEMO_FOLDER, write_demo

    write_demo(folder or DEMO_FOLDER)
    _console().print(f"The demo's wells and prices are invented. Its files are in {folder or DEMO_FOLDER}.")
    plan(folder or DEMO_FOLDER)


@app.command()
def init(folder: Folder) -> None:
    """Write a commented refrac.toml and the empty layout. Overwrites nothing."""
    from refrac_pipeline.studies.examples.layout import init_project

    console = _console()
    console.print(f"Wrote {folder / 'refrac.toml'}." if init_project(folder) else "Kept the refrac.toml that is there.")
    console.print(f"Put production exports in {folder / 'production'} and a price history in {folder / 'prices'}.")
    console.print(f"Then run: refrac plan {folder}")


@app.command()
def check(folder: Folder, year: Year = None) -> None:
    """Show how each file was understood, without planning."""
    from refrac_pipeline.ingest.describe import print_known, print_readings
    from refrac_pipeline.steps.project import Project

    project, console = Project(folder), _console()
    print_readings(project.sources, console)
    print_known(project.sources.known_before(month_of(year or project.default_year())), console)


@app.command()
def plan(
    folder: Folder,
    year: Year = None,
    as_of: AsOf = None,
    changes: Annotated[
        list[str] | None,
        typer.Option("--set", metavar="KEY=VALUE", help="Make a what-if, as economics.royalty=0.2. May be repeated."),
    ] = None,
    what_if: WhatIf = None,
) -> None:
    """Plan a year: decisions, the field's programme and the report."""
    from refrac_pipeline.orchestration.runner import run_plan
    from refrac_pipeline.report.results import Results
    from refrac_pipeline.report.summary import print_summary
    from refrac_pipeline.steps.plan import Plan
    from refrac_pipeline.steps.project import Project
    from refrac_pipeline.steps.settings.load import parse_override

    project = Project(folder, dict(map(parse_override, changes or [])))
    start = None if as_of is None else parse_month(as_of)
    with _progress() as progress:
        progress("Reading files", 0, 1)
        if year is None:
            year = project.default_year() if start is None else year_of(start)
        chosen = Plan(project, year, start, what_if, progress)
        run_plan(chosen)
    console, store, results = _console(), chosen.store, Results.of(chosen)
    print_summary(results, console)
    for label, name in (("Report", results.report_name), ("Workbook", results.workbook_name), ("Tables", "")):
        console.print(f"{label + ':':9} {store.address(name)}", soft_wrap=True)


@app.command()
def well(
    folder: Folder,
    well_id: Annotated[str, typer.Argument(metavar="ID", help="The well.")],
    year: Annotated[int | None, typer.Option(help="The plan year. Default: the latest that is stored.")] = None,
    as_of: Annotated[str | None, typer.Option(metavar="MONTH", help="Read the review from this month.")] = None,
    what_if: Annotated[str | None, typer.Option(metavar="NAME", help="Read this what-if.")] = None,
) -> None:
    """Explain one well's decision in a stored plan."""
    from refrac_pipeline.report.explain import explain_well
    from refrac_pipeline.report.results import latest_year
    from refrac_pipeline.steps.plan import branch_of
    from refrac_pipeline.steps.project import Project

    start = None if as_of is None else parse_month(as_of)
    store = Project(folder).store.under(branch_of(what_if, start))
    store.recover()
    explain_well(store, month_of(year or latest_year(store)) if start is None else start, well_id, _console())


def _replayed(folder: Path, first_year: int, last_year: int) -> "Replay":
    from refrac_pipeline.orchestration.runner import run_replay
    from refrac_pipeline.steps.project import Project
    from refrac_pipeline.studies.replay.run import Replay

    with _progress() as progress:
        chosen = Replay(Project(folder), first_year, last_year, progress)
        run_replay(chosen)
    return chosen


@app.command()
def replay(
    folder: Folder,
    first_year: Annotated[int, typer.Option("--from", help="The first plan year.")],
    last_year: Annotated[int, typer.Option("--to", help="The last plan year.")],
) -> None:
    """Plan year after year, with each decision taken as done."""
    from refrac_pipeline.studies.replay.terminal import print_replay

    done, console = _replayed(folder, first_year, last_year), _console()
    print_replay(done.frame, console)
    console.print(f"Table: {done.project.store.address('replay')}", soft_wrap=True)


@app.command()
def backtest(
    folder: Folder,
    year: Year = None,
    paths: Annotated[int, typer.Option(help="Simulated price paths.")] = 60,
    years: Annotated[int, typer.Option(help="Years that each method runs for.")] = 10,
    wells: Annotated[int, typer.Option(help="Producing wells in the sample.")] = 8,
    seed: Annotated[int, typer.Option(help="Seed of the paths and the sample.")] = 0,
) -> None:
    """Compare the planning methods on simulated prices and on the price history."""
    from refrac_pipeline.steps.project import Project
    from refrac_pipeline.studies.backtest.run import run_backtest
    from refrac_pipeline.studies.backtest.terminal import print_backtest

    project, console = Project(folder), _console()
    year = project.default_year() if year is None else year
    with _progress() as progress:
        frame = run_backtest(project, year, paths=paths, years=years, wells=wells, seed=seed, progress=progress)
    print_backtest(frame, console)
    console.print(f"Table: {project.store.address('backtest')}", soft_wrap=True)


@app.command()
def paper(
    folder: Annotated[Path, typer.Argument(metavar="[DIR]", help="Where to write it.")] = Path("refrac-paper"),
) -> None:
    """Replay the paper's case study, on calibrated inputs, beside its published results."""
    from refrac_pipeline.studies.examples.paper import FIRST_YEAR, LAST_YEAR, print_comparison, write_paper

    write_paper(folder)
    print_comparison(_replayed(folder, FIRST_YEAR, LAST_YEAR).frame, _console())


@app.command()
def ui(folder: Folder, port: Annotated[int, typer.Option(min=1, max=65535, help="On loopback.")] = 3000) -> None:
    """Serve the Dagster UI, and plan again whenever the files change."""
    from refrac_pipeline.orchestration.ui import serve_ui
    from refrac_pipeline.steps.project import Project

    raise typer.Exit(serve_ui(Project(folder).folder, port, _console().print))


@contextmanager
def _warnings_last() -> Iterator[None]:
    """Print a command's warnings after its results, where they will be seen."""
    notices: list[str] = []
    try:
        with notices_to(notices.append):
            yield
    finally:
        for notice in dict.fromkeys(notices):
            _console(stderr=True).print(f"Warning: {notice}", style="yellow", soft_wrap=True)


def main() -> None:
    """Run a command. Exit 2 for bad input, and 1 for a run that could not finish."""
    # Searching the libraries' many lasting objects for garbage, as they load and at exit, would take seconds.
    gc.set_threshold(GC_WHILE_LOADING)
    atexit.register(gc.freeze)
    try:
        with _warnings_last():
            app()
    except (InputError, RunError) as error:
        _console(stderr=True).print(str(error), soft_wrap=True)
        sys.exit(2 if isinstance(error, InputError) else 1)
    except OSError as error:
        message = f"{error.filename or 'A file'} cannot be used: {error.strerror or error}."
        _console(stderr=True).print(f"{message}\nCheck its permissions and the free space. Earlier results are kept.")
        sys.exit(1)
