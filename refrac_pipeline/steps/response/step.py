"""From the settings and past refracs to the response in force for each well. Gas and oil wells are learnt apart."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from refrac_models.arrays import Floats
from refrac_models.response.jobs import Jobs
from refrac_models.response.learning import ResponseModel
from refrac_models.response.parameters import USUAL_SHARED_SPREAD, RefracSettings
from refrac_pipeline.base.schema import Frames
from refrac_pipeline.ingest.overrides import with_overrides
from refrac_pipeline.steps.curves.products import STREAMS, Streams
from refrac_pipeline.steps.curves.stored import CURVE_FITS, PAST_JOBS, WELL_CURVES, StoredCurves
from refrac_pipeline.steps.curves.tables import CURVES
from refrac_pipeline.steps.inputs.details import WELL_DETAILS
from refrac_pipeline.steps.response.designs import describe_jobs, next_jobs
from refrac_pipeline.steps.response.lookback import job_readings, monthly_uplift
from refrac_pipeline.steps.response.past import readings_of, with_months_on_line
from refrac_pipeline.steps.response.stored import (
    JOB_READINGS,
    LARGEST_PEAK,
    RECENT_MONTHS,
    UPLIFT_SHAPES,
    WELL_RESPONSES,
)
from refrac_pipeline.steps.response.tables import REFRAC_RESPONSE, REFRAC_UPLIFT
from refrac_pipeline.steps.response.wells import NextJobs
from refrac_pipeline.steps.step import Given, Step


def learn_response(given: Given) -> Frames:
    """Each well's response, the readings of past jobs, and the `curves` table, which the response completes."""
    wells = given.inputs().wells
    parts = [_learn_product(given, wells, STREAMS[product]) for product in sorted(set(wells["product"])) or ["gas"]]
    tables = {name: _joined(part[name] for part in parts) for name in parts[0]}
    curves = given[CURVE_FITS].drop(columns=["peak", "response_source"]).merge(tables[CURVES.name], on="well_id")
    return tables | {
        CURVES.name: CURVES.frame(curves),
        REFRAC_RESPONSE.name: REFRAC_RESPONSE.frame(tables[REFRAC_RESPONSE.name].sort_values("well_id")),
        REFRAC_UPLIFT.name: REFRAC_UPLIFT.frame(tables[REFRAC_UPLIFT.name].sort_values(list(REFRAC_UPLIFT.key))),
        JOB_READINGS: _with_unmeasured(given, wells, tables[JOB_READINGS]),
    }


def _joined(frames: Iterable[pd.DataFrame]) -> pd.DataFrame:
    frames = list(frames)
    return pd.concat([frame for frame in frames if len(frame)] or frames[:1], ignore_index=True)


def _learn_product(given: Given, wells: pd.DataFrame, streams: Streams) -> Frames:
    settings, product = given.settings, streams.product
    curves, listed = (given[name][given[name]["product"] == product] for name in (WELL_CURVES, PAST_JOBS))
    last_month = int(given["production"].month.max()) if len(listed) else given.start
    listed = with_months_on_line(listed, last_month, settings.refrac.downtime_months)
    coming, past = next_jobs(curves, given.start, settings.refrac.min_age_months), listed[listed.teaches]
    jobs, past_jobs = describe_jobs(coming, past, wells, settings.refrac)
    measured = _model(past_jobs, past, settings.refrac)
    learnt = measured if settings.curves.learn_response else _model(past_jobs[:0], past[:0], settings.refrac)
    overrides = dict(zip(wells.well_id.tolist(), wells.overrides, strict=True))
    following = NextJobs(
        rows=coming,
        jobs=jobs,
        overrides=[overrides[well_id] for well_id in coming.well_id.tolist()],
        model=learnt,
        settings=settings.refrac,
        is_peak_set="refrac.peak" in settings.given,
    )
    stored, shapes = following.stored(), [learnt.shapes] if len(learnt.past) else []
    return {
        WELL_RESPONSES: stored,
        UPLIFT_SHAPES: pd.DataFrame(
            [(product, each.shape(settings.horizon.well_life_months)) for each in shapes], columns=["product", "shape"]
        ),
        CURVES.name: _curve_cells(following, stored, past.well_id),
        REFRAC_RESPONSE.name: streams.in_own_unit(_response_rows(following, stored, wells)),
        JOB_READINGS: job_readings(listed, measured, _standing(curves, following, listed)),
        REFRAC_UPLIFT.name: streams.in_own_unit(monthly_uplift(past, measured).assign(product=product)),
    }


