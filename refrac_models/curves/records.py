"""A history made ready to fit: each well's age, the start of its decline and its refracs."""

from dataclasses import dataclass, replace

import numpy as np

from refrac_models.arrays import Bools, Floats, Ints
from refrac_models.curves.ages import Export, first_months, read_export
from refrac_models.curves.columns import Columns, in_batches
from refrac_models.curves.history import (
    History,
    best_full_month_mcf,
    first_true,
    last_true,
    month_weights,
    most_made_mcf,
    safe_log,
)
from refrac_models.curves.regimes import flow_starts, plateau_months, ramp_ends, unlisted_rises

PEAK_SEEN_MONTHS = 1
YOUNG_MONTHS = 6
LEAST_BASE_MONTHS = 4
CLEAN_UP_MONTHS, CLEAN_UP_WEIGHT = 3, 0.05
"""A new well first returns its frac fluid. A month's weight rises from this to 1 over so many months."""
LEVEL_FALL_PER_MONTH = 0.0005


@dataclass(frozen=True, kw_only=True)
class Records(Columns):
    """Months are column numbers of the history. `latest_first_month` is the late end of an estimated `first_month`.

    `base_weights` pick the months that show the base decline, from `onset` to the first refrac. A well with too few of
    those lacks `has_base`, and all its months stand in. `refracs` include the `unlisted` rises; NaN pads both.
    """

    history: History
    log_rate: Floats
    weights: Floats
    base_weights: Floats
    first_month: Ints
    latest_first_month: Ints
    ramp_end: Ints
    onset: Ints
    refracs: Floats
    unlisted: Floats
    has_base: Bools
    peak_seen: Bools
    best_mcf: Floats

    @property
    def is_level(self) -> Bools:
        """Whether the months of the base decline are too few, or show no fall."""
        used, months = self.base_weights > 0, self.history.months
        time = used * (months - np.average(used * months, axis=1, weights=used)[:, None])
        return (used.sum(axis=1) < 3) | (
            (time * self.log_rate).sum(axis=1) > -LEVEL_FALL_PER_MONTH * (time**2).sum(axis=1)
        )

    @property
    def curve_start(self) -> Ints:
        """The month from which the fitted hyperbola runs: the onset or, if the age is estimated, the record's start.

        Were it run from an estimated first month, any error in the age would bend its b.
        """
        is_estimated = np.isnan(self.history.first_month) & ~self.peak_seen & self.has_base
        return np.where(is_estimated, np.maximum(self.onset, first_true(self.base_weights > 0)), self.onset)

    @property
    def left_out(self) -> Bools:
        """The months with production that count for little or nothing: start-up, throttled and flush months."""
        since_refrac = self.history.months > self.refracs[:, :1]
        weights = np.where(since_refrac, self.weights, self.base_weights)
        return (self.history.gas_mcf > 0) & (weights <= 0.1 * self.weights.max(axis=1, keepdims=True))

    @property
    def vintage(self) -> Ints:
        """The year of first gas, counted like the history's origin."""
        return (self.history.origin + self.first_month) // 12


def prepare(history: History, find_refracs: bool) -> Records:
    """Read the history of wells that have all made some gas."""
    start = in_batches(lambda rows: flow_starts(history[rows]), len(history))
    export = read_export(history, start)
    records = in_batches(lambda rows: _prepare(history[rows], start[rows], export, find_refracs), len(history))
    return replace(records, history=history, best_mcf=np.minimum(records.best_mcf, most_made_mcf(history)))


def _prepare(history: History, start: Ints, export: Export, find_refracs: bool) -> Records:
    months, weights = history.months, month_weights(history, start)
    firsts = first_months(history, weights, start, export)
    first = firsts.likely
    unlisted = unlisted_rises(history, weights * find_refracs, first)
    listed = np.where(history.refracs > first[:, None], history.refracs, np.nan)
    refracs = np.sort(np.column_stack([listed, unlisted]), axis=1)
    untouched = ~(months >= refracs[:, :1])
    before = ((weights > 0) & untouched).sum(axis=1)
    hidden = first_true(history.gas_mcf > 0) - first
    peak_seen = (hidden <= PEAK_SEEN_MONTHS) & (before > 0)
    has_base = np.isnan(refracs[:, 0]) | (before >= np.where(peak_seen, 1, LEAST_BASE_MONTHS))
    clean_up = np.interp(months - first[:, None], (0, CLEAN_UP_MONTHS), (CLEAN_UP_WEIGHT, 1))
    base = weights * (untouched | ~has_base[:, None]) * clean_up
    ramp_end, onset = _decline_starts(history.rate_mcf * (base > 0), first, has_base & (hidden <= YOUNG_MONTHS))
    return Records(
        history=history,
        log_rate=safe_log(history.rate_mcf),
        weights=weights,
        base_weights=base * (months >= np.minimum(onset, last_true(base > 0) - 2).clip(ramp_end)[:, None]),
        first_month=first,
        latest_first_month=firsts.latest,
        ramp_end=ramp_end,
        onset=onset,
        refracs=refracs,
        unlisted=unlisted,
        has_base=has_base,
        peak_seen=peak_seen,
        best_mcf=best_full_month_mcf(history, untouched | (before == 0)[:, None]),
    )


def _decline_starts(rate_mcf: Floats, first_month: Ints, is_young: Bools) -> tuple[Ints, Ints]:
    """The months in which the ramp-up ends and the decline begins. With neither in sight, both are the first month."""
    start = first_true(rate_mcf > 0)
    ramp_end = ramp_ends(rate_mcf, start)
    onset = ramp_end.copy()
    onset[is_young] += plateau_months(rate_mcf[is_young], ramp_end[is_young])
    in_sight = is_young & ((onset > start) | (start <= first_month + PEAK_SEEN_MONTHS) | (first_month >= 0))
    return np.where(in_sight, ramp_end, first_month), np.where(in_sight, onset, first_month)
