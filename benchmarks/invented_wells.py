"""Invented wells for the forecast benchmarks and tests. Their curves are not of the form that is fitted."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from refrac_models.arrays import Floats
from refrac_models.calendar import calendar_days
from refrac_pipeline.base.months import month_of
from refrac_pipeline.ingest.inputs import Inputs
from refrac_pipeline.ingest.sources.wells.columns import TYPES
from refrac_pipeline.ingest.tables import DATA_ISSUES, FORECASTS, PRICES, PRODUCTION, REFRACS

START = month_of(2025)
_WELL_COLUMNS = {name: kind for name, kind in TYPES.items() if name != "overrides"}


@dataclass(frozen=True, kw_only=True)
class Play:
    """Medians of a play's wells. b moves from `early_b` to `late_b` around `change_months` into the decline."""

    di_per_year: float
    early_b: float
    late_b: float
    change_months: float
    choked_share: float
    plateau_months: float
    noise: float


PLAYS = {
    "steep, mostly choked": Play(
        di_per_year=1.5, early_b=0.3, late_b=0.9, change_months=18, choked_share=0.8, plateau_months=7, noise=0.07
    ),
    "steep, open choke": Play(
        di_per_year=3.0, early_b=1.2, late_b=0.5, change_months=12, choked_share=0.1, plateau_months=3, noise=0.07
    ),
    "gentle, some choked": Play(
        di_per_year=1.3, early_b=1.9, late_b=0.8, change_months=24, choked_share=0.4, plateau_months=6, noise=0.1
    ),
}


def capacity_mcf_per_day(play: Play, ages: Floats, rng: np.random.Generator) -> Floats:
    """Each well's rate at `ages` (well, month): a plateau, then a decline whose b changes, with a wandering level."""

    def varied(median: float, sigma: float) -> Floats:
        return median * rng.lognormal(0, sigma, (len(ages), 1))

    plateau = varied(play.plateau_months, 0.45) * (rng.random((len(ages), 1)) < play.choked_share)
    since = np.maximum(ages - 0.5 - plateau, 0)
    late = 1 / (1 + (varied(play.change_months, 0.4) / (since + 1e-9)) ** 3)
    b = varied(1, 0.2) * (play.early_b + (play.late_b - play.early_b) * late)
    step = np.diff(since, axis=1, prepend=0)
    decline = 1 / (12 / varied(play.di_per_year, 0.35) + np.cumsum(b * step, axis=1) - b * step / 2)
    wander = np.cumsum(rng.normal(0, 0.02, ages.shape) * (since > 0), axis=1)
    sag = rng.uniform(0, 0.03, plateau.shape) * np.minimum(ages, plateau)
    return varied(9000, 0.4) * np.exp(wander - sag - np.cumsum(decline * step, axis=1))


def field(play: Play, wells: int, months: int, future_months: int, seed: int, together: bool = False) -> pd.DataFrame:
    """Production of wells that come on line over the `months` before START, or all `together` in the first."""
    rng = np.random.default_rng(seed)
    calendar = np.arange(START - months, START + future_months)
    ages = (calendar - rng.integers(START - months, START - (months - 1) * together, (wells, 1)) + 1).astype(float)
    noise = rng.standard_t(4, ages.shape).clip(-6, 3) * play.noise * rng.lognormal(-0.4, 0.4, (wells, 1))
    rate = capacity_mcf_per_day(play, np.maximum(ages, 0), rng) * np.exp(noise)
    rate *= np.where(ages <= 2, rng.uniform(0.7, 1, ages.shape), 1)
    share = np.where((rng.random(ages.shape) < 0.08) | (ages == 1), rng.uniform(0.1, 1, ages.shape), 1)
    stops = rng.random(ages.shape) < 0.012
    is_shut = (stops | np.roll(stops, 1, axis=1)) & (ages > 1)
    rate *= np.where(np.roll(is_shut, 1, axis=1), 1.3, 1)
    days = np.rint(share * calendar_days(calendar)) * ~is_shut
    return production_of(rate * days, calendar[0], days)[(ages >= 1).ravel()]


def production_of(gas_mcf: Floats, first_month: int, days_on: Floats | None = None) -> pd.DataFrame:
    """A production table from a (well, month) array. The wells are W000000, W000001 and so on."""
    wells, months = gas_mcf.shape
    ids = pd.array([f"W{number:06}" for number in range(wells)], dtype="str")
    return PRODUCTION.frame(
        {
            "well_id": ids.repeat(months),
            "month": np.tile(np.arange(first_month, first_month + months), wells),
            "gas_mcf": gas_mcf.ravel(),
            "days_on": np.nan if days_on is None else days_on.ravel(),
        }
    )


def inputs_of(
    production: pd.DataFrame, wells: list[dict] | None = None, refracs: list[dict] | None = None, start: int = START
) -> Inputs:
    """What a plan from `start` would know. `wells` and `refracs` are rows of wells.csv and refracs.csv."""
    known = production[production.month < start].reset_index(drop=True)
    listed = pd.DataFrame(wells or [], columns=[*_WELL_COLUMNS, "overrides"]).set_index("well_id")
    table = listed.reindex(sorted({*listed.index, *known.well_id.unique()})).reset_index().astype(_WELL_COLUMNS)
    table = table.fillna({"status": "producing", "product": "gas", "is_duc": False})
    table["overrides"] = [own if isinstance(own, dict) else {} for own in table.overrides]
    return Inputs(
        start=start,
        production=known,
        wells=table,
        refracs=REFRACS.frame(refracs or []),
        prices=PRICES.frame([]),
        forecasts=FORECASTS.frame([]),
        issues=DATA_ISSUES.frame([]),
    )
