"""Units, as headers, unit rows and titles name them."""

import re
import unicodedata
from functools import lru_cache

MCF_PER_M3 = 0.0353146667
FEET_PER_METRE = 1 / 0.3048
MCF_PER_UNIT = {
    "mcf": 1.0,
    "mmcf": 1e3,
    "bcf": 1e6,
    "scf": 1e-3,
    "m3": MCF_PER_M3,
    "thousand_m3": 1e3 * MCF_PER_M3,
    "million_m3": 1e6 * MCF_PER_M3,
    "billion_m3": 1e9 * MCF_PER_M3,
}
_FEET = r"(?:s?cf|ft ?3|(?:standard )?cu(?:bic)? ?f(?:ee|oo)?t)"
METRES = r"(?:(?:std? ?|[sn])?m ?3|scm|(?:standard )?cubic met(?:er|re)s?)"
THOUSAND = r"(?:(?:thousands?|thous|ths|thsd)(?: of)?|miles de|x? ?1 ?000s?|000s?|e ?3|10 ?3|k) ?"
MILLION = r"(?:(?:millions?|mill|milj|mln|mn|mio)(?: of)?|millones de|e ?6|10 ?6) ?"
BILLION = r"(?:(?:billions?|bill|bln|bn|mrd)(?: of)?|e ?9|10 ?9) ?"
Patterns = dict[str, re.Pattern[str]]


def unit_patterns(spellings: dict[str, str]) -> Patterns:
    """A pattern for each unit's spellings, which may follow a fluid's name with no space, and be per day."""
    start = r"(?:\b|(?<=gas)|(?<=oil)|(?<=water)|(?<=net)|(?<=gross))"
    return {unit: re.compile(rf"{start}(?:{text})(p?d)?\b") for unit, text in spellings.items()}


_GAS_UNITS = unit_patterns(
    {
        "unclear": r"mm?s?m ?3|m?mcm",
        "energy": r"m*btu|dth|gj|m?boe|m?mcf ?e|therms?|[kmg]wh",
        "bcf": rf"bs?cf|{BILLION}{_FEET}",
        "mmcf": rf"mm ?s?cf|{MILLION}{_FEET}|{THOUSAND}ms?cf",
        "mcf": rf"m ?s?cf|{THOUSAND}{_FEET}",
        "billion_m3": rf"{BILLION}{METRES}|bcm|[bg]s?m ?3",
        "million_m3": rf"{MILLION}{METRES}|mmscm",
        "thousand_m3": rf"{THOUSAND}{METRES}|dam ?3",
        "m3": METRES,
        "scf": _FEET,
    }
)
_RATE = re.compile(r"\b(?:(?:per )?(?:calendar |cal |producing )?day|[cp]?d|daily|rate)\b")
_PRICE_UNITS = {
    "other": r"eur|euros?|gbp|cad|aud|pence|cents?|[kmg]wh|gj|therms?|bbl|barrels?|gallons?|m ?3",
    "mmbtu": r"mm ?btu|million btu|dth",
    "mcf": r"mcf|thousand cubic feet",
}
_PRICE_WORDS = re.compile(rf"\b(?:{'|'.join(_PRICE_UNITS.values())}|us|usd|dollars?|per|in|nominal)\b")


@lru_cache(maxsize=50_000)
def words(text: str) -> str:
    """Text as lower-case words with one space between them, and no accents: "Gas_(10³m³/d)" is "gas 103m3 d"."""
    signs = text[:300].replace("€", " eur ").replace("£", " gbp ").replace("¢", " cents ").replace("C$", " cad ")
    plain = "".join(c for c in unicodedata.normalize("NFKD", signs) if not unicodedata.combining(c))
    split = re.sub(r"(?<=[A-Za-z][a-z]{2})(?=[A-Z])", " ", plain)
    return " ".join(re.findall(r"[^\W_]+", split.casefold()))


def named_units(plain: str, patterns: Patterns) -> list[str]:
    """The units that some words name."""
    found = []
    for unit, pattern in patterns.items():
        plain, count = pattern.subn("unit", plain)
        found += [unit] * bool(count)
    return found


def names_a_rate(plain: str, patterns: Patterns) -> bool:
    """Whether some words name one of these units, per day."""
    found = (match for pattern in patterns.values() for match in pattern.finditer(plain))
    return any(match[1] or _RATE.match(plain[match.end() + 1 :]) for match in found)


def without_units(plain: str, patterns: Patterns) -> str:
    """Some words with each of these units written as "unit", and nothing that marks a rate."""
    for pattern in patterns.values():
        plain = pattern.sub(" unit ", plain)
    return _RATE.sub("", plain)


def gas_units(text: str) -> list[str]:
    """The keys of MCF_PER_UNIT that a text names, or "energy", or "unclear" where M may be a thousand or a million."""
    return named_units(words(text), _GAS_UNITS)


def gas_unit(text: str) -> str | None:
    """The one unit of gas that a text names, if any."""
    found = gas_units(text)
    return "unclear" if len(found) > 1 else next(iter(found), None)


def has_unit_per_day(text: str) -> bool:
    """Whether a text has a unit such as Mcfd, Mcf/d or Mcf per day."""
    return names_a_rate(words(text), _GAS_UNITS)


def is_rate(text: str) -> bool:
    """Whether a header says that its gas is per day."""
    return bool(_RATE.search(words(text))) or has_unit_per_day(text)


def without_gas_units(text: str) -> str:
    """The words of a header, with any unit of gas written as "unit", and nothing that marks a rate."""
    return without_units(words(text), _GAS_UNITS)


def price_unit(text: str) -> str | None:
    """What a text says that a price is for: "mmbtu", "mcf", or "other" for any other currency or measure."""
    plain = words(text)
    return next((unit for unit, pattern in _PRICE_UNITS.items() if re.search(rf"\b(?:{pattern})\b", plain)), None)


def without_price_units(text: str) -> str:
    """The words of a header, without currency or measure."""
    return _PRICE_WORDS.sub("", words(text))


def feet_per_unit(text: str) -> float:
    """The size of the unit of a length, which is feet unless the header says metres."""
    return FEET_PER_METRE if re.search(r"\b(m|met(er|re)s?)\b", words(text)) else 1.0


def is_unit(text: str) -> bool:
    """Whether a cell is a unit of gas or of price, and nothing else."""
    is_gas = without_gas_units(text).split() in (["unit"], ["unit", "month"], ["unit", "per", "month"])
    return is_gas or bool(price_unit(text) and not without_price_units(text).strip())


def has_strange_unit(text: str) -> bool:
    """Whether a header that names no known unit of gas still speaks of a scale or a measure."""
    scales = r"thous\w*|mill(ions?|ones)?|bill(ions?)?|mln|mio|bn|hundreds?|1?000s?|e\d|10 ?[2-9]|mm|k"
    return bool(re.search(rf"\b({scales}|kg|t|tonnes?|tons?|bbls?|gal(lons?)?|lit(er|re)s?)\b", words(text)))
