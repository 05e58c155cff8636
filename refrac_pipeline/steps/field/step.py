"""From each well's offer to one programme for the field, with its explanations."""

from dataclasses import dataclass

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
from refrac_pipeline.base.errors import InputError
from refrac_pipeline.ingest.inputs import Inputs
from refrac_pipeline.ingest.tables import DATA_ISSUES
from refrac_pipeline.steps.field import tables as schemas
from refrac_pipeline.steps.field import tabulate as field_tables
from refrac_pipeline.steps.field.checks import plan_faults
from refrac_pipeline.steps.field.jobs import find_candidates
from refrac_pipeline.steps.field.limits import Field, limit_key, listed
from refrac_pipeline.steps.settings.load import SETTINGS_FILE
from refrac_pipeline.steps.settings.sections import Settings

CONFLICT_SECONDS = 20.0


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
