"""The programme and its explanations as tables."""

from collections.abc import Iterator
from itertools import compress
from typing import Any

import numpy as np
import pandas as pd

from refrac_models.arrays import Ints
from refrac_models.field.explain import BudgetPoint, Relaxation
from refrac_models.field.ledger import Ledger
from refrac_models.field.limits import BUDGET, RISK, WATER, Periods
from refrac_models.field.options import Options
from refrac_models.field.programme import Plan
from refrac_pipeline.steps.field.jobs import BY_WELLS_CSV, is_forced
from refrac_pipeline.steps.field.limits import Field
from refrac_pipeline.steps.field.reasons import Reasons
from refrac_pipeline.steps.field.tables import (
    AFTER_PILOT,
    FIELD_BUDGET_CURVE,
    FIELD_LEFT_OUT,
    FIELD_LIMITS,
    FIELD_PLAN,
    FIELD_RELAXATIONS,
    FIELD_SUMMARY,
    PILOT,
)


def _jobs(field: Field, jobs: Options) -> dict[str, Any]:
    return {
        "well_id": field.candidates.wells.well_id.to_numpy()[jobs.well],
        "decision": np.where(jobs.is_drilling, "drill", "refrac"),
        "month": field.inputs.start + jobs.month - 1,
        "cost_usd": jobs.cost_usd,
        "gain_usd": jobs.gain_usd,
    }


def plan_table(field: Field, plan: Plan) -> pd.DataFrame:
    """One row for each chosen job."""
    options, before = field.programme.options, field.inputs.start - 1
    jobs, best = options.take(plan.chosen), options.best()
    best = best[np.searchsorted(options.well[best], jobs.well)]
    best = np.where(options.gain_usd[best] - jobs.gain_usd < 0.005, plan.chosen, best)
    reasons = Reasons(Ledger(field.programme, plan.chosen), field.inputs.start)
    pairs = zip(plan.chosen.tolist(), best.tolist(), strict=True)
    details = {
        "committed": jobs.month <= field.settings.horizon.commit_months,
        "forced": is_forced(field.candidates.wells, field.inputs.start).to_numpy(bool)[jobs.well],
        "stage": field.candidates.stages[jobs.well],
        "mobilisation_usd": field.programme.mobilisation_shares_usd(plan.chosen),
        "frac_month": before + jobs.frac_month,
        "group": field.candidates.wells["group"].to_numpy()[jobs.well],
        "pad": field.candidates.wells["pad"].to_numpy()[jobs.well],
        "best_month": before + options.month[best],
        "note": [None if option == wanted else reasons.moved(option, wanted) for option, wanted in pairs],
    }
    return FIELD_PLAN.frame(_jobs(field, jobs) | details)


def summary_table(field: Field, plan: Plan, ranked: Ints | None, jobs: pd.DataFrame) -> pd.DataFrame:
    """The plan in one row. `ranked` is the plan from ranking by gain per dollar, and `jobs` is `field_plan`."""
    programme, options = field.programme, field.programme.options
    committed = plan.chosen[options.month[plan.chosen] <= field.settings.horizon.commit_months]
    row = {
        "status": plan.status,
        "gap": plan.gap,
        "span_months": field.span,
        "jobs": plan.chosen.size,
        "committed_jobs": committed.size,
        "forced_jobs_missing": len(field.candidates.unplannable),
        "cost_usd": programme.cost_usd(plan.chosen),
        "committed_cost_usd": programme.cost_usd(committed),
        "mobilisation_usd": programme.mobilisation_shares_usd(plan.chosen).sum(),
        "gain_usd": plan.gain_usd,
        "bound_usd": plan.bound_usd,
        "unlimited_gain_usd": options.gain_usd[options.best()].sum(),
        "ranking_gain_usd": None if ranked is None else programme.gain_usd(ranked),
        "cvar_loss_usd": programme.loss_usd(plan.chosen),
    }
    for stage in (PILOT, AFTER_PILOT):
        is_in = (jobs.stage == stage).to_numpy(bool)
        row |= {f"{stage}_jobs": is_in.sum(), f"{stage}_cost_usd": (jobs.cost_usd + jobs.mobilisation_usd)[is_in].sum()}
    return FIELD_SUMMARY.frame([row])


