"""One well's decision in the terminal."""

import difflib

import pandas as pd
from rich.columns import Columns
from rich.console import Console
from rich.table import Column, Table

from refrac_pipeline.base.errors import InputError
from refrac_pipeline.base.months import month_text
from refrac_pipeline.base.storage.store import Store
from refrac_pipeline.base.wording import printable, usd
from refrac_pipeline.report.facts import FACTS, fact_texts, with_curves
from refrac_pipeline.report.headline import programme_places
from refrac_pipeline.report.results import Results

_TABLES = ("decisions", "curves", "job_values", "sensitivity", "field_plan", "field_left_out", "data_issues")


def _block(title: str, rows: list[tuple[str, str]]) -> Table:
    table = Table(title, Column(justify="right"), box=None, padding=(0, 2, 0, 0))
    for label, text in rows:
        table.add_row(label, text)
    table.add_row()
    return table


def _blocks(well: pd.Series, tables: dict[str, pd.DataFrame]) -> list[Table]:
    texts = iter(fact_texts(well))
    blocks = {title: [(label, next(texts)) for label, _, _ in facts] for title, facts in FACTS.items()}
    blocks["Gain over waiting"] = [(month_text(r.month), usd(r.gain_usd)) for r in tables["job_values"].itertuples()]
    blocks["The job's NPV with"] = [
        (f"{row.factor} {row.change:+.0%}", usd(row.npv_usd)) for row in tables["sensitivity"].itertuples()
    ]
    known = {title: [(label, text) for label, text in rows if text is not None] for title, rows in blocks.items()}
    return [_block(title, rows) for title, rows in known.items() if rows]


def _unknown(store: Store, start: int, well_id: str) -> InputError:
    ids = {known.casefold(): known for known in Results.read(store, start, ["wells"]).tables["wells"].well_id}
    nearest = [printable(ids[match]) for match in difflib.get_close_matches(well_id.casefold(), ids, cutoff=0.5)]
    remedy = f"Did you mean {' or '.join(nearest)}?" if nearest else "The report lists every well's id."
    return InputError(f"well {printable(well_id)}", f"it is not in the plan from {month_text(start)}.", remedy)


def explain_well(store: Store, start: int, well_id: str, console: Console) -> None:
    """Print the decision, its reason and its figures, from the stored plan that begins in month `start`."""
    results = Results.read(store, start, _TABLES, well_id)
    tables = results.tables
    if tables["decisions"].empty:
        raise _unknown(store, start, well_id)
    well = with_curves(tables["decisions"], tables["curves"]).iloc[0]
    when = "" if pd.isna(well.month) else f" in {month_text(well.month)}"
    console.print(printable(f"{results.title}. {well_id}: {well.decision}{when}"), style="bold")
    for line in (well.note, *programme_places(results).values()):
        console.print(printable(line))
    console.print("", Columns(_blocks(well, tables), padding=(0, 3)))
    for issue in tables["data_issues"].itertuples():
        console.print(printable(f"Data issue: {issue.found} {issue.action}"))
