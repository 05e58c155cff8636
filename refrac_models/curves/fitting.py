"""From records to a curve for each well."""

from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np

from refrac_models.arrays import Bools, Floats, Ints
from refrac_models.curves import refracs
from refrac_models.curves.ages import TYPICAL_SHAPE
from refrac_models.curves.arps import Declines, log_shape
from refrac_models.curves.columns import Columns, in_batches
from refrac_models.curves.history import at, at_middle_of_quarters, first_true, last_true, row_medians
from refrac_models.curves.peaks import Peaks, estimated_peaks
from refrac_models.curves.pooling import SHAPE_BOUNDS, generic_prior, pooled_prior
from refrac_models.curves.records import Records
from refrac_models.curves.smoothing import Method, Normal, Smoothed, smooth
from refrac_models.curves.uncertainty import Uncertainty
from refrac_models.curves.uptime import expected_uptime
from refrac_models.parameters import Response

DRIFT, EARLY_DRIFT, EARLY_MONTHS = 0.25, 30.0, 24.0
"""The level's monthly step over the noise. Its variance is `EARLY_DRIFT` times greater at first, fading over so many
months: chokes, tubing and pumps shape a well's early rates, and a b that is fitted to them is far too low."""
PLATEAU_AGEING = 0.5
"""A month on a plateau ages a well's decline by half a month, since material-balance time in linear flow is twice the
time on decline."""
POOLING_ROUNDS, POOLING_STEPS, FITTING_STEPS = 2, 3, 5
"""Rounds of fitting the wells and then their means, and Gauss-Newton steps. More change no holdout."""
LONE_SPREAD = 4.0
"""How much wider the prior is when each well is fitted alone."""
POWER_RANGE, USUAL_POWER = (0.05, 3.0), 0.7
START_UP_MONTHS = 6
"""A well's downtime in its first months, for clean-outs and tubing, does not recur."""
IDLE_COUNTED_MONTHS = 3
"""A well that stays shut in for longer says nothing more of the uptime of wells that produce."""


@dataclass(frozen=True, kw_only=True)
class Options:
    """The user's choices. `response` is the assumed one."""

    model: Literal["pooled", "arps", "power_law"] = "pooled"
    terminal_decline_per_year: float = 0.06
    find_refracs: bool = True
    response: Response = field(default_factory=Response)
    downtime_months: int = 1


@dataclass(frozen=True, kw_only=True)
class Fits(Columns):
    """Each well's forecast. `path_mcf` is its fitted capacity over the history.

    `own_share` is how much of what is known of its decline came from the well itself and not from its peers.
    """

    curves: Declines
    uncertainty: Uncertainty
    path_mcf: Floats
    peaks: Peaks
    error: Floats
    own_share: Floats
    at_bound: Bools


def usual_declines(records: Records, options: Options) -> Normal:
    """The mean log Di and log b of each well's peers, and what is unknown of that mean."""
    prior = _generic_declines(records)
    if options.model != "pooled":
        return replace(prior, covariance=prior.covariance * LONE_SPREAD**2)
    usual = prior
    for _ in range(POOLING_ROUNDS):
        tried = replace(prior, mean=usual.mean)
        fitted = _fit_arps(records, tried, POOLING_STEPS).parameters
        usual = pooled_prior(prior, tried, fitted, records.history.group, records.vintage)
    return usual


def fit_wells(records: Records, usual: Normal, options: Options) -> Fits:
    """Fit the base declines, then k, the months since any refrac, and the uptime."""
    covariance = usual.covariance + _generic_declines(records).covariance
    prior = replace(usual, covariance=covariance * np.where(records.has_base, 1, 1e-4)[:, None, None])
    fitted = _fit_arps(records, prior, FITTING_STEPS)
    path = np.exp(fitted.log_rate)
    peaks = _peaks(records, path)
    if options.model == "power_law":
        curves = _power_laws(records)
        path, at_bound = curves.base_mcf(1 - records.first_month, path.shape[1]), np.isin(curves.power, POWER_RANGE)
    else:
        curves = _arps_curves(records, fitted, options)
        at_bound = np.asarray(np.isclose(fitted.parameters.mean[:, None], np.array(SHAPE_BOUNDS)).any(axis=(1, 2)))
    uncertainty, own_share = _uncertainty(records, prior, fitted)
    curves, path, uncertainty = _after_refracs(records, curves, path, uncertainty, peaks.k_mcf, options)
    uptime = _uptime(records, path)
    return Fits(
        curves=replace(curves, uptime=uptime),
        uncertainty=uncertainty.with_downtime(uptime),
        path_mcf=path,
        peaks=peaks,
        error=row_medians(np.abs(path / np.exp(records.log_rate) - 1), records.weights > 0),
        own_share=own_share,
        at_bound=at_bound,
    )


