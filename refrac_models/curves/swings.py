"""The swings that a whole field shares: a winter, a curtailment, the flush after it. They are no trend."""

import numpy as np

from refrac_models.arrays import Floats, Ints
from refrac_models.curves.arps import log_shape
from refrac_models.curves.columns import evenly
from refrac_models.curves.history import row_medians
from refrac_models.curves.pooling import SHAPE_BOUNDS, generic_prior
from refrac_models.curves.smoothing import Method, smooth

SETTLED_MONTHS = 24
STIFF = Method(drift=0.1, bounds=SHAPE_BOUNDS, steps=4)
MOST_WELLS = 600
HALF_TRUSTED_WELLS = 15.0


def shared_swings(log_rate: Floats, weights: Floats, onset: Ints) -> Floats:
    """Each month's median miss of a stiff fit, over wells two years into their decline; shrunk where they are few."""
    since = np.arange(log_rate.shape[1]) - onset[:, None]
    weights = weights * (since >= SETTLED_MONTHS)
    rows = evenly(np.flatnonzero((weights > 0).sum(axis=1) >= 6), MOST_WELLS)
    if not rows.size:
        return np.zeros(log_rate.shape[1])
    months = np.maximum(since[rows], 0) + 0.5
    fit = smooth(log_rate[rows], weights[rows], lambda di, b: log_shape(di, b, months), generic_prior(rows.size), STIFF)
    used = (weights[rows] > 0).T
    others = np.maximum(used.sum(axis=1) - 2, 0)
    swings = np.where(others > 0, row_medians((log_rate[rows] - fit.log_rate).T, used), 0)
    return swings * others / (others + HALF_TRUSTED_WELLS)
