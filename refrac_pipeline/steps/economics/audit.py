"""All that is needed to rebuild one job's NPV in a spreadsheet, as working tables."""

from dataclasses import replace

import numpy as np
import pandas as pd

from refrac_models.arrays import Floats
from refrac_models.planning.job import Job
from refrac_models.planning.problem import Problem
from refrac_pipeline.base.errors import InputError
from refrac_pipeline.base.schema import Frames
from refrac_pipeline.steps.decisions.question import Problems
from refrac_pipeline.steps.settings.load import SETTINGS_FILE
from refrac_pipeline.steps.step import Given

AUDIT_TERMS = "audit_terms"
"""One row, or none if no well may have a job: the well, the job's month and NPV, and its economic settings."""
AUDIT_MONTHS = "audit_months"
"""By month, the gas basis and, `_with` and `_without` the job, the well's volumes, prices and chances of its costs."""
_TERMS = (
    "discount_rate",
    "working_interest",
    "revenue_share",
    "production_tax",
    "oil_tax",
    "shrink",
    "mmbtu_per_mcf",
    "ngl_bbl_per_mmcf",
    "ngl_share_of_oil",
    "oil_differential_usd_per_bbl",
    "opex_usd_per_mcf",
    "opex_usd_per_bbl",
    "water_usd_per_bbl",
    "opex_usd_per_month",
    "plugging_cost_usd",
    "cost_escalation",
)


def tabulate_audit(given: Given, problems: Problems) -> Frames:
    """The tables `AUDIT_TERMS` and `AUDIT_MONTHS`, for the job that [audit] names."""
    chosen = _chosen(given)
    if chosen is None:
        return {AUDIT_TERMS: pd.DataFrame({"well_id": []}), AUDIT_MONTHS: pd.DataFrame({"month": []})}
    job = problems.job(chosen.well_id, int(chosen.month) - given.start + 1)
    problem = job.timed
    terms = {name: float(getattr(problem.economics, name)) for name in _TERMS} | {
        "well_id": chosen.well_id,
        "is_new_well": problem.well.is_prospect,
        "job_month": job.month,
        "job_capex_usd": job.cost_usd / problem.cost_factors[job.month - 1],
        "npv_usd": job.expected_usd(job.parts.npv_usd),
    }
    months = _months(job)
    return {AUDIT_TERMS: pd.DataFrame([terms]), AUDIT_MONTHS: months.assign(month=given.start + months.index)}


def _chosen(given: Given) -> pd.Series | None:
    """The job's row of `decisions`, with the month that the field plan gives it, or else its best month."""
    jobs, plan = given["decisions"].set_index("well_id", drop=False), given["field_plan"].set_index("well_id")
    jobs = jobs.assign(month=plan.month.combine_first(jobs.best_month), planned_gain_usd=plan.gain_usd)
    if (wanted := given.settings.audit.well) is not None:
        named = jobs[jobs.well_id == wanted] if wanted in jobs.index else jobs[jobs["name"] == wanted]
        if named.empty:
            remedy = "Give a well's id or name as the report shows it, or leave the key out."
            raise InputError(f"{SETTINGS_FILE}, [audit] well", f'no well is called "{wanted}".', remedy)
        jobs = named
    jobs = jobs[jobs.month.notna()].sort_values(["planned_gain_usd", "npv_mean_usd"], ascending=False, kind="stable")
    return jobs.iloc[0] if len(jobs) else None


def _months(job: Job) -> pd.DataFrame:
    without = job.without_job.flows if job.without_job else np.zeros_like(job.flows)
    months = pd.DataFrame(_case(job.timed, job.flows + without, "with") | _case(job.timed, without, "without"))
    last = np.flatnonzero(months.to_numpy().any(axis=1)).max(initial=job.month - 1)
    return months.assign(basis=job.timed.unit.basis_usd_per_mmbtu).iloc[: last + 1]


def _case(problem: Problem, flows: Floats, suffix: str) -> dict[str, Floats]:
    """A price is the mean over the scenarios in which the well is still producing."""
    by_gas_price, by_oil_price, volume, running, plugged = np.where(abs(flows) > 1e-9, flows, 0)
    gas, oil, _, water = problem.unit.streams * volume
    dollar = replace(problem, economics=replace(problem.economics, opex_usd_per_month=1.0, plugging_cost_usd=1.0))
    columns = {
        "gas": gas,
        "oil": oil,
        "water": water,
        "gas_price": np.divide(by_gas_price, volume, out=np.zeros_like(volume), where=volume > 0),
        "oil_price": np.divide(by_oil_price, volume, out=np.zeros_like(volume), where=volume > 0),
        "running": running * (dollar.fixed_usd > 0),
        "plugged": plugged * (dollar.plugging_usd > 0),
    }
    return {f"{name}_{suffix}": column for name, column in columns.items()}
