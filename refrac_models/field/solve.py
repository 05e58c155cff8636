"""The best programme, to within a gap or a time."""

import time

import numpy as np

from refrac_models.arrays import Ints
from refrac_models.field.model import UNIT_USD, build_model, chosen_options
from refrac_models.field.programme import Plan, Programme, relative_gap
from refrac_models.field.ranking import polish
from refrac_models.milp.highs import SolveError, solve_with_highs


class OutOfTime(SolveError):
    """The time ran out before any plan was found."""


def best_plan(programme: Programme, *, gap: float, seconds: float, start: Ints | None = None) -> Plan:
    """The plan of greatest gain, and never worse than `start`. Raises `Infeasible` if forced jobs cannot fit."""
    deadline = time.monotonic() + seconds
    alone = programme.options.best()
    bound_usd = float(programme.options.gain_usd[alone].sum())
    if programme.is_free or (programme.allows(alone) and not programme.mobilisation_usd(alone)):
        status = "no_limits" if programme.is_free else "optimal"
        return Plan(chosen=alone, gain_usd=bound_usd, bound_usd=bound_usd, status=status)
    found, proved_usd, is_solved = _solve(programme, gap, deadline)
    plans = [plan for plan in (found, start, alone[:0]) if plan is not None and programme.allows(plan)]
    if not plans:
        raise OutOfTime(f"No plan was found in {seconds:g} seconds.")
    chosen = polish(programme, max(plans, key=programme.gain_usd))
    gain_usd = programme.gain_usd(chosen)
    bound_usd = max(min(bound_usd, proved_usd), gain_usd)
    is_optimal = is_solved or relative_gap(gain_usd, bound_usd) <= gap
    return Plan(chosen=chosen, gain_usd=gain_usd, bound_usd=bound_usd, status="optimal" if is_optimal else "time_limit")


def _solve(programme: Programme, gap: float, deadline: float) -> tuple[Ints | None, float, bool]:
    if time.monotonic() >= deadline:
        return None, np.inf, False
    model = build_model(programme)
    try:
        solved = solve_with_highs(model, time_limit_seconds=max(deadline - time.monotonic(), 1e-3), gap=gap)
    except SolveError:
        if time.monotonic() < deadline:
            raise
        return None, np.inf, False
    slack = np.inf if solved.gap is None else solved.gap * max(abs(solved.objective), 1.0)
    return chosen_options(model), (solved.objective + slack) * UNIT_USD, solved.status == "optimal"
