"""The demo: a field of invented wells, with the awkward ones that a real field has."""

from pathlib import Path

import numpy as np
import pandas as pd

from refrac_models.calendar import month_labels
from refrac_pipeline.base.months import month_of, month_text
from refrac_pipeline.studies.examples.invented import invented_history, invented_prices
from refrac_pipeline.studies.examples.layout import write_example

DEMO_FOLDER = Path("refrac-demo")
EXPORT_BEGINS, EXPORT_ENDS = month_of(2015), month_of(2026, 12)
WELLS_A_PAD = 4
PADS = {  # The group, the first month, and the typical best month in Mcf.
    "Alder": ("North", month_of(2013, 5), 150_000),
    "Birch": ("North", month_of(2015, 9), 230_000),
    "Cedar": ("North", month_of(2018, 3), 310_000),
    "Elm": ("North", month_of(2020, 6), 340_000),
    "Fir": ("North", month_of(2024, 8), 380_000),
    "Hazel": ("South", month_of(2015, 2), 70_000),
    "Larch": ("South", month_of(2017, 7), 120_000),
    "Maple": ("South", month_of(2019, 11), 150_000),
    "Oak": ("South", month_of(2026, 2), 160_000),
}
PAST_REFRACS = {"BIRCH-1H": (month_of(2022, 4), 0.42), "BIRCH-3H": (month_of(2023, 9), 0.31)}
DEAD_SINCE = {"HAZEL-4H": month_of(2024, 5)}
PROSPECTS = {  # The group, the lateral in feet, and the cost.
    "PINE-1H": ("North", 10_000, 9_400_000),
    "PINE-2H": ("North", 8_500, 8_300_000),
    "PINE-3H": ("North", 5_000, 7_200_000),
    "WILLOW-1H": ("South", 8_000, 6_600_000),
}
SETTINGS = """\
# The refrac demo. Every well, volume and price in this folder is invented.
# `refrac init` on an empty folder writes a file that shows every setting.
[economics]
refrac_cost_usd = 1_400_000
basis_usd_per_mmbtu = -0.3

[field]
years = 2
budget_usd = 12_500_000
frac_jobs_per_month = 1
"""


def demo_files() -> dict[str, str]:
    """The project's files by name. They are the same every time."""
    rng = np.random.default_rng(7)
    wells: list[tuple[object, ...]] = []
    histories = []
    for pad, (group, opened, best_mcf) in PADS.items():
        for number in range(1, WELLS_A_PAD + 1):
            well_id, first, feet = f"{pad.upper()}-{number}H", opened + number // 3, int(rng.integers(60, 90)) * 100
            best = best_mcf * feet / 7500 * rng.lognormal(0, 0.2)
            months, gas, days = invented_history(rng, first, EXPORT_ENDS, best, PAST_REFRACS.get(well_id))
            alive = months < DEAD_SINCE.get(well_id, EXPORT_ENDS)
            rows = {"well_id": well_id, "month": month_labels(months), "gas_mcf": gas * alive, "days_on": days * alive}
            histories.append(pd.DataFrame(rows)[months >= EXPORT_BEGINS])
            wells.append((well_id, "producing", group, pad, feet, month_text(first), None))
    for well_id, (group, feet, cost) in PROSPECTS.items():
        wells.append((well_id, "prospect", group, well_id.split("-")[0].title(), feet, None, cost))
    columns = ["well_id", "status", "group", "pad", "lateral_ft", "first_month", "well_cost_usd"]
    refracs = [(well_id, month_text(month)) for well_id, (month, _) in PAST_REFRACS.items()]
    return {
        "refrac.toml": SETTINGS,
        "wells.csv": _csv(pd.DataFrame(wells, columns=columns)),
        "refracs.csv": _csv(pd.DataFrame(refracs, columns=["well_id", "month"])),
        "production/invented-production.csv": _csv(pd.concat(histories)),
        "prices/invented-prices.csv": _csv(invented_prices(rng, month_of(2012), EXPORT_ENDS, level=2.9, last=3.6)),
    }


def _csv(frame: pd.DataFrame) -> str:
    return frame.to_csv(index=False, float_format="%.10g", lineterminator="\n")


def write_demo(folder: Path) -> None:
    """Write the demo, keeping any of its files that the user has since changed."""
    write_example(folder, demo_files())
