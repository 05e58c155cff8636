"""Where a well's decline begins, after any ramp-up and plateau, and where a refrac breaks it."""

import numpy as np
from scipy.ndimage import median_filter

from refrac_models.arrays import Bools, Floats, Ints
from refrac_models.curves.arps import log_shape
from refrac_models.curves.columns import rows_by_label
from refrac_models.curves.history import History, first_true, last_true, recent_best, safe_log, window
from refrac_models.curves.pooling import USUAL_SHAPE

RAMP_MONTHS = 8
RAMPED_SHARE = 0.88
LONGEST_PLATEAU_MONTHS = 24
PLATEAU_WINDOW_MONTHS = 36
PLATEAU_EVIDENCE = 6.0
LEAST_DECLINE_PER_MONTH = 0.05
JUMP, HELD_JUMP = 1.7, 1.4
LEAST_REFRAC_AGE_MONTHS = 18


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
    return np.minimum(best * is_clear, last_true(rate > 0))


def _misfit(log_rate: Floats, weight: Floats, falls: Floats) -> Floats:
    """Least squares of log rate = level - decline * fall, for each column of `falls`."""
    count = np.maximum(weight.sum(axis=1, keepdims=True), 1)
    centred = weight * (log_rate - (weight * log_rate).sum(axis=1, keepdims=True) / count)
    spread = weight @ falls**2 - (weight @ falls) ** 2 / count
    product = -centred @ falls
    decline = np.maximum(product / (spread + 1e-9), LEAST_DECLINE_PER_MONTH)
    return (centred**2).sum(axis=1, keepdims=True) - 2 * decline * product + decline**2 * spread


def extended_plateaus(plateau: Ints, seen_months: Ints, is_young: Bools, group: Ints) -> Ints:
    """Plateaus, where no decline is seen yet, run on as the group's finished ones did from the same length."""
    is_open = is_young & (plateau >= seen_months - 1)
    is_over = is_young & (plateau <= seen_months - 4)
    lengths = np.arange(LONGEST_PLATEAU_MONTHS + 1)
    extended = plateau.copy()
    for rows in rows_by_label(group).values():
        beyond = plateau[rows[is_over[rows]], None] - lengths
        remaining = (np.maximum(beyond, 0).sum(axis=0) + 3 * np.minimum(lengths / 3, 2)) / ((beyond >= 0).sum(0) + 3)
        still = rows[is_open[rows]]
        extended[still] += np.rint(remaining[plateau[still]]).astype(int)
    return extended


def unlisted_refracs(history: History, weights: Floats, first_month: Ints) -> Floats:
    """The month of a lasting jump in each well's rate that no listed refrac explains, or NaN."""
    age = history.months - first_month[:, None] + 1
    level = history.rate_mcf * (weights > 0) / np.exp(log_shape(*USUAL_SHAPE, np.maximum(age, 1) - 0.5)[0])
    order = np.argsort(weights == 0, axis=1, kind="stable")
    packed = np.take_along_axis(level, order, axis=1)
    before = recent_best(packed, 18)
    jumps = (packed > JUMP * before) & (history.months >= 6)
    jumps &= np.take_along_axis(age, order, axis=1) > LEAST_REFRAC_AGE_MONTHS
    found = np.full(len(history), np.nan)
    for row, place in np.argwhere(jumps):
        back, last_on = order[row, place], order[row, place - 1]
        listed = history.refracs[row]
        is_listed = ((listed >= last_on - 12) & (listed <= back + 3)).any()
        after = packed[row, place : place + 6] / before[row, place]
        if np.isnan(found[row]) and not is_listed and _outlasts_flush(after[after > 0], back - last_on - 1):
            found[row] = back - 1
    return found


def _outlasts_flush(ratios: Floats, idle_months: int) -> bool:
    """A flush fades within months, and gives back no more than the shut-in held back."""
    if ratios.size < 3:
        return False
    lasts = np.median(ratios[3:]) > HELD_JUMP if ratios.size > 3 else ratios[2] > JUMP
    return bool(lasts and np.median(ratios[:3]) > JUMP and (ratios - 1).sum() > idle_months)
