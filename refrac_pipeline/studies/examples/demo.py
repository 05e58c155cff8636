"""The demo: a field of invented wells, with the awkward ones that a real field has."""

from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from refrac_models.calendar import month_labels
from refrac_pipeline.base.months import month_of, month_text
from refrac_pipeline.studies.examples.invented import invented_history, invented_prices, invented_stream
from refrac_pipeline.studies.examples.layout import write_example

DEMO_FOLDER = Path("refrac-demo")
EXPORT_BEGINS, EXPORT_ENDS = month_of(2015), month_of(2026, 12)
WELLS_A_PAD = 4


class Group(NamedTuple):
    """A part of the field. Each ratio to the product is its value in a new well and its exponent of age."""

    product: str
    latitude: float
    longitude: float
    listed: dict[str, float]
    byproduct: tuple[float, float] = (0.0, 0.0)
    water: tuple[float, float] = (0.0, 0.0)


_WET_GAS = {"shrink": 0.12, "ngl_bbl_per_mmcf": 45, "opex_usd_per_mcf": 1.05}
_OIL = {"working_interest": 0.75, "net_revenue_interest": 0.6, "refrac_cost_usd": 1_900_000, "opex_usd_per_month": 7000}
GROUPS = {
    "North": Group("gas", 40.30, -100.20, {}),
    "South": Group("gas", 40.10, -100.18, {}),
    "Wet gas": Group("gas", 40.22, -100.42, _WET_GAS, byproduct=(0.03, -0.25), water=(0.01, 0.0)),
    "Oil": Group("oil", 40.20, -100.62, _OIL, byproduct=(0.9, 0.2), water=(1.1, 0.05)),
}
PADS = {  # The group, the first month, and the typical best month in Mcf or bbl.
    "Alder": ("North", month_of(2013, 5), 150_000),
    "Birch": ("North", month_of(2015, 9), 230_000),
    "Cedar": ("North", month_of(2018, 3), 310_000),
    "Elm": ("North", month_of(2020, 6), 340_000),
    "Fir": ("North", month_of(2024, 8), 380_000),
    "Hazel": ("South", month_of(2015, 2), 70_000),
    "Larch": ("South", month_of(2017, 7), 120_000),
    "Maple": ("South", month_of(2019, 11), 150_000),
    "Oak": ("South", month_of(2026, 2), 160_000),
    "Rowan": ("Wet gas", month_of(2018, 9), 150_000),
    "Sage": ("Oil", month_of(2015, 6), 19_000),
    "Teak": ("Oil", month_of(2017, 10), 23_000),
    "Yucca": ("Oil", month_of(2019, 4), 26_000),
}
PAST_REFRACS = {  # The month, the first month's uplift as a share of the best month, and the cost.
    "BIRCH-1H": (month_of(2022, 4), 0.56, 1_350_000),
    "BIRCH-3H": (month_of(2023, 9), 0.31, 1_480_000),
}
DEAD_SINCE = {"HAZEL-4H": month_of(2024, 5)}
NEW_WELLS = {  # The group, the status, the lateral in feet, and the cost.
    "PINE-1H": ("North", "prospect", 10_000, 12_400_000),
    "PINE-2H": ("North", "prospect", 8_500, 11_900_000),
    "PINE-3H": ("North", "prospect", 5_000, 8_600_000),
    "WILLOW-1H": ("South", "prospect", 8_000, 6_600_000),
    "JUNIPER-1H": ("Oil", "duc", 7_500, 6_800_000),
}
SETTINGS = """\
# The refrac demo. Every well, volume and price in this folder is invented.
# `refrac init` on an empty folder writes a file that shows every setting.
[economics]
refrac_cost_usd = 1_400_000
royalty = 0.18
opex_usd_per_mcf = 0.55
opex_usd_per_month = 2_500
basis_usd_per_mmbtu = -0.3
oil_differential_usd_per_bbl = -4
opex_usd_per_bbl = 9
water_usd_per_bbl = 1.5
plugging_cost_usd = 100_000

[field]
years = 2
budget_usd = 36_000_000
frac_jobs_per_month = 3
"""


