"""The columns of the list of wells, and what each may hold."""

from typing import NamedTuple

import pandas as pd

from refrac_pipeline.ingest.files.headers import DESCRIPTIONS, Layout
from refrac_pipeline.ingest.overrides import ECONOMICS_KEYS, REFRAC_KEYS
from refrac_pipeline.ingest.sources.production.descriptions import MAX_LATERAL_FT
from refrac_pipeline.ingest.sources.wells.directory import ID_HEADERS
from refrac_pipeline.ingest.values.cells import squashed


class Range(NamedTuple):
    """The values from `low` to `high`, without `low` itself unless `has_low`."""

    low: float
    high: float
    has_low: bool = False

    def holds(self, numbers: pd.Series) -> pd.Series:
        """Which of the numbers are in the range."""
        return numbers.between(self.low, self.high, inclusive="both" if self.has_low else "right")

    def __str__(self) -> str:
        return f"{'at least' if self.has_low else 'above'} {self.low:g} and at most {self.high:g}"


STREAMS = ("gas", "oil")
TEXTS = ("name", "group", "pad")
MONTHS = ("first_month", "spud", "arps_month", "job_month")
ARPS_RATES = {"gas": "arps_qi_mcf_per_day", "oil": "arps_qi_bbl_per_day"}
ARPS_DECLINES = ("arps_di_nominal_per_year", "arps_di_secant_per_year")
ARPS_SHAPE = {
    "arps_b": Range(0, 5, has_low=True),
    "arps_di_nominal_per_year": Range(0, 50),
    "arps_di_secant_per_year": Range(0, 0.999),
    "arps_terminal_per_year": Range(0, 0.999, has_low=True),
}
DESCRIPTIVE = {
    "proppant_lb": Range(0, 1e9),
    "fluid_bbl": Range(0, 1e8),
    "stages": Range(0, 500),
    "cluster_spacing_ft": Range(0, 5000),
    "latitude": Range(-90, 90),
    "longitude": Range(-180, 180),
}
"""A well can be planned without these, so a bad cell is only left out."""
NUMBERS = {
    "lateral_ft": Range(0, MAX_LATERAL_FT, has_low=True),
    "curve_k": Range(0, 1e10),
    "curve_a": Range(0, 10, has_low=True),
    **dict.fromkeys(ARPS_RATES.values(), Range(0, 1e9)),
    **ARPS_SHAPE,
    "water_bbl": Range(0, 1e9, has_low=True),
    "completion_cost_usd": Range(0, 1e12, has_low=True),
    "gor_mcf_per_bbl": Range(0, 1e6, has_low=True),
    "water_oil_ratio": Range(0, 1e4, has_low=True),
    "yield_bbl_per_mmcf": Range(0, 1e5, has_low=True),
    "water_bbl_per_mmcf": Range(0, 1e6, has_low=True),
    **DESCRIPTIVE,
}
JOBS = {"force": "force", "forced": "force", "forbid": "forbid", "forbidden": "forbid"}
CHOICES = ("status", "product", "job")
OVERRIDES = tuple(sorted(ECONOMICS_KEYS | REFRAC_KEYS))
TYPES = (
    dict.fromkeys(("well_id", *CHOICES, *TEXTS), "str")
    | dict.fromkeys(MONTHS, "Int32")
    | dict.fromkeys(NUMBERS, "float64")
    | {"is_duc": "boolean", "overrides": "object", "row": "Int64", "fault": "str"}
)
"""The columns of `Inputs.wells`."""
BOUNDS = (
    NUMBERS
    | {"arps_qi_per_day": NUMBERS["arps_qi_mcf_per_day"]}
    | {f"{stream}_{name}": bounds for stream in STREAMS for name, bounds in ARPS_SHAPE.items()}
)
LISTED = TYPES | dict.fromkeys(BOUNDS, "float64") | {"status_code": "str", "well_type": "str", "status_month": "Int32"}
"""The columns of the list as it is read. The extra ones wait for the plan's date and for each well's product."""
WELLS = Layout(
    {"well_id": ID_HEADERS}
    | {name: (squashed(name),) for name in (*CHOICES, *MONTHS, *NUMBERS)}
    | {key: (f"(economics|refrac)?{squashed(key)}",) for key in OVERRIDES}
    | DESCRIPTIONS
    | {"first_month": ("first(gas|prod|production)(month|date)?|firstmonth",)},
    required=("well_id",),
)
