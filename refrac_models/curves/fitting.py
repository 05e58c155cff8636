"""From records to a curve for each well."""

from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np

from refrac_models.arrays import Bools, Floats, Ints
from refrac_models.curves import refracs, young
from refrac_models.curves.arps import Declines, log_shape
from refrac_models.curves.columns import Columns, in_batches
from refrac_models.curves.doubt import Doubt
from refrac_models.curves.history import at, first_true, last_true, row_medians
from refrac_models.curves.peaks import Peaks, estimated_peaks
from refrac_models.curves.pooling import SHAPE_BOUNDS, WELL_COVARIANCE, generic_prior, pooled_prior
from refrac_models.curves.records import Records
from refrac_models.curves.smoothing import Belief, Method, Smoothed, smooth
from refrac_models.curves.uptime import expected_uptime
from refrac_models.parameters import Response

LONE_SPREAD = 4.0
POWER_RANGE = (0.05, 3.0)
USUAL_POWER = 0.7
AGE_KNOTS_MONTHS = (4.0, 12.0, 36.0, 108.0)
SURPRISE_PER_MONTH = 0.015
LEAST_FALL_SIGMA, EARLY_FALL_SIGMA, CHOKED_FALL_SIGMA = 0.1, 0.15, 0.3
IDLE_COUNTED_MONTHS = 6
HELD_MONTHS = 9


@dataclass(frozen=True, kw_only=True)
class Options:
    """The user's choices. `response` is the assumed one."""

    model: Literal["pooled", "arps", "power_law"] = "pooled"
    terminal_decline_per_year: float = 0.06
    find_refracs: bool = True
    response: Response = field(default_factory=Response)
    downtime_months: int = 1


@dataclass(frozen=True, kw_only=True)
class Tuning:
    """What held-out months teach. These defaults serve a project too small to teach anything.

    `drift` is the level's monthly step over the noise. `spread` scales how far wells may differ from their peers.
    `outlier_sigmas` is where a dip begins to lose weight, and `release` how surely a choked well's decline steepens.
    `tilts` are the logs of factors on the decline of wells aged `AGE_KNOTS_MONTHS`. `band` is P90, P50 and P10 of the
    outcome, in standard deviations from the expected gas.
    """

    drift: float = 0.35
    spread: float = 1.0
    outlier_sigmas: float = 1.0
    release: float = 0.8
    tilts: tuple[float, ...] = (0.0, 0.0, 0.0, 0.0)
    band: tuple[float, ...] = (-1.3, 0.05, 1.15)


@dataclass(frozen=True, kw_only=True)
class Fits(Columns):
    """Each well's forecast. `path_mcf` is its fitted capacity over the history.

    `own_share` is how much of what is known of its decline came from the well itself and not from its peers.
    """

    curves: Declines
    doubt: Doubt
    lessons: refracs.Lessons
    path_mcf: Floats
    peaks: Peaks
    error: Floats
    own_share: Floats
    at_bound: Bools


def usual_declines(records: Records, options: Options) -> Belief:
    """The mean of each well's peers, and what is unknown of that mean."""
    prior = generic_prior(len(records))
    prior.mean[:, 1] = np.log(young.usual_b(records.onset - records.ramp_end))
    if options.model != "pooled":
        return replace(prior, covariance=prior.covariance * LONE_SPREAD**2)
    fitted = _fit_arps(records, prior, Tuning()).belief
    return pooled_prior(prior, fitted, records.history.group, records.vintage)


