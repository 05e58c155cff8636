"""Which forced jobs cannot fit, and under which limits."""

import time
from dataclasses import replace

import numpy as np

from refrac_models.field.matrix import Infeasible
from refrac_models.field.programme import Programme
from refrac_models.field.ranking import rank_by_gain_per_dollar
from refrac_models.field.solve import OutOfTime, best_plan


def smallest_conflict(programme: Programme, seconds: float) -> Programme:
    """An infeasible programme, less each limit and forced job that it stays infeasible without, as time allows."""
    deadline = time.monotonic() + seconds
    if _is_infeasible(trial := replace(programme, risk=None), deadline):
        programme = trial
    for index in reversed(range(len(programme.limits))):
        trial = replace(programme, limits=programme.limits[:index] + programme.limits[index + 1 :])
        if _is_infeasible(trial, deadline):
            programme = trial
    for well in np.unique(programme.options.well[programme.options.is_forced])[::-1]:
        options = programme.options
        trial = replace(programme, options=replace(options, is_forced=options.is_forced & (options.well != well)))
        if _is_infeasible(trial, deadline):
            programme = trial
    return programme


def _is_infeasible(programme: Programme, deadline: float) -> bool:
    """Whether it is proved in time that no plan exists."""
    forced = np.flatnonzero(programme.options.is_forced)
    if time.monotonic() >= deadline or rank_by_gain_per_dollar(programme.take(forced)) is not None:
        return False
    try:
        best_plan(programme, gap=1.0, seconds=deadline - time.monotonic())
    except (Infeasible, OutOfTime) as error:
        return isinstance(error, Infeasible)
    return False
