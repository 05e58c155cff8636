"""A plan's first screen in the terminal."""

from rich.console import Console
from rich.table import Column, Table

from refrac_pipeline.base.wording import counted, printable
from refrac_pipeline.report.contents import Contents
from refrac_pipeline.report.first_screen.screen import VARIANCE_TITLE, FirstScreen
from refrac_pipeline.report.listing import Listing
from refrac_pipeline.report.results import Results

_SPARED_FIRST = ("Added EUR", "Payout", "Job", "Uplift, year 1", "IRR", "Break-even")
"""A narrow terminal loses these columns, in this order, so that no figure is cut."""
_LONGEST_NAME = 24


def print_summary(results: Results, console: Console) -> None:
    """What to do, what it costs and is worth, what could go wrong, and what to find out first."""
    screen = Contents(results).screen
    console.print(f"\n{screen.headline}", style="bold")
    for paragraph in screen.lead:
        console.print("", printable(paragraph), sep="\n")
    if len(screen.jobs.rows):
        console.print("", _jobs(screen.jobs, console.width))
        console.print(screen.jobs.note, style="dim")
    for title, pairs in _blocks(screen).items():
        if pairs:
            console.print(f"\n{title}", style="bold")
            console.print(_pairs(pairs))
    if screen.terms:
        console.print(f"\n{screen.terms}", style="dim")
    if issues := len(results["data_issues"]):
        console.print(f"\nThe report lists {counted(issues, 'data issue')}, and what was done about each.")
    console.print()


def _blocks(screen: FirstScreen) -> dict[str, list[tuple[str, str]]]:
    nearest = {screen.nearest.title: list(zip(screen.nearest.rows.label, screen.nearest.rows.why, strict=True))}
    doubts = {
        VARIANCE_TITLE: [("-", text) for text in screen.variance],
        "What could go wrong": [("-", text) for text in screen.risks],
        "What to find out before spending": screen.warnings,
    }
    return (doubts | nearest if len(screen.jobs.rows) else nearest | doubts) | {"Other assumptions": screen.assumptions}


def _jobs(jobs: Listing, width: int) -> Table:
    columns = {shown.label: cells for shown, cells in zip(jobs.used, zip(*jobs.texts(), strict=True), strict=True)}
    columns["Well"] = tuple(map(printable, jobs.rows.label))
    longest = {label: max(map(len, (*label.split(" "), *cells))) for label, cells in columns.items()}
    longest["Well"] = min(longest["Well"], _LONGEST_NAME)
    if "Note" in longest:
        longest["Note"] = min(longest["Note"], len("screening only"))
    for label in _SPARED_FIRST:
        if sum(longest.values()) + 2 * len(longest) > width:
            longest.pop(label, None)
    shown = [column for column in jobs.used if column.label in longest]
    headers = (
        Column(each.label, justify="right" if each.is_figure else "left", width=longest[each.label], overflow="fold")
        for each in shown
    )
    table = Table(*headers, box=None, pad_edge=False)
    for cells in zip(*(columns[column.label] for column in shown), strict=True):
        table.add_row(*cells)
    return table


def _pairs(pairs: list[tuple[str, str]]) -> Table:
    table = Table(
        Column(overflow="fold", max_width=_LONGEST_NAME), Column(overflow="fold"), box=None, show_header=False
    )
    for label, text in pairs:
        table.add_row(printable(label), printable(text))
    return table
