"""The `refrac` command. Each command imports what it needs, so that the light ones start quickly."""

import atexit
import gc
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from refrac_pipeline.base.errors import InputError, RunError
from refrac_pipeline.base.months import month_of, parse_month, year_of
from refrac_pipeline.base.notices import notices_to
from refrac_pipeline.cli import record
from refrac_pipeline.cli.terminal import Folder, console_of, showing_progress

if TYPE_CHECKING:
    from refrac_pipeline.studies.replay.run import Replay

app = typer.Typer(
    help="Which shale gas and oil wells to drill or refracture, in which month, what that is worth and how sure it is.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
GC_WHILE_LOADING = 200_000
Year = Annotated[int | None, typer.Option(help="The plan year. Default: the first after the newest production.")]
AsOf = Annotated[str | None, typer.Option(metavar="MONTH", help="A review from this month, as 2027-07; kept apart.")]
WhatIf = Annotated[str | None, typer.Option(metavar="NAME", help="Keep the results apart, under this name.")]


@app.command()
def demo(folder: Annotated[Path | None, typer.Argument(metavar="[DIR]", help="Default: refrac-demo.")] = None) -> None:
    """Write a field of invented wells, and plan it."""
    from refrac_pipeline.studies.examples.demo import DEMO_FOLDER, write_demo

    write_demo(folder or DEMO_FOLDER)
    console_of().print(f"The demo's wells and prices are invented. Its files are in {folder or DEMO_FOLDER}.")
    plan(folder or DEMO_FOLDER)


@app.command()
def init(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The project folder, or a production file.")],
) -> None:
    """Start a project: refrac.toml, the folders, and a wells.csv to fill in. Overwrites nothing."""
    from refrac_pipeline.cli.init import start_project

    start_project(folder, console_of())


@app.command()
def check(folder: Folder, year: Year = None) -> None:
    """Show how each file was understood, without planning."""
    from refrac_pipeline.ingest.describe import print_known, print_readings
    from refrac_pipeline.steps.project import Project

    project, console = Project(folder), console_of()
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
    from refrac_pipeline.report.publish import results_of
    from refrac_pipeline.report.summary import print_summary
    from refrac_pipeline.steps.plan import Plan
    from refrac_pipeline.steps.project import Project
    from refrac_pipeline.steps.settings.load import parse_override

    project = Project(folder, dict(map(parse_override, changes or [])))
    start = None if as_of is None else parse_month(as_of)
    with showing_progress() as progress:
        progress("Reading files", 0, 1)
        if year is None:
            year = project.default_year() if start is None else year_of(start)
        chosen = Plan(project, year, start, what_if, progress)
        run_plan(chosen)
    console, store, results = console_of(), chosen.store, results_of(chosen)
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
    explain_well(store, month_of(year or latest_year(store)) if start is None else start, well_id, console_of())


app.command()(record.approve)
app.command()(record.compare)


def _replayed(folder: Path, first_year: int, last_year: int) -> "Replay":
    from refrac_pipeline.orchestration.runner import run_replay
    from refrac_pipeline.steps.project import Project
    from refrac_pipeline.studies.replay.run import Replay

    with showing_progress() as progress:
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

    done, console = _replayed(folder, first_year, last_year), console_of()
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

    project, console = Project(folder), console_of()
    year = project.default_year() if year is None else year
    with showing_progress() as progress:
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
    print_comparison(_replayed(folder, FIRST_YEAR, LAST_YEAR).frame, console_of())


@app.command()
def ui(folder: Folder, port: Annotated[int, typer.Option(min=1, max=65535, help="On loopback.")] = 3000) -> None:
    """Serve the Dagster UI, and plan again whenever the files change."""
    from refrac_pipeline.orchestration.ui import serve_ui
    from refrac_pipeline.steps.project import Project

    raise typer.Exit(serve_ui(Project(folder).folder, port, console_of().print))


@contextmanager
def _warnings_last() -> Iterator[None]:
    """Print a command's warnings after its results, where they will be seen."""
    notices: list[str] = []
    try:
        with notices_to(notices.append):
            yield
    finally:
        for notice in dict.fromkeys(notices):
            console_of(stderr=True).print(f"Warning: {notice}", style="yellow", soft_wrap=True)


def main() -> None:
    """Run a command. Exit 2 for bad input, and 1 for a run that could not finish."""
    # Searching the libraries' many lasting objects for garbage, as they load and at exit, would take seconds.
    gc.set_threshold(GC_WHILE_LOADING)
    atexit.register(gc.freeze)
    try:
        with _warnings_last():
            app()
    except (InputError, RunError) as error:
        console_of(stderr=True).print(str(error), soft_wrap=True)
        sys.exit(2 if isinstance(error, InputError) else 1)
    except OSError as error:
        message = f"{error.filename or 'A file'} cannot be used: {error.strerror or error}."
        console_of(stderr=True).print(f"{message}\nCheck its permissions and the free space. Earlier results are kept.")
        sys.exit(1)
