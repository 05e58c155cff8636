"""How one well's next refrac may turn out, as multiples of its mean response."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from scipy.special import ndtri, stdtrit

from refrac_models.arrays import Floats

LUCK_DEGREES = 4
"""The log of a job's luck follows Student's t with these degrees of freedom."""
LUCK_STRATA = 200
"""Luck is held to the middles of this many equally likely slices: the exponential of an uncut t has no mean."""
PLAUSIBLE_SIGMAS = 1.645
"""The field's response is plausibly as low as the value that it has a 95% chance to beat."""
ONE_MONTH_READING_SIGMA = 0.6
"""A judgement: jobs clean up and decline differently, so one month gives a job's size only within a factor of 1.8."""

_STRATA = (np.arange(LUCK_STRATA) + 0.5) / LUCK_STRATA
_T = stdtrit(LUCK_DEGREES, _STRATA)
LUCK_SCALE = float(1 / _T.std())
"""The scale of the t distribution at which luck has a standard deviation of 1."""
LUCK = _T * LUCK_SCALE


def luck_weights(variances: Floats, luck_sigma: Any) -> Floats:
    """Luck as a mixture of normal distributions: the weight of each of `variances`, which rise in equal ratios.

    Student's t is a normal distribution whose precision follows a gamma distribution.
    """
    precision = (np.asarray(luck_sigma)[..., None] * LUCK_SCALE) ** 2 / variances
    weights = (precision * np.exp(-precision)) ** (LUCK_DEGREES / 2)
    return weights / weights.sum(axis=-1, keepdims=True)


class Multipliers(NamedTuple):
    """Factors of mean 1: on the job's own extra volume, and on the base curve that the mean job leaves."""

    extra: Floats
    base: Floats


@dataclass(frozen=True, kw_only=True)
class Outcomes:
    """A job's extra volume is its mean, times a factor that all its group's jobs share, times its own luck.

    `shared_sigma` is the standard deviation of the log of the shared factor. Of that, `common_sigma` is common to all
    groups too. `luck_sigma` is that of the log of the luck of a job that works; it includes the doubt about the well's
    k. The share `dud_share` of jobs add nothing, and the share `dud_base_loss` of those lose the well too. The mean
    response already allows for both. Unless `is_measured`, too few past jobs have been seen to rely on any of this.
    """

    shared_sigma: float
    common_sigma: float
    luck_sigma: float
    dud_share: float = 0.0
    dud_base_loss: float = 0.0
    is_measured: bool = False

    @property
    def low_factor(self) -> float:
        """The lowest shared factor that is still plausible. A job that does not pay at it is screening only."""
        return float(np.exp(-PLAUSIBLE_SIGMAS * self.shared_sigma - self.shared_sigma**2 / 2))

    def own(self, uniform: Floats) -> Multipliers:
        """A job's own luck, given the shared factor, from uniform draws of any shape. Low draws are bad jobs."""
        luck = np.exp(self.luck_sigma * LUCK)
        worked = (uniform - self.dud_share) / (1 - self.dud_share)
        extra = luck[(worked * LUCK_STRATA).astype(int).clip(0, LUCK_STRATA - 1)] * (worked >= 0)
        lost_share = self.dud_share * self.dud_base_loss
        return Multipliers(extra / (luck.mean() * (1 - self.dud_share)), (uniform >= lost_share) / (1 - lost_share))

    def evenly(self, count: int) -> Multipliers:
        """`count` equally likely outcomes of the shared factor and luck together, with means of exactly 1.

        They are the same at every call, and come in the order of the job's own luck, duds first.
        """
        uniform, normal = _even_pairs(count)
        extra, base = self.own(uniform)
        extra = extra * np.exp(self.shared_sigma * normal)
        return Multipliers(extra / extra.mean(), base / base.mean())

    @staticmethod
    def reading_sigma(months: float) -> float:
        """The standard deviation of the log of a job's size as read after `months` on line, about its true size."""
        return float(ONE_MONTH_READING_SIGMA / np.sqrt(months))


@lru_cache(maxsize=16)
def _even_pairs(count: int) -> tuple[Floats, Floats]:
    """Evenly spread pairs of a uniform and an independent normal value, which is shuffled in steps of root 2."""
    strata = (np.arange(count) + 0.5) / count
    return strata, ndtri(strata)[np.argsort(np.argsort(np.arange(1, count + 1) * 2**0.5 % 1))]
