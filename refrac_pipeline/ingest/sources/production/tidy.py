"""Telling the rows of a well's production from totals, notes and broken rows."""

import numpy as np
import pandas as pd

from refrac_models.arrays import Bools
from refrac_pipeline.ingest.files.rows import DATE_REMEDY, drop_furniture, drop_notes
from refrac_pipeline.ingest.files.table import Table
from refrac_pipeline.ingest.findings import quoted
from refrac_pipeline.ingest.sources.production.columns import STREAMS
from refrac_pipeline.ingest.sources.production.products import split_products
from refrac_pipeline.ingest.values.cells import squashed
from refrac_pipeline.ingest.values.periods import Periods

_UNREAD_SHARE = 0.2
_SHORT_SHARE = 0.1
_VOLUMES = (*STREAMS, "volume")
_ACTIVITY = "(activity|disposition|disp|transaction)(id|type|code|name)?|(volume|flow)(type|kind|category)"
_PRODUCED = "prod(uced|uction)?|gross( production)?"
_NOT_PRODUCED = "^(sale|sold|flar|vent|inj|fuel|disp|used)"
_EXCEL_DATE = r"^\d{5}(\.\d+)?$"


def are_many(flagged: Bools, count: int) -> bool:
    """Whether so many rows are flagged that the file as a whole has been misunderstood."""
    return bool(flagged.sum() > _UNREAD_SHARE * count)


def dated_rows(table: Table) -> Periods | None:
    """Drop what is not a row of a well's production, and date the rest. None if no row is left."""
    drop_furniture(table)
    if table.cut_row:
        table.note("The file stops in the middle of its last row.", "That row is left out. Was it copied whole?")
        table.keep(table.rows != table.cut_row)
    _drop_short_rows(table)
    _keep_production(table)
    if len(table.rows):
        split_products(table)
    periods = _without_short_rows(table, _reported_months(table, table.periods()))
    has_id = ~table.cells["well_id"].is_missing() & ~table.cells["well_id"].is_error()
    is_whole = periods.is_read & has_id
    if not is_whole.all():
        is_note = ~is_whole & ~_has_volume(table)
        drop_notes(table, is_note)
        _drop_broken(table, periods[~is_note], has_id[~is_note])
    return periods[is_whole] if len(table.rows) else None


def _drop_short_rows(table: Table) -> None:
    """A few short rows cannot be lined up with the header. Many have only had their last blanks trimmed."""
    if not len(table.short_rows) or table.header.months or table.header.titled_well:
        return
    is_short = np.isin(table.rows, table.short_rows) & table.cells["well_id"].matches(r"\d|^\S+$")
    is_short &= np.logical_or.reduce([cells.matches(r"\d") for role, cells in table.cells.items() if role != "well_id"])
    if is_short.sum() > max(_SHORT_SHARE * len(table.rows), 1) or is_short.all():
        is_short &= ~_has_volume(table)
    _drop_as_short(table, is_short)


def _drop_as_short(table: Table, is_short: Bools) -> None:
    found = "The row has fewer cells than the header, as the rows of a confidential well may, and its well is"
    table.flag_rows(found, "Left out.", is_short, "well_id")
    table.keep(~is_short)


def _keep_production(table: Table) -> None:
    """Leave out rows of sales, flaring or injection, and those that the publisher marks as no well's production."""
    published = table.header.publisher.rows if table.header.publisher else {}
    wanted = dict.fromkeys(table.find_columns(_ACTIVITY), _PRODUCED)
    own = {at: codes for name, codes in published.items() for at in table.find_columns(squashed(name))}
    for at, codes in (wanted | own).items():
        (cells,) = table.read_columns([at])
        is_kept, name = cells.matches(f"^({codes})$"), quoted(table.header.names[at])
        if not is_kept.all() and (at in own or (is_kept.any() and cells.matches(_NOT_PRODUCED).any())):
            left_out = ", ".join(map(quoted, sorted(cells[~is_kept].used().values.to_pylist())[:10]))
            table.note(f"Rows whose {name} is {left_out} do not report a well's production.", "Left out.")
            table.facts[f"rows left out by {name}"] = left_out
            table.keep(is_kept)


def _has_volume(table: Table) -> Bools:
    return np.logical_or.reduce([cells.matches("[0-9]") for role, cells in table.cells.items() if role in _VOLUMES])


def _reported_months(table: Table, periods: Periods) -> Periods:
    """Where months stand across, a month that is blank for every well has not been reported yet."""
    if not table.header.months:
        return periods
    is_blank = np.logical_and.reduce([cells.is_missing() for role, cells in table.cells.items() if role in STREAMS])
    table.keep(is_reported := np.isin(periods.month, np.unique(periods.month[~is_blank])))
    return periods[is_reported]


def _without_short_rows(table: Table, periods: Periods) -> Periods:
    """Leave out a few rows whose cells do not line up with the header, and so have no date."""
    if table.header.titled_well:
        return periods
    is_serial = table.cells["month"].matches(_EXCEL_DATE)
    is_short = ~periods.is_read | (is_serial & (is_serial.mean() < 0.5 if is_serial.any() else False))
    if is_short.any():
        is_short &= ~_has_volume(table) & table.cells["well_id"].matches(r"^\S*\d\S*$")
    if not is_short.any():
        return periods
    _drop_as_short(table, is_short)
    return periods[~is_short]


def _drop_broken(table: Table, periods: Periods, has_id: Bools) -> None:
    """Leave out a few rows that have a volume but no date or no well, and refuse a file that has many."""
    is_total = table.cells["month"].is_missing() & (~has_id | table.cells["well_id"].matches(r"total"))
    is_total |= ~periods.is_read & table.cells["month"].matches("total")
    if table.header.months:
        is_total |= ~has_id
    if is_total.any():
        table.note("A row of totals.", "Left out.")
    no_date, no_id = ~periods.is_read & ~is_total, periods.is_read & ~has_id & ~is_total
    if are_many(no_date | no_id, len(table.rows)):
        table.refuse(no_date, "month", "{} is not a date.", DATE_REMEDY)
        table.refuse(no_id, "well_id", "it has a volume but no well id.", "Fill the id in on every row.")
    table.flag_rows("The row has a volume but no date that can be read", "Left out.", no_date, "month")
    lost = periods[no_id]
    cases = pd.DataFrame({"known": lost.month + lost.span - 1, "month": lost.month})
    table.flag("A volume with no well id", "Left out.", cases, warning=True)
    table.keep(periods.is_read & has_id)
