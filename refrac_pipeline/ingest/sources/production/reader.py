"""One table of production, as Mcf by well and month."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from refrac_models.arrays import Bools
from refrac_pipeline.ingest.files.rows import DATE_REMEDY, drop_furniture, drop_notes
from refrac_pipeline.ingest.files.table import Table
from refrac_pipeline.ingest.sources.production.descriptions import described_in_rows
from refrac_pipeline.ingest.sources.production.repeats import summed
from refrac_pipeline.ingest.sources.production.spans import days_in, spread, with_spans
from refrac_pipeline.ingest.sources.production.volumes import to_mcf
from refrac_pipeline.ingest.values.ids import read_ids
from refrac_pipeline.ingest.values.numbers import read_numbers
from refrac_pipeline.ingest.values.periods import Periods

_UNREAD_SHARE = 0.2
_CASE = ["known", "well", "month"]


@dataclass(frozen=True)
class Production:
    """What one table says.

    `rows` has `well` (a key), `month`, `day` (0 unless the rows are daily), `gas`, `days`, and the length `span` and
    the last month `known` of the period that the row came from.
    `descriptions` has the `value` of a `column` of a `well` from the month `known` on.
    """

    file: str
    rows: pd.DataFrame
    descriptions: pd.DataFrame


def read_production(table: Table) -> Production | None:
    """The table's production, or None if it has no rows."""
    periods = _dated_rows(table)
    if not len(table.rows):
        return None
    wells, spellings = read_ids(table)
    rows = pd.DataFrame({"well": wells, "month": periods.month, "day": periods.day, "span": periods.span}, copy=False)
    mark = table.mark(table.cells[role] for role in ("gas_mcf", "days_on", "lateral_ft") if role in table.cells)
    for name, role in (("gas", "gas_mcf"), ("days", "days_on")):
        rows[name] = read_numbers(table.cells[role], mark) if role in table.cells else np.nan
    rows = with_spans(table, rows)
    _flag_unread(table, rows)
    descriptions = described_in_rows(table, rows, spellings, mark)
    rows["gas"] = to_mcf(table, rows)
    rows = spread(table, summed(table, rows))
    table.count(rows.month.to_numpy())
    table.first_known = rows.known.min()
    return Production(table.file, _checked(table, rows), descriptions)


def _dated_rows(table: Table) -> Periods:
    """Drop what is not a row of a well's gas, and date the rest."""
    drop_furniture(table)
    if table.cut_row:
        table.note("The file stops in the middle of its last row.", "That row is left out. Was it copied whole?")
        table.keep(table.rows != table.cut_row)
    _keep_gas(table)
    periods = table.periods()
    if table.header.months:
        reported = np.unique(periods.month[~table.cells["gas_mcf"].is_missing()])
        table.keep(is_reported := np.isin(periods.month, reported))
        periods = periods[is_reported]
    has_id = ~table.cells["well_id"].is_missing()
    is_whole = periods.is_read & has_id
    is_note = ~is_whole & ~table.cells["gas_mcf"].matches("[0-9]")
    drop_notes(table, is_note)
    _drop_broken(table, periods[~is_note], has_id[~is_note])
    return periods[is_whole]


def _keep_gas(table: Table) -> None:
    """Where a column names each row's product, keep the gas."""
    if "product" not in table.cells or "gas" in table.labels["gas_mcf"].casefold():
        return
    is_gas = table.cells["product"].matches(r"^(g|ng|gas|.*\bgas|gas (prod|vol|\().*)$")
    if not is_gas.any():
        table.refuse(~is_gas, "product", "no row's product is gas; this one's is {}.", "Export the gas volumes.")
    table.note("A column names each row's product.", "Only the rows of gas are read.")
    table.keep(is_gas)


def _drop_broken(table: Table, periods: Periods, has_id: Bools) -> None:
    """Leave out a few rows that have gas but no date or no well, and refuse a file that has many."""
    is_total = table.cells["month"].is_missing() & (~has_id | table.cells["well_id"].matches(r"total"))
    is_total |= ~periods.is_read & table.cells["month"].matches("total")
    if table.header.months:
        is_total |= ~has_id
    if is_total.any():
        table.note("A row of totals.", "Left out.")
    no_date, no_id = ~periods.is_read & ~is_total, periods.is_read & ~has_id & ~is_total
    if _are_many(no_date | no_id, len(table.rows)):
        table.refuse(no_date, "month", "{} is not a date.", DATE_REMEDY)
        table.refuse(no_id, "well_id", "it has gas but no well id.", "Fill the id in on every row.")
    table.flag_rows("The row has gas but no date that can be read", "Left out.", no_date, "month")
    lost = periods[no_id]
    table.flag(
        "Gas with no well id", "Left out.", pd.DataFrame({"known": lost.month + lost.span - 1, "month": lost.month})
    )
    table.keep(periods.is_read & has_id)


def _are_many(flagged: Bools, count: int) -> bool:
    return flagged.sum() > _UNREAD_SHARE * count


def _flag_unread(table: Table, rows: pd.DataFrame) -> None:
    for name, role in (("gas", "gas_mcf"), ("days", "days_on")):
        if role not in table.cells:
            continue
        is_given = ~table.cells[role].is_missing()
        is_unread = rows[name].isna().to_numpy() & is_given
        if name == "gas" and _are_many(is_unread, is_given.sum()):
            remedy = "Write plain numbers, or set decimal in [reading]. Is this the right column for gas?"
            table.refuse(is_unread, role, "the gas {} is not a number.", remedy)
        cases = rows.loc[is_unread, _CASE].assign(text=table.cells[role][is_unread].texts())
        table.flag(f"{role} is not a number", "Left blank.", cases)


def _checked(table: Table, rows: pd.DataFrame) -> pd.DataFrame:
    """Flag what cannot be so. A value is kept or blanked, never replaced."""
    gas, days = rows.gas.to_numpy(), rows.days.to_numpy()
    length = np.where(rows.day > 0, 1, days_in(rows.month.to_numpy(), 1))
    is_negative, has_no_days = gas < 0, (gas > 0) & (days == 0)
    has_odd_days = (days < 0) | (days > length + 1e-6)
    for flagged, found, action in (
        (is_negative, "Negative gas, as from a correction", "The month is left blank; no other month is changed."),
        ((gas == 0) & (days > 0), "No gas, but days on line", "Kept as no gas; no volume is invented."),
        (has_no_days, "Gas, but no days on line", "The gas is kept, and the days are left blank."),
        (has_odd_days, "Days on line that the month cannot hold", "The gas is kept, and the days are left blank."),
        (gas > 200_000 * length, "Over 200 MMcf a day, which no shale well makes", "Kept. Check the unit of gas."),
    ):
        table.flag(found, action, rows.loc[flagged, _CASE])
    return rows.assign(
        gas=np.where(is_negative, np.nan, gas), days=np.where(is_negative | has_no_days | has_odd_days, np.nan, days)
    )
