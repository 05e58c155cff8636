"""What the mean uplift of a pilot's wells says of the other jobs, and what it is worth to hear that before each one.

A reading R is that mean over what was expected. log R is taken as normal, so that z = (log R + V / 2) / sqrt(V) is a
standard normal score. A job whose shared factor has the covariance b * sqrt(V) with log R then expects

    uplift(z) = uplift * exp(b * z - b ** 2 / 2)

and goes ahead if that is above its hurdle. The worth of this choice has the form of the Black-Scholes formula.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import ndtr

from refrac_models.arrays import Floats, Ints
from refrac_models.pilot.stakes import Stakes
from refrac_models.response.outcomes import Outcomes

WIDEST_SCORE = 8.0
LEAST_SLOPE = 1e-9
_NEWTON_STEPS = 6


@dataclass(frozen=True)
class Watch:
    """How pilot wells are read: for `months` on line, in a field whose response began with this `shared_spread`."""

    months: int
    shared_spread: float

    @property
    def noise_sigma(self) -> float:
        """Of the log of one well's early uplift, about its true size."""
        return Outcomes.reading_sigma(self.months)

    def readable_sigma(self, common_sigma: Floats) -> Floats:
        """The part of the doubt common to all groups that early months can settle.

        The rest is how fast the uplift declines later, which no number of wells shows early. Its size is a judgement,
        set to match what the response model leaves open after 3, 6 and 12 months.
        """
        return np.sqrt(np.maximum(common_sigma**2 - self.shared_spread**2 / (1 + self.months), 0.0))


@dataclass(frozen=True, kw_only=True)
class Reading:
    """The mean uplift of the `wells` of one product, in which they count by their `weights`.

    `variance` is V, and `slopes` holds b for every job: 0 for those of the other product.
    """

    wells: Ints
    weights: Floats
    expected_per_day: float
    variance: float
    slopes: Floats

    def per_day(self, score: Floats | float) -> Floats:
        """The mean daily uplift of a well at this z."""
        return self.expected_per_day * np.exp(np.sqrt(self.variance) * score - self.variance / 2)

    def score(self, ratio: Floats) -> Floats:
        """The z of a reading R."""
        score = (np.log(np.maximum(ratio, 1e-30)) + self.variance / 2) / np.sqrt(self.variance)
        return score.clip(1 - WIDEST_SCORE, WIDEST_SCORE - 1)


class Reader:
    """Works out the reading of any set of these jobs."""

    def __init__(self, jobs: Stakes, watch: Watch) -> None:
        self._jobs, self._rates = jobs, jobs.uplift_per_day(watch.months)
        self._common, self._by_group = watch.readable_sigma(jobs.common_sigma), jobs.group_sigma
        self._noise = (1 + jobs.luck_variance) * np.exp(watch.noise_sigma**2) - 1
        self._groups = int(jobs.group.max(initial=0)) + 1

    def of(self, wells: Ints) -> Reading:
        """The reading of these wells, which are of one product."""
        jobs, weights = self._jobs, self._rates[wells] / self._rates[wells].sum()
        common = weights @ self._common[wells]
        by_group = np.bincount(jobs.group[wells], weights * self._by_group[wells], self._groups)
        variance = float(common**2 + by_group @ by_group + np.log1p(weights**2 @ self._noise[wells]))
        covariance = self._common * common + self._by_group * by_group[jobs.group]
        return Reading(
            wells=wells,
            weights=weights,
            expected_per_day=float(self._rates[wells].mean()),
            variance=variance,
            slopes=covariance * (jobs.is_oil == jobs.is_oil[wells[0]]) / np.sqrt(variance),
        )


@dataclass(frozen=True, kw_only=True)
class Choices:
    """Jobs that each go ahead only if they pay, given the score z of a reading on which they have these `slopes`."""

    uplift_usd: Floats
    hurdle_usd: Floats
    slopes: Floats

    def take(self, rows: np.ndarray) -> "Choices":
        """Some of the jobs."""
        return Choices(uplift_usd=self.uplift_usd[rows], hurdle_usd=self.hurdle_usd[rows], slopes=self.slopes[rows])

    @cached_property
    def needed(self) -> Floats:
        """The score above which each job goes ahead."""
        slopes = np.maximum(self.slopes, LEAST_SLOPE)
        return (np.log(self.hurdle_usd / self.uplift_usd) / slopes + slopes / 2).clip(-WIDEST_SCORE, WIDEST_SCORE)

    @cached_property
    def chance(self) -> Floats:
        """That each job goes ahead."""
        return ndtr(-self.needed)

    @cached_property
    def enpv_usd(self) -> Floats:
        """E[max(0, NPV given the reading)]"""
        return self.uplift_usd * ndtr(self.slopes - self.needed) - self.hurdle_usd * self.chance

    def pays_if_any_does(self) -> np.ndarray:
        """Which jobs pay on average over the readings at which at least one of them goes ahead."""
        least = self.needed.min(initial=WIDEST_SCORE)
        return self.uplift_usd * ndtr(self.slopes - least) > self.hurdle_usd * ndtr(-least)

    def needed_together(self) -> float:
        """The score at which all the jobs together break even, by Newton's method on the log of their uplift."""
        score = 0.0
        for _ in range(_NEWTON_STEPS):
            uplift_usd = self.uplift_usd * np.exp(self.slopes * (score - self.slopes / 2))
            slope = max(self.slopes @ uplift_usd / uplift_usd.sum(), LEAST_SLOPE)
            score -= np.log(uplift_usd.sum() / self.hurdle_usd.sum()) / slope
            score = float(np.clip(score, -WIDEST_SCORE, WIDEST_SCORE))
        return score
