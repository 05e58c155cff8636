"""When a well first made gas, where the export may begin later than the well did.

The months hidden before a well's record have a prior from its spud date and its place in the export, and a likelihood
from the steepness of its decline. The project's own wells teach how a well's rate bears on its age.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import softmax

from refrac_models.arrays import Bools, Floats, Ints
from refrac_models.curves.arps import log_shape
from refrac_models.curves.columns import Columns, evenly
from refrac_models.curves.history import History, first_true, month_weights, safe_log, window

TYPICAL_SHAPE = (float(np.log(1.6)), 0.0)
"""log Di and log b of a harmonic decline that loses 62% in its first year, as Bakken and Marcellus wells about do."""
SHAPE_MONTHS = 24
HIDDEN_MONTHS = np.concatenate([np.arange(48), np.arange(48, 120, 2), np.arange(120, 720, 8)])
_LOG_FALL = log_shape(*TYPICAL_SHAPE, HIDDEN_MONTHS + 0.5)[0]
SPUD_LAG_MEDIAN_MONTHS, SPUD_LAG_SIGMA = 12.0, 0.9
"""A year from spud to first gas, and four years or more for one well in 16. A judgement: some wait long for a crew."""
MEAN_AGE_MONTHS = 60.0
SLOPE_SPREAD, SLOPE_FLOOR = 0.4, 0.003
"""How far wells of one age differ in their monthly decline: by this share of it, and at least by the floor."""
RAMP_CHANCES = (0.5, 0.04)
"""The chance that a record opens with a part month or a ramp-up: if the well starts or restarts then, and if not."""
BIRTH_ODDS, BIRTH_ODDS_CHANCES = (1.0, 20.0, 1000.0), (0.5, 0.1, 0.4)
"""Factors on the odds that a well in the export's first month was new then: the export cuts lives short, or not."""
RATE_EFFECTS = (0.0, 0.75, 1.5, 3.0)
"""The strengths that are tried of the rule that the wells with the higher rates are the younger ones."""
IDLE_AT_FIRST_CHANCE = 0.03
"""That an old well is shut in for the export's first month. For its first n months it is this over n squared."""
CHOKED_CHANCE, CHOKED_MONTHS, CHOKED_SAG = 0.4, (4, 8, 14), 0.012
"""A new well may be held on a nearly level plateau for about so long, and must not pass for an old one."""
SAMPLE_WELLS, LEAST_NEW_WELLS = 600, 5
PEAK_SIGMA, FREAK_PEAK_CHANCE = 0.35, 0.002
LEAST_REFRAC_AGE_MONTHS = 6


@dataclass(frozen=True, kw_only=True)
class Export:
    """What all the wells say of each one's age: values within `BIRTH_ODDS` and `RATE_EFFECTS`, and two rates.

    Few wells beat `high_peak_mcf` in their best month. `middle_mcf` is the median of those that open the export.
    """

    birth_odds: float
    rate_effect: float
    middle_mcf: float
    high_peak_mcf: float


@dataclass(frozen=True, kw_only=True)
class FirstMonths(Columns):
    """Each well's `likely` first month, and the `latest` that is plausible: one time in ten it would be later."""

    likely: Ints
    latest: Ints


def read_export(history: History, start: Ints) -> Export:
    """Only wells that came on line during the export show how high a peak can be."""
    best = history.gas_mcf.max(axis=1)
    new = best[start > 2]
    high = max(np.quantile(new, 0.9), np.quantile(best, 0.95)) if new.size >= LEAST_NEW_WELLS else np.inf
    history = history[evenly(np.flatnonzero((start == 0) & np.isnan(history.first_month)), SAMPLE_WELLS)]
    start = np.zeros(len(history), int)
    middle = float(np.median(_opening_mcf(history, start))) if len(history) else 1.0
    likelihood = _likelihood(history, month_weights(history, start), start)
    priors = [_prior(history, start, odds) for odds in BIRTH_ODDS]
    tilts = [_by_rate(history, start, effect, middle) for effect in RATE_EFFECTS]
    scores = [[_log_evidence(prior * tilt, likelihood) for tilt in tilts] for prior in priors]
    chances = softmax(scores + np.log(BIRTH_ODDS_CHANCES)[:, None] - RATE_EFFECTS)
    return Export(
        birth_odds=float(np.exp(chances.sum(axis=1) @ np.log(BIRTH_ODDS))),
        rate_effect=float(chances.sum(axis=0) @ RATE_EFFECTS),
        middle_mcf=middle,
        high_peak_mcf=float(high),
    )


