"""Which jobs the programme may choose from, once wells.csv has forced some and forbidden others."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from refrac_models.field.offer import Offer
from refrac_models.field.options import Options, options_of
from refrac_pipeline.base.months import month_text
from refrac_pipeline.ingest.inputs import Inputs
from refrac_pipeline.steps.field.tables import FIRM
from refrac_pipeline.steps.settings.sections import Settings

FIRST_YEAR_MONTHS = 12
BY_WELLS_CSV = "job"


@dataclass(frozen=True, kw_only=True)
class Candidates:
    """`wells` has the row of each offer, and `stages` its stage. Of the options that wells.csv has `allowed`, the
    programme chooses among `options`, which pay or are forced.

    `set_aside` holds options that would have paid, each lot with its `limit` and `reason` for `field_left_out`.
    `unplannable` gives, by well id, why a forced job has no option.
    """

    offers: list[Offer]
    wells: pd.DataFrame
    stages: np.ndarray
    allowed: Options
    options: Options
    set_aside: tuple[tuple[Options, str, str], ...]
    unplannable: dict[str, str]
    issues: list[dict[str, Any]]


def is_forced(wells: pd.DataFrame, start: int) -> pd.Series:
    """The wells whose job is forced. A force lapses once its month is past."""
    return (wells.job == "force") & (wells.job_month.fillna(start) >= start).astype(bool)


def find_candidates(offers: list[Offer], inputs: Inputs, settings: Settings) -> Candidates:
    """The options that are left, and what could not be done as wells.csv asks."""
    wells = inputs.wells.set_index("well_id").loc[[offer.well_id for offer in offers]].reset_index()
    every = options_of(offers)
    every = replace(every, is_forced=is_forced(wells, inputs.start).to_numpy(bool)[every.well])
    is_forbidden, pays = (wells.job == "forbid").to_numpy(bool)[every.well], every.gain_usd > 0
    on_time = _on_time(every, wells, inputs.start, max(settings.horizon.commit_months, FIRST_YEAR_MONTHS))
    allowed = every.take(np.where(every.is_forced, on_time, ~is_forbidden))
    options = allowed.take(allowed.is_forced | (allowed.gain_usd > 0))
    unplannable = _unplannable(inputs, set(wells.well_id.iloc[options.well[options.starts]]), settings)
    return Candidates(
        offers=offers,
        wells=wells,
        stages=np.full(len(offers), FIRM, dtype=object),
        allowed=allowed,
        options=options,
        set_aside=((every.take(pays & is_forbidden), BY_WELLS_CSV, "wells.csv forbids it."),),
        unplannable=unplannable,
        issues=_issues(inputs, unplannable),
    )


def _on_time(every: Options, wells: pd.DataFrame, start: int, first_year: int) -> np.ndarray:
    """A forced job is in its given month; with none, in the first year, unless the well may have none that soon."""
    given = wells.job_month.to_numpy(float, na_value=np.nan)[every.well] - start + 1
    earliest = every.month[np.arange(len(every)) - every.slot]
    return np.where(np.isnan(given), (every.month <= first_year) | (earliest > first_year), every.month == given)


def _unplannable(inputs: Inputs, has_option: set[str], settings: Settings) -> dict[str, str]:
    last = inputs.start + settings.field.span_months(settings.horizon) - 1
    forced = inputs.wells[is_forced(inputs.wells, inputs.start)]
    months = zip(forced.well_id, forced.job_month, strict=True)
    return {well_id: _why_not(month, last) for well_id, month in months if well_id not in has_option}


def _why_not(month: Any, last: int) -> str:
    if pd.notna(month) and month > last:
        return f"Its job is forced for {month_text(month)}, after the programme ends in {month_text(last)}."
    when = f"by {month_text(last)}" if pd.isna(month) else f"in {month_text(month)}"
    return f"Its job is forced, but the well is skipped, or the rules of [refrac] and [horizon] allow none {when}."


def _issues(inputs: Inputs, unplannable: dict[str, str]) -> list[dict[str, Any]]:
    wells = inputs.wells
    ignored = wells.job_month.notna() & ~is_forced(wells, inputs.start)
    return [
        {"file": "wells.csv", "row": well.row, "well_id": well.well_id, **_issue(well, unplannable)}
        for well in wells[ignored | wells.well_id.isin(unplannable)].itertuples()
    ]


def _issue(well: Any, unplannable: dict[str, str]) -> dict[str, str]:
    if well.well_id in unplannable:
        return {"found": unplannable[well.well_id], "action": "Left out of the field's programme."}
    if well.job == "force":
        found = f"Its job is forced for {month_text(well.job_month)}, which is before this plan."
        return {"found": found, "action": "No longer forced. If the job was done, record it."}
    return {"found": "It has a job_month, but its job is not forced.", "action": "The month was ignored."}
