"""Compiled sums over months for a well that stops in a month of its own in each row, or price scenario."""

import numpy as np
from numba import njit

from refrac_models.arrays import Floats, Ints


@njit(cache=True)
def best_stops(gas: Floats, worth: Floats, fixed: Floats, earliest: int) -> Ints:
    """After how many months, and at least `earliest`, cash is greatest for each row of discounted `worth` an Mcf."""
    stops = np.full(worth.shape[0], earliest)
    for row in range(worth.shape[0]):
        since_best = 0.0
        for month in range(np.uint64(earliest), np.uint64(gas.size)):
            since_best += gas[month] * worth[row, month] - fixed[month]
            if since_best > 0:
                stops[row], since_best = month + 1, 0.0
    return stops


@njit(cache=True, fastmath={"reassoc"})
def sums_by_row(weights: Floats, monthly: Floats, stops: Ints) -> Floats:
    """Each row's weighted sum of `monthly`, until its stop."""
    sums = np.zeros(stops.size)
    for row in range(stops.size):
        total = 0.0
        for month in range(stops[row]):
            total += weights[row, month] * monthly[month]
        sums[row] = total
    return sums


@njit(cache=True)
def sums_by_month(weights: Floats, stops: Ints) -> Floats:
    """Each month's sum of `weights` over the rows that have not stopped."""
    sums = np.zeros(weights.shape[1])
    for row in range(stops.size):
        for month in range(stops[row]):
            sums[month] += weights[row, month]
    return sums
