"""What decline is usual: a generic shale well, moved toward the project, then the group, then the group's vintage."""

import numpy as np

from refrac_models.arrays import Floats, Ints
from refrac_models.curves.columns import pooled_sum
from refrac_models.curves.smoothing import Belief, inverse

USUAL_SHAPE = (float(np.log(1.6)), float(np.log(1.0)))
"""log Di (nominal, a year) and log b of a well that loses 62% of its rate in its first year. An assumption."""
B_RANGE = (0.05, 2.0)
DI_RANGE = (0.05, 30.0)
SHAPE_BOUNDS = ((np.log(DI_RANGE[0]), np.log(B_RANGE[0])), (np.log(DI_RANGE[1]), np.log(B_RANGE[1])))
WELL_COVARIANCE = np.array([[0.5**2, 0.4 * 0.5 * 0.3], [0.4 * 0.5 * 0.3, 0.3**2]])
TIER_SPREADS = (1.0, 0.6, 0.35)
"""How far projects, groups and vintages differ among themselves, over how far wells do."""
MOST_INDEPENDENT_WELLS = 100.0
"""Neighbours share pipelines and weather, so no number of them is worth more than this many strangers."""


def generic_prior(count: int, spread: float = 1.0) -> Belief:
    """The belief about wells of which nothing is known. `spread` widens it."""
    return Belief(mean=np.tile(USUAL_SHAPE, (count, 1)), covariance=np.tile(WELL_COVARIANCE * spread**2, (count, 1, 1)))


def pooled_prior(prior: Belief, fitted: Belief, group: Ints, vintage: Ints) -> Belief:
    """Empirical Bayes: a Newton step on each tier's mean, from wells `fitted` under `prior`.

    The covariance returned is what is still unknown of the mean. A well's own spread comes on top of it.
    """
    precision = inverse(prior.covariance)
    information = _not_negative(precision - precision @ fitted.covariance @ precision)
    pull = _times(precision, fitted.mean - prior.mean)
    mean, unknown = prior.mean, np.zeros_like(precision)
    for labels, spread in zip((0 * group, group, group * 10_000 + vintage), TIER_SPREADS, strict=True):
        worth = 1 / (1 + pooled_sum(np.ones(len(labels)), labels) / MOST_INDEPENDENT_WELLS)
        known = pooled_sum(information, labels) * worth[:, None, None]
        left = pooled_sum(pull - _times(information, mean - prior.mean), labels) * worth[:, None]
        mean = mean + _times(inverse(known + np.linalg.inv(WELL_COVARIANCE * spread**2)), left)
        unknown = inverse(known + inverse(unknown + WELL_COVARIANCE * spread**2))
    return Belief(mean=np.clip(mean, *SHAPE_BOUNDS), covariance=unknown)


def _times(matrices: Floats, vectors: Floats) -> Floats:
    return np.einsum("wij,wj->wi", matrices, vectors)


def _not_negative(matrices: Floats) -> Floats:
    values, vectors = np.linalg.eigh(matrices)
    return (vectors * np.maximum(values, 0)[:, None]) @ vectors.transpose(0, 2, 1)
