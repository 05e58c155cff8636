"""What a series of prices is a price of, from the names and codes that publishers give it."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from refrac_pipeline.ingest.values import units
from refrac_pipeline.ingest.values.cells import squashed


class Publisher(NamedTuple):
    """A publisher's codes for Henry Hub `gas` and WTI `oil`, the best first, and the `sheet` that holds them."""

    name: str
    gas: str
    oil: str
    sheet: str | None = None


PUBLISHERS = (
    Publisher("CME (NYMEX) settlements", "NG HH HP NN QG", "CL WS QM CS"),
    Publisher("EIA Short-Term Energy Outlook", "NGHHUUS NGHHMCF", "WTIPUUS", sheet="2tab"),
    Publisher("EIA spot prices", "RNGWHHD", "RWTC"),
    Publisher("FRED", "DHHNGSP WHHNGSP MHHNGSP PNGASUSUSDM", "DCOILWTICO WCOILWTICO MCOILWTICO WTISPLC POILWTIUSDM"),
    Publisher("World Bank Pink Sheet", "NGAS_US", "CRUDE_WTI", sheet="Monthly Prices"),
)
SHEETS = tuple(publisher.sheet for publisher in PUBLISHERS if publisher.sheet)
BENCHMARK, GENERIC, UNNAMED, REGIONAL = 10, 20, 30, 40
"""How well a series serves as its product's price, the lower the better. A publisher's code ranks above them all."""
OIL_FROM_USD = 15.0
"""Between Henry Hub's highest monthly mean, $13.42/MMBtu in October 2005, and what oil has cost in nearly any month."""
BENCHMARKS = {"gas": "Henry Hub", "oil": "WTI"}

_CODES = {
    squashed(code): (product, rank)
    for publisher in PUBLISHERS
    for product, codes in (("gas", publisher.gas), ("oil", publisher.oil))
    for rank, code in enumerate(codes.split())
}
_NO_PRICE = re.compile(
    r"\b(basis|diff|differentials?|spread|crack|options?|volume|vol|interest|change|chg|index|unnamed|id|inflation"
    r"|escalation|fx|exchange rate|ngls?|propane|ethane|butane|gasoline|rbob|diesel|ulsd|gas ?oil|jet|coal|power"
    r"|electricity|(heating|fuel|palm|kernel|soybean|coconut|groundnut|rapeseed|sunflower) oil|mt|kg|oz|gal(lons?)?)\b"
)
_NAMES = [
    (product, rank, re.compile(rf"\b({words})\b"))
    for product, rank, words in (
        ("oil", REGIONAL, "brent|dubai|oman|lls|wcs|mars|midland|houston|clearbrook|edmonton|dcoilbrenteu|rbrte"),
        ("oil", BENCHMARK, "wti|west texas intermediate|cushing|light sweet"),
        ("gas", REGIONAL, "waha|dominion|dom south|eastern gas|tetco|transco|tco|leidy|aeco|socal|chicago|citygate"),
        ("gas", REGIONAL, "cig|opal|ship channel|hsc|katy|europe|eu|ttf|nbp|jkm|japan|asia|liquefied"),
        ("gas", BENCHMARK, "henry ?hub|hh|natural gas u ?s|u ?s natural gas"),
    )
]
_UNITS = {
    "oil": re.compile(r"\b(bbls?|barrels?)\b"),
    "gas": re.compile(r"\b(mm ?btu|million btu|dth|mcf|cubic feet)\b"),
}
_WORDS = {"oil": re.compile(r"\b(oil|crude)\b"), "gas": re.compile(r"\b(gas|natgas|ng)\b")}
_PRODUCT_WORDS = re.compile(
    r"(?i)[(\[].*?[)\]]|\$\S*|(?<![a-z])(wti|henry.?hub|hh|nymex|crude|oil|natural|gas|prices?|usd|per|bbl|mmbtu)(?![a-z])"
)


class Series(NamedTuple):
    """`product` is gas, oil, other, or None if the name does not say."""

    product: str | None
    rank: int


def series_of(names: Sequence[str], level: float) -> Series:
    """What the series with these names is. Its usual price, `level`, tells "Oil" from the gas case "High oil price"."""
    if coded := [_CODES[key] for key in map(squashed, names) if key in _CODES]:
        return Series(*min(coded, key=lambda code: code[1]))
    plain = units.words(" ".join(names))
    if _NO_PRICE.search(plain):
        return Series("other", REGIONAL)
    by_unit = [product for product, unit in _UNITS.items() if unit.search(plain)]
    by_name = [Series(product, rank) for product, rank, name in _NAMES if name.search(plain)]
    if len(by_unit) == 1:
        return next((series for series in by_name if series.product == by_unit[0]), Series(by_unit[0], GENERIC))
    if len({series.product for series in by_name}) == 1:
        return by_name[0]
    by_level = "oil" if level >= OIL_FROM_USD else "gas"
    return Series(by_level, GENERIC) if _WORDS[by_level].search(plain) else Series(None, UNNAMED)


def case_name(header: str) -> str:
    """A scenario's name without its product and unit, so that "WTI Low ($/bbl)" pairs with "Henry Hub Low"."""
    return " ".join(_PRODUCT_WORDS.sub(" ", header).replace("_", " ").strip(" ,:-.").split()) or header
