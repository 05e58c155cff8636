"""How far a forecast may be wrong."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from refrac_models.arrays import Floats, Ints
from refrac_models.curves.arps import Declines
from refrac_models.curves.columns import Columns, in_batches

P10_SIGMAS = 1.2816
LARGEST_SIGMA = 1.0
TOTAL_MONTHS = 120
SKEWED_SIGMA = 0.15


def band_factors(sigma: Floats, band: tuple[float, ...]) -> tuple[Floats, Floats, Floats]:
    """P90, P50 and P10 over the expected gas. Downtime parts the median from the mean, and that gap does not grow."""
    return np.exp(band[0] * sigma), np.exp(band[1] * np.minimum(sigma, SKEWED_SIGMA)), np.exp(band[2] * sigma)


@dataclass(frozen=True, kw_only=True)
class Doubt(Columns):
    """The variance of the log of a forecast, h months after `last_age`: level + h * drift + (fall_sigma * fall)^2.

    `fall` is the log of the forecast's decline since then, so the last term is the doubt about the curve's parameters.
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

    def sigma(self, curves: Declines, first_age: Ints, gas_mcf: Floats) -> Floats:
        """The standard deviation in each month of `gas_mcf`, the forecast of `curves` from `first_age`."""
        ahead = np.maximum((first_age - self.last_age)[:, None] + np.arange(gas_mcf.shape[1]), 0)
        fall = np.log((curves.standing_mcf(self.last_age, 1) + 1e-99) / (gas_mcf + 1e-99)).clip(0, 3)
        wander = self.level_variance[:, None] + self.drift_variance[:, None] * ahead
        return np.sqrt(wander + (self.fall_sigma[:, None] * fall) ** 2).clip(max=LARGEST_SIGMA)

    def total_sigma(self, curves: Declines, first_age: Ints, band: tuple[float, ...]) -> Floats:
        """The standard deviation of the log of the next ten years' gas, for a normal as wide as `band`."""

        def mean_sigma(rows: slice) -> Floats:
            gas = curves[rows].standing_mcf(first_age[rows], TOTAL_MONTHS) + 1e-99
            return np.average(self[rows].sigma(curves[rows], first_age[rows], gas), axis=1, weights=gas)

        return in_batches(mean_sigma, len(self)) * (band[-1] - band[0]) / (2 * P10_SIGMAS)
