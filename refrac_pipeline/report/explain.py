"""One well's decision in the terminal."""

import pandas as pd
from rich.columns import Columns
from rich.console import Console
from rich.table import Column, Table

from refrac_pipeline.base.months import month_text
from refrac_pipeline.base.storage.store import Store
from refrac_pipeline.base.wording import printable, usd
from refrac_pipeline.report.facts import FACTS, sensitivity_label, with_words
from refrac_pipeline.report.forms import month_name, written
from refrac_pipeline.report.lookup import find_well
from refrac_pipeline.report.overrides import HOW_TO_OVERRIDE, override_header, override_lines
from refrac_pipeline.report.results import Results
from refrac_pipeline.report.wells import TABLES, TOSS_UP, full_name, gather_wells, places_in_the_plan

_TABLES = (*TABLES, "job_values", "sensitivity", "data_issues", "gas_forecast", "oil_forecast")


def explain_well(store: Store, start: int, typed: str, console: Console) -> None:
    """Print the decision, reason and figures of the well with this id or name, in the plan that begins in `start`."""
    known = Results.read(store, start, ["wells"])["wells"]
    results = Results.read(store, start, _TABLES, find_well(known, typed, f"the plan from {month_text(start)}"))
    wells = with_words(gather_wells(results))
    well = wells.iloc[0]
    console.print(printable(f"{results.title}. {full_name(well)}: {_verdict(well)}"), style="bold")
    for line in (well.note, *places_in_the_plan(wells).dropna()):
        console.print(printable(line))
    console.print("", Columns(_blocks(well, results), padding=(0, 3)))
    for issue in results["data_issues"].itertuples():
        console.print(printable(f"Data issue: {issue.found} {issue.action}"))
    for line in override_lines(results, wells).dropna():
        console.print(f"\n{HOW_TO_OVERRIDE}")
        console.print(override_header(wells), printable(line), sep="\n", soft_wrap=True)


def _verdict(well: pd.Series) -> str:
    if well.verdict == TOSS_UP:
        return "a toss-up between acting and waiting"
    return well.verdict.lower() + ("" if pd.isna(well.month) else f" in {month_name(well.month)}")


def _blocks(well: pd.Series, results: Results) -> list[Table]:
    blocks = {
        title: [(fact.label, written(fact.form, well[fact.key])) for fact in facts] for title, facts in FACTS.items()
    }
    blocks["Gain over waiting"] = [
        (written("month", row.month), usd(row.gain_usd)) for row in results["job_values"].itertuples()
    ]
    blocks["The job's NPV with"] = [
        (sensitivity_label(row.factor, row.change), usd(row.npv_usd)) for row in results["sensitivity"].itertuples()
    ]
    known = {title: [(label, text) for label, text in rows if text] for title, rows in blocks.items()}
    return [_block(title, rows) for title, rows in known.items() if rows]


def _block(title: str, rows: list[tuple[str, str]]) -> Table:
    table = Table(title, Column(justify="right"), box=None, padding=(0, 2, 0, 0))
    for label, text in rows:
        table.add_row(label, printable(text))
    table.add_row()
    return table
