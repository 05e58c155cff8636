"""Solving a field's programme, and turning the result into checked tables."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from refrac_models.arrays import Ints
from refrac_models.field.conflict import smallest_conflict
from refrac_models.field.explain import explain
from refrac_models.field.limits import RISK
from refrac_models.field.matrix import Infeasible
from refrac_models.field.programme import Plan
from refrac_models.field.ranking import rank_by_gain_per_dollar
from refrac_models.field.solve import OutOfTime, best_plan
from refrac_pipeline.base.errors import InputError
from refrac_pipeline.base.schema import Frames
from refrac_pipeline.ingest.tables import DATA_ISSUES
from refrac_pipeline.steps.field import tables as schemas
from refrac_pipeline.steps.field import tabulate
from refrac_pipeline.steps.field.checks import plan_faults
from refrac_pipeline.steps.field.limits import Field, limit_key, listed
from refrac_pipeline.steps.settings.load import SETTINGS_FILE

CONFLICT_SECONDS = 20.0


@dataclass(frozen=True)
class Solved:
    """The best `plan` for a field, and the one that a ranking by gain per dollar gives, if it gives any."""

    field: Field
    plan: Plan
    ranked: Ints | None


@dataclass(frozen=True, kw_only=True)
class FieldPlan:
    """`tables` holds each of FIELD_TABLES by name. `faults` are what a separate check found wrong with the plan."""

    tables: Frames
    issues: pd.DataFrame
    faults: list[str]


def solve_field(field: Field) -> Solved:
    """The programme of greatest gain within [field]."""
    programme, given = field.programme, field.settings.field
    ranked = programme.options.best() if programme.is_free else rank_by_gain_per_dollar(programme)
    try:
        plan = best_plan(programme, gap=given.gap, seconds=given.time_limit_seconds, start=ranked)
    except Infeasible:
        raise _forced_jobs_error(field) from None
    except OutOfTime:
        raise InputError(
            f"{SETTINGS_FILE}, [field] time_limit_seconds",
            f"no plan that fits the forced jobs was found in {given.time_limit_seconds:g} seconds.",
            "Raise it, or force fewer jobs in wells.csv.",
        ) from None
    return Solved(field, plan, ranked)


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


def describe_plan(solved: Solved) -> FieldPlan:
    """The plan and its explanations. The columns that rest on the pilot's models are left null."""
    field, plan, given = solved.field, solved.plan, solved.field.settings.field
    seconds = given.explain_seconds
    relaxations, curve = explain(field.programme, plan, gap=given.gap, seconds=seconds) if seconds else ([], [])
    jobs = tabulate.plan_table(field, plan)
    tables = {
        schemas.FIELD_PLAN.name: jobs,
        schemas.FIELD_SUMMARY.name: tabulate.summary_table(field, plan, solved.ranked, jobs),
        schemas.FIELD_LIMITS.name: tabulate.limits_table(field, plan),
        schemas.FIELD_RELAXATIONS.name: tabulate.relaxations_table(plan, relaxations),
        schemas.FIELD_LEFT_OUT.name: tabulate.left_out_table(field, plan),
        schemas.FIELD_BUDGET_CURVE.name: tabulate.budget_curve_table(field, curve),
    }
    return FieldPlan(
        tables=tables,
        issues=DATA_ISSUES.frame(field.candidates.issues + field.issues() + _time_issues(plan)),
        faults=plan_faults(jobs, field),
    )


def _time_issues(plan: Plan) -> list[dict[str, str]]:
    if plan.status != "time_limit":
        return []
    found = "The search for the best field plan reached time_limit_seconds."
    action = f"The best plan found was kept. No plan can gain over {plan.gap:.2%} more."
    return [{"file": SETTINGS_FILE, "found": found, "action": action}]