def fit_wells(records: Records, usual: Belief, options: Options, tuning: Tuning) -> Fits:
    """Fit the base declines, then k, the months since any refrac, and the uptime."""
    prior = replace(usual, covariance=usual.covariance + WELL_COVARIANCE * tuning.spread**2)
    prior = replace(prior, covariance=prior.covariance * np.where(records.has_base, 1, 1e-4)[:, None, None])
    fitted = _fit_arps(records, prior, tuning)
    first, last = first_true(records.base_weights > 0), last_true(records.base_weights > 0)
    path = np.exp(fitted.log_rate)
    run_back = np.exp(-_log_fall(usual.mean, records.onset, records.onset, first)[0])
    peak_rate = at(path, first) * np.where(records.has_base, 1, 0.5)
    peaks = estimated_peaks(
        records.best_mcf, peak_rate, run_back, records.peak_seen, records.history.group, records.vintage
    )
    curves = _power_laws(records) if options.model == "power_law" else _arps_curves(records, fitted, options)
    if options.model == "power_law":
        path = curves.base_mcf(1 - records.first_month, path.shape[1])
    doubt, own_share = _doubt(records, prior, fitted, last, tuning.drift)
    if options.model == "pooled":
        curves, doubt = _grown_up(records, curves, doubt, tuning.release)
    at_bound = np.isclose(fitted.belief.mean[:, None], np.array(SHAPE_BOUNDS)).any(axis=(1, 2))
    curves, path, doubt, lessons = _after_refracs(records, curves, path, doubt, peaks.k_mcf, options)
    return Fits(
        curves=replace(curves, uptime=_uptime(records, path)),
        doubt=doubt,
        lessons=lessons,
        path_mcf=path,
        peaks=peaks,
        error=row_medians(np.abs(path / np.exp(records.log_rate) - 1), records.weights > 0),
        own_share=own_share,
        at_bound=np.asarray(np.isin(curves.power, POWER_RANGE) if options.model == "power_law" else at_bound),
    )


def tilted(curves: Declines, last_age: Ints, tilts: tuple[float, ...]) -> Declines:
    """Curves that pass through the same rate at `last_age`, with each later decline times a factor set by that age."""
    factor = np.exp(np.interp(np.log(last_age), np.log(AGE_KNOTS_MONTHS), tilts))
    steeper = replace(curves, di_nominal=curves.di_nominal * factor, b=np.minimum(curves.b / factor, 2.0))
    return _through(steeper, last_age, curves.base_mcf(last_age, 1)[:, 0])


def _fit_arps(records: Records, prior: Belief, tuning: Tuning) -> Smoothed:
    def fit(rows: slice) -> Smoothed:
        own = records[rows]
        months = np.maximum(own.history.months - own.onset[:, None], 0) + 0.5
        method = Method(drift=tuning.drift, bounds=SHAPE_BOUNDS, outlier_sigmas=tuning.outlier_sigmas)
        return smooth(own.log_rate, own.base_weights, lambda di, b: log_shape(di, b, months), prior[rows], method)

    return in_batches(fit, len(records))


def _arps_curves(records: Records, fitted: Smoothed, options: Options) -> Declines:
    di, b = np.exp(fitted.belief.mean.T)
    terminal = -np.log1p(-options.terminal_decline_per_year)
    flat = records.onset - records.first_month
    curves = Declines.of(np.ones_like(di), di_nominal=di, b=b, terminal_nominal=terminal, flat_months=flat)
    last = last_true(records.base_weights > 0)
    return _through(
        curves, last - records.first_month + 1, np.exp(np.maximum(at(fitted.log_rate, last), _held(records)))
    )


def _held(records: Records) -> Floats:
    """The log rate that each of the last few months reached. A robust fit can pass under a well that will not fall."""
    used = records.base_weights > 0
    recent = used & (np.cumsum(used[:, ::-1], axis=1)[:, ::-1] <= HELD_MONTHS)
    return np.where(recent.sum(axis=1) == HELD_MONTHS, np.where(recent, records.log_rate, np.inf).min(axis=1), -np.inf)


def _through(curves: Declines, age: Ints, gas_mcf: Floats) -> Declines:
    """The curves, scaled to make `gas_mcf` at `age`."""
    return replace(curves, qi_mcf=curves.qi_mcf * gas_mcf / np.maximum(curves.base_mcf(age, 1)[:, 0], 1e-200))


def _power_laws(records: Records) -> Declines:
    """Least squares of log q = log k - a log n. A touch of the usual exponent settles a well with one month."""
    weights, log_rate = records.base_weights, records.log_rate
    log_age = np.log(np.maximum(records.history.months - records.first_month[:, None] + 1, 1))
    centred = log_age - np.average(log_age, axis=1, weights=weights)[:, None]
    power = (0.01 * USUAL_POWER - (weights * centred * log_rate).sum(axis=1)) / (0.01 + (weights * centred**2).sum(1))
    power = power.clip(*POWER_RANGE)
    return Declines.of(np.exp(np.average(log_rate + power[:, None] * log_age, axis=1, weights=weights)), power=power)


