"""From each well's offer to one programme for the field, with its explanations."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from refrac_models.arrays import Floats, Ints
from refrac_models.field.conflict import smallest_conflict
from refrac_models.field.explain import explain
from refrac_models.field.limits import RISK
from refrac_models.field.offer import Offer
from refrac_models.field.programme import Plan
from refrac_models.field.ranking import rank_by_gain_per_dollar
from refrac_models.field.solve import OutOfTime, best_plan
from refrac_models.milp.highs import Infeasible
from refrac_models.planning.job import Job
from refrac_pipeline.base.errors import InputError
from refrac_pipeline.base.schema import Frames
from refrac_pipeline.ingest.inputs import Inputs
from refrac_pipeline.ingest.tables import DATA_ISSUES
from refrac_pipeline.steps.decisions.cash import OWNERSHIP
from refrac_pipeline.steps.decisions.question import Problems
from refrac_pipeline.steps.decisions.stored import OFFERS, offers_of
from refrac_pipeline.steps.field import tables as schemas
from refrac_pipeline.steps.field import tabulate as field_tables
from refrac_pipeline.steps.field.checks import plan_faults
from refrac_pipeline.steps.field.jobs import find_candidates
from refrac_pipeline.steps.field.limits import Field, limit_key, listed
from refrac_pipeline.steps.settings.load import SETTINGS_FILE
from refrac_pipeline.steps.settings.sections import Settings
from refrac_pipeline.steps.step import ISSUES, Check, Given, Step

CONFLICT_SECONDS = 20.0
_FAULTS = "field_faults"


@dataclass(frozen=True, kw_only=True)
class FieldPlan:
    """`tables` holds each of FIELD_TABLES by name. `faults` are what a separate check found wrong with the plan."""

    tables: dict[str, pd.DataFrame]
    issues: pd.DataFrame
    faults: list[str]


def plan_field(
    offers: list[Offer], inputs: Inputs, settings: Settings, gas_forecast: pd.DataFrame, probabilities: Floats
) -> FieldPlan:
    """The programme of greatest gain within [field]. `offers` are sorted by well id."""
    field = Field(find_candidates(offers, inputs, settings), inputs, settings, gas_forecast, probabilities)
    programme = field.programme
    ranked = programme.options.best() if programme.is_free else rank_by_gain_per_dollar(programme)
    plan = _solve(field, ranked)
    tables = _tables(field, plan, ranked)
    return FieldPlan(
        tables=tables,
        issues=DATA_ISSUES.frame(field.candidates.issues + field.issues() + _time_issues(plan)),
        faults=plan_faults(tables[schemas.FIELD_PLAN.name], offers, inputs, settings, gas_forecast, probabilities),
    )


def _solve(field: Field, ranked: Ints | None) -> Plan:
    given = field.settings.field
    try:
        return best_plan(field.programme, gap=given.gap, seconds=given.time_limit_seconds, start=ranked)
    except Infeasible:
        raise _forced_jobs_error(field) from None
    except OutOfTime:
        raise InputError(
            f"{SETTINGS_FILE}, [field] time_limit_seconds",
            f"no plan that fits the forced jobs was found in {given.time_limit_seconds:g} seconds.",
            "Raise it, or force fewer jobs in wells.csv.",
        ) from None


def _forced_jobs_error(field: Field) -> InputError:
    conflict = smallest_conflict(field.programme, CONFLICT_SECONDS)
    keys = [limit_key(limit.name, limit.group) for limit in conflict.limits] + [RISK] * (conflict.risk is not None)
    named, forced = (np.unique(jobs.well[jobs.is_forced]) for jobs in (conflict.options, field.programme.options))
    well_ids = field.candidates.wells.well_id
    others = well_ids.iloc[np.setdiff1d(forced, named)].tolist()
    return InputError(
        "wells.csv",
        f"these forced jobs cannot fit within {' and '.join(keys)}: {listed(well_ids.iloc[named].tolist())}."
        + (f" Also forced: {listed(others)}." if others else ""),
        f"Raise {' or '.join(keys)} in [field], or change job or job_month for some of those wells.",
    )


def _tables(field: Field, plan: Plan, ranked: Ints | None) -> dict[str, pd.DataFrame]:
    given = field.settings.field
    seconds = given.explain_seconds
    relaxations, curve = explain(field.programme, plan, gap=given.gap, seconds=seconds) if seconds else ([], [])
    return {
        schemas.FIELD_PLAN.name: field_tables.plan_table(field, plan),
        schemas.FIELD_SUMMARY.name: field_tables.summary_table(field, plan, ranked),
        schemas.FIELD_LIMITS.name: field_tables.limits_table(field, plan),
        schemas.FIELD_RELAXATIONS.name: field_tables.relaxations_table(plan, relaxations),
        schemas.FIELD_LEFT_OUT.name: field_tables.left_out_table(field, plan),
        schemas.FIELD_BUDGET_CURVE.name: field_tables.budget_curve_table(field, curve),
    }


def _time_issues(plan: Plan) -> list[dict[str, str]]:
    if plan.status != "time_limit":
        return []
    action = f"The best plan found was kept. It is within {plan.gap:.2%} of the best there can be."
    return [{"file": SETTINGS_FILE, "found": "The field's programme reached time_limit_seconds.", "action": action}]


def _with_what_limits_need(offer: Offer, problems: Problems, settings: Settings) -> Offer:
    """The offer with its gas by month and its NPV by price scenario, where a limit counts them."""
    problem, limits = problems.problem(offer.well_id), settings.field
    jobs = [Job(problem, problems.scenarios, month) for month in offer.months.tolist()]
    followed = limits.gas_months(problem.horizon)
    return replace(
        offer,
        added_mcf=np.array([_first(job.added_mcf(), followed) for job in jobs]) if limits.needs_gas else None,
        npv_usd=np.array([job.npv_usd() for job in jobs]) if limits.needs_scenarios else None,
    )


def _first(monthly: Floats, months: int) -> Floats:
    return np.pad(monthly[:months], (0, max(months - monthly.size, 0)))


def plan_programme(given: Given) -> Frames:
    """The field's tables, from each well's offer."""
    inputs, settings, problems, offers = given.inputs(), given.settings, Problems(given), offers_of(given[OFFERS])
    if settings.field.mobilisation_usd:
        interests = dict(zip(given[OWNERSHIP].well_id, given[OWNERSHIP].working_interest, strict=True))
        offers = [replace(offer, working_interest=interests[offer.well_id]) for offer in offers]
    if settings.field.needs_gas or settings.field.needs_scenarios:
        forced = set(inputs.wells.well_id[inputs.wells.job == "force"])
        offers = [
            _with_what_limits_need(offer, problems, settings)
            if offer.well_id in forced or offer.gains_usd.max() > 0
            else offer
            for offer in offers
        ]
    plan = plan_field(offers, inputs, settings, given["gas_forecast"], problems.scenarios.probabilities)
    return plan.tables | {ISSUES: plan.issues, _FAULTS: pd.DataFrame({"fault": plan.faults})}


STEPS = (
    Step(
        name="field",
        doing="Planning the field",
        run=plan_programme,
        reads=(*Problems.READS, OFFERS, OWNERSHIP, "gas_forecast", "production"),
        settings=(*Problems.SETTINGS, "field"),
        tables=schemas.FIELD_TABLES,
        working=(_FAULTS,),
        checks=(
            Check(
                "field_plan",
                "within_limits",
                "Every limit holds, checked apart from the solver.",
                lambda given, made: made[_FAULTS].fault.tolist(),
            ),
        ),
    ),
)
