"""A replay in the terminal."""

import pandas as pd
from rich.console import Console
from rich.table import Table

from refrac_pipeline.base.months import month_text
from refrac_pipeline.base.wording import counted, printable, usd

MOST_ROWS_LISTED = 40
_AMOUNTS = ["enpv_usd", "gas_mcf", "cash_usd", "gas_never_refractured_mcf", "cash_never_refractured_usd"]
_HEADERS = ("ENPV", "Gas, MMcf", "Cash", "Gas, no refrac", "Cash, no refrac")


def _amounts(row: pd.Series) -> list[str]:
    return [
        "" if pd.isna(row[name]) else usd(row[name]) if name.endswith("usd") else f"{row[name] / 1e3:,.0f}"
        for name in _AMOUNTS
    ]


def _each(replay: pd.DataFrame) -> Table:
    table = Table("Well", "Case", "Plan", "Decision", *_HEADERS, box=None)
    for _, row in replay.iterrows():
        decision = row.decision if pd.isna(row.month) else f"{row.decision} {month_text(row.month)}"
        table.add_row(printable(row.well_id), row.performance, month_text(row.plan_month), decision, *_amounts(row))
    return table


def _totals(replay: pd.DataFrame) -> Table:
    table = Table("Plan", "Drill", "Refrac", *_HEADERS, box=None, caption="Cases are weighted by their probability.")
    counts = replay.assign(drill=replay.decision == "drill", refrac=replay.decision == "refrac")
    expected = counts[["drill", "refrac", *_AMOUNTS]].astype(float).mul(replay.probability, axis=0)
    for month, row in expected.groupby(replay.plan_month).sum().iterrows():
        table.add_row(month_text(month), f"{row.drill:,.0f}", f"{round(row.refrac, 1):g}", *_amounts(row))
    return table


def print_replay(replay: pd.DataFrame, console: Console) -> None:
    """Every row of a small replay, or each plan's totals of a large one."""
    console.print(_each(replay) if len(replay) <= MOST_ROWS_LISTED else _totals(replay))
    console.print("Gas is the model's, and cash is undiscounted. Each well acts alone, with no [field] limits.")
    if unpriced := int(replay.groupby("plan_month").months_on_forecast.first().sum()):
        console.print(
            f"The history has no price for {counted(unpriced, 'month')}; cash there is at the expected price."
        )
