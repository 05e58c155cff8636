"""The columns of the list of wells, and what each may hold."""

from typing import NamedTuple

from refrac_pipeline.ingest.files.headers import DESCRIPTIONS, WELL_ID, Layout
from refrac_pipeline.ingest.overrides import ECONOMICS_KEYS, REFRAC_KEYS
from refrac_pipeline.ingest.sources.production.descriptions import MAX_LATERAL_FT
from refrac_pipeline.ingest.values.cells import squashed


class Range(NamedTuple):
    """The values from `low` to `high`, without `low` itself unless `has_low`."""

    low: float
    high: float
    has_low: bool = False

    def __str__(self) -> str:
        return f"{'at least' if self.has_low else 'above'} {self.low:g} and at most {self.high:g}"


TEXTS = ("name", "group", "pad")
MONTHS = ("first_month", "spud", "arps_month", "job_month")
NUMBERS = {
    "lateral_ft": Range(0, MAX_LATERAL_FT, has_low=True),
    "curve_k": Range(0, 1e10),
    "curve_a": Range(0, 10, has_low=True),
    "arps_qi_mcf_per_day": Range(0, 1e9),
    "arps_b": Range(0, 5, has_low=True),
    "arps_di_nominal_per_year": Range(0, 50),
    "arps_di_secant_per_year": Range(0, 0.999),
    "arps_terminal_per_year": Range(0, 0.999, has_low=True),
    "water_bbl": Range(0, 1e9, has_low=True),
}
CHOICES = {
    "status": dict.fromkeys(("producing", "producer", "active", "online", "pdp", "shutin"), "producing")
    | dict.fromkeys(("prospect", "undrilled", "planned", "proposed", "pud"), "prospect"),
    "job": {"force": "force", "forced": "force", "forbid": "forbid", "forbidden": "forbid"},
}
OVERRIDES = tuple(sorted(ECONOMICS_KEYS | REFRAC_KEYS))
TYPES = (
    dict.fromkeys(("well_id", *CHOICES, *TEXTS), "str")
    | dict.fromkeys(MONTHS, "Int32")
    | dict.fromkeys(NUMBERS, "float64")
    | {"overrides": "object", "row": "Int64", "fault": "str"}
)
WELLS = Layout(
    {"well_id": WELL_ID}
    | {name: (squashed(name),) for name in (*CHOICES, *MONTHS, *NUMBERS)}
    | {key: (f"(economics|refrac)?{squashed(key)}",) for key in OVERRIDES}
    | DESCRIPTIONS
    | {"first_month": ("first(gas|prod|production)(month|date)?|firstmonth",)},
    required=("well_id",),
)
