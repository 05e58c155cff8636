"""How far a forecast may be wrong.

The factors were fitted to the 10th and 90th percentiles of the errors in the benchmark's holdouts, and then rounded.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np

from refrac_models.arrays import Floats, Ints
from refrac_models.curves.arps import Declines
from refrac_models.curves.columns import Columns, in_batches

LEVEL_PER_NOISE, LEVEL_OF_ONE_MONTH, LEVEL_PER_DOWNTIME = 1.1, 0.14, 1.3
"""The error of the level grows with a well's scatter and its downtime, and falls with the root of its months."""
DRIFT_PER_NOISE, LEAST_DRIFT = 0.05, 0.006
FALL_PER_POSTERIOR, LEAST_FALL_SIGMA = 1.6, 0.08
"""Wells are not exactly hyperbolas, so their declines err by more than the fit's own posterior says."""
REFRAC_LEVEL_SIGMA, REFRAC_FALL_SIGMA = 0.15, 0.25
P10_SIGMAS = 1.2816
LARGEST_SIGMA = 1.0
TOTAL_MONTHS = 120
SKEWED_SIGMA = 0.15
"""Downtime parts the median from the mean. That gap stops growing once the standard deviation is this large."""


class Band(NamedTuple):
    """P90, P50 and P10 of the log of an outcome, in standard deviations from the expected volume."""

    low: float
    middle: float
    high: float

    def times(self, factor: float) -> "Band":
        """A band `factor` times as wide."""
        return Band(self.low * factor, self.middle, self.high * factor)

    def factors(self, sigma: Floats) -> tuple[Floats, Floats, Floats]:
        """P90, P50 and P10 over the expected volume."""
        return np.exp(self.low * sigma), np.exp(self.middle * sigma.clip(max=SKEWED_SIGMA)), np.exp(self.high * sigma)


USUAL_BAND = Band(-1.3, 0.05, 1.2)


@dataclass(frozen=True, kw_only=True)
class Uncertainty(Columns):
    """The variance of the log of a forecast, h months after `last_age`: level + h * drift + (fall_sigma * fall)^2.

    `fall` is the log of the forecast's decline since then, so the last term is the error of the curve's parameters.
    """

    last_age: Ints
    level_variance: Floats
    drift_variance: Floats
    fall_sigma: Floats

    @classmethod
    def none(cls, count: int) -> Self:
        """Of curves that are taken as they stand."""
        zeros = np.zeros(count)
        return cls(last_age=np.ones(count, int), level_variance=zeros, drift_variance=zeros, fall_sigma=zeros)

    @classmethod
    def of_fit(cls, last_age: Ints, noise: Floats, months: Floats, fall_sigma: Floats) -> Self:
        """Of fits to so many `months` with this `noise`, whose posterior has the relative error `fall_sigma`."""
        return cls(
            last_age=last_age,
            level_variance=(LEVEL_PER_NOISE * noise) ** 2 + LEVEL_OF_ONE_MONTH**2 / np.maximum(months, 0.2),
            drift_variance=(DRIFT_PER_NOISE * noise) ** 2 + LEAST_DRIFT**2,
            fall_sigma=np.hypot(FALL_PER_POSTERIOR * fall_sigma, LEAST_FALL_SIGMA),
        )

    @classmethod
    def after_refrac(cls, last_age: Ints, noise: Floats, months: Floats) -> Self:
        """Of fits to the `months` since a refrac."""
        plain = cls.of_fit(last_age, noise, months, np.full(noise.size, REFRAC_FALL_SIGMA / FALL_PER_POSTERIOR))
        return replace(plain, level_variance=plain.level_variance + REFRAC_LEVEL_SIGMA**2)

    def with_downtime(self, uptime: Floats) -> Self:
        """Wider for wells that are often off line."""
        return replace(self, level_variance=self.level_variance + (LEVEL_PER_DOWNTIME * (1 - uptime)) ** 2)

    def sigma(self, curves: Declines, first_age: Ints, gas_mcf: Floats) -> Floats:
        """The standard deviation in each month of `gas_mcf`, the forecast of `curves` from `first_age`."""
        ahead = np.maximum((first_age - self.last_age)[:, None] + np.arange(gas_mcf.shape[1]), 0)
        fall = np.log((curves.standing_mcf(self.last_age, 1) + 1e-99) / (gas_mcf + 1e-99)).clip(0, 3)
        wander = self.level_variance[:, None] + self.drift_variance[:, None] * ahead
        return np.sqrt(wander + (self.fall_sigma[:, None] * fall) ** 2).clip(max=LARGEST_SIGMA)

    def total_sigma(self, curves: Declines, first_age: Ints, band: Band) -> Floats:
        """The standard deviation of the log of the next ten years' gas, for a normal as wide as `band`."""

        def mean_sigma(rows: slice) -> Floats:
            gas = curves[rows].standing_mcf(first_age[rows], TOTAL_MONTHS) + 1e-99
            return np.average(self[rows].sigma(curves[rows], first_age[rows], gas), axis=1, weights=gas)

        return in_batches(mean_sigma, len(self)) * (band.high - band.low) / (2 * P10_SIGMAS)