def _log_fall(shape: Floats, onset: Ints, start: Ints, end: Ints) -> Floats:
    """The change of log rate from month `start` to month `end`, and its two derivatives."""
    at_start, at_end = (
        log_shape(shape[:, 0], shape[:, 1], np.maximum(month - onset, 0) + 0.5) for month in (start, end)
    )
    return np.array(at_end) - np.array(at_start)


def _doubt(records: Records, prior: Belief, fitted: Smoothed, last: Ints, drift: float) -> tuple[Doubt, Floats]:
    """The uncertainty of the forecast, and the share of the prior's variance of the decline that the well removed."""
    start = np.maximum(last, records.onset)
    fall, *slopes = _log_fall(fitted.belief.mean, records.onset, start, start + 12)
    after, before = (np.einsum("iw,wij,jw->w", slopes, belief.covariance, slopes) for belief in (fitted.belief, prior))
    doubt = Doubt(
        last_age=last - records.first_month + 1,
        level_variance=fitted.level_variance + fitted.noise**2 / 12,
        drift_variance=(drift * fitted.noise) ** 2 + SURPRISE_PER_MONTH**2,
        fall_sigma=np.sqrt(after / fall**2 + LEAST_FALL_SIGMA**2),
    )
    return doubt, np.clip(1 - after / before, 0, 1)


def _grown_up(records: Records, curves: Declines, doubt: Doubt, release: float) -> tuple[Declines, Doubt]:
    """Correct the forecasts of young wells for their chokes and their changing b."""
    age, untouched = doubt.last_age, np.isnan(records.refracs[:, 0])
    choked = young.choked_chance(curves, age) * records.peak_seen * untouched
    share = np.minimum(choked * release, 1)
    b_doubt = np.maximum(young.b_doubt(age, records.history.group) * untouched, share)
    b = curves.b * (young.usual_b(records.onset - records.ramp_end) / curves.b) ** b_doubt
    sigma = np.sqrt(doubt.fall_sigma**2 + (CHOKED_FALL_SIGMA * choked) ** 2 + (EARLY_FALL_SIGMA * b_doubt) ** 2)
    return young.restarted(curves, age, share, b, b_doubt > 0), replace(doubt, fall_sigma=sigma)


def _after_refracs(
    records: Records, curves: Declines, path_mcf: Floats, doubt: Doubt, k_mcf: Floats, options: Options
) -> tuple[Declines, Floats, Doubt, refracs.Lessons]:
    """Replace the forecast of each refractured well by one from what it has made since."""
    if np.isnan(records.refracs).all():
        return curves, path_mcf, doubt, refracs.Lessons.none(len(records))
    terminal = options.response.terminal_decline_per_year
    jobs = refracs.past_jobs(records, k_mcf, options.response, options.downtime_months)
    fitted = refracs.fit_jobs(records, curves, jobs, terminal)
    job, month = np.nonzero(jobs.months)
    path_mcf[jobs.well[job], month] = np.exp(fitted.log_rate[job, month])
    latest, since = jobs[jobs.is_latest], fitted[jobs.is_latest]
    wells = latest.well
    months_seen = (latest.months & (records.weights[wells] > 0)).sum(axis=1)
    now = Doubt(
        last_age=np.maximum(last_true(records.weights[wells] > 0), latest.back) - records.first_month[wells] + 1,
        level_variance=since.noise**2 / 4 + 0.4**2 / (1 + months_seen) ** 2,
        drift_variance=(Tuning().drift * since.noise) ** 2 + SURPRISE_PER_MONTH**2,
        fall_sigma=np.full(len(wells), 0.3),
    )
    curves = curves.with_rows(wells, refracs.with_uplift(curves, latest, since, records.first_month, terminal))
    return curves, path_mcf, doubt.with_rows(wells, now), refracs.lessons(jobs, fitted, records.history.group)


def _uptime(records: Records, path_mcf: Floats) -> Floats:
    """Counted from the start of the decline to a while after the last gas, leaving out the months around a refrac."""
    history, months = records.history, records.history.months
    start = np.maximum(first_true(records.base_weights > 0), first_true(history.gas_mcf > 0) + 1)
    counted = (months >= start[:, None]) & (months <= last_true(history.gas_mcf > 0)[:, None] + IDLE_COUNTED_MONTHS)
    for began in records.refracs.T:
        counted &= ~(np.abs(months - began[:, None] - 1) <= 2)
    return expected_uptime(history, path_mcf, counted, history.group)
