"""A robust fit of log rate = shape(two parameters) + a level that wanders + noise, for many wells at once.

The level is a random walk, so recent months set where a forecast starts. A Kalman filter removes it from the residual
and from the shape's derivatives, and Gauss-Newton steps then find the most probable parameters under their prior.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numba import njit

from refrac_models.arrays import Floats
from refrac_models.curves.columns import Columns

MEMORY_MONTHS = 24.0
"""A month counts for 1/e as much in the shape once so many producing months have followed it."""
USUAL_NOISE, USUAL_NOISE_MONTHS, LEAST_NOISE, LARGEST_MISS = 0.08, 1.5, 0.01, 0.4
"""A well's scatter leans on the usual one as on so many months, and no month adds more than the largest miss to it."""
DIP_SIGMAS, SPIKE_SIGMAS = 0.7, 1.05
"""Where a month below the curve, or above it, begins to lose its weight. Faults make dips the commoner."""

Shape = Callable[[Floats, Floats], tuple[Floats, Floats, Floats]]
"""From the two parameters, as (well, 1) arrays, to the log shape and its two derivatives, as (well, month) arrays."""


@dataclass(frozen=True, kw_only=True)
class Normal(Columns):
    """A normal distribution of each well's two parameters."""

    mean: Floats
    covariance: Floats


@dataclass(frozen=True, kw_only=True)
class Smoothed(Columns):
    """A fit. `log_rate` is the fitted path, `level` its last offset from the shape, `noise` the scatter about it."""

    parameters: Normal
    log_rate: Floats
    level: Floats
    level_variance: Floats
    noise: Floats


@dataclass(frozen=True, kw_only=True)
class Method:
    """`drift` is the level's monthly step over the noise. `bounds` holds the least and greatest parameters."""

    drift: Floats | float
    bounds: tuple[tuple[float, float], tuple[float, float]]
    steps: int = 6


def smooth(
    log_rate: Floats, weights: Floats, shape: Shape, prior: Normal, method: Method, level_sigma: Floats | float = 1e4
) -> Smoothed:
    """Fit each row of `log_rate`. The level starts at 0, give or take `level_sigma`."""
    observed, trust = np.ascontiguousarray(log_rate, float), np.ascontiguousarray(weights, float)
    later = np.cumsum(trust[:, ::-1] > 0, axis=1)[:, ::-1]
    memory = np.exp(-np.arange(trust.shape[1] + 1) / MEMORY_MONTHS)[later] * (trust > 0)
    wander = np.ascontiguousarray(method.drift**2 * ((later > 0) & (later < later[:, :1])))
    parameters, weight, noise = prior.mean, trust.copy(), np.full(len(trust), USUAL_NOISE)
    precision, memory = inverse(prior.covariance), np.ascontiguousarray(memory)
    levels, products = np.empty((*trust.shape, 4)), np.empty((len(trust), 2, 3))
    path, level = np.empty_like(trust), np.empty(len(trust))
    for _ in range(method.steps):
        value, by_first, by_second = map(np.ascontiguousarray, shape(parameters[:, :1], parameters[:, 1:]))
        start = (level_sigma / noise) ** 2
        _filter(observed, value, by_first, by_second, weight, memory, wander, start, levels, products)
        step, covariance = _step(products / noise[:, None, None] ** 2, prior.mean - parameters, precision)
        step = np.ascontiguousarray(np.clip(parameters + step, *method.bounds) - parameters)
        parameters = parameters + step
        _look_back(value, by_first, by_second, step, levels, wander, path, level)
        _reweigh(observed, path, trust, memory, noise, weight)
    found, variance = Normal(mean=parameters, covariance=covariance), levels[:, -1, 3] * noise**2
    return Smoothed(parameters=found, log_rate=path, level=level, level_variance=variance, noise=noise)


def inverse(matrices: Floats) -> Floats:
    """Of symmetric 2 by 2 matrices."""
    determinant = matrices[:, 0, 0] * matrices[:, 1, 1] - matrices[:, 0, 1] * matrices[:, 1, 0]
    return matrices[:, ::-1, ::-1] * ((1, -1), (-1, 1)) / determinant[:, None, None]


