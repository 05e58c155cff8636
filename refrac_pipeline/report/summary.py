"""A plan in the terminal."""

import pandas as pd
from rich.console import Console
from rich.table import Column, Table

from refrac_pipeline.base.months import month_text
from refrac_pipeline.base.wording import counted, printable, usd, usd_to_the_cent
from refrac_pipeline.report.headline import Headline
from refrac_pipeline.report.results import Results

JOBS_LISTED, OTHERS_LISTED = 10, 3


def _jobs(jobs: pd.DataFrame) -> Table:
    amounts = (Column(header, justify="right") for header in ("Cost", "NPV", "Loss risk", "Break-even"))
    table = Table(Column("Well", overflow="fold"), "Job", "Month", *amounts, "", box=None)
    for job in jobs.head(JOBS_LISTED).itertuples():
        price = job.breakeven_price_usd_per_mmbtu
        cells = [
            job.decision,
            month_text(job.month),
            usd(job.cost_usd),
            usd(job.npv_usd),
            f"{job.loss_probability:.0%}",
        ]
        label = ", ".join(
            word for word, holds in (("forced", job.forced), ("screening only", job.screening_only)) if holds
        )
        table.add_row(printable(job.well_id), *cells, "" if pd.isna(price) else usd_to_the_cent(price), label)
    if len(jobs) > JOBS_LISTED:
        table.add_row(f"and {len(jobs) - JOBS_LISTED:,} more")
    return table


def _pairs(pairs: list[tuple[str, str]]) -> Table:
    table = Table(Column(overflow="fold"), Column(), box=None, show_header=False)
    for label, text in pairs:
        table.add_row(printable(label), printable(text))
    return table


def print_summary(results: Results, console: Console) -> None:
    """The jobs, the nearest misses, and the assumptions that decide them."""
    headline = Headline(results)
    console.print(f"\n{results.title}. {headline.sentence}", style="bold")
    console.print(f"{headline.tally} {headline.limits}".strip())
    if len(headline.jobs):
        console.print("", _jobs(headline.jobs))
    if others := headline.next_in_line[:OTHERS_LISTED]:
        console.print("\nNext in line", style="bold")
        console.print(_pairs(others))
    console.print("\nWhat decides it (! means settle it before committing money)", style="bold")
    assumptions = results.tables["assumptions"].itertuples()
    console.print(_pairs([(f"{'!' if line.warning else ' '} {line.topic}", line.text) for line in assumptions]))
    if issues := len(results.tables["data_issues"]):
        console.print(f"\nThe report lists {counted(issues, 'data issue')}, and what was done about each.")
    console.print()
