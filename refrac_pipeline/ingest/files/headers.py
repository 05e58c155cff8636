"""Which header means what, in each kind of file."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache

from refrac_pipeline.ingest.settings import ColumnSettings
from refrac_pipeline.ingest.values import units
from refrac_pipeline.ingest.values.cells import squashed

_NUMBER = "(no|num|nbr|number|id)?"
_PRODUCED = "(prod|production|producing|produced|report|reporting|reported|rpt)"
_GAS_WORDS = (
    "(monthly|quarterly|month|per|total|gross|natural|avg|average|prod|production|produced|volume|vol|quantity|qty"
    "|in|of|unit|well)*"
)
_HUB = "(henryhub|hh|nymex|natural|gas|ng|spot|futures?|forecast|strip|monthly|daily|weekly|annual|average|avg|mean)*"

Names = tuple[str, ...]
"""Regular expressions for a header with only its letters and digits. An earlier one is preferred."""

WELL_ID: Names = (
    "wellid",
    "(well)?(apiuwi|uwiapi|uwi|api(well)?(no|num|number)?14)",
    f"(well)?api(well)?{_NUMBER}(1[02])?",
    f"(well)?permit{_NUMBER}|idpozo|propnum|wellidentifier",
    "well|id|entityid",
    "wellname",
)
YEAR: Names = (f"({_PRODUCED}|calendar)?(year|yr)|anio|ano",)
DESCRIPTIONS: dict[str, Names] = {
    "spud": ("spud(date|month|dt)?|datespud(ded)?",),
    "group": ("group", "(well|typecurve)group|groupname|typecurve(area)?"),
    "pad": ("(well)?pad", "(well)?padname", f"(well)?pad{_NUMBER}"),
    "name": ("name", "wellname", "(farm|lease|well)name(and)?(well)?(no|num|number)"),
    "lateral_ft": tuple(
        f"{name}(in)?(ft|feet|m|meters|metres)?"
        for name in ("lateral(length|len)?", "(completed|perforated|effective)lateral(length)?|horizontallength")
    ),
}
_PRICE_DATES: dict[str, Names] = {
    "month": (
        "(contract|delivery|forecast|price)month|contract(code|symbol)?|deliverydate",
        "month|yearmonth|monthyear|yyyymm",
        "(observation|price|flow|delivery)?(date|period)|datetime|timestamp|time|day|week(of|ending)?",
        "(trade|settle|settlement)date|symbol",
    ),
    "year": YEAR,
    "quarter": ("quarter|qtr",),
    "price": (
        f"{_HUB}prices?{_HUB}",
        "(prior)?settle(ment)?(price)?",
        f"(?=.*(henryhub|hh)){_HUB}",
        "close|last|value",
    ),
}


@dataclass(frozen=True)
class Layout:
    """The columns of one kind of file. `value` is the one that may instead be spread over a column a month."""

    names: Mapping[str, Names]
    required: tuple[str, ...]
    value: str | None = None


PRODUCTION = Layout(
    {
        "well_id": WELL_ID,
        "month": (
            f"(monthly)?{_PRODUCED}?(month|mo|yearmonth|monthyear|yyyymm)|mes",
            f"(monthly|daily)?{_PRODUCED}(date|dt)|{_PRODUCED}?periodstart(date)?",
            "date|fecha|startdate|monthend(ing)?|timestamp",
            f"{_PRODUCED}?period|day",
        ),
        "year": YEAR,
        "quarter": (f"{_PRODUCED}?(quarter|qtr)(1234)?",),
        "day": ("day(ofmonth)?",),
        "period_end": (f"{_PRODUCED}?periodend(date)?",),
        "gas_mcf": (f"{_GAS_WORDS}gas{_GAS_WORDS}", f"(?=.*unit){_GAS_WORDS}", "gas(sold|sales)(unit)?"),
        "days_on": (
            "dayson(line|production)?",
            f"gas({_PRODUCED}|operating)?days",
            f"({_PRODUCED}|operating|on|online|flow|flowing)days|days(of|in)?({_PRODUCED}|operated)",
            "days|tef",
        ),
        "product": ("product(type|code)?|fluid|phase|commodity|stream|item|measure|metric|variable",),
        "unit": ("(gas|volume)?(units?|uom)|unitofmeasure",),
        **DESCRIPTIONS,
    },
    required=("well_id", "month", "gas_mcf"),
    value="gas_mcf",
)
PRICES = Layout(_PRICE_DATES | {"unit": ("units?|uom",)}, required=("month", "price"), value="price")
FORECASTS = Layout(
    {
        "issued": ("(date)?issued(on|date|at)?|issue(date|month)|asof(date)?|vintage|published", "(trade|settle)date"),
        **PRICES.names,
        "scenario": ("(price)?(scenario|case)(name|id)?|deck|path",),
        "probability": ("(probability|prob|weight|likelihood)(pct|percent)?",),
    },
    required=("month", "price"),
    value="price",
)
REFRACS = Layout(
    {
        "well_id": WELL_ID,
        "month": ("month", "(refrac|refracture|restimulation|job|treatment)(start)?(month|date)", "(start)?date"),
        "year": YEAR,
    },
    required=("well_id", "month"),
)


def recognise(headers: Sequence[str], layout: Layout, mapping: ColumnSettings) -> dict[str, list[int]]:
    """The columns that best suit each role. More than one is a tie, which the user must settle."""
    keys = [squashed(header) for header in headers]
    found: dict[str, list[int]] = {}
    for role in layout.names:
        for name in mapping.headers(role):
            if own := [at for at, key in enumerate(keys) if key and key == squashed(name)]:
                found.setdefault(role, [at for at in own if headers[at].strip() == name] or own)
    for role, names in layout.names.items():
        taken = {at for columns in found.values() for at in columns}
        ranks = {at: _rank(text, role, names) for at, text in enumerate(headers) if keys[at] and at not in taken}
        best = min((rank for rank in ranks.values() if rank is not None), default=None)
        if role not in found and best is not None:
            found[role] = [at for at, rank in ranks.items() if rank == best]
    return found


@lru_cache(maxsize=50_000)
def _rank(header: str, role: str, names: Names) -> float | None:
    """How well a header suits a role: the lower the better, and None if not at all."""
    if squashed(header) == squashed(role):
        return -1
    keys, penalty = [squashed(units.words(header))], 0.0
    if role == "gas_mcf":
        keys = [squashed(units.without_gas_units(header))]
        penalty = 0.5 * units.is_rate(header) + 10 * (units.gas_unit(header) == "energy")
        if units.gas_unit(header) not in ("mcf", "mmcf", "bcf", "scf") and "gas" not in keys[0]:
            return None
    elif role == "price":
        keys = [squashed(units.without_price_units(header)) or ("price" if units.price_unit(header) else "")]
        penalty = {"mcf": 0.5, "other": 10}.get(units.price_unit(header) or "", 0)
    else:
        keys.append(squashed(units.words(re.sub(r"\(.*\)|\[.*\]", "", header))))
    return next((at + penalty for at, name in enumerate(names) if any(re.fullmatch(name, key) for key in keys)), None)
