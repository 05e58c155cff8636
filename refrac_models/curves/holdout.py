"""Test the method on the project's own past: hide its last months, forecast them, and see how far that was off."""

from dataclasses import dataclass

import numpy as np

from refrac_models.arrays import Floats, Ints
from refrac_models.curves.columns import Columns, evenly
from refrac_models.curves.fitting import Fits, Options, fit_wells, usual_declines
from refrac_models.curves.history import History
from refrac_models.curves.records import Records, prepare
from refrac_models.curves.uncertainty import USUAL_BAND, Band

SAMPLE_WELLS = 400
HELD_MONTHS, LEAST_HELD_MONTHS = 12, 3
LEAST_KNOWN_MONTHS, LEAST_PRODUCING_MONTHS = 6, 3
MOST_TRIALS = 3
USUAL_BAND_WELLS, USUAL_BAND_MONTHS = 40.0, 12.0
"""The wells, and the months held out, at which a project's own errors count as much as the usual band."""


@dataclass(frozen=True, kw_only=True)
class Outcomes(Columns):
    """Each well's totals over the held-out months. `sigma` is the standard deviation of the log of the forecast."""

    age_months: Ints
    actual_mcf: Floats
    forecast_mcf: Floats
    sigma: Floats

    @property
    def standard_errors(self) -> Floats:
        """log(actual / forecast), in standard deviations."""
        return np.log(self.actual_mcf / self.forecast_mcf) / self.sigma

    def scores(self, band: Band) -> dict[str, float]:
        """The errors of the totals, and the share of them that lie within `band`."""
        misses, total, errors = self.forecast_mcf - self.actual_mcf, self.actual_mcf.sum(), self.standard_errors
        bias = misses.sum() / total
        return {
            "median_error": float(np.median(np.abs(misses) / self.actual_mcf)),
            "weighted_error": float(np.abs(misses).sum() / total),
            "bias": float(bias),
            "bias_sigma": float(np.linalg.norm(misses - bias * self.actual_mcf) / total),
            "coverage": float(np.mean((errors >= band.low) & (errors <= band.high))),
        }


@dataclass(frozen=True, kw_only=True)
class Trial:
    """The result of hiding `months` from the whole method."""

    months: int
    outcomes: Outcomes


@dataclass(frozen=True, kw_only=True)
class Forecast:
    """Every well's fit, and the `trials` of the method on the project's past, the latest first. They do not overlap."""

    records: Records
    fits: Fits
    trials: tuple[Trial, ...]

    @property
    def band(self) -> Band:
        """The band of this forecast."""
        return learnt_band(self.trials)


def forecast(history: History, options: Options) -> Forecast:
    """Fit every well, and try the same method on a sample of them at earlier dates."""
    records, fits = _fitted(history, options)
    return Forecast(records=records, fits=fits, trials=_trials(_sample(history), options))


def outcomes(records: Records, fits: Fits, actual_mcf: Floats) -> Outcomes:
    """How `fits` fared against `actual_mcf`, the volumes in the months after `records` end."""
    age = records.history.months.size - records.first_month
    gas = fits.curves.standing_mcf(age + 1, actual_mcf.shape[1]) + 1e-200
    sigma = np.average(fits.uncertainty.sigma(fits.curves, age + 1, gas), axis=1, weights=gas)
    return Outcomes(age_months=age, actual_mcf=actual_mcf.sum(axis=1), forecast_mcf=gas.sum(axis=1), sigma=sigma)


def learnt_band(trials: tuple[Trial, ...]) -> Band:
    """The usual band, made as much wider or narrower as the trials bear out."""
    if not trials:
        return USUAL_BAND
    errors = np.concatenate([trial.outcomes.standard_errors for trial in trials]) - USUAL_BAND.middle
    needed = np.maximum(errors / USUAL_BAND.low, errors / USUAL_BAND.high)
    months = sum(trial.months for trial in trials)
    trust = errors.size / (errors.size + USUAL_BAND_WELLS) * months / (months + USUAL_BAND_MONTHS)
    return USUAL_BAND.times(float(np.clip(np.quantile(needed, 0.8), 0.4, 2.5) ** trust))


def _fitted(history: History, options: Options) -> tuple[Records, Fits]:
    records = prepare(history, options.find_refracs)
    return records, fit_wells(records, usual_declines(records, options), options)


def _sample(history: History) -> History:
    """Few enough wells to fit several times, evenly spread over the months in which they first appear."""
    return history[evenly(np.argsort((history.gas_mcf > 0).argmax(axis=1), kind="stable"), SAMPLE_WELLS)]


def _trials(history: History, options: Options) -> tuple[Trial, ...]:
    """Each hides a year, or half of a short history. None splits a quarterly report, which would give itself away."""
    reports = np.flatnonzero(history.repeats.sum(axis=0) <= (history.gas_mcf > 0).sum(axis=0) / 2)
    trials, end = [], history.months.size
    for _ in range(MOST_TRIALS):
        cut = int(reports[reports <= max(end - HELD_MONTHS, (end + 1) // 2)][-1])
        if cut < LEAST_KNOWN_MONTHS or end - cut < LEAST_HELD_MONTHS:
            break
        trials.append(_trial(history.before(end), cut, options))
        end = cut
    return tuple(trial for trial in trials if trial is not None)


def _trial(history: History, cut: int, options: Options) -> Trial | None:
    """Wells are scored if they were on line at the cut, made some gas after it, and had no listed refrac after it."""
    history = history[history.gas_mcf[:, :cut].any(axis=1)]
    past, actual = history.before(cut), history.gas_mcf[:, cut:]
    scored = ((past.gas_mcf > 0).sum(axis=1) >= LEAST_PRODUCING_MONTHS) & (past.gas_mcf[:, -1] > 0)
    scored &= actual.any(axis=1) & ~(history.refracs >= cut).any(axis=1)
    if not scored.any():
        return None
    return Trial(months=actual.shape[1], outcomes=outcomes(*_fitted(past, options), actual)[scored])
