"""When a well first made gas, where the export may begin later than the well did."""

from dataclasses import dataclass

import numpy as np
from scipy.special import softmax

from refrac_models.arrays import Bools, Floats, Ints
from refrac_models.curves.arps import log_shape
from refrac_models.curves.columns import evenly
from refrac_models.curves.history import History, first_true, month_weights, safe_log, window
from refrac_models.curves.pooling import USUAL_SHAPE

SHAPE_MONTHS = 24
HIDDEN_MONTHS = np.concatenate([np.arange(96), np.arange(96, 720, 4)])
SPUD_LAG_MEDIAN_MONTHS, SPUD_LAG_SIGMA = 12.0, 0.9
MEAN_AGE_MONTHS = 60.0
SLOPE_SPREAD, SLOPE_FLOOR = 0.4, 0.003
RAMP_CHANCES = (0.5, 0.04)
"""The chance that a record opens with a part month or a ramp-up, if the well is new and if it is not."""
BIRTH_ODDS, BIRTH_ODDS_CHANCES = (1.0, 20.0, 1000.0), (0.5, 0.1, 0.4)
"""Factors on the odds that a well in the export's first month was new then: the export cuts lives short, or not."""
IDLE_AT_FIRST_CHANCE = 0.03
CHOKED_CHANCE, CHOKED_MONTHS, CHOKED_SAG = 0.4, (4, 8, 14), 0.012
SAMPLE_WELLS, LEAST_NEW_WELLS = 600, 5
PEAK_SIGMA, FREAK_PEAK_CHANCE = 0.35, 0.002
LEAST_REFRAC_AGE_MONTHS = 6


@dataclass(frozen=True)
class Export:
    """What all the wells say of each one's age: a factor from `BIRTH_ODDS`, and a best month that few wells beat."""

    birth_odds: float
    high_peak_mcf: float


def read_export(history: History) -> Export:
    """Only wells that came on line during the export show how high a peak can be."""
    best = history.gas_mcf.max(axis=1)
    new = best[first_true(history.gas_mcf > 0) > 2]
    high = max(np.quantile(new, 0.9), np.quantile(best, 0.95)) if new.size >= LEAST_NEW_WELLS else np.inf
    return Export(_birth_odds(history), float(high))


def _birth_odds(history: History) -> float:
    """Which of `BIRTH_ODDS` the wells that open the export bear out, taken together."""
    history = history[evenly(np.flatnonzero((history.gas_mcf[:, 0] > 0) & np.isnan(history.first_month)), SAMPLE_WELLS)]
    seen = np.zeros(len(history), int)
    likelihood = _likelihood(history, month_weights(history), seen)
    priors = [_prior(history, seen, odds) for odds in BIRTH_ODDS]
    scores = [np.log((prior * likelihood).sum(axis=1) / prior.sum(axis=1)).sum() for prior in priors]
    return float(np.exp(softmax(scores + np.log(BIRTH_ODDS_CHANCES)) @ np.log(BIRTH_ODDS)))


def first_months(history: History, weights: Floats, export: Export) -> Ints:
    """The given first month, else the median of its posterior from the spud date and the steepness of the decline."""
    seen = first_true(history.gas_mcf > 0)
    chance = _prior(history, seen, export.birth_odds) * _likelihood(history, weights, seen)
    reached = np.cumsum(chance * _peak_chance(history, seen, export.high_peak_mcf), axis=1)
    hidden = HIDDEN_MONTHS[first_true(reached >= reached[:, -1:] / 2)]
    return np.minimum(np.where(np.isnan(history.first_month), seen - hidden, history.first_month), seen).astype(int)


def _prior(history: History, seen: Ints, odds: float) -> Floats:
    """The chance of each count of hidden months. A well that appears after the export begins is most likely new."""
    lag = (seen - history.spud)[:, None] - HIDDEN_MONTHS + 1
    after = np.where(lag > 0, lag, 1.0)
    by_spud = (lag > 0) * np.exp(-0.5 * (np.log(after / SPUD_LAG_MEDIAN_MONTHS) / SPUD_LAG_SIGMA) ** 2) / after
    chance = np.where((seen >= history.spud)[:, None], by_spud, np.exp(-HIDDEN_MONTHS / MEAN_AGE_MONTHS))
    chance *= np.gradient(HIDDEN_MONTHS)
    chance[:, 0] *= np.where(seen > 0, np.maximum(seen**2 / IDLE_AT_FIRST_CHANCE, odds), odds)
    refracs = np.where(history.refracs[:, :1] < seen[:, None], history.refracs[:, :1], np.nan)
    return chance * np.where(seen[:, None] - HIDDEN_MONTHS > refracs - LEAST_REFRAC_AGE_MONTHS, 1e-12, 1)


