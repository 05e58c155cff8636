"""What the limits cost, from solving again with one of them changed."""

import time
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from refrac_models.arrays import Ints
from refrac_models.field.limits import BUDGET, CREWS, RIGS, RISK, Limit
from refrac_models.field.matrix import Infeasible
from refrac_models.field.programme import Plan, Programme
from refrac_models.field.solve import OutOfTime, best_plan

STEP_SHARE = 0.1
BUDGET_SHARES = (0.5, 0.75, 1.0, 1.5, 2.0)
CURVE_GAP_FACTOR = 10
MAX_CURVE_GAP = 0.01


@dataclass(frozen=True, kw_only=True)
class Relaxation:
    """The best plan with `step` more of one limit in every period."""

    name: str
    group: str | None
    step: float
    plan: Plan


@dataclass(frozen=True, kw_only=True)
class BudgetPoint:
    """The best plan with `share` times the budget. There is none if forced jobs do not fit, or none was found."""

    share: float
    plan: Plan | None
    is_infeasible: bool = False


@dataclass
class _Solver:
    """Shares the time that is left among the solves that are left."""

    gap: float
    deadline: float
    solves_left: int

    def solve(self, programme: Programme, start: Ints | None) -> Plan:
        seconds = (self.deadline - time.monotonic()) / self.solves_left
        self.solves_left -= 1
        if seconds <= 0:
            raise OutOfTime("The time for explanations is spent.")
        return best_plan(programme, gap=self.gap, seconds=seconds, start=start, shortcut=True)


def explain(
    programme: Programme, plan: Plan, *, gap: float, seconds: float
) -> tuple[list[Relaxation], list[BudgetPoint]]:
    """What more of each limit is worth, and gain against budget. The curve is solved to a looser gap."""
    budget = next((i for i, limit in enumerate(programme.limits) if limit.name == BUDGET), None)
    count = len(programme.limits) + (programme.risk is not None) + (budget is not None) * (len(BUDGET_SHARES) - 1)
    solver = _Solver(gap, time.monotonic() + seconds, count)
    relaxations = [
        Relaxation(name=name, group=group, step=step, plan=_relaxed_plan(relaxed, plan, solver))
        for name, group, step, relaxed in _relaxed(programme)
    ]
    solver.gap = max(gap, min(CURVE_GAP_FACTOR * gap, MAX_CURVE_GAP))
    return relaxations, [] if budget is None else list(_budget_curve(programme, budget, plan, solver))


def _relaxed(programme: Programme) -> Iterator[tuple[str, str | None, float, Programme]]:
    for index, limit in enumerate(programme.limits):
        step = _step(limit)
        yield limit.name, limit.group, step, programme.with_available(index, limit.periods.available + step)
    if risk := programme.risk:
        costs = programme.options.cost_usd
        step = STEP_SHARE * max(risk.max_loss_usd, costs.min() if costs.size else 0.0)
        yield RISK, None, step, replace(programme, risk=replace(risk, max_loss_usd=risk.max_loss_usd + step))


def _step(limit: Limit) -> float:
    """One more job or rig; otherwise a tenth of the limit, and at least what the smallest job takes of it."""
    if limit.name in (CREWS, RIGS):
        return 1.0
    peaks = limit.use.max(axis=0).data
    smallest = peaks[peaks > 0].min() if (peaks > 0).any() else 0.0
    return float(np.ceil(max(STEP_SHARE * limit.periods.available.mean(), smallest)))


def _relaxed_plan(relaxed: Programme, plan: Plan, solver: _Solver) -> Plan:
    try:
        return solver.solve(relaxed, plan.chosen)
    except OutOfTime:
        unlimited_usd = float(relaxed.options.gain_usd[relaxed.options.best()].sum())
        return replace(plan, bound_usd=unlimited_usd, status="time_limit")


def _budget_curve(programme: Programme, budget: int, plan: Plan, solver: _Solver) -> Iterator[BudgetPoint]:
    start = None
    for share in BUDGET_SHARES:
        scaled = programme.with_available(budget, share * programme.limits[budget].periods.available)
        point = BudgetPoint(share=share, plan=plan) if share == 1 else _budget_point(scaled, share, start, solver)
        start = point.plan.chosen if point.plan else start
        yield point


def _budget_point(scaled: Programme, share: float, start: Ints | None, solver: _Solver) -> BudgetPoint:
    try:
        return BudgetPoint(share=share, plan=solver.solve(scaled, start))
    except (Infeasible, OutOfTime) as error:
        return BudgetPoint(share=share, plan=None, is_infeasible=isinstance(error, Infeasible))
