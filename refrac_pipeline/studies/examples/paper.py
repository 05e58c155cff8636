"""The case study of Drouven, Cafaro and Grossmann (AIChE Journal, 2017), beside the results that they published.

The paper gives no curves, discount rate or price paths. Those here were fitted to its results, so this is a
calibration and not a reproduction.
"""

from pathlib import Path

import pandas as pd
from rich.console import Console
from rich.table import Table

from refrac_pipeline.base.months import month_of, month_text, year_of
from refrac_pipeline.studies.examples.layout import write_example

FIRST_YEAR, LAST_YEAR = 2021, 2026
SPOTS = (3.3, 4.0, 3.2, 2.1, 4.0, 6.9)
PUBLISHED_DECISIONS = {
    "low": ("wait", "drill", "hold", "hold", "hold", "refrac"),
    "average": ("wait", "drill", "refrac", "hold", "hold", "hold"),
    "high": ("wait", "drill", "refrac", "hold", "hold", "refrac"),
}
PUBLISHED_ENPVS_USD = (None, 195_482, 2_927_232, 1_756_846, 2_829_758, 4_759_961)
PUBLISHED_TOTALS = {
    "Gas, MMscf": ("gas_mcf", 1e3, 1_243),
    "Gas with no refrac, MMscf": ("gas_never_refractured_mcf", 1e3, 805),
    "Profit, $": ("cash_usd", 1, 1_366_314),
    "Profit with no refrac, $": ("cash_never_refractured_usd", 1, -173_311),
}
SETTINGS = """\
# The case study of Drouven, Cafaro and Grossmann (2017), with calibrated inputs.
# From the paper: the two costs, max_count, the life and the spot prices. The rest was fitted to its results.
[horizon]
step_months = 12
lead_months = 0
well_life_months = 240
tail = false
abandon = false

[economics]
well_cost_usd = 3_000_000
refrac_cost_usd = 700_000
discount_rate = 0.053
# The paper's margin is the bare price.
royalty = 0
opex_usd_per_mcf = 0
opex_usd_per_month = 0
basis_usd_per_mmbtu = 0
mmbtu_per_mcf = 1

[refrac]
max_count = 5
min_age_months = 12
min_gap_months = 12
peak = 0.85
repeat = 0.97
fade_per_year = 0.066
decline = 0.75
steepening = 0.0014
retention = 0.99
terminal_decline_per_year = 0

[prices]
model = "cone"
trend = 0.072
swing = 0.106

[performance]
scales = { low = 0.59, average = 1.0, high = 1.41 }
"""


def write_paper(folder: Path) -> None:
    """Write the project. Each year's spot holds from the December before it."""
    months = range(month_of(FIRST_YEAR) - 1, month_of(LAST_YEAR + 1))
    prices = [f"{month_text(m)},{SPOTS[min(year_of(m + 1), LAST_YEAR) - FIRST_YEAR]}\n" for m in months]
    files = {
        "refrac.toml": SETTINGS,
        "wells.csv": "well_id,status,curve_k,curve_a\npaper,prospect,49633,0.58\n",
        "prices/spots.csv": "month,price\n" + "".join(prices),
    }
    write_example(folder, files)


def print_comparison(replay: pd.DataFrame, console: Console) -> None:
    """The replay's table, each figure beside the published one."""
    cases = {name: replay[replay.performance == name] for name in PUBLISHED_DECISIONS}
    table = Table("Year", *cases, "ENPV, high", "Published", title="Decisions: ours (published)")
    for year, published in enumerate(PUBLISHED_ENPVS_USD):
        words = [f"{rows.decision.iloc[year]} ({PUBLISHED_DECISIONS[name][year]})" for name, rows in cases.items()]
        enpvs = f"${cases['high'].enpv_usd.iloc[year]:,.0f}", "" if published is None else f"${published:,}"
        table.add_row(str(year + 1), *words, *enpvs)
    totals = Table("The high well by year 6", "Ours", "Published")
    for label, (column, unit, total) in PUBLISHED_TOTALS.items():
        totals.add_row(label, f"{cases['high'][column].sum() / unit:,.0f}", f"{total:,}")
    console.print(table, totals)
    console.print(
        "The inputs are calibrated: the paper gives no curves, discount rate or price paths, so they were fitted to "
        "its decisions, ENPVs and gas. The profits were not fitted, and do not match."
    )
