"""A two-stage problem solved as a MILP, with the same answer as the dp engine gives."""

import time
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal

import numpy as np
import pyomo.environ as pyo

from refrac_models.arrays import Ints
from refrac_models.milp.flow import build_flow_model
from refrac_models.milp.highs import Infeasible, Solved, SolveError, solve_with_highs, write_model
from refrac_models.milp.paper import build_paper_model
from refrac_models.planning.problem import Problem
from refrac_models.planning.solution import TIE_USD, Solution, no_schedules
from refrac_models.prices.outlook import PriceScenarios

Engine = Literal["milp", "paper"]
BUILDERS = {"milp": build_flow_model, "paper": build_paper_model}


@dataclass(frozen=True)
class _Branch:
    """The best plan with the first stage held to acting, or to waiting."""

    solved: Solved
    month: int | None
    schedules: Ints


@dataclass(frozen=True)
class _Search:
    """Several solves of one model, which share one time limit."""

    model: pyo.ConcreteModel
    deadline: float
    gap: float

    def branch(self, act: int, barred: Sequence[int] = (), time_share: float = 1.0) -> _Branch:
        model = self.model
        model.branch = pyo.Constraint(expr=model.act == act)
        model.barred = pyo.Constraint(list(barred), rule=lambda m, s: m.first[s] == 0)
        try:
            seconds = max(self.deadline - time.monotonic(), 0.0) * time_share
            solved = solve_with_highs(model, time_limit_seconds=seconds, gap=self.gap)
        finally:
            model.del_component("branch")
            model.del_component("barred")
        month = next((s for s, chosen in model.first.items() if chosen.value > 0.5), None)
        rows = [index for index, chosen in model.x.items() if chosen.value > 0.5]
        return _Branch(solved, month, np.array(rows, dtype=np.int64).reshape(-1, 4))

    def acting(self, time_share: float = 1.0) -> _Branch | None:
        """None if no job is allowed."""
        try:
            return self.branch(1, time_share=time_share)
        except Infeasible:
            return None

    def earliest(self, best: _Branch) -> _Branch:
        """`best`, or a plan as good in an earlier month, as far as time allows."""
        months = list(self.model.committed)
        while best.solved.status == "optimal" and best.month != months[0]:
            try:
                earlier = self.branch(1, barred=months[months.index(best.month) :])
            except SolveError:
                break
            if earlier.solved.objective < best.solved.objective - TIE_USD:
                break
            best = replace(earlier, solved=replace(best.solved, objective=earlier.solved.objective))
        return best


def _solution(acting: _Branch | None, waiting: _Branch) -> Solution:
    solves = [branch.solved for branch in (acting, waiting) if branch]
    solution = Solution(
        enpv_act_usd=acting.solved.objective if acting else None,
        month=acting.month if acting else None,
        enpv_wait_usd=waiting.solved.objective,
        status="optimal" if all(solved.status == "optimal" for solved in solves) else "time_limit",
        gap=max(1.0 if solved.gap is None else solved.gap for solved in solves),
    )
    return replace(solution, schedules=acting.schedules if acting and solution.acts else waiting.schedules)


def solve_model(
    model: pyo.ConcreteModel, problem: Problem, *, time_limit_seconds: float = 600.0, gap: float = 0.0
) -> Solution:
    """Solve a model from `build_flow_model` or `build_paper_model`, with any constraints that were added to it.

    Acting and waiting are solved apart, since both values are wanted. The solution's gap is the larger of theirs, and
    1 if no bound was proved. Raises `SolveError` if either has no solution in time.
    """
    search = _Search(model, time.monotonic() + time_limit_seconds, gap)
    if problem.well.is_prospect:
        undrilled, drilled = (
            _Branch(Solved(status="optimal", objective=0.0, gap=0.0), None, no_schedules()),
            search.acting(),
        )
        return _solution(drilled and replace(drilled, month=problem.drill_month), undrilled)
    acting = search.acting(time_share=0.5) if len(model.committed) else None
    waiting = search.branch(0)
    return _solution(acting and search.earliest(acting), waiting)


def solve_milp(
    problem: Problem,
    scenarios: PriceScenarios,
    *,
    engine: Engine = "milp",
    time_limit_seconds: float = 600.0,
    gap: float = 0.0,
    write_to: Path | str | None = None,
) -> Solution:
    """Build and solve the development or refracturing model. `write_to` also saves it, as .mps or .lp."""
    if engine not in BUILDERS:
        raise ValueError(f'There is no MILP engine "{engine}". Choose "milp" or "paper".')
    model = BUILDERS[engine](problem, scenarios)
    if write_to is not None:
        write_model(model, write_to)
    return solve_model(model, problem, time_limit_seconds=time_limit_seconds, gap=gap)
