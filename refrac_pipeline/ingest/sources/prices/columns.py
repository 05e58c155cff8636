"""The columns of a file of prices, past or forecast, or of basis, and the headers that they go by."""

import re
from functools import lru_cache

from refrac_pipeline.ingest.files.headers import DESCRIPTIONS, YEAR, Layout, Names, first_match, rank_by_name
from refrac_pipeline.ingest.sources.issued import ISSUED_HEADERS
from refrac_pipeline.ingest.sources.prices.benchmarks import SHEETS
from refrac_pipeline.ingest.values import units
from refrac_pipeline.ingest.values.cells import squashed

_HUB = "(henryhub|hh|nymex|natural|gas|ng|spot|futures?|forecast|strip|monthly|daily|weekly|annual|average|avg|mean)*"
_DATES: dict[str, Names] = {
    "month": (
        "(contract|delivery|forecast|price)month|deliverydate",
        "contract(code|symbol)?",
        "month|yearmonth|monthyear|yyyymm",
        "(observation|price|flow|delivery)?(date|period)|datetime|timestamp|time|day|week(of|ending)?",
        "(trade|settle|settlement)date",
        "symbol|ticker",
    ),
    "year": (*YEAR, "(contract|delivery|forecast)year"),
    "quarter": ("quarter|qtr",),
    "unit": ("units?|uom",),
}
_PRICE: Names = (
    f"{_HUB}prices?{_HUB}",
    "settle(ment)?(price)?",
    "priorsettle(ment)?(price)?",
    f"(?=.*(henryhub|hh)){_HUB}",
    "close|last|value",
)
_SERIES_HEADER = re.compile(
    r"(product|commodity|series|item|instrument|market|hub|location|index|benchmark|root|variable"
    r"|area|region|district|county|basin|play)"
    r"(symbol|code|id|name|description|desc)?|description|symbol|ticker|name|fuel"
)


@lru_cache(maxsize=50_000)
def _rank(header: str, role: str, names: Names) -> float | None:
    """A price's header is matched without its unit. A price per MMBtu is preferred to one per Mcf or any other."""
    if role != "price" or squashed(header) == role:
        return rank_by_name(header, role, names)
    unit = units.price_unit(header)
    rank = first_match([squashed(units.without_price_units(header)) or ("price" if unit else "")], names)
    return None if rank is None else rank + {"mcf": 0.5, "other": 10}.get(unit or "", 0)


def _layout(names: dict[str, Names], stand_in: str) -> Layout:
    """The role `stand_in` is found only under its own name, or under the header that [columns] gives it."""
    return Layout(
        names | {stand_in: ()},
        required=("month", "price"),
        value="price",
        rank=_rank,
        sheets=SHEETS,
        stand_ins={"price": ((stand_in,),)},
    )


PRICES = _layout(_DATES | {"price": _PRICE}, "oil_price")
FORECASTS = _layout(
    {"issued": ISSUED_HEADERS}
    | _DATES
    | {"price": _PRICE}
    | {"scenario": ("(price)?(scenario|case)(name|id)?|deck|path",)}
    | {"probability": ("(probability|prob|weight|likelihood)(pct|percent)?",)},
    "oil_price",
)
BASIS = _layout(
    {"issued": ISSUED_HEADERS}
    | _DATES
    | {"price": ("(gas)?(basis|diff(erential)?|basisdiff(erential)?)", "settle(ment)?(price)?", "value")}
    | {"group": DESCRIPTIONS["group"]},
    "basis",
)


def names_a_series(header: str) -> bool:
    """Whether a column says what each row is a price of, as an exchange's product symbol does."""
    return bool(_SERIES_HEADER.fullmatch(squashed(header)))
