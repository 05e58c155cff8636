"""The forecast tables: each well's gas with its band, each prospect's cases, and how the method fared."""

import numpy as np
import pandas as pd

from refrac_models.arrays import Floats, Ints
from refrac_models.curves.columns import BATCH_WELLS
from refrac_models.curves.doubt import band_factors
from refrac_models.curves.holdout import Check
from refrac_pipeline.steps.curves.tables import FORECAST_QUALITY, GAS_FORECAST, PERFORMANCE
from refrac_pipeline.steps.curves.wells import WellMaker

YOUNG_MONTHS = 24
_VOLUMES = ("gas_mcf", "gas_p90_mcf", "gas_p50_mcf", "gas_p10_mcf")


def gas_forecast(
    maker: WellMaker, well_ids: pd.Series, rows: Ints, start: int, band: tuple[float, ...]
) -> pd.DataFrame:
    """The window of each of the producing wells in `rows`, as the planning models see it."""
    months = maker.settings.horizon.months
    volumes = np.empty((len(_VOLUMES), rows.size, months))
    for at in range(0, rows.size, BATCH_WELLS):
        batch = rows[at : at + BATCH_WELLS]
        gas, sheet = _expected_mcf(maker, batch, months), maker.sheet[batch]
        sigma = sheet.doubt.sigma(sheet.curves, maker.ages[batch] + 1, gas)
        volumes[:, at : at + BATCH_WELLS] = gas, *(gas * factor for factor in band_factors(sigma, band))
    keys = {
        "well_id": well_ids.array.take(rows.repeat(months)),
        "month": np.tile(np.arange(start, start + months, dtype="int32"), rows.size),
    }
    return GAS_FORECAST.frame(keys | {name: values.ravel() for name, values in zip(_VOLUMES, volumes, strict=True)})


def _expected_mcf(maker: WellMaker, rows: Ints, months: int) -> Floats:
    ages = maker.ages[rows]
    gas = maker.sheet.curves[rows].standing_mcf(ages + 1, months)
    for place, row in enumerate(rows.tolist()):
        if row in maker.refrac_ages:
            left = maker.standing_mcf(row)[ages[place] :][:months]
            gas[place, : left.size] = left
    return gas * (ages[:, None] + np.arange(months) < maker.settings.horizon.well_life_months)


def performance_table(maker: WellMaker, well_ids: pd.Series, rows: Ints) -> pd.DataFrame:
    """The cases of each of the prospects in `rows`."""
    return PERFORMANCE.frame(
        [
            {
                "well_id": well_id,
                "performance": case.name,
                "probability": case.probability,
                "k_mcf": case.k_mcf,
                "first_year_mcf": case.base_mcf[:12].sum(),
                "eur_mcf": case.base_mcf.sum(),
            }
            for row, well_id in zip(rows.tolist(), well_ids.iloc[rows], strict=True)
            for case in maker.well(row).performances
        ]
    )


def quality_table(check: Check | None) -> pd.DataFrame:
    """Empty where the history is too short to hold any of it out."""
    if check is None:
        return FORECAST_QUALITY.frame([])
    is_young = check.outcomes.age_months < YOUNG_MONTHS
    sets = {"all": is_young | True, "under 2 years old": is_young, "2 years or older": ~is_young}
    return FORECAST_QUALITY.frame(
        [
            {"wells_scored": name, "wells": among.sum(), "held_out_months": check.months}
            | check.outcomes[among].scores(check.band)
            for name, among in sets.items()
            if among.any()
        ]
    )
