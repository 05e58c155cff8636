"""Units of oil, condensate and water, as headers, unit rows and titles name them."""

import re

from refrac_pipeline.ingest.values import units

BBL_PER_M3 = 6.28981077
BBL_PER_UNIT = {
    "bbl": 1.0,
    "thousand_bbl": 1e3,
    "million_bbl": 1e6,
    "m3": BBL_PER_M3,
    "thousand_m3": 1e3 * BBL_PER_M3,
    "million_m3": 1e6 * BBL_PER_M3,
}
_BARRELS = r"(?:bbls?|barrels?|stb|bls|b(?= d\b|p?d\b))"
_PATTERNS = units.unit_patterns(
    {
        "unclear": rf"mm?s?m ?3|mcm|{units.BILLION}{units.METRES}",
        "million_bbl": rf"(?:mm ?|{units.MILLION}){_BARRELS}",
        "thousand_bbl": rf"(?:m ?|{units.THOUSAND}){_BARRELS}",
        "bbl": _BARRELS,
        "million_m3": units.MILLION + units.METRES,
        "thousand_m3": rf"{units.THOUSAND}{units.METRES}|dam ?3",
        "m3": units.METRES,
    }
)
_SHORTHAND = re.compile(r"\b(m{0,2})b([owc])(p?d)?\b")
_FLUIDS = {"o": "oil", "w": "water", "c": "condensate"}


def _spelt_out(text: str) -> str:
    """The words of a text, with shorthand such as BOPD and MBW written as a fluid and its unit."""
    return _SHORTHAND.sub(lambda match: f"{_FLUIDS[match[2]]} {match[1]}bbl{match[3] or ''}", units.words(text))


def liquid_units(text: str) -> list[str]:
    """The keys of BBL_PER_UNIT that a text names, or "unclear" where M may be a thousand or a million."""
    return units.named_units(_spelt_out(text), _PATTERNS)


def liquid_unit(text: str) -> str | None:
    """The one unit of a liquid that a text names, if any."""
    found = liquid_units(text)
    return "unclear" if len(found) > 1 else next(iter(found), None)


def has_unit_per_day(text: str) -> bool:
    """Whether a text has a unit such as BOPD, bbl/d or barrels per day."""
    return units.names_a_rate(_spelt_out(text), _PATTERNS)


def without_liquid_units(text: str) -> str:
    """The words of a header, with any unit of a liquid written as "unit", and nothing that marks a rate."""
    return units.without_units(_spelt_out(text), _PATTERNS)
