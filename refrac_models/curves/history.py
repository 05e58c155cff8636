"""What wells have made, and how far each month tells what the well could have made."""

from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np
from scipy.ndimage import convolve, maximum_filter, maximum_filter1d

from refrac_models.arrays import Bools, Floats, Ints
from refrac_models.curves.columns import Columns

FULL_MONTH_SHARE = 0.8
LEAST_MONTH_SHARE = 0.15
THROTTLED_SHARE = 0.3
FLUSH_WEIGHTS = (0.05, 0.3)
LEAST_BOUNDING_WELLS = 20
LONGEST_REPORT_MONTHS = 12
SPIKE, SPIKE_REACH_MONTHS = 2.5, 3


@dataclass(frozen=True, kw_only=True)
class History(Columns):
    """A row for each well and a column for each calendar month. Every month here is a column number.

    `gas_mcf` is the volume over the month's `length` in average months, and is 0 for a zero, a blank or no row.
    `on_share` is the share of the month's days on line, 1 where that is unknown. `first_month`, `spud` and the padding
    of `refracs` are NaN where unknown, and may lie before column 0. Column 0 is the month `origin`, from some January.
    """

    gas_mcf: Floats
    length: Floats
    on_share: Floats
    first_month: Floats
    spud: Floats
    refracs: Floats
    group: Ints
    origin: Ints

    @property
    def months(self) -> Ints:
        """The column numbers."""
        return np.arange(self.gas_mcf.shape[1])

    @property
    def rate_mcf(self) -> Floats:
        """What each month would have made with every day on line."""
        return self.gas_mcf / np.maximum(self.on_share, LEAST_MONTH_SHARE)

    @property
    def repeats(self) -> Bools:
        """Months at exactly the rate of the one before, as when a quarter's gas was spread over its months."""
        return (self.gas_mcf > 0) & (np.abs(self.gas_mcf - lagged(self.gas_mcf, 1)) < 1e-9 * self.gas_mcf)

    def before(self, month: int) -> Self:
        """What was known before `month`."""
        refracs = np.where(self.refracs < month, self.refracs, np.nan)
        monthly = {name: getattr(self, name)[:, :month] for name in ("gas_mcf", "length", "on_share")}
        return replace(self, refracs=refracs, **monthly)


def first_true(mask: Bools) -> Ints:
    """Each row's first true column."""
    return mask.argmax(axis=1)


def last_true(mask: Bools) -> Ints:
    """Each row's last true column."""
    return mask.shape[1] - 1 - mask[:, ::-1].argmax(axis=1)


def at(values: Any, columns: Ints) -> Any:
    """One column's value from each row."""
    return values[np.arange(len(values)), columns]


def window(values: Floats, start: Ints, months: int) -> Floats:
    """`months` columns of each row from its own `start`, with 0 beyond the data."""
    columns = start[:, None] + np.arange(months)
    inside = (columns >= 0) & (columns < values.shape[1])
    return np.take_along_axis(values, columns.clip(0, values.shape[1] - 1), axis=1) * inside


def lagged(values: Any, months: int) -> Any:
    """The values of `months` earlier, with 0 before the data."""
    return np.pad(values, ((0, 0), (months, 0)))[:, : values.shape[1]]


def recent_best(values: Floats, months: int) -> Floats:
    """The most that was held for two months running among the last `months`, this one left out."""
    held = lagged(np.minimum(values, lagged(values, 1)), 1)
    return maximum_filter1d(held, months, axis=1, mode="constant", origin=(months - 1) // 2)


def row_medians(values: Floats, among: Bools) -> Floats:
    """The median of each row's values `among` those marked; infinite where none is."""
    ordered, count = np.sort(np.where(among, values, np.inf), axis=1), among.sum(axis=1)
    return (at(ordered, np.maximum(count - 1, 0) // 2) + at(ordered, count // 2)) / 2


def safe_log(values: Floats) -> Floats:
    """The log of the positive values, and 0 for the rest."""
    return np.log(np.where(values > 0, values, 1.0))


def month_weights(history: History, start: Ints) -> Floats:
    """How much each month says of the well's capacity: nothing if shut in or throttled, little in the flush after.

    Months before `start` say nothing. The months of a quarterly report share one month's weight.
    """
    rate, has_gas = history.rate_mcf, (history.gas_mcf > 0) & (history.months >= start[:, None])
    flowing = has_gas & (history.on_share >= LEAST_MONTH_SHARE) & (rate >= THROTTLED_SHARE * recent_best(rate, 6))
    flowing |= has_gas & ~flowing.any(axis=1, keepdims=True)
    shut = ~flowing & np.logical_or.accumulate(flowing, axis=1)
    flush = np.where(lagged(shut, 1), FLUSH_WEIGHTS[0], np.where(lagged(shut, 2), FLUSH_WEIGHTS[1], 1.0))
    return flowing * flush * _reports_a_month(history, has_gas) * np.maximum(history.on_share, LEAST_MONTH_SHARE) ** 2


def _reports_a_month(history: History, has_gas: Bools) -> Floats:
    """A third for a well that is reported by quarter. A rate that stays the same for longer than any report is real."""
    repeated, months = ((has_gas & among).sum(axis=1, keepdims=True) for among in (history.repeats, True))
    share = 1 - repeated / np.maximum(months, 1)
    return np.where(share * (LONGEST_REPORT_MONTHS + 1) < 1, 1.0, share)


def at_middle_of_quarters(history: History, weights: Floats) -> Floats:
    """The weights, with those of each quarter that was reported as one figure moved to its middle month."""
    is_middle = (history.months + history.origin[:, None]) % 3 == 1
    middle = is_middle & history.repeats & np.roll(history.repeats, -1, axis=1) & (weights > 0)
    if not middle.any():
        return weights
    return weights * (1 + 2 * middle) * ~(np.roll(middle, 1, axis=1) | np.roll(middle, -1, axis=1))


def spikes(history: History) -> Bools:
    """Lone months far above every rate near them, as from a slipped digit."""
    around = np.abs(np.arange(-SPIKE_REACH_MONTHS, SPIKE_REACH_MONTHS + 1))[None, :] > 0
    nearby = maximum_filter(history.rate_mcf, footprint=around, mode="constant")
    others = convolve((history.gas_mcf > 0).astype(int), around.astype(int), mode="constant")
    return (history.gas_mcf > SPIKE * nearby) & (others >= SPIKE_REACH_MONTHS)


def best_full_month_mcf(history: History, among: Bools) -> Floats:
    """The best month `among` those marked. Part months count, at their daily rate, only if there is no full one."""
    among = among & ~spikes(history)
    full = (history.gas_mcf * history.length * (among & (history.on_share >= FULL_MONTH_SHARE))).max(axis=1)
    return np.where(full > 0, full, (history.rate_mcf * among).max(axis=1))


def most_made_mcf(history: History) -> float:
    """The most that any well made in a month. Infinite with too few wells for that to bound what another could."""
    return float((history.gas_mcf * history.length).max()) if len(history) >= LEAST_BOUNDING_WELLS else np.inf