def limits_table(field: Field, plan: Plan) -> pd.DataFrame:
    """One row for each period of each limit."""
    programme, start = field.programme, field.inputs.start
    rows = list(_limit_rows(field, plan))
    if risk := programme.risk:
        use = {"used": programme.loss_usd(plan.chosen), "existing": 0.0, "available": risk.max_loss_usd}
        rows.append({"limit": RISK, "month": start, "period_months": field.span, **use})
    return FIELD_LIMITS.frame(rows)


def _limit_rows(field: Field, plan: Plan) -> Iterator[dict[str, Any]]:
    programme = field.programme
    used = programme.used(plan.chosen)
    for index, limit in enumerate(programme.limits):
        periods = limit.periods
        own = used[programme.limit_of_row == index]
        columns = {
            "limit": limit.name,
            "group": limit.group,
            "month": field.inputs.start + periods.first - 1,
            "period_months": periods.last - periods.first + 1,
            "used": np.maximum(own, 0.0) if limit.name == WATER else own,
            "existing": limit.existing,
            "available": periods.available,
        }
        yield from pd.DataFrame(columns).to_dict("records")


def left_out_table(field: Field, plan: Plan) -> pd.DataFrame:
    """One row for each job that pays or is forced, and is not chosen."""
    parts = [pd.DataFrame(_crowded_out(field, plan)), pd.DataFrame(_unplannable(field))] + [
        pd.DataFrame(_jobs(field, options.take(options.best())) | {"limit": limit, "reason": reason})
        for options, limit, reason in field.candidates.set_aside
    ]
    parts = [part for part in parts if len(part)]
    return FIELD_LEFT_OUT.frame(pd.concat(parts).sort_values("well_id") if parts else [])


def _crowded_out(field: Field, plan: Plan) -> dict[str, Any]:
    options = field.programme.options
    best = options.best()
    is_out = ~np.isin(options.well[best], options.well[plan.chosen])
    reasons = Reasons(Ledger(field.programme, plan.chosen), field.inputs.start)
    whys = [reasons.left_out(own) for own in compress(options.by_well(), is_out.tolist())]
    return _jobs(field, options.take(best[is_out])) | {"limit": [w[0] for w in whys], "reason": [w[1] for w in whys]}


def _unplannable(field: Field) -> list[dict[str, Any]]:
    wells = field.inputs.wells
    prospects = set(wells.well_id[wells.status == "prospect"])
    return [
        {"well_id": well, "decision": "drill" if well in prospects else "refrac", "limit": BY_WELLS_CSV, "reason": why}
        for well, why in field.candidates.unplannable.items()
    ]


def relaxations_table(plan: Plan, relaxations: list[Relaxation]) -> pd.DataFrame:
    """One row for each limit."""
    rows = [
        {
            "limit": relaxed.name,
            "group": relaxed.group,
            "step": relaxed.step,
            "worth_usd": relaxed.plan.gain_usd - plan.gain_usd,
            "worth_at_most_usd": relaxed.plan.bound_usd - plan.gain_usd,
            "status": relaxed.plan.status,
        }
        for relaxed in relaxations
    ]
    return FIELD_RELAXATIONS.frame(rows)


def budget_curve_table(field: Field, points: list[BudgetPoint]) -> pd.DataFrame:
    """One row for each level of the budget."""
    return FIELD_BUDGET_CURVE.frame([_budget_row(field, point) for point in points])


def _budget_row(field: Field, point: BudgetPoint) -> dict[str, Any]:
    periods = next(limit.periods for limit in field.programme.limits if limit.name == BUDGET)
    row = {"budget_share": point.share, "budget_usd": point.share * _total_usd(periods)}
    if (plan := point.plan) is None:
        return row | {"status": "infeasible" if point.is_infeasible else "time_limit"}
    found = {"gain_usd": plan.gain_usd, "bound_usd": plan.bound_usd, "status": plan.status}
    return row | found | {"cost_usd": field.programme.cost_usd(plan.chosen)}


def _total_usd(periods: Periods) -> float:
    """The sum of the budgets, without the caps on months that lie in a year with a budget."""
    is_year = periods.last > periods.first
    in_a_year = periods.holding(periods.first, 1.0).toarray()[is_year].any(axis=0)
    return float(periods.available[is_year | ~in_a_year].sum())