def _step(products: Floats, to_prior: Floats, precision: Floats) -> tuple[Floats, Floats]:
    """A Gauss-Newton step, of at most 1 in either parameter, and the covariance."""
    covariance = inverse(products[:, :, 1:] + precision)
    step = np.einsum("wij,wj->wi", covariance, products[:, :, 0] + np.einsum("wij,wj->wi", precision, to_prior))
    return step / np.maximum(np.abs(step).max(axis=1, keepdims=True), 1), covariance


@njit(cache=True, error_model="numpy")
def _filter(
    observed: Floats,
    value: Floats,
    by_first: Floats,
    by_second: Floats,
    weight: Floats,
    memory: Floats,
    wander: Floats,
    start: Floats,
    levels: Floats,
    products: Floats,
) -> None:
    """Follow the level of the residual (r) and of both derivatives (u, v). Variances are in units of noise.

    Fills `levels` with the three levels and their variance, and `products` with the normal equations of the surprises.
    """
    for well in range(observed.shape[0]):
        r = u = v = ur = uu = uv = vr = vv = 0.0
        variance = start[well]
        for month in range(observed.shape[1]):
            variance += wander[well, month]
            if weight[well, month] > 0:
                kept = 1 / (1 + variance * weight[well, month])
                dr = observed[well, month] - value[well, month] - r
                du, dv = by_first[well, month] - u, by_second[well, month] - v
                share = weight[well, month] * kept * memory[well, month]
                ur, uu, uv = ur + share * du * dr, uu + share * du * du, uv + share * du * dv
                vr, vv = vr + share * dv * dr, vv + share * dv * dv
                r, u, v, variance = r + (1 - kept) * dr, u + (1 - kept) * du, v + (1 - kept) * dv, variance * kept
            levels[well, month, 0], levels[well, month, 1] = r, u
            levels[well, month, 2], levels[well, month, 3] = v, variance
        products[well, 0, 0], products[well, 0, 1], products[well, 0, 2] = ur, uu, uv
        products[well, 1, 0], products[well, 1, 1], products[well, 1, 2] = vr, uv, vv


@njit(cache=True, error_model="numpy")
def _look_back(
    value: Floats,
    by_first: Floats,
    by_second: Floats,
    step: Floats,
    levels: Floats,
    wander: Floats,
    path: Floats,
    last_level: Floats,
) -> None:
    """Fill `path` with the fit after `step`, each month's level given the later ones too (Rauch, Tung and Striebel)."""
    last = value.shape[1] - 1
    for well in range(value.shape[0]):
        first, second, level = step[well, 0], step[well, 1], 0.0
        for month in range(last, -1, -1):
            own = levels[well, month, 0] - levels[well, month, 1] * first - levels[well, month, 2] * second
            if month == last:
                level = last_level[well] = own
            else:
                level += (own - level) * (wander[well, month + 1] / (levels[well, month, 3] + wander[well, month + 1]))
            path[well, month] = value[well, month] + by_first[well, month] * first + by_second[well, month] * second
            path[well, month] += level


@njit(cache=True, error_model="numpy")
def _reweigh(observed: Floats, path: Floats, trust: Floats, memory: Floats, noise: Floats, weight: Floats) -> None:
    """Fill `noise` from the mean recent miss, and `weight` with pseudo-Huber weights, in which dips say least.

    Normal noise is 1.25 times its mean miss; the fitted level hides a tenth more.
    """
    for well in range(observed.shape[0]):
        total = months = 0.0
        for month in range(observed.shape[1]):
            recent = trust[well, month] * memory[well, month] * memory[well, month]
            total += recent * min(abs(observed[well, month] - path[well, month]), LARGEST_MISS)
            months += recent
        months += USUAL_NOISE_MONTHS - min(months, 1.0) / 2
        noise[well] = max((1.4 * total + USUAL_NOISE * USUAL_NOISE_MONTHS) / months, LEAST_NOISE)
        per_dip, per_spike = 1 / (noise[well] * DIP_SIGMAS), 1 / (noise[well] * SPIKE_SIGMAS)
        for month in range(observed.shape[1]):
            miss = observed[well, month] - path[well, month]
            miss *= per_dip if miss < 0 else per_spike
            weight[well, month] = trust[well, month] / np.sqrt(1 + miss * miss)
