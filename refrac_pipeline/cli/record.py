"""The commands of the plan of record."""

from typing import Annotated

import typer
from rich.table import Column, Table

from refrac_pipeline.base.errors import InputError
from refrac_pipeline.cli.terminal import Folder, console_of, showing_progress

JOBS_LISTED = 20
_NAMES = "plan, approved, a year, a what-if's name, a review's month, or a folder such as approved/2027-1"


def approve(
    folder: Folder,
    year: Annotated[int | None, typer.Option(help="The plan year. Default: the one that `refrac plan` takes.")] = None,
    what_if: Annotated[str | None, typer.Option(metavar="NAME", help="Approve this what-if as the plan.")] = None,
    by: Annotated[str | None, typer.Option(metavar="NAME", help="Who approved it, for the record.")] = None,
    note: Annotated[str | None, typer.Option(metavar="TEXT", help="Anything else for the record.")] = None,
) -> None:
    """Freeze a stored plan as its year's plan of record. Earlier approvals are kept."""
    from refrac_pipeline.base.wording import counted, usd
    from refrac_pipeline.record import approvals
    from refrac_pipeline.record.causes import Value
    from refrac_pipeline.steps.plan import Plan
    from refrac_pipeline.steps.project import Project

    project, console = Project(folder), console_of()
    plan = Plan(project, project.default_year() if year is None else year, what_if=what_if)
    approval, is_new = approvals.approve(plan, by, note)
    side = approval.read()
    value = Value.of(side.__getitem__)
    console.print(f"{'This is now' if is_new else 'Nothing has changed: this already is'} {side.name}.", style="bold")
    console.print(
        f"It holds {counted(len(side['field_plan']), 'job')}, for {usd(value.capex_usd)} of capex and an expected NPV "
        f"of {usd(value.jobs_npv_usd)}. No run will change it, and later plans will show their variance from it."
    )
    if approval.revision > 1:
        console.print("Earlier approvals are kept beside it.")
    if what_if:
        console.print("Copy the what-if's settings into refrac.toml, or later plans will count them as a change.")
    console.print(f"Frozen in: {approval.store.address()}", soft_wrap=True)


def compare(
    folder: Folder,
    names: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[FIRST] [SECOND]",
            help=f"Each is {_NAMES}. One name is compared with the year's plan; with none, that is compared with the "
            "approved plan.",
        ),
    ] = None,
    year: Annotated[int | None, typer.Option(help="The plan year. Default: the latest that both have.")] = None,
) -> None:
    """Set two stored plans or what-ifs side by side, and say why they differ."""
    from refrac_pipeline.record import comparison
    from refrac_pipeline.record.approvals import APPROVED
    from refrac_pipeline.report.variance import variance_grids, variance_sentences
    from refrac_pipeline.steps.project import Project

    names = names or [APPROVED]
    if len(names) > 2:
        raise InputError("refrac compare", f"it was given {len(names)} plans.", "Name two at most.")
    if len(names) == 1:
        names.insert(names[0].startswith(APPROVED), comparison.OWN_PLAN)
    with showing_progress() as progress:
        tables, store = comparison.compare(Project(folder), names[0], names[1], year, progress)
    console = console_of()
    console.print("\n" + " ".join(variance_sentences(tables)))
    for grid in variance_grids(tables):
        is_used = [any(cells) for cells in zip(*grid.rows, strict=True)]
        columns = [Column(header, overflow="fold") for header, used in zip(grid.headers, is_used, strict=True) if used]
        table = Table(*columns, box=None)
        for row in grid.rows[:JOBS_LISTED]:
            table.add_row(*(cell for cell, used in zip(row, is_used, strict=True) if used))
        console.print(f"\n{grid.title}", style="bold")
        console.print(table)
        if len(grid.rows) > JOBS_LISTED:
            console.print(f" The stored tables hold {len(grid.rows) - JOBS_LISTED:,} more.")
    console.print(f"\nTables: {store.address()}", soft_wrap=True)
