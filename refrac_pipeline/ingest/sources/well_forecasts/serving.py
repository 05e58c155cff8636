"""Which of the user's forecasts of wells serve a plan."""

import numpy as np
import pandas as pd
from pandas.api.types import union_categoricals

from refrac_pipeline.base.months import month_text
from refrac_pipeline.ingest.findings import ALWAYS, Finding
from refrac_pipeline.ingest.sources.well_forecasts.reader import COLUMNS, TYPES
from refrac_pipeline.ingest.tables import WELL_FORECASTS

_NO_WELL = "The forecast is for a well that is in neither the production nor the list of wells"
_UNUSED = "It is not used, so the well is planned on our own forecast."


def combined(parts: list[pd.DataFrame]) -> pd.DataFrame:
    """The forecasts of tables given in the order of their names."""
    if len(parts) < 2:
        return parts[0] if parts else pd.DataFrame(columns=list(TYPES)).astype(TYPES)
    joins = {name: union_categoricals if kind == "category" else np.concatenate for name, kind in TYPES.items()}
    return pd.DataFrame({name: join([part[name] for part in parts]) for name, join in joins.items()}, copy=False)


def issued_before(rows: pd.DataFrame, start: int) -> tuple[pd.DataFrame, list[Finding]]:
    """Each well's latest forecast of each stream that was issued before `start`, sorted by `well` and `month`."""
    rows = rows if (is_known := rows.issued < start).all() else rows[is_known]
    if rows.issued.nunique() > 1:
        issued = {stream: rows.issued.where(rows[stream].notna()) for stream in COLUMNS}
        latest = {stream: dates == dates.groupby(rows.well).transform("max") for stream, dates in issued.items()}
        rows = rows.assign(**{stream: rows[stream].where(is_latest) for stream, is_latest in latest.items()})
        rows = rows.dropna(subset=list(COLUMNS), how="all")
    key = (rows.well.cat.codes.to_numpy(np.int64) << 16) + rows.month.to_numpy()
    if (np.diff(key) > 0).all():
        return rows, []
    by_month = rows.groupby(key)
    restated = rows[(by_month[list(COLUMNS)].diff().abs() > 0).any(axis=1)]
    found, action = "The well also has another forecast", "The file later by name is used."
    findings = [
        Finding(file, found, action, own[["well", "month"]].assign(known=ALWAYS))
        for file, own in restated.groupby("file", observed=True)
    ]
    return by_month.last().reset_index(drop=True), findings


def tabulate(rows: pd.DataFrame, wells: pd.DataFrame, start: int) -> tuple[pd.DataFrame, list[Finding]]:
    """The table `well_forecasts`, with the forecasts that can serve a plan of these `wells`, which are by key."""
    if rows.empty:
        return WELL_FORECASTS.frame([]), []
    place = wells.index.get_indexer(rows.well.cat.categories).astype(np.int32)[rows.well.cat.codes.to_numpy()]
    is_known, month = place >= 0, rows.month.to_numpy()
    volume = np.where((wells["product"] == "oil").to_numpy()[place], rows.oil, rows.gas) if len(wells) else rows.gas
    has_volume, is_current = (
        np.bincount(place[is_known & flags], minlength=len(wells) + 1) > 0
        for flags in (volume > 0, (month >= start) & ~np.isnan(volume))
    )
    is_current[:-1] |= (wells.status == "prospect").to_numpy()
    is_lacking, is_stale = is_known & ~has_volume[place], (has_volume & ~is_current)[place]
    findings = [
        *_flagged(rows[~is_known], _NO_WELL, "It is not used. Check the id, or list the well in wells.csv."),
        *_flagged(rows[is_lacking], "The forecast has none of the well's product (gas or oil)", _UNUSED),
        *_flagged(rows[is_stale], f"The forecast ends before {month_text(start)}", _UNUSED),
    ]
    kept = np.flatnonzero((has_volume & is_current)[place])
    kept = kept[np.argsort(place[kept], kind="stable")]
    volumes = {name: rows[stream].to_numpy()[kept] for stream, name in COLUMNS.items()}
    table = {"well_id": wells.well_id.array.take(place[kept]), "month": month[kept], **volumes}
    return WELL_FORECASTS.frame(table), findings


def _flagged(rows: pd.DataFrame, found: str, action: str) -> list[Finding]:
    return [
        Finding(file, found, action, pd.DataFrame({"known": ALWAYS, "well": ids.unique().tolist()}), warning=True)
        for file, ids in rows.groupby("file", observed=True).well_id
    ]
