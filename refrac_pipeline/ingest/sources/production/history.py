"""The production of all files together, and what of it was known before a month."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from refrac_pipeline.ingest.files import limits
from refrac_pipeline.ingest.findings import Finding
from refrac_pipeline.ingest.sources.production.reader import Production
from refrac_pipeline.ingest.sources.production.repeats import is_first, period_key, sums

_NO_ROWS = dict.fromkeys(("month", "day", "span", "known", "file"), "int32") | {"gas": "float64", "days": "float64"}
_CASE = ["known", "well", "month"]


@dataclass(frozen=True)
class History:
    """`rows` are sorted by well, month and file, and `descriptions` by file and month. Later entries win."""

    files: list[str]
    rows: pd.DataFrame
    descriptions: pd.DataFrame
    findings: list[Finding]

    def before(self, start: int) -> tuple[pd.DataFrame, list[Finding]]:
        """One row for each well and month whose period ended before `start`, and the restatements among them."""
        rows, findings = _restated(self.rows[self.rows.known.to_numpy() < start], self.files)
        return rows.assign(oil=np.nan, water=np.nan), findings


def combine(parts: list[Production]) -> History:
    """The history of tables given in the order of their names."""
    files = [part.file for part in parts]
    limits.check_limit("production", len(files), limits.MAX_FILES, "files and sheets")
    limits.check_limit("production", sum(len(part.rows) for part in parts), limits.MAX_ROWS, "rows in all")
    rows, findings = _sorted(_stacked(parts)), list[Finding]()
    if (is_daily := rows.day.to_numpy() > 0).any():
        daily, findings = _restated(rows[is_daily], files)
        rows = _sorted(pd.concat([rows[~is_daily], _by_month(daily)], ignore_index=True))
    nothing = pd.DataFrame({"well": pd.Series(dtype="str"), "column": "", "known": 0, "value": None})
    described = [part.descriptions.sort_values("known", kind="stable") for part in parts]
    return History(files, rows, pd.concat(described or [nothing], ignore_index=True), findings)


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


def _restated(rows: pd.DataFrame, files: list[str]) -> tuple[pd.DataFrame, list[Finding]]:
    """Keep the last of each run of rows for one well and period, and report what it replaces."""
    is_last = is_first(period_key(rows)[::-1])[::-1]
    if is_last.all():
        return rows, []
    later = np.flatnonzero(~is_last) + 1
    gas, days = rows.gas.to_numpy(), rows.days.to_numpy()
    is_same = np.isclose(gas[later], gas[later - 1], rtol=1e-9, equal_nan=True)
    is_same &= ~(np.abs(days[later] - days[later - 1]) > 1e-6)
    pairs = rows.iloc[later].assign(earlier=rows.file.to_numpy()[later - 1], is_same=is_same)
    findings = [
        Finding(files[file], f"Rows that are also in {files[earlier]}", "Counted once.", own[["known", "month"]])
        if same
        else Finding(files[file], f"Restates {files[earlier]}", "The file later by name is used.", own[_CASE])
        for (file, earlier, same), own in pairs.groupby(["file", "earlier", "is_same"])
    ]
    return rows[is_last], findings


def _by_month(daily: pd.DataFrame) -> pd.DataFrame:
    """Sum days into months. Where the file gives no time on line, a day with gas is a day on line."""
    rows = daily.assign(day=np.int32(0))
    starts = np.flatnonzero(is_first(period_key(rows)))
    gas, days = rows.gas.to_numpy(), rows.days.to_numpy()
    days = np.where(np.isnan(days) & ~np.isnan(gas), gas > 0, days)
    file = np.maximum.reduceat(rows.file.to_numpy(), starts)
    return rows.iloc[starts].assign(gas=sums(gas, starts), days=sums(days, starts), file=file)
