"""Shadow prices of the limits, which rule most of a large field's options out before the model is built."""

import time
from dataclasses import dataclass

import numpy as np

from refrac_models.arrays import Floats, Ints
from refrac_models.field.programme import Programme
from refrac_models.field.relaxation import Relaxation

WORTH_ADDING_USD = 1.0
ENTERING_OPTIONS = 300


@dataclass(frozen=True)
class Screen:
    """No plan gains more than `bound_usd`, and none that holds an option more than that less its `regret_usd`."""

    bound_usd: float
    regret_usd: Floats


def screen_at(programme: Programme, prices_usd: Floats) -> Screen:
    """The Lagrangian bound: each well chooses alone and pays for what it uses. It holds for any prices >= 0."""
    options = programme.options
    net_usd = options.gain_usd - prices_usd @ programme.use
    starts = options.starts
    best_usd = np.maximum(np.maximum.reduceat(net_usd, starts), np.where(options.is_forced[starts], -np.inf, 0.0))
    regret_usd = np.repeat(best_usd, np.diff(starts, append=len(options))) - net_usd
    return Screen(float(prices_usd @ programme.room + best_usd.sum()), regret_usd)


def screen(programme: Programme, start: Ints, deadline: float) -> Screen:
    """The screen at the prices of the linear relaxation, found by column generation from the feasible plan `start`."""
    relaxation = Relaxation(programme)
    best = screen_at(programme, np.zeros(programme.room.size))
    entering = start if start.size else programme.options.best()[:ENTERING_OPTIONS]
    while entering.size and time.monotonic() < deadline:
        relaxation.add(entering)
        if relaxation.solve(deadline - time.monotonic()) in (None, -np.inf):
            break
        prices = relaxation.prices_usd()
        best = min(best, screen_at(programme, prices[0]), key=lambda found: found.bound_usd)
        entering = _entering(relaxation, *prices)
    return best


def _entering(relaxation: Relaxation, row_usd: Floats, well_usd: Floats) -> Ints:
    """The options that would raise the gain most at these prices, at most one a well."""
    options = relaxation.programme.options
    extra_usd = options.gain_usd - row_usd @ relaxation.programme.use - well_usd[relaxation.well]
    extra_usd[relaxation.is_in] = 0.0
    best = options.best(extra_usd)
    best = best[np.argsort(-extra_usd[best], kind="stable")[:ENTERING_OPTIONS]]
    return best[extra_usd[best] > WORTH_ADDING_USD]