def _generic_declines(records: Records) -> Normal:
    aged = PLATEAU_AGEING * (records.onset - records.ramp_end) + records.curve_start - records.onset
    return generic_prior(aged / 12)


def _fit_arps(records: Records, prior: Normal, steps: int) -> Smoothed:
    def fit(rows: slice) -> Smoothed:
        own = records[rows]
        months = np.maximum(own.history.months - own.curve_start[:, None], 0) + 0.5
        age = np.maximum(own.history.months - own.first_month[:, None], 0)
        drift = DRIFT * np.sqrt(1 + EARLY_DRIFT * np.exp(-age / EARLY_MONTHS))
        method = Method(drift=drift, bounds=SHAPE_BOUNDS, steps=steps)
        weights = at_middle_of_quarters(own.history, own.base_weights)
        return smooth(own.log_rate, weights, lambda di, b: log_shape(di, b, months), prior[rows], method)

    return in_batches(fit, len(records))


def _peaks(records: Records, path_mcf: Floats) -> Peaks:
    """A well with no months before its refrac is taken to have made half of its later rate then."""
    first = first_true(records.base_weights > 0)
    run_back = np.exp(-_log_fall(np.array([TYPICAL_SHAPE]), records.onset, records.onset, first)[0])
    rate = at(path_mcf, first) * np.where(records.has_base, 1, 0.5)
    return estimated_peaks(records.best_mcf, rate, run_back, records.peak_seen, records.history.group, records.vintage)


def _arps_curves(records: Records, fitted: Smoothed, options: Options) -> Declines:
    """The fitted hyperbolas, each scaled to pass through its well's latest level."""
    di, b = np.exp(fitted.parameters.mean.T)
    terminal = -np.log1p(-options.terminal_decline_per_year)
    flat, last = records.curve_start - records.first_month, last_true(records.base_weights > 0)
    curves = Declines.of(np.ones_like(di), di_nominal=di, b=b, terminal_nominal=terminal, flat_months=flat)
    shape = np.maximum(curves.base_mcf(last - records.first_month + 1, 1)[:, 0], 1e-200)
    return replace(curves, qi_mcf=np.exp(at(fitted.log_rate, last)) / shape)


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


def _uncertainty(records: Records, prior: Normal, fitted: Smoothed) -> tuple[Uncertainty, Floats]:
    """That of the base curve, and the share of the prior's variance of next year's decline that the well removed."""
    last = last_true(records.base_weights > 0)
    start = np.maximum(last, records.curve_start)
    fall, *slopes = _log_fall(fitted.parameters.mean, records.curve_start, start, start + 12)
    after, before = (np.einsum("iw,wij,jw->w", slopes, each.covariance, slopes) for each in (fitted.parameters, prior))
    months = records.base_weights.sum(axis=1)
    uncertainty = Uncertainty.of_fit(last - records.first_month + 1, fitted.noise, months, np.sqrt(after) / -fall)
    return uncertainty, np.clip(1 - after / before, 0, 1)


def _after_refracs(
    records: Records, curves: Declines, path_mcf: Floats, uncertainty: Uncertainty, k_mcf: Floats, options: Options
) -> tuple[Declines, Floats, Uncertainty]:
    """Replace the forecast of each refractured well by one from what it has made since."""
    if np.isnan(records.refracs).all():
        return curves, path_mcf, uncertainty
    terminal = options.response.terminal_decline_per_year
    jobs = refracs.past_jobs(records, k_mcf, options.response, options.downtime_months)
    fitted = refracs.fit_jobs(records, curves, jobs, terminal)
    job, month = np.nonzero(jobs.months)
    path_mcf[jobs.well[job], month] = np.exp(fitted.log_rate[job, month])
    latest, since = jobs[jobs.is_latest], fitted[jobs.is_latest]
    wells, weights = latest.well, records.weights[latest.well]
    last_age = np.maximum(last_true(weights > 0), latest.back) - records.first_month[wells] + 1
    now = Uncertainty.after_refrac(last_age, since.noise, (weights * latest.months).sum(axis=1))
    curves = curves.with_rows(wells, refracs.with_uplift(curves, latest, since, records.first_month, terminal))
    return curves, path_mcf, uncertainty.with_rows(wells, now)


def _uptime(records: Records, path_mcf: Floats) -> Floats:
    """Counted from the end of start-up to a while after the last gas, leaving out the months around a refrac."""
    history, months = records.history, records.history.months
    start = np.maximum(first_true(records.base_weights > 0), first_true(history.gas_mcf > 0) + 1)
    counted = months >= np.maximum(start, records.first_month + START_UP_MONTHS)[:, None]
    counted &= months <= last_true(history.gas_mcf > 0)[:, None] + IDLE_COUNTED_MONTHS
    well, place = np.nonzero(~np.isnan(records.refracs))
    np.logical_and.at(counted, well, np.abs(months - records.refracs[well, place, None] - 1) > 2)
    return expected_uptime(history, path_mcf, counted, history.group)
