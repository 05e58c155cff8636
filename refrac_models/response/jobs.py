"""Refracs as the response model sees them: what is known of one beforehand, and what a past one went on to make."""

from dataclasses import dataclass

import numpy as np

from refrac_models.arrays import Bools, Floats, Ints
from refrac_models.curves.columns import Columns

FIRST_YEAR = 12
"""A job's size is its uplift over this many months back on line."""
LEAST_BASE_SIGMA = 0.05
"""No forecast of what a well would have made without its job is trusted more closely than this."""
LEAST_MONTHLY_NOISE, USUAL_MONTHLY_NOISE = 0.04, 0.12
USUAL_NOISE_MONTHS = 2


@dataclass(frozen=True, kw_only=True)
class Jobs(Columns):
    """What is known of each refrac, past or possible, before it is pumped. All are of one product.

    `assumed_size` is the first year's uplift that the settings give the median well of the job's `group`, at this
    job's age and number, and `exponent` is their power law's. `k_ratio` is the well's best month over that median
    well's. `traits` has a column for each of `traits.TRAITS`, measured from the group's median.
    """

    group: Ints
    assumed_size: Floats
    exponent: Floats
    k_ratio: Floats
    k_sigma: Floats
    traits: Floats


@dataclass(frozen=True, kw_only=True)
class Readings(Columns):
    """What each past job's well made in each of its `months` back on line, and 0 in later columns.

    `base` is the part of that which its old fractures were expected to make. `base_sigma` is the standard deviation
    of the log of the first year's base.
    """

    volume: Floats
    base: Floats
    months: Ints
    base_sigma: Floats

    @property
    def uplift(self) -> Floats:
        """Each month's volume above the base."""
        return self.volume - self.base

    @property
    def first_year_months(self) -> Ints:
        """How much of its first year each job has been seen for."""
        return np.minimum(self.months, FIRST_YEAR)

    @property
    def first_year_uplift(self) -> Floats:
        """The uplift over those months."""
        return self.uplift[:, :FIRST_YEAR].sum(axis=1)

    @property
    def first_year_base(self) -> Floats:
        """The base over those months. It is never quite 0, so that it can divide."""
        return self.base[:, :FIRST_YEAR].sum(axis=1) + 1e-3 * np.abs(self.first_year_uplift) + 1e-9

    @property
    def first_year_error(self) -> Floats:
        """The standard deviation of `first_year_uplift`, which comes from not knowing the base exactly."""
        return self.first_year_base * np.maximum(self.base_sigma, LEAST_BASE_SIGMA)

    @property
    def made_nothing(self) -> Bools:
        """Whether the well never came back on line."""
        return np.count_nonzero(self.volume, axis=1) == 0

    @property
    def monthly_noise(self) -> Floats:
        """The share by which a month strays from the mean of its neighbours. A short record leans on the usual one."""
        middle, around = self.volume[:, 1:-1], (self.volume[:, :-2] + self.volume[:, 2:]) / 2
        counted = np.arange(3, self.volume.shape[1] + 1) <= self.months[:, None]
        strays = counted * (middle - around) / np.maximum(np.maximum(middle, around), 1e-9)
        squares = (strays**2).sum(axis=1) / 1.5 + USUAL_NOISE_MONTHS * USUAL_MONTHLY_NOISE**2
        return np.maximum(np.sqrt(squares / (counted.sum(axis=1) + USUAL_NOISE_MONTHS)), LEAST_MONTHLY_NOISE)