def _model(jobs: Jobs, past: pd.DataFrame, settings: RefracSettings) -> ResponseModel:
    return ResponseModel(
        past=jobs,
        readings=readings_of(past, settings),
        shared_spread=USUAL_SHARED_SPREAD if settings.shared_spread is None else settings.shared_spread,
        outcome_spread=settings.outcome_spread,
        terminal_per_year=settings.terminal_decline_per_year,
    )


def _curve_cells(following: NextJobs, stored: pd.DataFrame, refractured: pd.Series) -> pd.DataFrame:
    """The columns of `curves` that describe the response. A prospect's peak is the mean over its cases."""
    rows, is_learnt = following.rows, ~following.is_vouched_for & (len(following.model.past) > 0)
    cells = rows[["well_id"]].assign(
        peak=np.minimum(following.first_peak() * stored.peak_factor, LARGEST_PEAK),
        response_source=np.select([~is_learnt, rows.well_id.isin(refractured)], ["assumed", "fitted"], "neighbours"),
    )
    return cells.groupby("well_id", as_index=False).agg({"peak": "mean", "response_source": "first"})


def _response_rows(following: NextJobs, stored: pd.DataFrame, wells: pd.DataFrame) -> pd.DataFrame:
    rows, taught, is_learnt = following.rows, following.model.past.group, ~following.is_vouched_for
    table = following.first_years().assign(
        well_id=rows.well_id,
        product=rows["product"],
        group=wells.set_index("well_id").group[rows.well_id].array,
        dud_probability=stored.dud_share,
        shared_spread=stored.shared_sigma,
        outcome_spread=stored.luck_sigma,
        past_jobs=is_learnt * taught.size,
        group_past_jobs=is_learnt
        * pd.Series(taught).value_counts().reindex(following.jobs.group, fill_value=0).to_numpy(),
    )
    return table[~rows.is_prospect.astype(bool)]


def _standing(curves: pd.DataFrame, following: NextJobs, listed: pd.DataFrame) -> dict[str, Floats]:
    """The forecast by age of each well that has a listed job and still produces."""
    has_job = curves.well_id.isin(listed.well_id).to_numpy()
    stored, forecasts = StoredCurves(curves[has_job]), {}
    for row in np.flatnonzero(has_job).tolist():
        well_id, settings = curves.well_id.iloc[row], with_overrides(following.settings, following.overrides[row])
        well = stored.well(well_id, lambda case, settings=settings: settings)  # type: ignore[misc]
        forecasts[well_id] = well.standing_by_age_mcf(well.performances[0], settings.downtime_months)
    return forecasts


def _with_unmeasured(given: Given, wells: pd.DataFrame, readings: pd.DataFrame) -> pd.DataFrame:
    """A row for every listed refrac of a known well, measured or not."""
    listed = (
        given["refracs"][["well_id", "month"]].astype({"month": "int64"}).merge(wells[["well_id", "product", "group"]])
    )
    rows = listed.merge(readings, how="left", on=["well_id", "month"])
    return rows.assign(
        status=rows.status.fillna("unmeasured"),
        months_on_line=rows.months_on_line.fillna(0).astype(int),
        months_so_far=rows.months_so_far.fillna(0).astype(int),
        extras=pd.Series([each if isinstance(each, np.ndarray) else np.zeros(0) for each in rows.extras], dtype=object),
        is_recent=rows.month >= given.start - RECENT_MONTHS,
    )


STEPS = (
    Step(
        name="response",
        doing="Learning from past refracs",
        run=learn_response,
        reads=(CURVE_FITS, WELL_CURVES, PAST_JOBS, WELL_DETAILS, "production", "refracs"),
        settings=("refrac", "curves.learn_response", "horizon.well_life_months"),
        tables=(CURVES, REFRAC_RESPONSE, REFRAC_UPLIFT),
        working=(WELL_RESPONSES, UPLIFT_SHAPES, JOB_READINGS),
    ),
)
