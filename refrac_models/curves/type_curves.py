"""The mean well of a set, and how far its members differ from it."""

from dataclasses import dataclass, replace

import numpy as np

from refrac_models.arrays import Bools, Floats, Ints
from refrac_models.curves.ages import TYPICAL_SHAPE
from refrac_models.curves.columns import evenly
from refrac_models.curves.fitting import Fits
from refrac_models.curves.history import at, first_true, last_true, window
from refrac_models.curves.records import Records
from refrac_models.curves.uncertainty import P10_SIGMAS

CASES = ("low", "average", "high")
CASE_PROBABILITIES = (0.3, 0.4, 0.3)
"""Swanson's rule: these weights on P90, P50 and P10 keep the mean of a moderately skewed distribution."""
USUAL_SIGMA, USUAL_SIGMA_WELLS = 0.35, 3.0
SHARED_SIGMA = 0.1
START_UP_MONTHS, PROVEN_MONTHS, SPREAD_MONTHS = 3, 12, 60
LEAST_SEEN_WELLS, LEAST_WELLS, MOST_WELLS = 3, 10, 400


@dataclass(frozen=True, kw_only=True)
class TypeCurve:
    """The mean of `wells` wells' gas by age and of their k. `sigma` is the spread of the log of five years' gas."""

    gas_mcf: Floats
    k_mcf: float
    sigma: float
    wells: int
    observed: Ints

    @property
    def mean_sigma(self) -> float:
        """The standard error of the log of the mean, with what forecasts add to it however many wells there are."""
        return float(np.sqrt(self.sigma**2 / self.wells + SHARED_SIGMA**2))

    def times(self, factor: float) -> "TypeCurve":
        """The curve of a well `factor` times the size."""
        return replace(self, gas_mcf=self.gas_mcf * factor, k_mcf=self.k_mcf * factor)


def case_scales(sigma: float) -> Floats:
    """The low, average and high multiples of a type curve. Their expected value is 1."""
    scales = np.exp(P10_SIGMAS * sigma * np.array([-1.0, 0.0, 1.0]))
    return scales / (scales @ CASE_PROBABILITIES)


def peers_of_new_well(records: Records, rows: Ints) -> Ints:
    """Those of `rows` in the latest vintages that hold enough wells.

    If there are a few, only wells seen from birth count, and of those only ones with a year on record.
    """
    for is_better in (records.peak_seen, records.first_month <= records.history.months.size - PROVEN_MONTHS):
        if is_better[rows].sum() >= LEAST_SEEN_WELLS:
            rows = rows[is_better[rows]]
    vintage = (records.history.origin[rows] + records.first_month[rows]) // 12
    return rows[vintage >= np.sort(vintage)[-min(LEAST_WELLS, rows.size)]]


def type_curve(records: Records, fits: Fits, rows: Ints, is_dead: Bools, size: Floats, months: int) -> TypeCurve:
    """The mean of the wells in `rows`, each divided by its `size`.

    Every well counts at every age, by its fit, then by its forecast, or by 0 once it `is_dead`. So the mean does not
    rise as poor or young wells leave the data.
    """
    k_mcf, count = fits.peaks.k_mcf[rows] / size, rows.size
    some = evenly(np.argsort(k_mcf, kind="stable"), MOST_WELLS)
    gas = _lives_mcf(records[rows[some]], fits[rows[some]], is_dead[some], months) / size[some, None]
    totals = gas[:, :SPREAD_MONTHS].sum(axis=1)
    logs = np.log(np.maximum(totals, 0.1 * np.median(totals)))
    variance = (logs.var() * count + USUAL_SIGMA**2 * USUAL_SIGMA_WELLS) / (count - 1 + USUAL_SIGMA_WELLS)
    return TypeCurve(
        gas_mcf=gas.mean(axis=0) * k_mcf.mean() / k_mcf[some].mean(),
        k_mcf=float(k_mcf.mean()),
        sigma=float(np.sqrt(variance)),
        wells=count,
        observed=_observed(records.history.gas_mcf[rows] > 0, records.first_month[rows], months),
    )


def _observed(has_gas: Bools, first_month: Ints, months: int) -> Ints:
    """How many wells' records cover each age."""
    ends = (first_true(has_gas) - first_month, last_true(has_gas) - first_month + 1)
    begun, ended = (np.bincount(end.clip(max=months), minlength=months + 1) for end in ends)
    return np.cumsum(begun - ended)[:months]


def _lives_mcf(records: Records, fits: Fits, is_dead: Bools, months: int) -> Floats:
    """Each well's gas by age with no refrac. Its first months are as it made them, part month and ramp-up included."""
    ages, used = np.arange(months), records.base_weights > 0
    seen = (records.history.months <= last_true(used)[:, None]) & records.has_base[:, None]
    past = window(fits.path_mcf * seen, records.first_month, months) * fits.curves.uptime[:, None]
    k_mcf = fits.peaks.k_mcf[:, None]
    gas = np.minimum(np.where(past > 0, past, fits.curves.base_mcf(1, months)), k_mcf)
    hidden = np.minimum(first_true(records.history.gas_mcf > 0) - records.first_month, months - 1)
    gas = np.where(ages < hidden[:, None], unrecorded_mcf(k_mcf, at(gas, hidden)[:, None], hidden[:, None], ages), gas)
    made = window(records.history.gas_mcf, records.first_month, months)
    gas = np.where((ages < START_UP_MONTHS) & (made > 0) & records.has_base[:, None], made, gas)
    last_age = last_true(records.history.gas_mcf > 0) - records.first_month + 1
    return gas * ~(is_dead[:, None] & (ages >= last_age[:, None]))


def unrecorded_mcf(k_mcf: Floats, first_seen_mcf: Floats, hidden: Ints, ages: Ints) -> Floats:
    """The months before a record begins: a decline of the usual shape from k to the first rate on record."""
    fall, whole = (np.log1p(np.exp(TYPICAL_SHAPE[0]) * months / 12) for months in (ages, np.maximum(hidden, 1)))
    return k_mcf * (first_seen_mcf / k_mcf) ** np.minimum(fall / whole, 1)
