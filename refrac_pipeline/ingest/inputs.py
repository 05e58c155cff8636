"""What a plan may know: the project's files as they stood before its window."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import pandas as pd

from refrac_pipeline.ingest.tables import BASIS, OIL_PRICE_FORECASTS, OIL_PRICES, WELL_FORECASTS


@dataclass(frozen=True, kw_only=True)
class Inputs:
    """Nothing here is dated in or after month `start`, the first of the window, except forecasts and the basis.

    Every frame but `wells` is the table of that name, sorted by its key. `warnings` holds the lines for the first
    screen, by topic. `wells` has one row for each known well, sorted by `well_id`. These columns are never null:

    - `status` (producing or prospect), and `is_duc` for a prospect that is drilled but not completed;
    - `product` (gas or oil);
    - `overrides`: a dict of this well's own keys of [economics] and [refrac], as numbers or tuples.

    The others are null where no file gives them:

    - `name`, `group`, `pad`, `latitude`, `longitude`, and the months `first_month` and `spud`;
    - the original completion: `lateral_ft`, `proppant_lb`, `fluid_bbl`, `stages` and `cluster_spacing_ft`;
    - `completion_cost_usd`, for a well that is drilled but not completed;
    - a given power law: `curve_k` (the first month's volume, in the product's unit) and `curve_a`;
    - a given Arps curve: `arps_qi_mcf_per_day` for a gas well or `arps_qi_bbl_per_day` for an oil well, `arps_b`,
      `arps_di_nominal_per_year` or `arps_di_secant_per_year`, `arps_terminal_per_year` (effective), and the month
      `arps_month` at which it starts;
    - constant ratios: `gor_mcf_per_bbl` and `water_oil_ratio` for an oil well, `yield_bbl_per_mmcf` and
      `water_bbl_per_mmcf` for a gas well;
    - for the field plan, `job` (force or forbid), the month `job_month`, and `water_bbl`;
    - `row`, its row in wells.csv, and `fault`, why the well is skipped.
    """

    start: int
    production: pd.DataFrame
    wells: pd.DataFrame
    refracs: pd.DataFrame
    prices: pd.DataFrame
    forecasts: pd.DataFrame
    issues: pd.DataFrame
    oil_prices: pd.DataFrame = field(default_factory=lambda: OIL_PRICES.frame([]))
    oil_price_forecasts: pd.DataFrame = field(default_factory=lambda: OIL_PRICE_FORECASTS.frame([]))
    basis: pd.DataFrame = field(default_factory=lambda: BASIS.frame([]))
    well_forecasts: pd.DataFrame = field(default_factory=lambda: WELL_FORECASTS.frame([]))
    warnings: Mapping[str, Sequence[str]] = field(default_factory=dict)
