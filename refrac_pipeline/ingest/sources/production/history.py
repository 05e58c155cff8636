"""The production of all files together, and what of it was known before a month."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from refrac_models.arrays import Ints
from refrac_pipeline.ingest.files import limits
from refrac_pipeline.ingest.findings import Finding
from refrac_pipeline.ingest.sources.production.namesakes import check_marks
from refrac_pipeline.ingest.sources.production.plausible import unit_findings
from refrac_pipeline.ingest.sources.production.reader import Production
from refrac_pipeline.ingest.sources.production.repeats import is_first, period_key, sums
from refrac_pipeline.ingest.sources.production.spans import streams_of
from refrac_pipeline.ingest.sources.production.volumes import CASE

_NO_ROWS = dict.fromkeys(("month", "day", "span", "known", "file"), "int32") | {"days": "float64"}
_STREAMS = ("gas", "oil", "water")
_TWO_WELLS = "If these are two wells of one name, give each its own id; if two reservoirs, put both in one file."
_PARTIAL = "To keep the other reservoirs, put the rows of both files in one."
_FAR_APART, _FAR_MONTHS = 0.2, 6
"""A correction changes a month or two, or many by a little. More than this suggests another well or another unit."""


@dataclass(frozen=True)
class History:
    """`rows` are sorted by well, month and file, and `descriptions` by file and month. Later entries win.

    `units` gives, for each file, the unit of each stream that it has.
    """

    files: list[str]
    units: list[dict[str, str]]
    rows: pd.DataFrame
    descriptions: pd.DataFrame
    findings: list[Finding]

    def before(self, start: int) -> tuple[pd.DataFrame, list[Finding]]:
        """One row for each well and month whose period ended before `start`, and what is odd among them."""
        known = self.rows[self.rows.known.to_numpy() < start]
        rows, findings = _restated(known, self.files, self.units)
        findings += unit_findings(known, self.files, self.units)
        return rows.assign(**{stream: np.nan for stream in _STREAMS if stream not in rows}), findings


def combine(parts: list[Production]) -> History:
    """The history of tables given in the order of their names."""
    files, units = [part.file for part in parts], [part.units for part in parts]
    limits.check_limit("production", len(files), limits.MAX_FILES, "files and sheets")
    limits.check_limit("production", sum(len(part.rows) for part in parts), limits.MAX_ROWS, "rows in all")
    check_marks([part.marks for part in parts if part.marks is not None])
    rows, findings = _sorted(_stacked(parts)), list[Finding]()
    if (is_daily := rows.day.to_numpy() > 0).any():
        daily, findings = _restated(rows[is_daily], files, units)
        rows = _sorted(pd.concat([rows[~is_daily], _by_month(daily)], ignore_index=True))
    nothing = pd.DataFrame({"well": pd.Series(dtype="str"), "column": "", "known": 0, "value": None})
    described = [part.descriptions.sort_values("known", kind="stable") for part in parts]
    return History(files, units, rows, pd.concat(described or [nothing], ignore_index=True), findings)


def _stacked(parts: list[Production]) -> pd.DataFrame:
    keys = pd.Index(sorted({key for part in parts for key in part.rows.well.cat.categories}), dtype="str")
    frames = [
        part.rows.assign(well=part.rows.well.cat.set_categories(keys), file=np.int32(at))
        for at, part in enumerate(parts)
    ]
    nothing = pd.DataFrame(columns=list(_NO_ROWS)).astype(_NO_ROWS).assign(well=pd.Categorical([], keys))
    return pd.concat(frames or [nothing], ignore_index=True)


def _sorted(rows: pd.DataFrame) -> pd.DataFrame:
    """By well, period and file. Within a file a month's own row comes last, so that it wins over its quarter's."""
    key = ((period_key(rows) << 17) + rows.file.to_numpy()) * 16 - rows.span.to_numpy()
    if (key[1:] > key[:-1]).all():
        return rows
    order = np.lexsort((rows.known, key)) if rows.span.max() > 1 else np.argsort(key)
    return rows.take(order).reset_index(drop=True)


def _restated(rows: pd.DataFrame, files: list[str], units: list[dict[str, str]]) -> tuple[pd.DataFrame, list[Finding]]:
    """One row for each well and period, with each stream from the last file that has a column for it."""
    key = period_key(rows)
    starts = np.flatnonzero(is_first(key))
    if len(starts) == len(rows):
        return rows, []
    last, file = np.append(starts[1:], len(rows)) - 1, rows.file.to_numpy()
    values, pairs, days = {}, [], rows.days.to_numpy()[last]
    for stream in reversed(streams_of(rows)):
        giving = np.flatnonzero(np.array([stream in own for own in units])[file])
        is_replaced = ~is_first(key[giving][::-1])[::-1]
        pairs.append(_compared(rows, stream, giving[is_replaced], giving[np.flatnonzero(is_replaced) + 1]))
        used = giving[~is_replaced]
        places, own_days = np.searchsorted(last, used), rows.days.to_numpy()[used]
        values[stream] = np.full(len(last), np.nan)
        values[stream][places] = rows[stream].to_numpy()[used]
        days[places] = np.where(np.isnan(own_days), days[places], own_days)
    return rows.iloc[last].assign(days=days, **values), _restatements(rows, pd.concat(pairs), files)


def _compared(rows: pd.DataFrame, stream: str, earlier: Ints, later: Ints) -> pd.DataFrame:
    volume, days = rows[stream].to_numpy(), rows.days.to_numpy()
    is_same = np.isclose(volume[later], volume[earlier], rtol=1e-9, equal_nan=True)
    is_same &= ~(np.abs(days[later] - days[earlier]) > 1e-6)
    is_far = (np.abs(volume[later] - volume[earlier]) > _FAR_APART * volume[later]) & (stream != "water")
    is_far &= (volume[later] > 0) & (volume[earlier] > 0)
    parts = rows.parts.fillna(1).to_numpy() if "parts" in rows else np.ones(len(rows))
    flags = {"differs": ~is_same, "is_far": is_far, "is_partial": ~is_same & (parts[later] < parts[earlier])}
    return pd.DataFrame({"later": later, "earlier": rows.file.to_numpy()[earlier]} | flags)


def _restatements(rows: pd.DataFrame, pairs: pd.DataFrame, files: list[str]) -> list[Finding]:
    """A row of a `later` file is a copy of the `earlier` file's only if it agrees in every stream."""
    pairs = pairs.groupby(["later", "earlier"], as_index=False).any()
    later = rows.iloc[pairs.later].assign(**{name: pairs[name].to_numpy() for name in pairs.columns[1:]})
    findings, used = [], "The file later by name is used."
    for (file, earlier), own in later.groupby(["file", "earlier"]):
        far, other = own[own.is_far], files[earlier]
        far = far[far.groupby("well", observed=True).month.transform("size") >= _FAR_MONTHS]
        findings += [
            Finding(
                files[file], f"Rows that are also in {other}", "Counted once.", own[~own.differs][["known", "month"]]
            ),
            Finding(files[file], f"Restates {other}", used, own[own.differs][CASE]),
            Finding(files[file], f"Volumes are far from those in {other}", f"{used} {_TWO_WELLS}", far[CASE], True),
            Finding(
                files[file], f"Has fewer reservoirs than {other}", f"{used} {_PARTIAL}", own[own.is_partial][CASE], True
            ),
        ]
    return [finding for finding in findings if len(finding.cases)]


def _by_month(daily: pd.DataFrame) -> pd.DataFrame:
    """Sum days into months. Where the file gives no time on line, a day with gas or oil is a day on line."""
    rows = daily.assign(day=np.int32(0))
    starts = np.flatnonzero(is_first(period_key(rows)))
    most, days = rows.filter(["gas", "oil"]).max(axis=1).to_numpy(float), rows.days.to_numpy()
    days = np.where(np.isnan(days) & ~np.isnan(most), most > 0, days)
    totals = {stream: sums(rows[stream].to_numpy(), starts) for stream in streams_of(rows)}
    file = np.maximum.reduceat(rows.file.to_numpy(), starts)
    return rows.iloc[starts].assign(days=sums(days, starts), file=file, **totals)
