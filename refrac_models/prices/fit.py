"""The seasonal mean-reverting model, fitted to a monthly price history."""

import math
from dataclasses import dataclass, replace

import numpy as np

from refrac_models.arrays import Floats, Ints
from refrac_models.prices.process import Market, Process
from refrac_models.prices.spikes import RecentMove, without_spikes

# The lasting shares and the widening were chosen with benchmarks/price_holdout.py: on Henry Hub since 1997, and oil's
# share on WTI before 2008. Ten years of prices say little of the lasting share, and the fitted volatility alone gives
# bands that are too narrow, since volatility itself changes. The other figures are usual for those two series.
TYPICAL = Process(reversion_per_year=1.5, volatility=0.6, lasting_share=0.3)
TYPICAL_OIL = Process(reversion_per_year=1.5, volatility=0.35, lasting_share=0.6)
TYPICAL_CORRELATION = 0.2
WIDENING = 1.15

MONTHS_TO_FIT_RISK = 24
_REVERSIONS_PER_YEAR = np.geomspace(0.2, 8.0, 41)
_LOG_REVERSION_PRIOR_SD = 0.6
_SEASON_RIDGE = np.array([0.0, 14.0, 14.0, 56.0, 56.0])  # (a monthly surprise of 0.15 / a prior of 0.04 or 0.02) ** 2
_LONG_AGO_MONTHS = 12


def _calendar(months: Ints) -> Floats:
    """A constant, and the yearly and half-yearly waves."""
    angle = 2 * np.pi * (months % 12) / 12
    return np.column_stack((np.ones(months.size), np.cos(angle), np.sin(angle), np.cos(2 * angle), np.sin(2 * angle)))


@dataclass(frozen=True, kw_only=True)
class PriceFit:
    """log price = `coefficients` of the calendar + fast + slow + what is left of the `recent` move.

    In `last_month` the two factors are at `state`. `surprises` are the errors of the one-month forecasts of `months`.
    """

    process: Process
    coefficients: Floats
    state: Floats
    months: Ints
    surprises: Floats
    last_price: float
    recent: RecentMove

    @property
    def spot(self) -> float:
        """The last price, less any spike."""
        return self.last_price * math.exp(-self.recent.spike)

    @property
    def last_month(self) -> int:
        """The month of the newest price."""
        return int(self.months[-1])

    def market(self, start: int, months: int) -> Market:
        """Prices in the window that opens in month `start`. The slow factor adds risk, but no rise to the mean."""
        process, lags = self.process, np.arange(1, start + months - self.last_month)
        centre = _calendar(self.last_month + lags) @ self.coefficients + process.decay(lags) @ self.state
        centre += self.recent.left_after(lags)
        lasting = (process.lasting_share * process.volatility) ** 2 * lags / 12
        expected = np.exp(centre + (process.log_variances(lags.size) - lasting) / 2)
        return Market(process=process, expected=expected[-months:], spot=self.spot, bridged_months=lags.size - months)


def _filter(months: Ints, series: Floats, reversions: Floats, share: float) -> tuple[Floats, Floats, Floats]:
    """Forecast each column of `series` one row ahead, at each rate of reversion.

    Gives `errors[rate, row, column]` as if each were one month's, the scale that made them so, and the last states.
    """
    gaps = np.diff(months, prepend=months[0] - _LONG_AGO_MONTHS)
    left = np.exp(-np.outer(reversions, np.arange(gaps.max() + 1)) / 12)
    scales = np.sqrt(np.cumsum(((1 - share) * left + share) ** 2, axis=1))[:, gaps - 1]
    errors = np.empty((reversions.size, *series.shape))
    fast = slow = np.zeros((reversions.size, series.shape[1]))
    for row, gap in enumerate(gaps):
        fast = fast * left[:, gap, None]
        errors[:, row] = error = series[row] - fast - slow
        fast, slow = fast + (1 - share) * error, slow + share * error
    return errors / scales[..., None], scales, np.stack((fast, slow), axis=1)


def _most_likely(months: Ints, prices: Floats, reversions: Floats, share: float) -> PriceFit:
    """The posterior mode over `reversions`; the level and the seasons follow from ridge regression at each."""
    steady, recent = without_spikes(np.log(prices))
    errors, scales, states = _filter(months, np.column_stack((steady, _calendar(months))), reversions, share)
    products = errors.mT @ errors
    coefficients = np.linalg.solve(products[:, 1:, 1:] + np.diag(_SEASON_RIDGE), products[:, 1:, :1])
    surprises = (errors[..., :1] - errors[..., 1:] @ coefficients)[..., 0]
    variances = (surprises**2).sum(axis=1) / max(months.size - 2, 1)
    prior = (np.log(reversions / TYPICAL.reversion_per_year) / _LOG_REVERSION_PRIOR_SD) ** 2
    best = np.argmin(months.size * np.log(variances + 1e-18) + 2 * np.log(scales).sum(axis=1) + prior)
    volatility = math.sqrt(12 * variances[best])
    return PriceFit(
        process=Process(reversion_per_year=float(reversions[best]), volatility=volatility, lasting_share=share),
        coefficients=coefficients[best, :, 0],
        state=states[best, :, 0] - states[best, :, 1:] @ coefficients[best, :, 0],
        months=months,
        surprises=surprises[best],
        last_price=float(prices[-1]),
        recent=recent,
    )


def fit_prices(months: Ints, prices: Floats, typical: Process = TYPICAL, *, widening: float = WIDENING) -> PriceFit:
    """Fit positive `prices` in rising `months`, which may have gaps.

    The lasting share is that of `typical`. With too few prices to measure risk, so are the reversion and volatility.
    """
    if not (months.size and (np.diff(months) > 0).all() and (prices > 0).all() and np.isfinite(prices).all()):
        raise ValueError("Give at least one price, all of them finite and above 0, in months that rise.")
    if months.size < MONTHS_TO_FIT_RISK:
        fit = _most_likely(months, prices, np.array([typical.reversion_per_year]), typical.lasting_share)
        return replace(fit, process=typical)
    fit = _most_likely(months, prices, _REVERSIONS_PER_YEAR, typical.lasting_share)
    return replace(fit, process=replace(fit.process, volatility=fit.process.volatility * widening))


def fit_correlation(gas: PriceFit, oil: PriceFit) -> float | None:
    """The correlation of the two fits' monthly surprises; None if they share too few months, or one has none."""
    _, in_gas, in_oil = np.intersect1d(gas.months, oil.months, return_indices=True)
    surprises = np.array([gas.surprises[in_gas], oil.surprises[in_oil]])
    if in_gas.size < MONTHS_TO_FIT_RISK or surprises.std(axis=1).min() < 1e-9:
        return None
    return float(np.corrcoef(surprises)[0, 1])
