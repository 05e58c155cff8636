"""Past jobs and each well's next job, described alike for the response model."""

import numpy as np
import pandas as pd

from refrac_models.arrays import Floats, Ints
from refrac_models.parameters import Response, by_number
from refrac_models.response.jobs import FIRST_YEAR, Jobs
from refrac_models.response.shape import power_law
from refrac_models.response.traits import TRAITS, from_group_median, group_medians
from refrac_models.uplift import peak_share
from refrac_pipeline.steps.curves.history import group_numbers, numbers

LEAST_PEAK = 1e-3
"""Past jobs are measured against the assumed uplift, so that must not be 0."""
_COMMON = ["well_id", "month", "age", "number", "k", "k_sigma", "share_produced"]


def next_jobs(curves: pd.DataFrame, start: int, min_age_months: int) -> pd.DataFrame:
    """`WELL_CURVES`, with a job that is done now, or on a prospect as soon as it is allowed."""
    produced = [
        base[:age].sum() / (base.sum() + 1e-9) for base, age in zip(curves.base_mcf, curves.age_months, strict=True)
    ]
    is_prospect = curves.is_prospect.to_numpy(bool)
    return curves.assign(
        month=start + is_prospect * min_age_months,
        age=np.where(is_prospect, min_age_months, curves.age_months) + 1,
        number=[ages.size + 1 for ages in curves.refrac_ages],
        k=curves.k_mcf,
        share_produced=np.where(is_prospect, np.nan, produced),
    )


def assumed_year(response: Response, job_numbers: Ints, ages: Ints) -> tuple[Floats, Floats, Floats]:
    """By the settings: each job's first month as a share of k, its first year over that month, and its exponent."""
    distinct, index = np.unique(job_numbers, return_inverse=True)
    by_job = [
        (peak_share(response, n), by_number(response.decline, n), by_number(response.steepening, n))
        for n in distinct.tolist()
    ]
    peak, decline, steepening = np.reshape(by_job, (-1, 3))[index].T
    age = ages.astype(float)
    exponent = decline + steepening * age
    year = power_law(exponent, response.terminal_decline_per_year, FIRST_YEAR).sum(axis=1)
    return peak * np.exp(-response.fade_per_year * age / 12), year, exponent


def describe_jobs(
    coming: pd.DataFrame, past: pd.DataFrame, wells: pd.DataFrame, response: Response
) -> tuple[Jobs, Jobs]:
    """The `coming` jobs and the `past` ones. Each group's median is over its producing wells and those a job killed."""
    jobs = pd.concat([coming[_COMMON], past[_COMMON]], ignore_index=True)
    own = wells.assign(group_number=group_numbers(wells)).set_index("well_id").loc[jobs.well_id]
    group, counted = own.group_number.to_numpy(), (own.status != "prospect").to_numpy() & ~own.index.duplicated()
    k = np.maximum(numbers(jobs.k), 1e-9)
    group_k = group_medians(k, group, counted)
    peak, year, exponent = assumed_year(response, jobs.number.to_numpy(int), jobs.age.to_numpy(int))
    described = Jobs(
        group=group,
        assumed_size=group_k * np.maximum(peak, LEAST_PEAK) * year,
        exponent=exponent,
        k_ratio=k / group_k,
        k_sigma=numbers(jobs.k_sigma),
        traits=np.column_stack([from_group_median(values, group, counted) for values in _traits(jobs, own)]),
    )
    return described[: len(coming)], described[len(coming) :]


def _traits(jobs: pd.DataFrame, wells: pd.DataFrame) -> list[Floats]:
    def log(column: str) -> Floats:
        return np.log(numbers(wells[column].where(wells[column] > 0)))

    traits = {
        "log_proppant_lb_per_ft": log("proppant_lb") - log("lateral_ft"),
        "log_fluid_bbl_per_ft": log("fluid_bbl") - log("lateral_ft"),
        "log_cluster_spacing_ft": log("cluster_spacing_ft"),
        "log_stage_length_ft": log("lateral_ft") - log("stages"),
        "log_lateral_ft": log("lateral_ft"),
        "vintage_decades": numbers(jobs.month - jobs.age) / 120,
        "share_of_eur_produced": numbers(jobs.share_produced),
    }
    return [traits[name] for name in TRAITS]
