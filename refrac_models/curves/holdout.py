"""Learn from the project's own past: hide its last months, forecast them, and see what would have done best."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from refrac_models.arrays import Bools, Floats, Ints
from refrac_models.curves.columns import Columns, evenly
from refrac_models.curves.fitting import AGE_KNOTS_MONTHS, Fits, Options, Tuning, fit_wells, tilted, usual_declines
from refrac_models.curves.history import History
from refrac_models.curves.records import Records, prepare
from refrac_models.curves.smoothing import Belief

SAMPLE_WELLS = 400
LEAST_HELD_MONTHS, LONGEST_HELD_MONTHS = 3, 30
LEAST_PRODUCING_MONTHS, LEAST_TEACHING_WELLS = 3, 5
FACTORS = {"drift": 2.5, "spread": 2.5, "outlier_sigmas": 3.0, "release": 2.0}
"""How far each field of `Tuning` is tried on either side of its default."""
CUT_MONTHS_BACK, LEAST_KNOWN_MONTHS = (12, 24, 36, 15, 9), 8
BAND_MONTHS = (6, 12)
TILT_SIGMA = 0.1
SHARED_VARIANCE = 0.15
"""The part of the error that the wells of one holdout have in common: a pipeline, a price, a winter."""
DEFAULT_WORTH_WELLS = 20.0


@dataclass(frozen=True, kw_only=True)
class Outcomes(Columns):
    """Each well's totals over the held-out months. `sigma` is that of the log of the forecast."""

    age_months: Ints
    actual_mcf: Floats
    forecast_mcf: Floats
    sigma: Floats

    @property
    def log_error(self) -> Floats:
        """log(actual / forecast), kept within a factor of about 7."""
        return np.log(np.clip(self.actual_mcf / self.forecast_mcf, np.exp(-2), np.exp(2)))

    def scores(self, band: tuple[float, ...]) -> dict[str, float]:
        """The errors of the totals, and the share of them that lie within `band`."""
        misses, total = self.forecast_mcf - self.actual_mcf, self.actual_mcf.sum()
        sigmas = np.log(self.actual_mcf / self.forecast_mcf) / self.sigma
        return {
            "median_error": float(np.median(np.abs(misses) / self.actual_mcf)),
            "weighted_error": float(np.abs(misses).sum() / total),
            "bias": float(misses.sum() / total),
            "coverage": float(np.mean((sigmas >= band[0]) & (sigmas <= band[-1]))),
        }


@dataclass(frozen=True, kw_only=True)
class Check:
    """The result of hiding the last `months` from the whole method, its learning too. `band` is what it then chose."""

    months: int
    outcomes: Outcomes
    band: tuple[float, ...]


@dataclass(frozen=True, kw_only=True)
class Forecast:
    """Every well's fit, what the project's past taught, and how well that worked; None if the past is too short."""

    records: Records
    fits: Fits
    tuning: Tuning
    check: Check | None


@dataclass(frozen=True, kw_only=True)
class Trial:
    """The wells as they were known at some past month, and what they went on to make."""

    records: Records
    usual: Belief
    scored: Bools
    actual_mcf: Floats

    def outcomes(self, fits: Fits, tilts: tuple[float, ...], months: int = LONGEST_HELD_MONTHS) -> Outcomes:
        """How `fits` fared over the first `months`."""
        age = (self.records.history.months.size - self.records.first_month)[self.scored]
        doubt, actual = fits.doubt[self.scored], self.actual_mcf[self.scored, :months]
        curves = tilted(fits.curves[self.scored], doubt.last_age, tilts)
        gas = curves.standing_mcf(age + 1, actual.shape[1]) + 1e-200
        sigma = np.average(doubt.sigma(curves, age + 1, gas), axis=1, weights=gas)
        return Outcomes(age_months=age, actual_mcf=actual.sum(axis=1), forecast_mcf=gas.sum(axis=1), sigma=sigma)


def forecast(history: History, options: Options) -> Forecast:
    """Fit every well, with what the project's own past teaches."""
    tuning = learn(sample(history), options)
    records = prepare(history, options.find_refracs)
    fits = fit_wells(records, usual_declines(records, options), options, tuning)
    fits = replace(fits, curves=tilted(fits.curves, fits.doubt.last_age, tuning.tilts))
    return Forecast(records=records, fits=fits, tuning=tuning, check=check(history, options))


def check(history: History, options: Options) -> Check | None:
    """The months held out and the result, when the whole method, its learning too, sees only the months before."""
    history = sample(history)
    trials = _trials(history, options, most=1)
    if not trials:
        return None
    trial = trials[0]
    tuning = learn(trial.records.history, options)
    fits = fit_wells(trial.records, trial.usual, options, tuning)
    return Check(months=trial.actual_mcf.shape[1], outcomes=trial.outcomes(fits, tuning.tilts), band=tuning.band)


def sample(history: History) -> History:
    """Few enough wells to try many times, evenly spread over the months in which they first appear."""
    if len(history) <= SAMPLE_WELLS:
        return history
    order = np.argsort((history.gas_mcf > 0).argmax(axis=1), kind="stable")
    return history[evenly(order, SAMPLE_WELLS)]