def demo_files() -> dict[str, str]:
    """The project's files by name. They are the same every time."""
    rng = np.random.default_rng(7)
    wells, histories = zip(*(_producing(rng, pad, n) for pad in PADS for n in range(1, WELLS_A_PAD + 1)), strict=True)
    refracs = [(well_id, month_text(month), cost) for well_id, (month, _, cost) in PAST_REFRACS.items()]
    gas = invented_prices(rng, month_of(2012), EXPORT_ENDS, level=2.9, last=3.6)
    oil = invented_prices(rng, month_of(2012), EXPORT_ENDS, level=66, last=69, noise=0.07, season=0)
    return {
        "refrac.toml": SETTINGS,
        "wells.csv": _csv(pd.DataFrame([*wells, *map(_new, NEW_WELLS)])),
        "refracs.csv": _csv(pd.DataFrame(refracs, columns=["well_id", "month", "cost_usd"])),
        "production/invented-production.csv": _csv(pd.concat(histories)),
        "prices/invented-prices.csv": _csv(gas),
        "prices/oil/invented-oil-prices.csv": _csv(oil),
    }


def _producing(rng: np.random.Generator, pad: str, number: int) -> tuple[dict[str, object], pd.DataFrame]:
    """A well's row of wells.csv, and its rows of the production export."""
    name, opened, usual_best = PADS[pad]
    well_id, first, feet = f"{pad.upper()}-{number}H", opened + number // 3, int(rng.integers(60, 90)) * 100
    best, refrac = usual_best * feet / 7500 * rng.lognormal(0, 0.2), PAST_REFRACS.get(well_id)
    months, volumes, days = invented_history(rng, first, EXPORT_ENDS, best, refrac[:2] if refrac else None)
    alive, group = months < DEAD_SINCE.get(well_id, EXPORT_ENDS), GROUPS[name]
    byproduct, water = (invented_stream(rng, volumes, *ratio) for ratio in (group.byproduct, group.water))
    gas, oil = (volumes, byproduct) if group.product == "gas" else (byproduct, volumes)
    amounts = {"gas_mcf": gas, "oil_bbl": oil, "water_bbl": water, "days_on": days}
    rows = pd.DataFrame(
        {"well_id": well_id, "month": month_labels(months)} | {k: v * alive for k, v in amounts.items()}
    )
    return _listed(well_id, "producing", name, feet) | {"first_month": month_text(first)}, rows[months >= EXPORT_BEGINS]


def _new(well_id: str) -> dict[str, object]:
    group, status, feet, cost = NEW_WELLS[well_id]
    return _listed(well_id, status, group, feet) | {"completion_cost_usd" if status == "duc" else "well_cost_usd": cost}


def _listed(well_id: str, status: str, name: str, feet: int) -> dict[str, object]:
    """The cells that every well has. Pads lie around their group's centre, and a pad's wells in a row."""
    pad, group = well_id.split("-")[0].title(), GROUPS[name]
    north, east = np.random.default_rng(list(pad.encode())).uniform(-0.07, 0.07, 2)
    place = {"latitude": group.latitude + north, "longitude": group.longitude + east + 0.008 * int(well_id[-2])}
    cells = {"well_id": well_id, "status": status, "product": group.product, "group": name, "pad": pad}
    return cells | {"lateral_ft": feet} | {key: round(value, 4) for key, value in place.items()} | group.listed


def _csv(frame: pd.DataFrame) -> str:
    return frame.to_csv(index=False, float_format="%.10g", lineterminator="\n")


def write_demo(folder: Path) -> None:
    """Write the demo, keeping any of its files that the user has since changed."""
    write_example(folder, demo_files())
