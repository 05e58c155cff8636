"""Shadow prices of the limits, which rule most of a large field's options out before the model is built."""

import time
from dataclasses import dataclass

import highspy
import numpy as np
from scipy import sparse

from refrac_models.arrays import Floats, Ints
from refrac_models.field.model import UNIT_USD
from refrac_models.field.programme import Programme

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
    relaxation = _Relaxation(programme)
    best = screen_at(programme, np.zeros(programme.room.size))
    entering = start if start.size else programme.options.best()[:ENTERING_OPTIONS]
    while entering.size and time.monotonic() < deadline:
        relaxation.add(entering)
        if (prices := relaxation.prices_usd(deadline - time.monotonic())) is None:
            break
        best = min(best, screen_at(programme, prices[0]), key=lambda found: found.bound_usd)
        entering = relaxation.entering(*prices)
    return best


class _Relaxation:
    """The programme with fractional jobs, and with no mobilisation or cap on risk, over the options added so far."""

    def __init__(self, programme: Programme) -> None:
        self.programme, options = programme, programme.options
        self.is_in = np.zeros(len(options), dtype=bool)
        self.well = np.unique(options.well, return_inverse=True)[1]
        self.scale = 1 / np.maximum(abs(programme.use).max(axis=1).toarray().ravel(), 1.0)
        is_forced = options.is_forced[options.starts]
        lower = np.append(np.full(self.scale.size, -np.inf), np.where(is_forced, 1.0, -np.inf))
        upper = np.append(programme.room * self.scale, np.ones(is_forced.size))
        self.highs = highspy.Highs()
        self.highs.setOptionValue("output_flag", False)
        self.highs.setOptionValue("threads", 1)
        self.highs.addRows(lower.size, lower, upper, 0, [], [], [])
        self.wells = is_forced.size

    def add(self, options: Ints) -> None:
        count = options.size
        own = sparse.csc_array((np.ones(count), (self.well[options], np.arange(count))), shape=(self.wells, count))
        block = sparse.csc_array(sparse.vstack([sparse.diags_array(self.scale) @ self.programme.use[:, options], own]))
        costs, bounds = -self.programme.options.gain_usd[options] / UNIT_USD, (np.zeros(count), np.full(count, np.inf))
        self.highs.addCols(count, costs, *bounds, block.nnz, block.indptr[:-1], block.indices, block.data)
        self.is_in[options] = True

    def prices_usd(self, seconds: float) -> tuple[Floats, Floats] | None:
        """The price of each row and of each well, or None if the solve did not finish."""
        self.highs.setOptionValue("time_limit", self.highs.getRunTime() + max(seconds, 0.0))
        self.highs.run()
        if self.highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return None
        duals = -UNIT_USD * np.array(self.highs.getSolution().row_dual)
        return np.maximum(duals[: self.scale.size], 0.0) * self.scale, duals[self.scale.size :]

    def entering(self, row_usd: Floats, well_usd: Floats) -> Ints:
        """The options that would raise the gain most at these prices, at most one a well."""
        extra_usd = self.programme.options.gain_usd - row_usd @ self.programme.use - well_usd[self.well]
        extra_usd[self.is_in] = 0.0
        best = self.programme.options.best(extra_usd)
        best = best[np.argsort(-extra_usd[best], kind="stable")[:ENTERING_OPTIONS]]
        return best[extra_usd[best] > WORTH_ADDING_USD]
