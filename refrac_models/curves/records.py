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
from refrac_models.curves.regimes import extended_plateaus, plateau_months, ramp_ends, unlisted_refracs
from refrac_models.curves.swings import shared_swings

PEAK_SEEN_MONTHS = 1
YOUNG_MONTHS = 6
LEAST_BASE_MONTHS = 4
CLEAN_UP_WEIGHT = 0.05
LEVEL_FALL_PER_MONTH = 0.0005


@dataclass(frozen=True, kw_only=True)
class Records(Columns):
    """Months are column numbers of the history.

    `log_rate` is free of the swings that the field shares. `base_weights` pick the months that show the base decline,
    from `onset` to the first refrac. A well with too few of those lacks `has_base`, and all its months stand in.
    `refracs` include the `unlisted` one.
    """

    history: History
    log_rate: Floats
    weights: Floats
    base_weights: Floats
    first_month: Ints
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
    export = read_export(history)
    records = in_batches(lambda rows: _prepare(history[rows], export, find_refracs), len(history))
    seen_months = last_true(records.base_weights > 0) - records.ramp_end + 1
    is_young = records.peak_seen & np.isnan(records.refracs).all(axis=1)
    plateau = extended_plateaus(records.onset - records.ramp_end, seen_months, is_young, history.group)
    log_rate = records.log_rate - shared_swings(records.log_rate, records.base_weights, records.onset)
    best = np.minimum(records.best_mcf, most_made_mcf(history))
    return replace(records, history=history, log_rate=log_rate, best_mcf=best, onset=records.ramp_end + plateau)


def _prepare(history: History, export: Export, find_refracs: bool) -> Records:
    months, weights = history.months, month_weights(history)
    first = first_months(history, weights, export)
    unlisted = unlisted_refracs(history, weights, first) if find_refracs else np.full(len(history), np.nan)
    listed = np.where(history.refracs > first[:, None], history.refracs, np.nan)
    refracs = np.sort(np.column_stack([listed, unlisted]), axis=1)
    untouched = ~(months >= refracs[:, :1])
    before = ((weights > 0) & untouched).sum(axis=1)
    hidden = first_true(history.gas_mcf > 0) - first
    peak_seen = (hidden <= PEAK_SEEN_MONTHS) & (before > 0)
    has_base = np.isnan(refracs[:, 0]) | (before >= np.where(peak_seen, 1, LEAST_BASE_MONTHS))
    base = weights * (untouched | ~has_base[:, None]) * np.interp(months - first[:, None], (0, 3), (CLEAN_UP_WEIGHT, 1))
    ramp_end, onset = _decline_starts(history.rate_mcf * (base > 0), first, has_base & (hidden <= YOUNG_MONTHS))
    return Records(
        history=history,
        log_rate=safe_log(history.rate_mcf),
        weights=weights,
        base_weights=base * (months >= np.minimum(onset, last_true(base > 0) - 2).clip(ramp_end)[:, None]),
        first_month=first,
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
    onset = ramp_end + plateau_months(rate_mcf, ramp_end)
    in_sight = is_young & ((onset > start) | (start <= first_month + PEAK_SEEN_MONTHS))
    return np.where(in_sight, ramp_end, first_month), np.where(in_sight, onset, first_month)