def learn(history: History, options: Options) -> Tuning:
    """The defaults, each moved as far as the held-out months bear out."""
    tuning, trials = Tuning(), _trials(history, options, most=3) if len(history) >= LEAST_TEACHING_WELLS else []
    if not trials:
        return tuning

    def misses(tried: Tuning) -> Floats:
        results = [
            trial.outcomes(fit_wells(trial.records, trial.usual, options, tried), tried.tilts) for trial in trials
        ]
        return np.concatenate([np.abs(result.log_error).clip(max=0.5) for result in results])

    if options.model == "pooled":
        usual = misses(tuning)
        names = [name for name in FACTORS if name != "release" or trials[0].actual_mcf.shape[1] >= 12]
        tuning = replace(tuning, **{name: _best(name, lambda tried: misses(tried) - usual) for name in names})
    fits = [fit_wells(trial.records, trial.usual, options, tuning) for trial in trials]
    if options.model == "pooled":
        tuning = replace(tuning, tilts=_tilts(trials, fits))
    return replace(tuning, band=_band(trials, fits, tuning.tilts))


def _trials(history: History, options: Options, most: int) -> list[Trial]:
    """The first of the usual cuts that leave enough data before them; else one, a third of the way back.

    No cut splits a quarterly report, whose first month would give away the others.
    """
    size = history.months.size
    backs = [back for back in CUT_MONTHS_BACK if size - back >= LEAST_KNOWN_MONTHS][:most] or [size // 3]
    reports = np.flatnonzero(history.repeats.sum(axis=0) <= (history.gas_mcf > 0).sum(axis=0) / 2)
    cuts = dict.fromkeys(int(reports[reports <= size - back][-1]) for back in backs if back >= LEAST_HELD_MONTHS)
    trials = [_trial(history, cut, options) for cut in cuts if cut]
    return [trial for trial in trials if trial is not None]


def _trial(history: History, cut: int, options: Options) -> Trial | None:
    """Wells are scored if they were on line at the cut, made some gas after it, and had no listed refrac after it."""
    history = history[history.gas_mcf[:, :cut].any(axis=1)]
    past, actual = history.before(cut), history.gas_mcf[:, cut : cut + LONGEST_HELD_MONTHS]
    scored = ((past.gas_mcf > 0).sum(axis=1) >= LEAST_PRODUCING_MONTHS) & (past.gas_mcf[:, -1] > 0)
    scored &= actual.any(axis=1) & ~(history.refracs >= cut).any(axis=1)
    if not scored.any():
        return None
    records = prepare(past, options.find_refracs)
    return Trial(records=records, usual=usual_declines(records, options), scored=scored, actual_mcf=actual)


def _best(name: str, extra_misses: Callable[[Tuning], Floats]) -> Any:
    """The usual value, moved toward `factor` times more or less by how surely that would have missed by less."""
    usual, factor, scores = getattr(Tuning(), name), FACTORS[name], [0.0]
    for value in (usual / factor, usual * factor):
        extra = extra_misses(replace(Tuning(), **{name: value}))
        error = np.sqrt(extra.var() / extra.size + (0.05 * extra.std()) ** 2 + 0.02**2 / extra.size**2 + 1e-8)
        scores.append(np.clip(-extra.mean() / error, -20, 20) - 1)
    return float(usual * factor ** np.average([0, -1, 1], weights=np.exp(scores)))


def _tilts(trials: list[Trial], fits: list[Fits]) -> tuple[float, ...]:
    """A ridge regression of the errors on the effect of a steeper decline at each age."""
    knots = np.eye(len(AGE_KNOTS_MONTHS))
    information, pull = knots / TILT_SIGMA**2, np.zeros(len(knots))
    held = [trial.actual_mcf.shape[1] for trial in trials]
    overlap = sum(held) / max(held)
    for trial, fitted in zip(trials, fits, strict=True):
        plain = trial.outcomes(fitted, Tuning().tilts)
        steeper = np.log(trial.outcomes(fitted, (0.1,) * len(knots)).forecast_mcf / plain.forecast_mcf) / 0.1
        shares = [np.interp(np.log(plain.age_months), np.log(AGE_KNOTS_MONTHS), knot) for knot in knots]
        effects = np.column_stack(shares) * steeper[:, None]
        error = np.clip(plain.actual_mcf / plain.forecast_mcf - 1, -0.5, 0.5)
        peers = sum(share * share.sum() for share in shares)
        weight = 1 / (np.maximum(plain.sigma**2, np.mean(error**2)) * (1 + SHARED_VARIANCE * peers) * overlap)
        information = information + effects.T @ (effects * weight[:, None])
        pull += effects.T @ (error * weight)
    return tuple(np.linalg.solve(information, pull).clip(-0.5, 0.5).tolist())


def _band(trials: list[Trial], fits: list[Fits], tilts: tuple[float, ...]) -> tuple[float, ...]:
    """Quantiles of the standardised errors of half-year and year totals, shrunk toward the default band."""
    pairs = list(zip(trials, fits, strict=True))
    results = [trial.outcomes(fitted, tilts, months) for trial, fitted in pairs for months in BAND_MONTHS]
    errors = np.concatenate([result.log_error / result.sigma for result in results])
    months = sum(min(trial.actual_mcf.shape[1], 12) for trial in trials)
    wells = max(len(result) for result in results)
    trust = wells / (wells + DEFAULT_WORTH_WELLS) * months / (months + LEAST_HELD_MONTHS)
    low, middle, high = trust * np.quantile(errors, (0.1, 0.5, 0.9)) + (1 - trust) * np.array(Tuning().band)
    return min(float(low), -0.5), float(np.clip(middle, -0.4, 0.4)), max(float(high), 0.5)
