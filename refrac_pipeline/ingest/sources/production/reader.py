"""One table of production, as Mcf of gas and barrels of oil and water, by well and month."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from refrac_models.arrays import Bools, Floats
from refrac_pipeline.ingest.files.table import Table
from refrac_pipeline.ingest.sources.production.columns import STREAMS, UPTIMES
from refrac_pipeline.ingest.sources.production.descriptions import described_in_rows
from refrac_pipeline.ingest.sources.production.namesakes import read_marks
from refrac_pipeline.ingest.sources.production.repeats import summed
from refrac_pipeline.ingest.sources.production.spans import period_days, spread, streams_of, with_spans
from refrac_pipeline.ingest.sources.production.stream_units import MEASURES
from refrac_pipeline.ingest.sources.production.tidy import are_many, dated_rows
from refrac_pipeline.ingest.sources.production.uptime import with_days
from refrac_pipeline.ingest.sources.production.volumes import CASE, to_streams
from refrac_pipeline.ingest.values.ids import read_ids
from refrac_pipeline.ingest.values.numbers import read_numbers


@dataclass(frozen=True)
class Production:
    """What one table says.

    `rows` has `well` (a key), `month`, `day` (0 unless the rows are daily), `days` on line, the length `span` and the
    last month `known` of the period that the row came from, and those of `gas` (Mcf), `oil` and `water` (bbl) that the
    file has. Where rows were summed, `parts` counts them. `units` gives the unit in which the file held each of them.
    `descriptions` has the `value` of a `column` of a `well` from the month `known` on, and `marks` what tells wells of
    one name apart.
    """

    file: str
    rows: pd.DataFrame
    descriptions: pd.DataFrame
    units: dict[str, str]
    marks: pd.DataFrame | None


def read_production(table: Table) -> Production | None:
    """The table's production, or None if it has no rows."""
    periods = dated_rows(table)
    if periods is None:
        return None
    wells, spellings = read_ids(table)
    amounts = [role for role in (*STREAMS, *UPTIMES) if role in table.cells]
    mark = table.mark(table.cells[role] for role in (*amounts, "lateral_ft") if role in table.cells)
    dates = {"well": wells, "month": periods.month, "day": periods.day, "span": periods.span}
    numbers = {role: read_numbers(table.cells[role], mark) for role in amounts}
    rows = with_spans(table, pd.DataFrame(dates | numbers, copy=False))
    marks = read_marks(table, rows)
    for role in amounts:
        _flag_unread(table, rows, role, is_needed=role == amounts[0])
    descriptions = described_in_rows(table, rows, spellings, mark)
    rows = _checked(table, spread(table, summed(table, to_streams(table, with_days(table, rows)))))
    table.count(rows.month.to_numpy())
    table.facts["totals"] = ", ".join(
        f"{rows[stream].sum():,.0f} {MEASURES[stream].base} of {stream}" for stream in streams_of(rows)
    )
    table.first_known = rows.known.min()
    return Production(table.file, rows, descriptions, table.units, marks)


def _flag_unread(table: Table, rows: pd.DataFrame, role: str, *, is_needed: bool) -> None:
    """Report cells that are no numbers. Many of them refuse the file if they are in its first column of volumes."""
    is_blank = np.isnan(rows[role].to_numpy())
    if not is_blank.any():
        return
    is_given = ~table.cells[role].is_missing()
    is_unread = is_blank & is_given
    is_misread = are_many(is_unread, is_given.sum())
    is_error = is_unread & table.cells[role].is_broken() if is_unread.any() else is_unread
    if is_needed and (are_many(is_unread & ~is_error, is_given.sum()) or is_unread.sum() == is_given.sum() > 0):
        remedy = f"Write plain numbers, or set decimal in [reading]. Is this the right column for {STREAMS[role]}?"
        table.refuse(is_unread, role, f"the {STREAMS[role]} {{}} is not a number.", remedy)
    cases = rows.loc[is_unread, CASE].assign(text=table.cells[role][is_unread].texts())
    table.flag(f"{role} is not a number", "Left blank.", cases, warning=is_misread or bool(is_error.any()))


def _checked(table: Table, rows: pd.DataFrame) -> pd.DataFrame:
    """Flag what cannot be so. A value is kept or blanked, never replaced."""
    volumes = {stream: rows[stream].to_numpy() for stream in streams_of(rows)}
    for stream, volume in volumes.items():
        action = "The month is left blank; no other month is changed."
        _flag(table, rows, volume < 0, f"Negative {stream}, as from a correction", action)
    kept = {stream: np.where(volume < 0, np.nan, volume) for stream, volume in volumes.items()}
    return rows.assign(days=_checked_days(table, rows, volumes), **kept)


def _checked_days(table: Table, rows: pd.DataFrame, volumes: dict[str, Floats]) -> Floats:
    days, sold = rows.days.to_numpy(), [stream for stream in ("gas", "oil") if stream in volumes]
    if not sold:
        return np.where((days < 0) | (days > period_days(rows.assign(span=1))), np.nan, days)
    most, name = np.fmax(volumes[sold[0]], volumes[sold[-1]]), " or ".join(sold)
    is_corrected = np.fmin(volumes[sold[0]], volumes[sold[-1]]) < 0
    has_no_days = (most > 0) & (days == 0)
    has_odd_days = (days < 0) | (days > period_days(rows.assign(span=1)) + 1e-6)
    action = f"The {name} is kept, and the days are left blank."
    is_idle = (most == 0) & (days > 0) & ~is_corrected
    _flag(table, rows, is_idle, f"No {name}, but days on line", f"Kept as no {name}; no volume is invented.")
    _flag(table, rows, has_no_days, f"{name.capitalize()}, but no days on line", action)
    _flag(table, rows, has_odd_days, "Days on line that the month cannot hold", action, warning=True)
    return np.where((is_corrected & (most <= 0)) | has_no_days | has_odd_days, np.nan, days)


def _flag(table: Table, rows: pd.DataFrame, flagged: Bools, found: str, action: str, *, warning: bool = False) -> None:
    if flagged.any():
        table.flag(found, action, rows.loc[flagged, CASE], warning=warning)
