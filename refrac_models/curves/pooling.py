"""What decline is usual: a generic shale well, moved toward the project, then the group, then the group's vintage."""

import numpy as np

from refrac_models.arrays import Floats, Ints
from refrac_models.curves.columns import pooled_sum
from refrac_models.curves.smoothing import Normal, inverse

USUAL_SHAPE = (float(np.log(1.5)), float(np.log(1.25)))
"""log Di (nominal, a year) and log b of a well that loses 57% of its rate in its first year.

Between ages 14 and 73 months the Bakken wells' median 1/D rises from 18 to 94 months, which is a b of 1.3.
"""
B_RANGE = (0.05, 2.0)
DI_RANGE = (0.05, 30.0)
SHAPE_BOUNDS = ((np.log(DI_RANGE[0]), np.log(B_RANGE[0])), (np.log(DI_RANGE[1]), np.log(B_RANGE[1])))
WELL_COVARIANCE = np.array([[0.4**2, 0.6 * 0.4 * 0.2], [0.6 * 0.4 * 0.2, 0.2**2]])
"""Of log Di and log b among peers. A well that falls fast at first also flattens sooner."""
AGED_YEARS, AGED_SPREAD = 2.0, 0.5
"""Wells grow alike: by this age their declines differ by only this share of what they did at first."""
TIER_COVARIANCE, TIER_SPREADS = WELL_COVARIANCE * np.eye(2), (1.5, 0.4, 0.35)
"""How far projects, groups and vintages differ among themselves, over how far wells do. That a play declines gently
says nothing of its b."""
MOST_INDEPENDENT_WELLS = 100.0
"""Neighbours share pipelines and weather, so no number of them is worth more than this many strangers."""


def generic_prior(years: Floats) -> Normal:
    """The log of the decline, and of b, of wells of which nothing is known but that they have declined for `years`."""
    log_di, log_b = USUAL_SHAPE
    mean = np.column_stack([log_di - np.log1p(np.exp(log_di + log_b) * years), np.full(years.size, log_b)])
    spread = np.column_stack([np.interp(years, (0, AGED_YEARS), (1, AGED_SPREAD)), np.ones(years.size)])
    return Normal(mean=mean, covariance=WELL_COVARIANCE * spread[:, :, None] * spread[:, None, :])


def pooled_prior(prior: Normal, tried: Normal, fitted: Normal, group: Ints, vintage: Ints) -> Normal:
    """Empirical Bayes: a Newton step on each tier's mean, whose `prior` is given, from wells `fitted` under `tried`.

    The covariance returned is what is still unknown of the mean. A well's own spread comes on top of it.
    """
    precision = inverse(tried.covariance)
    information = _not_negative(precision - precision @ fitted.covariance @ precision)
    pull = _times(precision, fitted.mean - tried.mean)
    mean, unknown = prior.mean, np.zeros_like(precision)
    for labels, spread in zip((0 * group, group, group * 10_000 + vintage), TIER_SPREADS, strict=True):
        worth = 1 / (1 + pooled_sum(np.ones(len(labels)), labels) / MOST_INDEPENDENT_WELLS)
        known = pooled_sum(information, labels) * worth[:, None, None]
        left = pooled_sum(pull - _times(information, mean - tried.mean), labels) * worth[:, None]
        mean = mean + _times(inverse(known + np.linalg.inv(TIER_COVARIANCE * spread**2)), left)
        unknown = inverse(known + inverse(unknown + TIER_COVARIANCE * spread**2))
    return Normal(mean=np.clip(mean, *SHAPE_BOUNDS), covariance=unknown)


def _times(matrices: Floats, vectors: Floats) -> Floats:
    return np.einsum("wij,wj->wi", matrices, vectors)


def _not_negative(matrices: Floats) -> Floats:
    values, vectors = np.linalg.eigh(matrices)
    return (vectors * np.maximum(values, 0)[:, None]) @ vectors.transpose(0, 2, 1)
