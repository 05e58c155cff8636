"""What a plan may know: the project's files as they stood before its window."""

from dataclasses import dataclass

import pandas as pd


@dataclass(frozen=True, kw_only=True)
class Inputs:
    """Nothing here is dated in or after month `start`, the first of the window, except the prices in `forecasts`.

    `production`, `refracs`, `prices`, `forecasts` and `issues` are frames of the tables of those names, sorted by key.
    `wells` has one row for each known well, sorted by `well_id`; a cell is null where no file gives it:

    - `status` (producing or prospect, never null), `name`, `group`, `pad`, `lateral_ft`;
    - the months `first_month` and `spud`;
    - a given power law, `curve_k` (Mcf in the first month) and `curve_a`;
    - given Arps parameters: `arps_qi_mcf_per_day`, `arps_b`, `arps_di_nominal_per_year` or
      `arps_di_secant_per_year`, `arps_terminal_per_year` (effective), and the month `arps_month` at which they start;
    - for the field plan, `job` (force or forbid), the month `job_month`, and `water_bbl`;
    - `overrides`, never null: a dict of this well's own keys of [economics] and [refrac], as numbers or tuples;
    - `row`, its row in wells.csv, and `fault`, why that row cannot be used.
    """

    start: int
    production: pd.DataFrame
    wells: pd.DataFrame
    refracs: pd.DataFrame
    prices: pd.DataFrame
    forecasts: pd.DataFrame
    issues: pd.DataFrame