def first_months(history: History, weights: Floats, start: Ints, export: Export) -> FirstMonths:
    """The given first month, else quantiles of its posterior. `start` is each well's first month of real flow."""
    chance = _prior(history, start, export.birth_odds) * _likelihood(history, weights, start)
    chance *= _by_rate(history, start, export.rate_effect, export.middle_mcf)
    reached = np.cumsum(chance * _peak_chance(history, start, export.high_peak_mcf), axis=1)

    def quantile(share: float) -> Ints:
        first = start - HIDDEN_MONTHS[first_true(reached >= reached[:, -1:] * share)]
        first = np.where(np.isnan(history.first_month), first, history.first_month)
        return np.minimum(first, first_true(history.gas_mcf > 0)).astype(int)

    return FirstMonths(likely=quantile(0.5), latest=quantile(0.1))


def _log_evidence(prior: Floats, likelihood: Floats) -> float:
    return float(np.log((prior * likelihood).sum(axis=1) / prior.sum(axis=1)).sum())


def _prior(history: History, start: Ints, odds: float) -> Floats:
    """The chance of each count of hidden months. A well that appears after the export begins is most likely new."""
    chance = np.tile(np.exp(-HIDDEN_MONTHS / MEAN_AGE_MONTHS), (len(history), 1))
    spudded = start >= history.spud
    lag = (start - history.spud)[spudded, None] - HIDDEN_MONTHS + 1
    after = np.maximum(lag, 1.0)
    chance[spudded] = (lag > 0) * np.exp(-0.5 * (np.log(after / SPUD_LAG_MEDIAN_MONTHS) / SPUD_LAG_SIGMA) ** 2) / after
    chance *= np.gradient(HIDDEN_MONTHS)
    chance[:, 0] *= np.maximum(start**2 / IDLE_AT_FIRST_CHANCE, odds)
    refracs = np.where(history.refracs[:, :1] < start[:, None], history.refracs[:, :1], np.nan)
    return chance * np.where(start[:, None] - HIDDEN_MONTHS > refracs - LEAST_REFRAC_AGE_MONTHS, 1e-12, 1)


def _opening_mcf(history: History, start: Ints) -> Floats:
    """The best of the first months on record: four, so as to reach into a second quarterly report."""
    return window(history.gas_mcf, start, 4).max(axis=1)


def _by_rate(history: History, start: Ints, effect: float, middle_mcf: float) -> Floats:
    """A factor on the prior that favours few hidden months where the rate is above the middle, and many below it."""
    lead = np.log(_opening_mcf(history, start) / middle_mcf).clip(-0.5, 2.5) * (start == 0)
    return np.exp(effect * lead[:, None] * _LOG_FALL.clip(min=-3))


def _likelihood(history: History, weights: Floats, start: Ints) -> Floats:
    """How well the usual slope at each age explains the well's first months. A new well may also be on a plateau."""
    months = np.arange(SHAPE_MONTHS)
    log_rate = safe_log(window(history.rate_mcf, start, SHAPE_MONTHS))
    weight = window(weights * ~(history.months >= _next_refrac(history, start)), start, SHAPE_MONTHS) * (months > 0)
    weight *= ~np.logical_or.accumulate(_steps_up(log_rate, weight), axis=1)
    contrast, slope, variance = _slope(log_rate, weight)
    usual = contrast @ log_shape(*TYPICAL_SHAPE, months[:, None] + HIDDEN_MONTHS + 0.5)[0]
    likelihood = _density(slope, usual, variance)
    held = np.minimum(months[:, None], CHOKED_MONTHS)
    choked = contrast @ (log_shape(*TYPICAL_SHAPE, months[:, None] - held + 0.5)[0] - CHOKED_SAG * held)
    still_choked = np.interp(HIDDEN_MONTHS, (0, max(CHOKED_MONTHS)), (CHOKED_CHANCE, 0))
    likelihood += still_choked * (_density(slope, choked, variance).mean(axis=1, keepdims=True) - likelihood)
    ramps = np.where((HIDDEN_MONTHS == 0) | (start > 0)[:, None], *RAMP_CHANCES)
    return likelihood * np.where(_ramps_up(history, start)[:, None], ramps, 1 - ramps)


def _peak_chance(history: History, start: Ints, high_peak_mcf: float) -> Floats:
    """A well that makes as much as new wells do is young, however flat: were it old, its peak would be a freak."""
    excess = np.maximum(np.log(_opening_mcf(history, start))[:, None] - _LOG_FALL - np.log(high_peak_mcf), 0)
    excess *= ~(history.refracs[:, :1] <= start[:, None])
    return np.exp(-0.5 * (excess / PEAK_SIGMA) ** 2) + FREAK_PEAK_CHANCE


def _next_refrac(history: History, start: Ints) -> Floats:
    return np.where(history.refracs > start[:, None], history.refracs, np.inf).min(axis=1, keepdims=True)


def _ramps_up(history: History, start: Ints) -> Bools:
    gas = window(history.gas_mcf, start, SHAPE_MONTHS)
    return (gas[:, 0] < 0.75 * gas[:, 1:4].max(axis=1)) & (gas[:, :6].max(axis=1) >= 0.85 * gas.max(axis=1))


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
    inverse = 1 / (1 + (slope - usual) ** 2 / (7 * total))
    return np.square(inverse * inverse) / np.sqrt(total)
