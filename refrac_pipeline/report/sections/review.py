"""The wells whose forecasts an engineer should look at first."""

import pandas as pd

from refrac_pipeline.report.listing import WELL, Listing, Shown
from refrac_pipeline.report.overrides import HOW_TO_OVERRIDE, override_header, override_lines
from refrac_pipeline.report.results import Results

MOST_WELLS = 500
DOUBTFUL_SCORE = 0.35
"""A judgement: a forecast that may be off by this share deserves a look, if there is a reason for the doubt."""
_NO_REASON = "Nothing stands out"


def doubts(wells: pd.DataFrame) -> pd.Series:
    """For these rows of `gather_wells`, why each doubtful forecast is so; null for the others."""
    has_reason = wells.model.eq("refracturing") & ~wells.review_reason.str.startswith(_NO_REASON, na=True)
    return wells.review_reason.where(has_reason & (wells.review_score >= DOUBTFUL_SCORE))


def review_list(results: Results, wells: pd.DataFrame) -> Listing:
    """The wells with a doubtful forecast, by the value that rides on each times how far off it may be."""
    value = wells.base_npv_usd.abs() + wells.npv_mean_usd.clip(lower=0).fillna(0)
    reasons = doubts(wells)
    doubtful = (value * wells.review_score)[reasons.notna()].sort_values(ascending=False, kind="stable")
    rows = wells.assign(doubt=reasons, value_usd=value).loc[doubtful.index[:MOST_WELLS]]
    columns = (
        *(WELL, Shown("In the plan", "outcome", "tag"), Shown("The doubt", "doubt")),
        *(Shown("May be off by", "review_score", "percent"), Shown("NPV of well and job", "value_usd", "usd")),
        Shown(override_header(rows), "override", "code"),
    )
    note = (
        "Wells come first when much money rides on them and their forecast may be far off. "
        + f"These are the first {MOST_WELLS} of {len(doubtful):,} wells. " * (len(doubtful) > MOST_WELLS)
        + f"The last column is a line of wells.csv, under its header. {HOW_TO_OVERRIDE}"
    )
    return Listing("Forecasts to review first", rows.assign(override=override_lines(results, rows)), columns, note)
