"""A well's forecast as a line of wells.csv: an Arps decline from the plan's first month, for the user to edit."""

import numpy as np
import pandas as pd

from refrac_models.calendar import DAYS_PER_MONTH
from refrac_models.curves.arps import nominal_from_secant, secant_from_nominal
from refrac_pipeline.base.months import month_text
from refrac_pipeline.report.forms import PRODUCTS, Product
from refrac_pipeline.report.pasting import csv_cell
from refrac_pipeline.report.results import Results

HOW_TO_OVERRIDE = (
    "To replace our forecast with yours, put these cells on the well's row of wells.csv, adding any column that it "
    "lacks, and change Qi, b or Di. As they stand they restate our forecast from the plan's first month. If you have "
    "no wells.csv, the header and the line make one."
)
LARGEST_B = 2.0
_HALF_A_MONTH = 1 / 24


def _products(wells: pd.DataFrame) -> list[Product]:
    return [product for product in PRODUCTS.values() if wells["product"].eq(product.name).any()]


def override_header(wells: pd.DataFrame) -> str:
    """The header of the `override_lines` of these wells."""
    rates = (f"arps_qi_{product.unit}_per_day" for product in _products(wells))
    return ",".join(["well_id", "arps_month", *rates, "arps_b", "arps_di_secant_per_year"])


def override_lines(results: Results, wells: pd.DataFrame) -> pd.Series:
    """A line for each of these rows of `gather_wells` whose forecast is our own fit; null for the others."""
    products, first = _products(wells), pd.Series(np.nan, index=wells.index)
    for product in products:
        forecast = results[f"{product.name}_forecast"]
        volumes = forecast[forecast.month == results.start].set_index("well_id")[f"{product.name}_{product.unit}"]
        first = first.mask(wells["product"].eq(product.name), volumes.reindex(wells.well_id).to_numpy())
    is_ours = wells.curve_source.isin(["fitted", "group"]) & (first > 0) & wells.decline_next_year.between(1e-3, 0.99)
    rows = wells[is_ours]
    b = rows.arps_b.fillna(1 / rows.curve_a.clip(lower=1 / LARGEST_B)).to_numpy(float).round(2)
    qi, di = _arps_from_now(first[is_ours].to_numpy() / DAYS_PER_MONTH, rows.decline_next_year.to_numpy(), b)
    month, lines = month_text(results.start), []
    for well_id, own, rate, exponent, decline in zip(
        rows.well_id.tolist(), rows["product"].tolist(), qi, b, di, strict=True
    ):
        rates = ",".join(f"{rate:.{1 if rate >= 100 else 3}f}" if product.name == own else "" for product in products)
        lines.append(f"{csv_cell(well_id)},{month},{rates},{exponent:.2f},{decline:.4f}")
    return pd.Series(lines, index=rows.index, dtype="str").reindex(wells.index)


def _arps_from_now(rate: np.ndarray, secant: np.ndarray, b: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Qi and the secant Di at a month's start, from the `rate` and `secant` decline at its middle.

    On a hyperbola 1 / D grows by b a year, and half a month is short enough to take the rate as exponential.
    """
    middle = nominal_from_secant(secant, b)
    start = middle / np.maximum(1 - b * middle * _HALF_A_MONTH, 0.5)
    return rate * np.exp((start + middle) / 2 * _HALF_A_MONTH), secant_from_nominal(start, b)
