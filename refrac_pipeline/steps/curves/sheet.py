"""One curve for every well, fitted or given, in the order of the wells table."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from refrac_models.arrays import Bools, Floats, Ints
from refrac_models.calendar import DAYS_PER_MONTH
from refrac_models.curves.arps import Declines, nominal_from_secant
from refrac_models.curves.columns import Columns
from refrac_models.curves.history import last_true
from refrac_models.curves.holdout import Forecast
from refrac_models.curves.uncertainty import Uncertainty
from refrac_pipeline.ingest.inputs import Inputs
from refrac_pipeline.steps.curves.history import month_texts, numbers

IDLE_MONTHS = 12


@dataclass(frozen=True, kw_only=True)
class Sheet(Columns):
    """`fit_row` is the well's row in the forecast, or -1. Months are NaN where there is none."""

    curves: Declines
    uncertainty: Uncertainty
    fit_row: Ints
    is_given: Bools
    is_prospect: Bools
    first_month: Floats
    last_gas_month: Floats
    k_mcf: Floats
    k_sigma: Floats

    @property
    def is_fitted(self) -> Bools:
        """Whether the curve in force is the one fitted to the well's history."""
        return (self.fit_row >= 0) & ~self.is_given

    @property
    def on_type_curve(self) -> Bools:
        """Whether the well is a prospect with no curve of its own."""
        return self.is_prospect & ~self.is_given

    def ages(self, start: int) -> Ints:
        """The months behind each well as the window opens."""
        return np.nan_to_num(start - self.first_month).astype(int)

    def of_fit(self, values: np.ndarray, otherwise: float | bool) -> np.ndarray:
        """A value for each fitted well as one for each well."""
        return np.where(self.fit_row >= 0, values[self.fit_row], otherwise)


def sheet_of(wells: pd.DataFrame, rows: Ints, forecast: Forecast | None, terminal_per_year: float) -> Sheet:
    """The fits of the wells in `rows`, overlaid with the curves that wells.csv gives."""
    count = len(wells)
    is_prospect = (wells.status == "prospect").to_numpy()
    sheet = Sheet(
        curves=Declines.of(np.zeros(count)),
        uncertainty=Uncertainty.none(count),
        fit_row=np.full(count, -1),
        is_given=np.zeros(count, bool),
        is_prospect=is_prospect,
        first_month=np.where(is_prospect, np.nan, numbers(wells.first_month)),
        last_gas_month=np.full(count, np.nan),
        k_mcf=np.zeros(count),
        k_sigma=np.zeros(count),
    )
    if forecast is not None:
        sheet = sheet.with_rows(rows, _fitted(forecast))
    given = np.flatnonzero(wells.fault.isna() & (_has_power_law(wells) | _has_arps(wells)))
    return sheet.with_rows(given, _given(wells.iloc[given], sheet[given], terminal_per_year))


def _fitted(forecast: Forecast) -> Sheet:
    fits, history = forecast.fits, forecast.records.history
    return Sheet(
        curves=fits.curves,
        uncertainty=fits.uncertainty,
        fit_row=np.arange(len(fits)),
        is_given=np.zeros(len(fits), bool),
        is_prospect=np.zeros(len(fits), bool),
        first_month=history.origin + forecast.records.first_month.astype(float),
        last_gas_month=history.origin + last_true(history.gas_mcf > 0).astype(float),
        k_mcf=fits.peaks.k_mcf,
        k_sigma=fits.peaks.sigma,
    )


def _has_power_law(wells: pd.DataFrame) -> pd.Series:
    return wells.curve_k.notna() & wells.curve_a.notna()


def _arps_rate(wells: pd.DataFrame) -> pd.Series:
    """Each well's initial daily rate. Only that of its own product is ever given."""
    return wells.arps_qi_mcf_per_day.fillna(wells.arps_qi_bbl_per_day)


