"""When a well first made gas, where the export may begin later than the well did."""

import numpy as np

from refrac_models.arrays import Floats, Ints
from refrac_models.curves.arps import log_shape
from refrac_models.curves.history import History, first_true, safe_log, window
from refrac_models.curves.pooling import USUAL_SHAPE

SHAPE_MONTHS = 24
HIDDEN_MONTHS = np.concatenate([np.arange(96), np.arange(96, 720, 4)])
SPUD_LAG_MEDIAN_MONTHS, SPUD_LAG_SIGMA = 12.0, 0.9
MEAN_AGE_MONTHS = 60.0
SLOPE_SPREAD, SLOPE_FLOOR = 0.4, 0.003
RAMP_ODDS = 10.0
EXPORTED_FROM_BIRTH_ODDS = 10.0
IDLE_AT_FIRST_CHANCE = 0.03


def first_months(history: History, weights: Floats) -> Ints:
    """The given first month, else the median of its posterior from the spud date and the steepness of the decline."""
    seen = first_true(history.gas_mcf > 0)
    chance = _prior(history, seen) * _likelihood(history, weights, seen)
    reached = np.cumsum(chance, axis=1)
    hidden = HIDDEN_MONTHS[first_true(reached >= reached[:, -1:] / 2)]
    return np.minimum(np.where(np.isnan(history.first_month), seen - hidden, history.first_month), seen).astype(int)


def _prior(history: History, seen: Ints) -> Floats:
    """The chance of each count of hidden months. A well that appears after the export begins is most likely new."""
    lag = (seen - history.spud)[:, None] - HIDDEN_MONTHS + 1
    after = np.where(lag > 0, lag, 1.0)
    by_spud = (lag > 0) * np.exp(-0.5 * (np.log(after / SPUD_LAG_MEDIAN_MONTHS) / SPUD_LAG_SIGMA) ** 2) / after
    chance = np.where((seen >= history.spud)[:, None], by_spud, np.exp(-HIDDEN_MONTHS / MEAN_AGE_MONTHS))
    chance *= np.gradient(HIDDEN_MONTHS)
    idle_chance = IDLE_AT_FIRST_CHANCE / np.maximum(seen, 1) ** 2
    chance[:, 0] *= np.where(seen > 0, 1 / idle_chance, EXPORTED_FROM_BIRTH_ODDS)
    gas = window(history.gas_mcf, seen, SHAPE_MONTHS)
    ramps_up = (gas[:, 0] < 0.7 * gas[:, 1:3].max(axis=1)) & (gas.argmax(axis=1) <= 3)
    chance[:, 0] *= np.where(ramps_up, RAMP_ODDS, 1.0)
    return chance


def _likelihood(history: History, weights: Floats, seen: Ints) -> Floats:
    """How well the usual slope at each age explains the well's first months. A new well may also be on a plateau."""
    months = np.arange(SHAPE_MONTHS)
    log_rate = safe_log(window(history.rate_mcf, seen, SHAPE_MONTHS))
    weight = window(weights, seen, SHAPE_MONTHS) * (months > 0)
    weight *= ~np.logical_or.accumulate(_steps_up(log_rate, weight), axis=1)
    contrast, slope, variance = _slope(log_rate, weight)
    usual = contrast @ log_shape(*USUAL_SHAPE, months[:, None] + HIDDEN_MONTHS + 0.5)[0]
    likelihood = _density(slope, usual, variance)
    choked = contrast @ log_shape(*USUAL_SHAPE, np.maximum(months[:, None] - np.array([6, 12]), 0) + 0.5)[0]
    likelihood[:, 0] = 0.7 * likelihood[:, 0] + 0.3 * _density(slope, choked, variance).mean(axis=1)
    return likelihood


def _steps_up(log_rate: Floats, weight: Floats) -> Floats:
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
