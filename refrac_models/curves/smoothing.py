"""A robust fit of log rate = shape(two parameters) + a level that wanders + noise, for many wells at once.

The level is a random walk, so recent months set where a forecast starts. A Kalman filter removes it from the residual
and from the shape's derivatives, and Gauss-Newton steps then find the most probable parameters under their prior.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from refrac_models.arrays import Floats
from refrac_models.curves.columns import Columns

MEMORY_MONTHS = 36.0
USUAL_NOISE, USUAL_NOISE_MONTHS, LEAST_NOISE, LARGEST_MISS = 0.08, 1.5, 0.01, 0.4
DIP_SIGMAS, SPIKE_SIGMAS = 1.0, 1.5
PRIOR_FREEDOM = 8.0

Shape = Callable[[Floats, Floats], tuple[Floats, Floats, Floats]]
"""From the two parameters of each well to the log shape and its two derivatives, as (month, well) arrays."""


@dataclass(frozen=True, kw_only=True)
class Belief(Columns):
    """A normal distribution of each well's two parameters."""

    mean: Floats
    covariance: Floats


@dataclass(frozen=True, kw_only=True)
class Smoothed(Columns):
    """A fit. `log_rate` is the fitted path, `level` its last offset from the shape, `noise` the scatter about it."""

    belief: Belief
    log_rate: Floats
    level: Floats
    level_variance: Floats
    noise: Floats


@dataclass(frozen=True, kw_only=True)
class Method:
    """`drift` is the level's monthly step over the noise. `bounds` holds the least and greatest parameters."""

    drift: float
    bounds: tuple[tuple[float, float], tuple[float, float]]
    steps: int = 6


def smooth(
    log_rate: Floats, weights: Floats, shape: Shape, prior: Belief, method: Method, level_sigma: Floats | float = 100.0
) -> Smoothed:
    """Fit each row of `log_rate`. The level starts at 0, give or take `level_sigma`."""
    observed, trust = np.ascontiguousarray(log_rate.T), np.ascontiguousarray(weights.T)
    used = trust > 0
    later = np.cumsum(used[::-1], axis=0)[::-1]
    memory = np.exp(-later / MEMORY_MONTHS) * used
    wander = method.drift**2 * ((later > 0) & (later < later[0]))
    parameters, weight, noise = prior.mean, trust, np.full(len(log_rate), USUAL_NOISE)
    precision = np.linalg.inv(prior.covariance)
    for _ in range(method.steps):
        value, *slopes = shape(*parameters.T)
        series = np.stack([observed - value, *slopes], axis=1)
        surprise, sureness, levels, variance = _filter(series, weight, wander, (level_sigma / noise) ** 2)
        step, covariance = _step(surprise, sureness * memory / noise**2, prior.mean - parameters, precision)
        step = np.clip(parameters + step, *method.bounds) - parameters
        parameters = parameters + step
        level = _look_back(levels[:, 0] - levels[:, 1] * step[:, 0] - levels[:, 2] * step[:, 1], variance, wander)
        path = value + slopes[0] * step[:, 0] + slopes[1] * step[:, 1] + level
        noise = _noise(observed - path, trust * memory**2)
        weight = trust * _robustness((observed - path) / noise)
    belief = Belief(mean=parameters, covariance=covariance)
    return Smoothed(
        belief=belief, log_rate=path.T, level=level[-1], level_variance=variance[-1] * noise**2, noise=noise
    )


def _filter(series: Floats, weight: Floats, wander: Floats, start: Floats) -> tuple[Floats, Floats, Floats, Floats]:
    """Each month's surprise and its precision, then the level and its variance. Variances are in units of noise."""
    surprise, levels = np.empty_like(series), np.empty_like(series)
    sureness, variances = np.empty_like(weight), np.empty_like(weight)
    level, variance = np.zeros_like(series[0]), start
    for month in range(len(series)):
        variance = variance + wander[month]
        kept = 1 / (1 + variance * weight[month])
        sureness[month] = weight[month] * kept
        surprise[month] = series[month] - level
        levels[month] = level = level + (1 - kept) * surprise[month]
        variances[month] = variance = variance * kept
    return surprise, sureness, levels, variances


def _look_back(level: Floats, variance: Floats, wander: Floats) -> Floats:
    """The level in each month, given the later months too (Rauch, Tung and Striebel)."""
    gain = variance[:-1] / (variance[:-1] + wander[1:])
    for month in range(len(level) - 2, -1, -1):
        level[month] += gain[month] * (level[month + 1] - level[month])
    return level


def _step(surprise: Floats, weight: Floats, to_prior: Floats, precision: Floats) -> tuple[Floats, Floats]:
    """A Gauss-Newton step and the covariance. The prior is Student's t, so it lets go of a well that is far from it."""
    products = np.einsum("tiw,tjw->wij", surprise[:, 1:] * weight[:, None], surprise)
    distance = np.einsum("wi,wij,wj->w", to_prior, precision, to_prior)
    pull = precision * np.minimum((PRIOR_FREEDOM + 2) / (PRIOR_FREEDOM + distance), 1)[:, None, None]
    covariance = np.linalg.inv(products[:, :, 1:] + pull)
    step = np.einsum("wij,wj->wi", covariance, products[:, :, 0] + np.einsum("wij,wj->wi", pull, to_prior))
    return step / np.maximum(np.abs(step).max(axis=1, keepdims=True), 1), covariance


def _noise(miss: Floats, weight: Floats) -> Floats:
    """The scatter, from the mean miss. For normal noise the ratio is 1.25; the fitted level hides a tenth more."""
    total = 1.4 * (weight * np.minimum(np.abs(miss), LARGEST_MISS)).sum(axis=0) + USUAL_NOISE * USUAL_NOISE_MONTHS
    months = weight.sum(axis=0)
    return np.maximum(total / (months + USUAL_NOISE_MONTHS - np.minimum(months, 1) / 2), LEAST_NOISE)


def _robustness(sigmas: Floats) -> Floats:
    """Pseudo-Huber weights. Dips are commoner than spikes, and say less."""
    return 1 / np.sqrt(1 + (sigmas / np.where(sigmas < 0, DIP_SIGMAS, SPIKE_SIGMAS)) ** 2)
