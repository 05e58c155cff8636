"""The data behind each well's panel in the page. Gas is in MMcf a month, to three figures."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from refrac_models.arrays import Floats
from refrac_pipeline.report.facts import fact_texts, with_curves
from refrac_pipeline.report.headline import programme_places
from refrac_pipeline.report.results import Results
from refrac_pipeline.steps.curves.stored import HISTORY_FITS
from refrac_pipeline.steps.decisions.stored import JOB_CURVES

FORECAST_STEP_MONTHS = 3
_BAND = ("gas_p90_mcf", "gas_mcf", "gas_p10_mcf")


def _mmcf(gas_mcf: Floats) -> list[float]:
    gas = np.nan_to_num(gas_mcf) / 1e3
    scale = 10.0 ** np.clip(2 - np.floor(np.log10(np.maximum(np.abs(gas), 1e-3))), 0, 3)
    return (np.round(gas * scale) / scale).tolist()


class _ByWell:
    """Some columns of a table, cut by well with no scan."""

    def __init__(self, frame: pd.DataFrame, wanted: pd.Series, *columns: str) -> None:
        rows = frame.loc[frame.well_id.isin(wanted), ["well_id", *columns]]
        self.rows = rows.groupby("well_id").indices
        self.columns = [
            rows[name].to_numpy()
            if rows[name].dtype in ("str", object)
            else rows[name].to_numpy(float, na_value=np.nan)
            for name in columns
        ]

    def __getitem__(self, well_id: str) -> list[np.ndarray]:
        return [column[self.rows.get(well_id, slice(0))] for column in self.columns]


def _timing(results: Results, wanted: pd.Series) -> pd.DataFrame:
    """The chance of each well's refracs, by number and year of the window."""
    tables = results.tables
    rows = tables["schedules"][tables["schedules"].well_id.isin(wanted)]
    chances = tables["price_scenarios"].groupby("scenario").probability.first()
    cases = tables["performance"][["well_id", "performance", "probability"]]
    rows = rows.merge(cases, "left", on=["well_id", "performance"])
    rows = rows.assign(
        chance=chances[rows.scenario].to_numpy() * rows.probability.fillna(1.0), year=(rows.month - results.start) // 12
    )
    return rows.groupby(["well_id", "refrac_number", "year"], as_index=False).chance.sum()


def _history(months: Floats, gas_mcf: Floats) -> list[Any] | None:
    if not months.size:
        return None
    gas = np.zeros(int(months.max() - months.min()) + 1)
    gas[(months - months.min()).astype(int)] = gas_mcf
    return [int(months.min()), _mmcf(gas)]


def _modelled(well: dict[str, Any], fit: list[np.ndarray], jobs: list[np.ndarray]) -> dict[str, Any]:
    """The fit, and the gas with the job done."""
    is_new = well["model"] == "development"
    curves = [
        [f"If drilled: {case}" if is_new else "With a refrac", _mmcf(gas)] for case, gas in zip(*jobs, strict=True)
    ]
    first, volumes = fit
    return ({"fit": [int(first[0]), _mmcf(volumes[0])]} if first.size else {}) | ({"jobs": curves} if curves else {})


def well_details(results: Results, ranked: pd.DataFrame) -> Iterator[dict[str, Any]]:
    """One record for each of the `ranked` decisions."""
    tables, ids, places = results.tables, ranked.well_id, programme_places(results)
    forecast = tables["gas_forecast"]
    forecast = forecast[(forecast.month - results.start) % FORECAST_STEP_MONTHS == 0]
    history, band = _ByWell(tables["production"], ids, "month", "gas_mcf"), _ByWell(forecast, ids, *_BAND)
    gains = _ByWell(tables["job_values"], ids, "month", "gain_usd")
    timing = _ByWell(_timing(results, ids), ids, "refrac_number", "year", "chance")
    swings = _ByWell(tables["sensitivity"], ids, "factor", "change", "npv_usd")
    fits = _ByWell(tables[HISTORY_FITS], ids, "first_month", "volumes")
    jobs = _ByWell(tables[JOB_CURVES], ids, "performance", "volumes")
    for well in with_curves(ranked, tables["curves"]).to_dict("records"):
        well_id = well["well_id"]
        yield {
            "facts": fact_texts(well),
            "remarks": [text for text in (places.get(well_id), well["flags"]) if pd.notna(text)],
            "history": _history(*history[well_id]),
            "band": [_mmcf(gas) for gas in band[well_id]],
            "gains": [[int(month), round(gain)] for month, gain in zip(*gains[well_id], strict=True)],
            "timing": [[int(n), int(year), round(p, 3)] for n, year, p in zip(*timing[well_id], strict=True)],
            "swings": [[factor, change, round(npv)] for factor, change, npv in zip(*swings[well_id], strict=True)],
            **_modelled(well, fits[well_id], jobs[well_id]),
        }
