"""What each past job added, beside what the other jobs would have predicted of it. No price enters here."""

import numpy as np
import pandas as pd

from refrac_models.arrays import Floats
from refrac_models.response.jobs import FIRST_YEAR
from refrac_models.response.learning import ResponseModel
from refrac_pipeline.steps.response.past import by_month_on_line

DUD_CHANCE = 0.5
PREDICTED = ("predicted", "predicted_p90", "predicted_p10")


def job_readings(jobs: pd.DataFrame, model: ResponseModel, standing: dict[str, Floats]) -> pd.DataFrame:
    """The rows of `JOB_READINGS` for `jobs`, of which `model` holds those that teach.

    `standing` holds the forecast by age of each refractured well that still produces.
    """
    first_year = _extras_on_line(jobs)[:, :FIRST_YEAR].sum(axis=1)
    extras = _lifetime_extras(jobs, standing)
    rows = jobs[["well_id", "month", "months_on_line"]].assign(
        status="too_early",
        extra=first_year,
        extra_so_far=[extra[:months].sum() for extra, months in zip(extras, jobs.on_record, strict=True)],
        extra_expected=[extra.sum() for extra in extras],
        extras=pd.Series(extras, jobs.index, object),
        months_so_far=jobs.on_record,
        **dict.fromkeys(PREDICTED, np.nan),
    )
    if jobs.teaches.any():
        rows.loc[jobs.teaches, "status"] = np.where(model.posterior.dud_chance > DUD_CHANCE, "dud", "worked")
        rows.loc[jobs.teaches, list(PREDICTED)] = _predicted(model, first_year[jobs.teaches])
    return rows


def monthly_uplift(jobs: pd.DataFrame, model: ResponseModel) -> pd.DataFrame:
    """The rows of `refrac_uplift` for the `jobs` that `model` holds, with `_mcf` columns for either product."""
    readings, extras = model.readings, _extras_on_line(jobs)
    job, month = np.nonzero(np.arange(extras.shape[1]) < readings.months[:, None])
    shape = model.shapes.shape(extras.shape[1]) if len(jobs) else np.ones(FIRST_YEAR)
    level = np.maximum(readings.first_year_uplift, 0) / shape.cumsum()[readings.first_year_months - 1]
    fitted = level[:, None] * shape + extras - readings.uplift
    keys = {"well_id": jobs.well_id.to_numpy()[job], "refrac_month": jobs.month.to_numpy()[job]}
    return pd.DataFrame(
        keys | {"months_on_line": month + 1, "extra_mcf": extras[job, month], "fitted_mcf": fitted[job, month]}
    )


def _extras_on_line(jobs: pd.DataFrame) -> Floats:
    return by_month_on_line(jobs, "volumes") - by_month_on_line(jobs, "without")


def _predicted(model: ResponseModel, extra: Floats) -> Floats:
    """The model predicts the uplift. A job's `extra` is less by what `retention` or an earlier job cost it."""
    prediction, base = model.predict_each_from_others(), model.readings.first_year_base
    cases = prediction.net_mean(base), prediction.net_quantile(0.1, base), prediction.net_quantile(0.9, base)
    return np.column_stack(cases) + (extra - model.readings.first_year_uplift)[:, None]


def _lifetime_extras(jobs: pd.DataFrame, standing: dict[str, Floats]) -> list[Floats]:
    """After its months on record, a job's well follows its forecast, or the one that it had before its next job."""
    following = jobs.groupby("well_id").without.shift(-1)
    extras = []
    for job, before_next in zip(jobs.itertuples(), following, strict=True):
        later = standing.get(job.well_id, np.zeros(0))[job.age - 1 + job.on_record :]
        made = np.append(job.volumes, before_next if isinstance(before_next, np.ndarray) else later)
        extras.append(np.pad(made, (0, job.without.size))[: job.without.size] - job.without)
    return extras