def _likelihood(history: History, weights: Floats, seen: Ints) -> Floats:
    """How well the usual slope at each age explains the well's first months. A new well may also be on a plateau."""
    months = np.arange(SHAPE_MONTHS)
    log_rate = safe_log(window(history.rate_mcf, seen, SHAPE_MONTHS))
    weight = window(weights * ~(history.months >= _next_refrac(history, seen)), seen, SHAPE_MONTHS) * (months > 0)
    weight *= ~np.logical_or.accumulate(_steps_up(log_rate, weight), axis=1)
    contrast, slope, variance = _slope(log_rate, weight)
    likelihood = _density(slope, contrast @ log_shape(*USUAL_SHAPE, months[:, None] + HIDDEN_MONTHS + 0.5)[0], variance)
    held = np.minimum(months[:, None], CHOKED_MONTHS)
    choked = np.dot(contrast, log_shape(*USUAL_SHAPE, months[:, None] - held + 0.5)[0] - CHOKED_SAG * held)
    still_choked = np.interp(HIDDEN_MONTHS, (0, max(CHOKED_MONTHS)), (CHOKED_CHANCE, 0))
    likelihood += still_choked * (_density(slope, choked, variance).mean(axis=1, keepdims=True) - likelihood)
    ramps = np.where(HIDDEN_MONTHS == 0, *RAMP_CHANCES)
    return likelihood * np.where(_ramps_up(history, seen)[:, None], ramps, 1 - ramps)


def _peak_chance(history: History, seen: Ints, high_peak_mcf: float) -> Floats:
    """A well that makes as much as new wells do is young, however flat: were it old, its peak would be a freak."""
    peak = window(history.gas_mcf, seen, 3).max(axis=1, keepdims=True) / np.exp(
        log_shape(*USUAL_SHAPE, HIDDEN_MONTHS + 0.5)[0]
    )
    excess = np.log(np.maximum(peak / high_peak_mcf, 1)) * ~(history.refracs[:, :1] <= seen[:, None])
    return np.exp(-0.5 * (excess / PEAK_SIGMA) ** 2) + FREAK_PEAK_CHANCE


def _next_refrac(history: History, seen: Ints) -> Floats:
    return np.where(history.refracs > seen[:, None], history.refracs, np.inf).min(axis=1, keepdims=True)


def _ramps_up(history: History, seen: Ints) -> Bools:
    gas = window(history.gas_mcf, seen, SHAPE_MONTHS)
    return (gas[:, 0] < 0.75 * gas[:, 1:3].max(axis=1)) & (gas[:, :6].max(axis=1) >= 0.85 * gas.max(axis=1))


def _steps_up(log_rate: Floats, weight: Floats) -> Bools:
    """Months, after any ramp-up, that double all that came in the half year before: a new regime."""
    rate = np.exp(log_rate) * (weight > 0)
    before = np.stack([np.roll(rate, lag, axis=1) for lag in range(1, 7)]).max(axis=0)
    return (rate > 2 * before) & (before > 0) & (np.arange(SHAPE_MONTHS) >= 6)


def _slope(log_rate: Floats, weight: Floats) -> tuple[Floats, Floats, Floats]:
    """The weights that give a straight line's slope, that slope, and its variance (tripled: errors run in streaks)."""
    total = weight.sum(axis=1, keepdims=True) + 1e-9
    time = np.arange(SHAPE_MONTHS) - (weight @ np.arange(SHAPE_MONTHS))[:, None] / total
    spread = (weight * time**2).sum(axis=1, keepdims=True) + 1e-6
    centred = log_rate - (weight * log_rate).sum(axis=1, keepdims=True) / total
    contrast = weight * time / spread
    slope = (contrast * centred).sum(axis=1, keepdims=True)
    noise = ((weight * (centred - slope * time) ** 2).sum(axis=1, keepdims=True) + 0.1**2) / total
    return contrast, slope, 3 * noise / spread


def _density(slope: Floats, usual: Floats, variance: Floats) -> Floats:
    """Student's t with 7 degrees of freedom, up to a constant."""
    total = variance + (SLOPE_SPREAD * usual) ** 2 + SLOPE_FLOOR**2
    return (1 + (slope - usual) ** 2 / (7 * total)) ** -4 / np.sqrt(total)
