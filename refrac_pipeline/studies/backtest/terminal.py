"""A backtest in the terminal."""

import numpy as np
import pandas as pd
from rich.console import Console
from rich.table import Table

from refrac_models.backtest.methods import YEAR
from refrac_pipeline.base.wording import counted, usd
from refrac_pipeline.studies.backtest.futures import LEAST_PRIOR_MONTHS


def _with_error(amount: float, error: float) -> str:
    return usd(amount) if np.isnan(error) or not error else f"{usd(amount)} ± {usd(error)}"


def print_backtest(frame: pd.DataFrame, console: Console) -> None:
    """One table for each kind of job and of prices."""
    for (job, prices), rows in frame.groupby(["job", "prices"], sort=False):
        first = rows.iloc[0]
        wells = counted(first.wells, "producing well" if job == "refrac" else "prospect")
        paths = counted(first.paths, "simulated path" if prices == "simulated" else "real span")
        table = Table("Method", title=f"{wells} on {paths} of {counted(first.years, 'year')}", title_justify="left")
        for heading in ("Gain a well", "Over multistage", "Refracs a well" if job == "refrac" else "Share drilled"):
            table.add_column(heading, justify="right")
        for row in rows.itertuples():
            gain = _with_error(row.gain_usd, row.gain_error_usd)
            lead = _with_error(row.over_multistage_usd, row.over_multistage_error_usd)
            table.add_row(row.method, gain, lead, "" if np.isnan(row.jobs_per_well) else f"{row.jobs_per_well:.2f}")
        console.print(table)
    console.print(
        "A gain is a well's mean NPV over that of doing no job, with its 95% interval. Only prices vary here: "
        "the forecasts and the refrac uplift are taken as true."
    )
    if frame.prices.eq("history").any():
        console.print("The real spans of prices overlap, so they have no interval and are weak evidence.")
    else:
        needed = LEAST_PRIOR_MONTHS // YEAR + frame.years.iloc[0]
        console.print(
            f"Real prices were not tried: that needs {needed} whole years in prices/ for each product "
            "that has a price, or fewer --years."
        )
