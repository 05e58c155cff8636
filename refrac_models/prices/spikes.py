"""Telling a spike of a month or two from a lasting move in prices.

The constants were chosen on Henry Hub forecasts made before 2012, and confirmed on later ones and on WTI: see
benchmarks/price_holdout.py.
"""

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from refrac_models.arrays import Floats, Ints

SPIKE_MONTHS = 2
"""A move that has held for no longer than this says nothing of the long run."""
SPIKE_SIZE = 0.25
"""The part of a log price that is further than this from the median of the five months about it is a spike."""
MOVE_HALF_LIFE_MONTHS, SPIKE_HALF_LIFE_MONTHS = 12, 2


@dataclass(frozen=True)
class RecentMove:
    """How far the last log price is from the median of the last five: an `ordinary` part, and a `spike` beyond it."""

    ordinary: float = 0.0
    spike: float = 0.0

    def left_after(self, lags: Ints) -> Floats:
        """What is left of it after `lags` months."""
        ordinary = self.ordinary * 0.5 ** (lags / MOVE_HALF_LIFE_MONTHS)
        return ordinary + self.spike * 0.5 ** (lags / SPIKE_HALF_LIFE_MONTHS)


def without_spikes(log_prices: Floats) -> tuple[Floats, RecentMove]:
    """The log prices to fit a model to, and the move that was taken out of the last of them.

    Spikes are cut off. The newest months take the median, because it is too early to tell whether their move will last.
    """
    span = 2 * SPIKE_MONTHS + 1
    if log_prices.size < span:
        return log_prices, RecentMove()
    medians = np.pad(np.median(sliding_window_view(log_prices, span), axis=1), SPIKE_MONTHS, mode="edge")
    moves = log_prices - medians
    kept = np.clip(moves, -SPIKE_SIZE, SPIKE_SIZE)
    recent = RecentMove(ordinary=float(kept[-1]), spike=float(moves[-1] - kept[-1]))
    kept[-SPIKE_MONTHS:] = 0.0
    return medians + kept, recent
