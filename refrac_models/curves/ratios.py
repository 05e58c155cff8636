"""A well's other streams as ratios to its product: gas-oil ratio, condensate yield and water.

A ratio starts from its recent level and follows a power of age. The constants were chosen on five-year holdouts of
Bakken gas and water, where the error changed little across a factor of two in any of them.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from refrac_models.arrays import Bools, Floats, Ints
from refrac_models.curves.columns import Columns, pooled_sum

LEVEL_HALF_LIFE_MONTHS = 3.0
FLOWBACK_MONTHS = 3
"""The first months return frac fluid, so they say nothing of the trend."""
TREND_PRIOR_WEIGHT = 10.0
"""In sums of squared log age. A well's own trend counts as much as its group's after about two years from new."""
LARGEST_CHANGE = 3.0
"""No ratio is forecast to rise or fall by more than this factor."""
NEW_WELL_MONTHS = 24


@dataclass(frozen=True, kw_only=True)
class Ratios(Columns):
    """Each well's ratio is `level` * (age / `level_age`) ** `exponent`, within `LARGEST_CHANGE` of that level."""

    level: Floats
    level_age: Floats
    exponent: Floats

    @classmethod
    def constant(cls, level: Floats) -> Self:
        """Ratios with no trend."""
        return cls(level=level, level_age=np.ones_like(level), exponent=np.zeros_like(level))

    def at(self, ages: Ints) -> Floats:
        """The ratios at `ages`: one series for all wells, or a row for each."""
        change = (ages / self.level_age[..., None]) ** self.exponent[..., None]
        return self.level[..., None] * change.clip(1 / LARGEST_CHANGE, LARGEST_CHANGE)


@dataclass(frozen=True, kw_only=True)
class StreamHistory(Columns):
    """Volumes of the `product` and of one other `stream`, with a row for each well and a column for each month.

    `age` is the well's age in each month. Only the months that are `known` count.
    """

    product: Floats
    stream: Floats
    age: Floats
    known: Bools
    group: Ints

    def forecast(self) -> Ratios:
        """Each well's ratio from now on."""
        later = self.known[:, ::-1].cumsum(axis=1)[:, ::-1]
        level, age = _level(*self._sums(self.known * 0.5 ** (later / LEVEL_HALF_LIFE_MONTHS)))
        spread, covariance = self._trend_sums()
        usual = pooled_sum(covariance, self.group) / (pooled_sum(spread, self.group) + TREND_PRIOR_WEIGHT)
        exponent = (covariance + TREND_PRIOR_WEIGHT * usual) / (spread + TREND_PRIOR_WEIGHT)
        return Ratios(level=level, level_age=age, exponent=exponent)

    def of_new_well(self) -> Ratios:
        """The one ratio of a new well like these, from their first years on record."""
        sums = self._sums(self.known & (self.known.cumsum(axis=1) <= NEW_WELL_MONTHS))
        level, age = _level(*(each.sum(keepdims=True) for each in sums))
        spread, covariance = self._trend_sums()
        return Ratios(
            level=level, level_age=age, exponent=covariance.sum(keepdims=True) / (spread.sum() + TREND_PRIOR_WEIGHT)
        )

    def _sums(self, weights: Floats | Bools) -> tuple[Floats, Floats, Floats]:
        product = weights * self.product
        return product.sum(axis=1), (weights * self.stream).sum(axis=1), (product * np.log(self.age)).sum(axis=1)

    def _trend_sums(self) -> tuple[Floats, Floats]:
        """The sums of a least-squares line of log ratio on log age, for each well."""
        used = self.known & (self.stream > 0) & (self.age > FLOWBACK_MONTHS)
        log_age = np.log(self.age) * used
        centred = (log_age - log_age.sum(axis=1, keepdims=True) / np.maximum(used.sum(axis=1, keepdims=True), 1)) * used
        log_ratio = np.log(np.divide(self.stream, self.product, out=np.ones_like(self.stream), where=used))
        return (centred * centred).sum(axis=1), (centred * log_ratio).sum(axis=1)


def _level(product: Floats, stream: Floats, log_age: Floats) -> tuple[Floats, Floats]:
    """The ratio of weighted volumes, and the age for which it stands."""
    product = np.where(product > 0, product, np.inf)
    return stream / product, np.exp(log_age / product)
