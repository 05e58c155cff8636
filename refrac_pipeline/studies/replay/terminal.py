"""A replay in the terminal."""

import pandas as pd
from rich.console import Console
from rich.table import Table

from refrac_pipeline.base.months import month_text
from refrac_pipeline.base.wording import counted, printable, usd

MOST_ROWS_LISTED = 40
_HEADERS = {
    "enpv_usd": "Expected NPV",
    "gas_mcf": "Gas, MMcf",
    "oil_bbl": "Oil, Mbbl",
    "cash_usd": "Cash",
    "gas_never_refractured_mcf": "Gas, no refrac",
    "oil_never_refractured_bbl": "Oil, no refrac",
    "cash_never_refractured_usd": "Cash, no refrac",
}


def _headers(replay: pd.DataFrame) -> dict[str, str]:
    """By column. Oil is left out where there is none."""
    return {name: header for name, header in _HEADERS.items() if not name.endswith("bbl") or replay.oil_bbl.sum() > 0}


def _amount(name: str, value: float) -> str:
    if pd.isna(value):
        return ""
    return usd(value) if name.endswith("usd") else f"{value / 1e3:,.{int(name.endswith('bbl'))}f}"


def _each(replay: pd.DataFrame, headers: dict[str, str]) -> Table:
    table = Table("Well", "Case", "Plan", "Decision", *headers.values(), box=None)
    for _, row in replay.iterrows():
        decision = row.decision if pd.isna(row.month) else f"{row.decision} {month_text(row.month)}"
        amounts = [_amount(name, row[name]) for name in headers]
        table.add_row(printable(row.well_id), row.performance, month_text(row.plan_month), decision, *amounts)
    return table


def _totals(replay: pd.DataFrame, headers: dict[str, str]) -> Table:
    caption = "A new well's cases are weighted by their probability."
    table = Table("Plan", "Drill", "Refrac", *headers.values(), box=None, caption=caption)
    counts = replay.assign(drill=replay.decision == "drill", refrac=replay.decision == "refrac")
    expected = counts[["drill", "refrac", *headers]].astype(float).mul(replay.probability, axis=0)
    for month, row in expected.groupby(replay.plan_month).sum().iterrows():
        amounts = [_amount(name, row[name]) for name in headers]
        table.add_row(month_text(month), f"{row.drill:,.0f}", f"{round(row.refrac, 1):g}", *amounts)
    return table


def print_replay(replay: pd.DataFrame, console: Console) -> None:
    """Every row of a small replay, or each plan's totals of a large one."""
    console.print((_each if len(replay) <= MOST_ROWS_LISTED else _totals)(replay, _headers(replay)))
    console.print("Volumes are forecasts, and cash is undiscounted. Each well acts alone, with no [field] limits.")
    if unpriced := int(replay.groupby("plan_month").months_on_forecast.first().sum()):
        console.print(
            f"The history has no price for {counted(unpriced, 'month')}; cash there is at the expected price."
        )
