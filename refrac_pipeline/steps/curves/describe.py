"""The `curves` table: each well's curve, and where each part of it came from."""

import numpy as np
import pandas as pd

from refrac_models.arrays import Bools, Floats
from refrac_models.calendar import DAYS_PER_MONTH
from refrac_models.curves.arps import secant_from_nominal
from refrac_models.curves.history import first_true
from refrac_models.curves.holdout import Forecast
from refrac_models.well import Well
from refrac_pipeline.steps.curves.flags import flagged
from refrac_pipeline.steps.curves.forecast import expected_volumes, given_over_fitted, window_ratios
from refrac_pipeline.steps.curves.history import numbers
from refrac_pipeline.steps.curves.sheet import Sheet
from refrac_pipeline.steps.curves.tables import CURVES
from refrac_pipeline.steps.curves.wells import WellMaker

LEAST_OWN_SHARE, LEAST_OWN_MONTHS = 0.25, 12
"""A curve is called its group's if the well has less than both of these behind its decline."""


def describe(
    wells: pd.DataFrame, maker: WellMaker, forecast: Forecast | None, made: dict[int, Well], rises: pd.DataFrame
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The `curves` table of the wells that were `made`, by row, and a data issue for each of their flags."""
    planned = np.isin(np.arange(len(wells)), list(made))
    columns = (
        _sources(wells, maker) | _parameters(maker) | _responses(maker) | _ratios(maker) | _recoveries(maker, made)
    )
    columns["given_over_fitted"] = given_over_fitted(maker, forecast, planned)
    table = pd.DataFrame({"well_id": wells.well_id, "group": wells.group, "product": maker.streams.product} | columns)
    if forecast is not None:
        table = _with_fits(table, maker.sheet, forecast)
    review, issues = flagged(wells, table, maker, forecast, rises, planned)
    table = table.assign(**review)
    return CURVES.frame(maker.streams.in_own_unit(table[planned])), issues


def _sources(wells: pd.DataFrame, maker: WellMaker) -> dict[str, np.ndarray]:
    sheet, on_type = maker.sheet, maker.sheet.on_type_curve
    k_mcf, sigma = sheet.k_mcf.copy(), maker.forecast_sigma.copy()
    for row in np.flatnonzero(on_type).tolist():
        if curve := maker.type_curve(row):
            k_mcf[row], sigma[row] = curve.k_mcf, curve.mean_sigma
    is_stated = (sheet.fit_row < 0) | (sheet.first_month == numbers(wells.first_month))
    return {
        "model": np.select(
            [on_type, _has_own(maker), np.isnan(sheet.curves.power)], ["type_curve", "table", "arps"], "power_law"
        ),
        "curve_source": np.select([on_type, sheet.is_given], ["type_curve", "given"], "fitted"),
        "first_month": sheet.first_month,
        "age_months": maker.ages,
        "age_source": np.select([sheet.is_prospect, is_stated], ["prospect", "given"], "seen"),
        "k_mcf": k_mcf,
        "k_source": np.select([on_type, sheet.is_given & (sheet.k_sigma == 0)], ["type_curve", "given"], "seen"),
        "forecast_sigma": sigma,
        "k_sigma": sheet.k_sigma,
    }


def _parameters(maker: WellMaker) -> dict[str, Floats]:
    """Named as in wells.csv, where the same values give the same base curve."""
    sheet, curves = maker.sheet, maker.sheet.curves
    arps = {
        "arps_month": sheet.first_month + curves.flat_months,
        "arps_qi_mcf_per_day": curves.qi_mcf * curves.uptime / DAYS_PER_MONTH,
        "arps_b": curves.b,
        "arps_di_nominal_per_year": curves.di_nominal,
        "arps_di_secant_per_year": secant_from_nominal(curves.di_nominal, curves.b),
        "arps_terminal_per_year": -np.expm1(-curves.terminal_nominal),
    }
    has_own = _has_own(maker)
    is_arps, power = np.isnan(curves.power) & ~sheet.on_type_curve & ~has_own, np.where(has_own, np.nan, curves.power)
    now, later = (curves.standing_mcf(maker.ages + month, 1)[:, 0] for month in (1, 13))
    own = np.flatnonzero(has_own & ~sheet.is_prospect)
    now[has_own] = 0
    now[own], later[own] = expected_volumes(maker, own, 13)[:, [0, 12]].T
    return {name: np.where(is_arps, values, np.nan) for name, values in arps.items()} | {
        "curve_k": np.where(np.isnan(power), np.nan, curves.qi_mcf * curves.uptime),
        "curve_a": power,
        "uplift_mcf": np.where((curves.uplift_mcf > 0) & ~has_own, curves.uplift_mcf, np.nan),
        "uptime": np.where(sheet.is_fitted, curves.uptime, np.nan),
        "decline_next_year": 1 - later / np.where(now > 0, now, np.nan),
    }


def _recoveries(maker: WellMaker, made: dict[int, Well]) -> dict[str, Floats]:
    """Each producing well's EUR: what is on record, and its curve before and after that."""
    before, after = np.full((2, len(maker.sheet)), np.nan)
    for row, well in made.items():
        if not well.is_prospect:
            base = well.performances[0].base_mcf
            standing = maker.standing_mcf(row) if well.refrac_ages else well.standing_mcf
            before[row] = base[: maker.recorded.months_before[row]].sum()
            after[row] = (base if standing is None else standing)[maker.recorded.last_age[row] :].sum()
    return {"eur_mcf": before + maker.recorded.total + after, "unrecorded_mcf": before}


def _has_own(maker: WellMaker) -> Bools:
    return np.isin(np.arange(len(maker.sheet)), list(maker.own_forecasts))


def _ratios(maker: WellMaker) -> dict[str, Floats]:
    """Named as in wells.csv, for the window's first month or a prospect's first."""
    rows = np.arange(len(maker.sheet))
    ratios = (window_ratios(maker, rows, stream, 1)[:, 0] * maker.streams.ratio_units for stream in (0, 1))
    return {name: np.where(ratio > 0, ratio, np.nan) for name, ratio in zip(maker.streams.ratios, ratios, strict=True)}


def _responses(maker: WellMaker) -> dict[str, np.ndarray]:
    counts = [len(maker.refrac_ages.get(row, ())) for row in range(len(maker.sheet))]
    return {"past_refracs": np.array(counts, dtype=int)}


def _with_fits(table: pd.DataFrame, sheet: Sheet, forecast: Forecast) -> pd.DataFrame:
    records, fits = forecast.records, forecast.fits
    seen = first_true(records.history.gas_mcf > 0)
    is_guessed = sheet.of_fit(records.first_month < seen, False) & (table.age_source == "seen")
    is_level = sheet.is_fitted & sheet.of_fit(records.is_level, False)
    by_spud = sheet.of_fit(records.history.spud <= seen, False)
    is_estimated = sheet.of_fit(~records.peak_seen, False) & (table.k_source == "seen")
    k_source = np.where(sheet.of_fit(fits.peaks.is_capped, False), "capped", "estimated")
    quality = {"fit_months": (records.weights > 0).sum(axis=1), "fit_error": fits.error, "own_share": fits.own_share}
    table = table.assign(**{k: np.where(sheet.is_fitted, sheet.of_fit(v, np.nan), np.nan) for k, v in quality.items()})
    is_short = (table.own_share < LEAST_OWN_SHARE) & (table.fit_months < LEAST_OWN_MONTHS)
    return table.assign(
        curve_source=table.curve_source.mask(is_short | is_level, "group"),
        age_source=table.age_source.mask(is_guessed, np.where(by_spud, "spud", "shape")),
        k_source=table.k_source.mask(is_estimated, k_source),
    )
