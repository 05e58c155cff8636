"""Where a well's decline begins, after any ramp-up and plateau, and where a refrac breaks it."""

import numpy as np
from scipy.ndimage import median_filter

from refrac_models.arrays import Floats, Ints
from refrac_models.curves.ages import TYPICAL_SHAPE
from refrac_models.curves.arps import log_shape
from refrac_models.curves.history import History, first_true, last_true, recent_best, row_medians, safe_log, window

TRICKLE_SHARE, FLOWING_SHARE = 0.1, 0.25
"""Months at under the first share of a later peak are a trickle, which ends when the rate reaches the second."""
TRICKLE_MONTHS = (5, 12, 24)
"""The longest trickle: of an old well, of another that opens the export, and of one that appears later."""
RAMP_MONTHS = 8
RAMPED_SHARE = 0.88
"""A ramp-up is over, within so many months, once the rate is this near to its early best."""
LONGEST_PLATEAU_MONTHS = 24
PLATEAU_WINDOW_MONTHS = 36
PLATEAU_EVIDENCE = 6.0
"""A plateau must remove this many times the noise's variance from the misfit: about a 1% test."""
LEAST_DECLINE_PER_MONTH, LEAST_FALL = 0.05, 0.03
"""A plateau ends in a decline of at least the first. A well that has lost less than the second is still on it."""
JUMP, HELD_JUMP, HELD_MONTHS, LOOK_BACK_MONTHS = 1.7, 1.4, 6, 18
"""A rise is so many times the best rate that was held in the months before, and then stays above the lower figure."""
SETTLING_MONTHS, MOST_RISES = 12, 3
LEAST_REFRAC_AGE_MONTHS = 18


def flow_starts(history: History) -> Ints:
    """Each well's first month with gas or, if it began with a trickle, the month in which its real flow began.

    A well that is known to be old may have been refractured, so for it only a short trickle counts.
    """
    seen = first_true(history.gas_mcf > 0)
    gas = window(history.gas_mcf * ~(history.months >= history.refracs[:, :1]), seen, TRICKLE_MONTHS[-1] + RAMP_MONTHS)
    peak = np.minimum(gas[:, 1:], gas[:, :-1]).max(axis=1)
    months = first_true(gas >= FLOWING_SHARE * peak[:, None])
    trickle = row_medians(gas, (gas > 0) & (np.arange(gas.shape[1]) < months[:, None]))
    is_old = np.fmax(history.first_month + 12, history.spud + 36) < seen
    longest = np.select([seen > HELD_MONTHS, ~is_old], TRICKLE_MONTHS[:0:-1], TRICKLE_MONTHS[0])
    return seen + months * ((trickle <= TRICKLE_SHARE * peak) & (months > 1) & (months <= longest))


def ramp_ends(rate_mcf: Floats, start: Ints) -> Ints:
    """The first month near the best of the early ones. A very first month that the second beats was a part month."""
    early = window(rate_mcf, start, RAMP_MONTHS)
    near_best = early >= RAMPED_SHARE * np.sort(early, axis=1)[:, -2:-1]
    near_best[:, 0] &= early[:, 0] >= RAMPED_SHARE * early[:, 1]
    return start + first_true(near_best & (early > 0))


def plateau_months(rate_mcf: Floats, start: Ints) -> Ints:
    """Months from `start` before the decline begins: the best fit of a flat stretch and then a fall, if clearly so."""
    rate = window(rate_mcf, start, PLATEAU_WINDOW_MONTHS)
    months, flat = np.arange(PLATEAU_WINDOW_MONTHS), np.arange(LONGEST_PLATEAU_MONTHS + 1)
    weight = (rate > 0).astype(float)
    filled = np.take_along_axis(safe_log(rate), np.maximum.accumulate(months * (rate > 0), axis=1), axis=1)
    log_rate = median_filter(filled, size=(1, 3), mode="nearest")
    since = np.maximum(months[:, None] - flat, 0)
    errors = np.min([_misfit(log_rate, weight, bend * np.log1p(since / bend)) for bend in (2, 5, 15, 100)], axis=0)
    best = errors.argmin(axis=1)
    count = weight.sum(axis=1)
    noise = (errors.min(axis=1) + 0.03**2) / np.maximum(count - 2, 1)
    is_clear = errors[:, 0] - errors.min(axis=1) > PLATEAU_EVIDENCE * noise
    has_not_fallen = log_rate[:, -1] >= log_rate[:, 0] - LEAST_FALL
    return np.minimum(np.where(has_not_fallen, LONGEST_PLATEAU_MONTHS, best * is_clear), last_true(rate > 0))


def _misfit(log_rate: Floats, weight: Floats, falls: Floats) -> Floats:
    """Least squares of log rate = level - decline * fall, for each column of `falls`."""
    count = np.maximum(weight.sum(axis=1, keepdims=True), 1)
    centred = weight * (log_rate - (weight * log_rate).sum(axis=1, keepdims=True) / count)
    spread = weight @ falls**2 - (weight @ falls) ** 2 / count
    product = -centred @ falls
    decline = np.maximum(product / (spread + 1e-9), LEAST_DECLINE_PER_MONTH)
    return (centred**2).sum(axis=1, keepdims=True) - 2 * decline * product + decline**2 * spread


def unlisted_rises(history: History, weights: Floats, first_month: Ints) -> Floats:
    """The months before lasting jumps in each well's rate that no listed refrac explains, in order, padded with NaN."""
    order = np.argsort(weights == 0, axis=1, kind="stable")
    age = order - first_month[:, None] + 1
    packed = np.take_along_axis(history.rate_mcf * (weights > 0), order, axis=1)
    packed = packed / np.exp(log_shape(*TYPICAL_SHAPE, np.maximum(age, 1) - 0.5)[0])
    before = recent_best(packed, LOOK_BACK_MONTHS)
    jumps = (packed > JUMP * before) & (history.months >= HELD_MONTHS) & (age > LEAST_REFRAC_AGE_MONTHS)
    found = np.full((len(history), MOST_RISES), np.nan)
    for row, place in np.argwhere(jumps).tolist():
        back, last_on = order[row, place], order[row, place - 1]
        known = np.append(history.refracs[row], found[row])
        is_known = ((known >= last_on - SETTLING_MONTHS) & (known <= back + 3)).any()
        after = packed[row, place : place + HELD_MONTHS] / before[row, place]
        if not is_known and _outlasts_flush(after[after > 0], back - last_on - 1):
            found[row, min(np.isfinite(found[row]).sum(), MOST_RISES - 1)] = back - 1
    return found


def _outlasts_flush(ratios: Floats, idle_months: int) -> bool:
    """A flush fades within months, and gives back no more than the shut-in held back."""
    if ratios.size < 3:
        return False
    lasts = np.median(ratios[3:]) > HELD_JUMP if ratios.size > 3 else ratios[2] > JUMP
    return bool(lasts and np.median(ratios[:3]) > JUMP and (ratios - 1).sum() > idle_months)
