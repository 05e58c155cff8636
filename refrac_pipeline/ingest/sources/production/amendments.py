"""Rows that replace an earlier report of the same well, period and reservoir."""

import re

import numpy as np
import pandas as pd

from refrac_models.arrays import Bools, Floats
from refrac_pipeline.base.errors import InputError
from refrac_pipeline.ingest.files.table import Table
from refrac_pipeline.ingest.findings import quoted
from refrac_pipeline.ingest.sources.production.spans import streams_of
from refrac_pipeline.ingest.values.cells import Cells, squashed
from refrac_pipeline.ingest.values.periods import read_periods

_CODE = "(no|num|nbr|number|name|code|cde?|idn?|seq(uence)?)?"
_PARTS = (
    "(prod(uction|ucing)?|well|geologic(al)?|st)?(field|bench|formation|formtn|fmtn|fm|reservoir|pool|zone|horizon|interval|sand"
    f"|string|completion|wellbore|entity|formprod|formacion){_CODE}"
)
_OWNERS = f"(reporting)?(operator|op|owner|company|ogrid|ogo|empresa){_CODE}"
_AMENDED = "amend(ment|ed)?|amn?d|rev(ision|ised)?|version|ver|correct(ion|ed)|restate(d|ment)|resubmi(ssion|tted)"
_AMENDMENT = (
    f"(is|report|record|filing|original(or)?)?({_AMENDED})(report|rpt)?(no|num|nbr|number|seq(uence)?|id|code|count|flag"
    "|ind(icator)?|yn|status|type)?|(report|filing|submission|submittal)(type|status|seq(uence)?)|record(type|status)"
    "|(is)?(current|latest)(record|version|flag|ind)?"
)
_SAYS_AMENDED = "^(amend|revis|correct|restat|resubmi|supersed)"
_MOST_AMENDMENTS = 99
"""A higher number under a header such as Rev is something else, such as revenue."""
_FILING = (
    "received|recd|rcvd|filed|filing|file|submitted|submission|submit|accepted|mod(ified)?|updated?|posted|entry|entered"
    f"|load(ed)?|processed|created|effective|report(ed)?|{_AMENDED}"
)
_FILED = f"(report|record|last)?({_FILING})(date|dte?|on|at|time)|(date|dt|last)({_FILING})|received|filed|submitted"
_REMARKS = ".*(comment|remark|note|reason|status|doc|user|by$|source|flag|date).*"
_WORDS = {
    "void(ed)?|deleted?|cancell?ed|superseded|replaced|withdrawn|rejected": -1,
    "|o|n|no|f|false|orig(inal)?(report)?|initial|prelim(inary)?|estimated?|provisional": 0,
    "a|c|r|x|y|yes|t|true|final|actual|current|latest|(amend|revis|correct|restat|resubmi)[a-z]*": 1,
}


def find_replaced(table: Table, rows: pd.DataFrame) -> tuple[Bools, Bools]:
    """Of `rows`, which share their `key` with another: those that a later report replaces, and those in doubt.

    Reports are ordered by their amendment's number or flag, then by the date filed. A row is in doubt if it will be
    added to another although no known column tells them apart. Negative rows are adjustments, which always add up.
    """
    header = table.header
    cells = {at: own[rows.index] for at, own in zip(header.others, table.read_columns(header.others), strict=True)}
    order, ordering = _order(table, rows, cells)
    named = table.find_columns(_PARTS, "reservoir") + table.find_columns(_PARTS) + table.find_columns(_OWNERS)
    parts = _parts(table, rows.key, order, {at: own for at, own in cells.items() if at not in ordering}, named)
    report = _groups(rows, [cells[at] for at in parts])
    is_adjusted = np.isin(report, report[(rows[streams_of(rows)] < 0).any(axis=1).to_numpy()])
    is_replaced = (order < pd.Series(order).groupby(report).transform("max").to_numpy()) & ~is_adjusted
    if is_replaced.any():
        table.facts["amendments"] = "ordered by " + ", then ".join(quoted(header.names[at]) for at in ordering)
    if apart := [quoted(header.names[at]) for at in parts if _varies(rows.key.to_numpy(), cells[at])]:
        table.facts["rows that add up"] = f"told apart by {', '.join(apart)}"
    has_volume = (rows[streams_of(rows)] > 0).any(axis=1).to_numpy() & ~is_replaced & ~is_adjusted
    known = _groups(rows, [cells[at] for at in parts if at in named])
    return is_replaced, has_volume & (np.bincount(known, has_volume)[known] > 1)


def _groups(rows: pd.DataFrame, columns: list[Cells]) -> np.ndarray:
    """A number for each row, shared by those that agree in their key and in these columns."""
    return rows.groupby([rows.key.to_numpy(), *(cells.codes for cells in columns)], sort=False).ngroup().to_numpy()


def _order(table: Table, rows: pd.DataFrame, cells: dict[int, Cells]) -> tuple[Floats, list[int]]:
    """A number that is higher for a later report, and the columns that it comes from."""
    flags = [at for at, own in cells.items() if own.matches(_SAYS_AMENDED).any()]
    ranks = {at: _ranks(cells[at]) for at in (*table.find_columns(_AMENDMENT, "amendment"), *flags) if at in cells}
    if not table.mapping.amendment:
        ranks = {at: rank for at, rank in ranks.items() if rank.max() <= _MOST_AMENDMENTS}
    ranks |= {at: _days(table, rows, cells[at]) for at in table.find_columns(_FILED, "filed") if at in cells}
    ranks = {at: rank for at, rank in ranks.items() if not np.isnan(rank).any() and np.ptp(rank)}
    if not ranks:
        return np.zeros(len(rows)), []
    _, order = np.unique(np.column_stack(list(ranks.values())), axis=0, return_inverse=True)
    return order.ravel().astype(float), list(ranks)


def _ranks(cells: Cells) -> Floats:
    return np.array([_rank(text) for text in cells.values.to_pylist()], float)[cells.codes]


def _rank(text: str) -> float:
    if number := re.fullmatch(r"[A-Za-z .#-]*([0-9]+(\.[0-9]+)?)", text):
        return float(number[1])
    return next((rank for words, rank in _WORDS.items() if re.fullmatch(words, squashed(text))), np.nan)


def _days(table: Table, rows: pd.DataFrame, cells: Cells) -> Floats:
    """A row with no date is the earliest. Dates order nothing if they are unreadable, or within the rows' periods."""
    try:
        dates = read_periods(cells, lambda _: table.file, order=table.options.date_order, hint=table.order)
    except InputError:
        return np.full(len(cells), np.nan)
    if np.mean(dates.is_read & (dates.month <= rows.known.to_numpy())) > 0.5:
        return np.full(len(cells), np.nan)
    return np.where(dates.is_read, dates.month * 32.0 + dates.day, np.where(cells.is_missing(), -1e6, np.nan))


def _parts(table: Table, key: pd.Series, order: Floats, cells: dict[int, Cells], named: list[int]) -> list[int]:
    """The columns that tell reservoirs or owners apart: known ones, and text that differs within one filing."""
    filing = key.groupby([key.to_numpy(), order], sort=False).ngroup().to_numpy()
    texts = [
        at
        for at, own in cells.items()
        if not re.fullmatch(_REMARKS, squashed(table.header.names[at])) and own.matches(r"\pL").any()
    ]
    return sorted({at for at in named if at in cells} | {at for at in texts if _varies(filing, cells[at])})


def _varies(groups: np.ndarray, cells: Cells) -> bool:
    return len(pd.DataFrame({"group": groups, "code": cells.codes}).drop_duplicates()) > len(pd.unique(groups))
