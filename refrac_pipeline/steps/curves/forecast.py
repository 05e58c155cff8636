"""The forecast tables: each well's volumes with their band, each prospect's cases, and how the method fared."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from refrac_models.arrays import Bools, Floats, Ints
from refrac_models.curves.columns import BATCH_WELLS
from refrac_models.curves.holdout import Forecast, learnt_band
from refrac_models.curves.uncertainty import USUAL_BAND, Band
from refrac_pipeline.base.schema import Frames
from refrac_pipeline.steps.curves.tables import FORECAST_QUALITY, FORECASTS, PERFORMANCE
from refrac_pipeline.steps.curves.wells import WellMaker

YOUNG_MONTHS = 24
COMPARED_MONTHS = 60


def forecast_tables(maker: WellMaker, forecast: Forecast | None, well_ids: pd.Series, rows: Ints, start: int) -> Frames:
    """A table for each stream of the producing wells in `rows`, over the window, as the planning models see it."""
    months, streams = maker.settings.horizon.months, maker.streams
    cases = _cases(maker, rows, forecast.band if forecast else USUAL_BAND)

    def table(column: str, among: Bools, volumes: Iterable[Floats]) -> pd.DataFrame:
        stream, unit = column.split("_")
        names = [column, *(f"{stream}_{case}_{unit}" for case in ("p90", "p50", "p10", "fitted"))]
        keys = {
            "well_id": well_ids.array.take(rows[among].repeat(months)),
            "month": np.tile(np.arange(start, start + months, dtype="int32"), among.sum()),
        }
        return FORECASTS[column].frame(keys | {name: each.ravel() for name, each in zip(names, volumes, strict=False)})

    tables = {streams.column: table(streams.column, rows >= 0, [*cases, _fitted_beside(maker, forecast, rows, months)])}
    for stream, column in enumerate(streams.other_columns):
        makes = (maker.ratios[stream].level[rows] > 0) | np.isin(rows, list(maker.own_forecasts))
        ratios = window_ratios(maker, rows[makes], stream, months)
        makes[makes], ratios = ratios.any(axis=1), ratios[ratios.any(axis=1)]
        tables[column] = table(column, makes, cases[: 1 if column == "water_bbl" else None, makes] * ratios)
    return {FORECASTS[column].name: frame for column, frame in tables.items()}


def _cases(maker: WellMaker, rows: Ints, band: Band) -> Floats:
    """The expected, P90, P50 and P10 volumes of the product, by case, well and month."""
    volumes = np.empty((4, rows.size, maker.settings.horizon.months))
    for at in range(0, rows.size, BATCH_WELLS):
        batch = rows[at : at + BATCH_WELLS]
        expected, sheet = expected_volumes(maker, batch, volumes.shape[-1]), maker.sheet[batch]
        sigma = sheet.uncertainty.sigma(sheet.curves, maker.ages[batch] + 1, expected)
        volumes[:, at : at + BATCH_WELLS] = expected, *(expected * factor for factor in band.factors(sigma))
    return volumes


def expected_volumes(maker: WellMaker, rows: Ints, months: int) -> Floats:
    """The product of each of the producing wells in `rows` in the window's first `months`."""
    ages = maker.ages[rows]
    volumes = maker.sheet.curves[rows].standing_mcf(ages + 1, months)
    for place, row in enumerate(rows.tolist()):
        if row in maker.refrac_ages or row in maker.own_forecasts:
            left = maker.standing_mcf(row)[ages[place] :][:months]
            volumes[place, : left.size] = left
    return volumes * _is_alive(maker, rows, months)


def _is_alive(maker: WellMaker, rows: Ints, months: int) -> Bools:
    return maker.ages[rows, None] + np.arange(months) < maker.life_months


def window_ratios(maker: WellMaker, rows: Ints, stream: int, months: int) -> Floats:
    """The byproduct (0) or water (1) for a unit of the product, in the window's first `months`."""
    ages = (maker.ages[rows, None] + np.arange(months)).clip(0, maker.life_months - 1)
    ratios = maker.ratios[stream][rows].at(ages + 1)
    for place in np.flatnonzero(np.isin(rows, list(maker.own_forecasts))):
        if (by_age := maker.ratio_by_age(int(rows[place]), stream)) is not None:
            ratios[place] = by_age[ages[place]]
    return ratios


def _fitted_beside(maker: WellMaker, forecast: Forecast | None, rows: Ints, months: int) -> Floats:
    """Our own forecast of the wells that have both a history and a given curve; NaN for the others."""
    sheet, volumes = maker.sheet, np.full((rows.size, months), np.nan)
    has_both = sheet.is_given[rows] & (sheet.fit_row[rows] >= 0)
    if forecast is not None and has_both.any():
        both = rows[has_both]
        fitted = forecast.fits.curves[sheet.fit_row[both]].standing_mcf(maker.ages[both] + 1, months)
        volumes[has_both] = fitted * _is_alive(maker, both, months)
    return volumes


def given_over_fitted(maker: WellMaker, forecast: Forecast | None, planned: Bools) -> Floats:
    """Each well's given forecast over our fit, for the next five years; NaN unless it has both."""
    sheet, ratios = maker.sheet, np.full(planned.size, np.nan)
    rows = np.flatnonzero(planned & sheet.is_given & (sheet.fit_row >= 0))
    fitted = _fitted_beside(maker, forecast, rows, COMPARED_MONTHS).sum(axis=1)
    ratios[rows] = expected_volumes(maker, rows, COMPARED_MONTHS).sum(axis=1) / np.where(fitted > 0, fitted, np.nan)
    return ratios


def performance_table(maker: WellMaker, well_ids: pd.Series, rows: Ints) -> pd.DataFrame:
    """The cases of each of the prospects in `rows`."""
    cases = [
        (well_id, case.name, case.probability, case.k_mcf, case.base_mcf[:12].sum(), case.base_mcf.sum())
        for row, well_id in zip(rows.tolist(), well_ids.iloc[rows], strict=True)
        for case in maker.well(row).performances
    ]
    names = ["well_id", "performance", "probability", "k_mcf", "first_year_mcf", "eur_mcf"]
    return PERFORMANCE.frame(maker.streams.in_own_unit(pd.DataFrame(cases, columns=names)))


def quality_table(forecast: Forecast | None, product: str) -> pd.DataFrame:
    """Empty where the history is too short to hold any of it out."""
    if forecast is None or not forecast.trials:
        return FORECAST_QUALITY.frame([])
    check, band = forecast.trials[0], learnt_band(forecast.trials[1:])
    is_young = check.outcomes.age_months < YOUNG_MONTHS
    sets = {"all": is_young | True, "under 2 years old": is_young, "2 years or older": ~is_young}
    return FORECAST_QUALITY.frame(
        [
            {"product": product, "wells_scored": name, "wells": among.sum(), "held_out_months": check.months}
            | check.outcomes[among].scores(band)
            for name, among in sets.items()
            if among.any()
        ]
    )