def _has_arps(wells: pd.DataFrame) -> pd.Series:
    has_decline = wells.arps_di_nominal_per_year.notna() | wells.arps_di_secant_per_year.notna()
    return _arps_rate(wells).notna() & wells.arps_b.notna() & has_decline


def _given(wells: pd.DataFrame, sheet: Sheet, terminal_per_year: float) -> Sheet:
    """An Arps curve may be drawn for a well's later life alone, so a higher best month that was seen stays as k.

    So does an estimated one, if the curve starts late.
    """
    is_power, b = _has_power_law(wells).to_numpy(), numbers(wells.arps_b.fillna(0))
    nominal = numbers(wells.arps_di_nominal_per_year)
    from_secant = nominal_from_secant(numbers(wells.arps_di_secant_per_year.fillna(0)), b)
    first_month = np.where(np.isnan(sheet.first_month), numbers(wells.arps_month), sheet.first_month)
    first_month[sheet.is_prospect] = np.nan
    curves = Declines.of(
        np.where(is_power, numbers(wells.curve_k), numbers(_arps_rate(wells)) * DAYS_PER_MONTH),
        power=np.where(is_power, numbers(wells.curve_a), np.nan),
        di_nominal=np.where(np.isnan(nominal), from_secant, nominal),
        b=b,
        terminal_nominal=-np.log1p(-numbers(wells.arps_terminal_per_year.fillna(terminal_per_year))),
        flat_months=np.nan_to_num(numbers(wells.arps_month) - first_month) * ~is_power,
    )
    first_mcf = curves.base_mcf(1, 1)[:, 0]
    keeps_k = ((curves.flat_months > 0) | (~is_power & (sheet.k_sigma == 0))) & (sheet.k_mcf > first_mcf)
    return replace(
        sheet,
        curves=curves,
        uncertainty=Uncertainty.none(len(wells)),
        is_given=np.ones(len(wells), bool),
        first_month=first_month,
        k_mcf=np.where(keeps_k, sheet.k_mcf, first_mcf),
        k_sigma=sheet.k_sigma * keeps_k,
    )


def idle_since(inputs: Inputs) -> float:
    """A well whose last gas came in or before this month made none in the export's last year."""
    return float(inputs.production.month.max()) - IDLE_MONTHS if len(inputs.production) else -np.inf


def skip_reasons(inputs: Inputs, wells: pd.DataFrame, sheet: Sheet, product: str) -> pd.Series:
    """Why each well cannot be planned; null where it can."""
    stated = wells[["curve_k", "curve_a", "arps_b"]].notna().any(axis=1) | _arps_rate(wells).notna()
    stated |= wells.arps_di_nominal_per_year.notna() | wells.arps_di_secant_per_year.notna()
    cases = (
        (
            stated & ~sheet.is_given,
            "Its curve in wells.csv is incomplete. Give curve_k and curve_a, or Arps' qi, b and decline.",
        ),
        (
            sheet.is_given & ~sheet.is_prospect & np.isnan(sheet.first_month),
            "It has a curve but no age. Give its first_month in wells.csv, or set its status to prospect.",
        ),
        (
            ~sheet.is_given & ~sheet.is_prospect & (sheet.fit_row < 0),
            f"No {product} ever, as far as the files show. If it is drilled but not yet completed, give it the status "
            "duc and a completion_cost_usd in wells.csv.",
        ),
        (sheet.first_month > inputs.start, "Its first_month is after the window opens."),
        (
            sheet.is_fitted & (sheet.last_gas_month <= idle_since(inputs)),
            f"No {product} in the export's last year; its last was in " + month_texts(sheet.last_gas_month) + ".",
        ),
        (
            sheet.on_type_curve & (sheet.fit_row < 0).all(),
            f"No {product} well has production to make a type curve from. Give it curve_k and curve_a in wells.csv.",
        ),
    )
    reasons = wells.fault
    for applies, reason in cases:
        reasons = reasons.mask(reasons.isna() & applies, reason)
    return reasons
