"""Array types, and the statistics of weighted outcomes."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]


def weighted_quantiles(values: Floats, weights: Floats, levels: tuple[float, ...]) -> Floats:
    """For each level, the smallest outcome at which the cumulative probability reaches it."""
    order = np.argsort(values, kind="stable")
    reached = np.cumsum(weights[order])
    return values[order][np.searchsorted(reached, np.array(levels) * reached[-1] - 1e-12)]


def worst_mean(values: Floats, weights: Floats, share: float) -> float:
    """The mean of the lowest `share` of outcomes, by probability: the conditional value at risk (CVaR)."""
    order = np.argsort(values, kind="stable")
    reached = np.minimum(np.cumsum(weights[order]) / weights.sum(), share)
    return float(values[order] @ np.diff(reached, prepend=0.0) / share)
