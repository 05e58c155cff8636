"""The draws on which a programme's risk is measured. All its jobs meet the same prices and the same field."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import ndtri

from refrac_models.arrays import Floats, Ints
from refrac_models.prices.outlook import PriceScenarios

DRAWS = 16_384
PRICE_PATHS = 2048
"""Where prices are drawn, risk takes this many paths. The few that value each well would leave its tail to chance."""
_STEPS = np.sqrt([2.0, 3.0, 5.0, 7.0]) % 1
_SHIFTS, _GROUPS, _JOBS = range(3)


@dataclass(frozen=True)
class Futures:
    """`DRAWS` equally likely futures. The draws that matter most are evenly spread, and the rest are random."""

    prices: PriceScenarios
    seed: int = 0

    @cached_property
    def surprises(self) -> Floats:
        """[path, month]: each price less its expectation, of gas and then of oil."""
        paths = np.hstack([self.prices.paths("gas"), self.prices.paths("oil")])
        return paths - self.prices.probabilities @ paths

    @cached_property
    def path(self) -> Ints:
        """The price path of each draw. The paths take turns from the lowest to the highest."""
        order = np.argsort(self.prices.paths("gas").sum(axis=1), kind="stable")
        reached = np.cumsum(self.prices.probabilities[order])
        return order[np.searchsorted(reached, (np.arange(DRAWS) + 0.5) / DRAWS * reached[-1])]

    def readable(self, is_oil: bool) -> Floats:
        """Standard normal draws of the part of a product's response that early months show."""
        return self._even[:, int(is_oil)]

    def unreadable(self, is_oil: bool) -> Floats:
        """The same for the part that they do not."""
        return self._even[:, 2 + is_oil]

    def of_group(self, is_oil: bool, group: int) -> Floats:
        """The same for the part that is one group's own."""
        return np.random.default_rng([self.seed, _GROUPS, is_oil, group]).standard_normal(DRAWS)

    def luck(self, stream: int) -> np.random.Generator:
        """For the jobs' own luck. Sets of jobs whose NPVs are to be added take different streams."""
        return np.random.default_rng([self.seed, _JOBS, stream])

    @cached_property
    def _even(self) -> Floats:
        shifts = np.random.default_rng([self.seed, _SHIFTS]).random(_STEPS.size)
        return ndtri(((np.arange(DRAWS)[:, None] * _STEPS + shifts) % 1).clip(0.5 / DRAWS, 1 - 0.5 / DRAWS))
