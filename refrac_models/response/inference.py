"""The posterior of a regression whose errors are heavy-tailed, of unknown spread, and sometimes duds.

    log size of job j = design[j] @ coefficients + luck        unless the job is a dud

The coefficients start as independent standard normal values. The method is expectation propagation (T. Minka, 2001):
each job's evidence is replaced by a simple factor, fitted in the light of all the other jobs, until nothing moves. It
draws no random numbers, and it gives what the other jobs predict of each one as a by-product.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.linalg import cho_factor, cho_solve
from scipy.special import softmax

from refrac_models.arrays import Floats
from refrac_models.response import duds
from refrac_models.response.outcomes import luck_weights

LOG_LUCK_RATIOS, LUCK_PRIOR_SIGMA = np.arange(-2.0, 2.01, 0.2), 0.4
"""The spread of luck is sought among these multiples of the assumed one. Its prior's width is a judgement."""
LEAST_ASSUMED_LUCK = 0.1
LOG_VARIANCE_RATIOS = np.arange(-7.0, 7.1, 0.5)
MOST_ROUNDS, DAMPING, TOLERANCE = 200, 0.5, 1e-5
LEAST_CURVATURE_SHARE = 0.2
"""A freak job keeps this share of its least-squares weight, or the rounds could swing without settling."""


@dataclass(frozen=True, kw_only=True)
class Evidence:
    """A row for each job. Its likelihood, if it worked, is a mixture of normal densities of its log size.

    They are centred on `log_sizes`, with `weights` and a common `variance`. If it was a dud, it is `dud_density`.
    """

    design: Floats
    log_sizes: Floats
    weights: Floats
    variance: Floats
    dud_density: Floats


class Belief(NamedTuple):
    """Of each of some jobs: its median log size with the variance of that, the spread of luck, and the dud share."""

    mean: Floats
    variance: Floats
    luck_sigma: Floats
    dud_share: Floats


@dataclass(frozen=True, kw_only=True)
class Posterior:
    """What all the jobs show; what all but each one show `without_each`; and the chance that each was a dud."""

    mean: Floats
    covariance: Floats
    luck_sigma: float
    dud_share: float
    without_each: Belief
    dud_chance: Floats

    def belief(self, design: Floats) -> Belief:
        """Of other jobs."""
        mean, variance = _along(design, self.mean, self.covariance)
        return Belief(mean, variance, np.full_like(mean, self.luck_sigma), np.full_like(mean, self.dud_share))


class _Factors(NamedTuple):
    """Each job's evidence: a normal factor on its log size, and log likelihoods of each spread and each dud share."""

    precision: Floats
    pull: Floats
    luck: Floats
    duds: Floats


def infer(evidence: Evidence, assumed_luck_sigma: float) -> Posterior:
    """The posterior. With no jobs it is the prior."""
    count = len(evidence.design)
    luck_sigma = max(assumed_luck_sigma, LEAST_ASSUMED_LUCK) if count else assumed_luck_sigma
    factors = _Factors(*np.zeros((2, count)), *(np.zeros((count, on.size)) for on in (LOG_LUCK_RATIOS, duds.SHARES)))
    dud_chance = np.zeros(0)
    for _ in range(MOST_ROUNDS if count else 0):
        fitted, dud_chance = _refitted(evidence, factors, luck_sigma)
        moved = np.abs(np.subtract(fitted[:2], factors[:2])).max()
        factors = _Factors(*(old + DAMPING * (new - old) for old, new in zip(factors, fitted, strict=True)))
        if moved < TOLERANCE:
            break
    mean, covariance = _coefficients(evidence.design, factors)
    others_mean, others_variance, luck, share = _without_each(evidence.design, factors)
    return Posterior(
        mean=mean,
        covariance=covariance,
        luck_sigma=luck_sigma * float(np.exp(_luck_chances(factors.luck.sum(axis=0)) @ LOG_LUCK_RATIOS)),
        dud_share=float(_dud_share(factors.duds.sum(axis=0))),
        without_each=Belief(others_mean, others_variance, luck_sigma * np.exp(luck @ LOG_LUCK_RATIOS), share),
        dud_chance=dud_chance,
    )


def _along(design: Floats, mean: Floats, covariance: Floats) -> tuple[Floats, Floats]:
    return design @ mean, (design @ covariance * design).sum(axis=1)


def _coefficients(design: Floats, factors: _Factors) -> tuple[Floats, Floats]:
    identity = np.eye(design.shape[1])
    covariance = cho_solve(cho_factor(identity + design.T * factors.precision @ design), identity)
    return covariance @ (factors.pull @ design), covariance


def _luck_chances(log_likelihood: Floats) -> Floats:
    return softmax(log_likelihood - (LOG_LUCK_RATIOS / LUCK_PRIOR_SIGMA) ** 2 / 2, axis=-1)


def _dud_share(log_likelihood: Floats) -> Floats:
    return softmax(log_likelihood + duds.LOG_PRIOR, axis=-1) @ duds.SHARES


def _without_each(design: Floats, factors: _Factors) -> tuple[Floats, Floats, Floats, Floats]:
    """With each job's own factor taken out: its mean and variance, the chance of each spread, and the dud share."""
    mean, variance = _along(design, *_coefficients(design, factors))
    left = 1 - factors.precision * variance
    luck, share = (each.sum(axis=0) - each for each in (factors.luck, factors.duds))
    return (mean - variance * factors.pull) / left, variance / left, _luck_chances(luck), _dud_share(share)


def _refitted(evidence: Evidence, factors: _Factors, luck_sigma: float) -> tuple[_Factors, Floats]:
    """The factors that move the other jobs' belief just as each job's true likelihood does; and its chance of a dud."""
    mean, variance, luck_chances, dud_share = _without_each(evidence.design, factors)
    variances = luck_sigma**2 * np.exp(LOG_VARIANCE_RATIOS)
    mixtures = luck_weights(variances, luck_sigma * np.exp(LOG_LUCK_RATIOS))
    total = (variance + evidence.variance)[:, None] + variances
    density, first, second = _distance_moments(evidence.log_sizes - mean[:, None], evidence.weights, total)
    if_dud, if_working = dud_share * evidence.dud_density, (luck_chances @ mixtures * density).sum(axis=1)
    likelihood = if_dud + (1 - dud_share) * if_working
    weights = ((1 - dud_share) / likelihood)[:, None] * (luck_chances @ mixtures) / total
    slope = (weights * first).sum(axis=1)
    curvature = slope**2 + (weights * (density - second / total)).sum(axis=1)
    curvature = np.maximum(curvature, LEAST_CURVATURE_SHARE * slope**2 / ((weights * second).sum(axis=1) + 1e-300))
    precision = curvature / (1 - curvature * variance)
    return _Factors(
        precision=precision,
        pull=mean * precision + slope * (1 + precision * variance),
        luck=np.log(if_dud[:, None] + (1 - dud_share)[:, None] * (density @ mixtures.T)),
        duds=np.log(np.outer(evidence.dud_density, duds.SHARES) + np.outer(if_working, 1 - duds.SHARES)),
    ), if_dud / likelihood


def _distance_moments(distances: Floats, weights: Floats, variances: Floats) -> list[Floats]:
    """By job and variance: the weighted sum of normal densities at the `distances`, times their powers 0, 1 and 2."""
    densities = (
        np.exp(-(distances[:, None] ** 2) / (2 * variances[..., None])) / np.sqrt(2 * np.pi * variances)[..., None]
    )
    return [np.einsum("jvq,jq->jv", densities, weights * distances**power) for power in range(3)]
