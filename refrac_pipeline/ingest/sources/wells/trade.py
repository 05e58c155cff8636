"""The trade's own headers for the columns of the list of wells, and the units that they may name."""

import re
from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

from refrac_pipeline.ingest.values import units

Units = Mapping[str, float]
"""What to multiply by, for each regular expression that the rest of a header may match, without its spaces."""
PERCENT = 0.01
BY_SIZE = 0.0
"""Stands for a unit that is a thousand times larger to some people than to others, as $M is."""

_SIGNS = {"$": " usd ", "%": " pct ", "/": " per ", "&": " and ", "#": " no "}
_FILLER = re.compile(r"\b(gross|total|in|us|dollars?|rate|avg|average|per well)\b")
_PER_MONTH, _PER_YEAR = "(per)?(month|mo|mon|mth|monthly)|perm", "(per)?(year|yr|annum|annual|yearly)"
SHARE: Units = {"(decimal|dec|fraction|frac|factor)?": 1.0, "(pct|percent|percentage)(ofrevenue)?": PERCENT}
MONEY: Units = {
    "(usd)*": 1.0,
    "(usd)*(k|x?1?000s?|thousands?)(usd)?": 1e3,
    "(usd)*(mm|mn|mln|millions?)(usd)?": 1e6,
    "(usd)*m(usd)?": BY_SIZE,
}
_FEET: Units = {"(ft|feet)?": 1.0, "m|met(er|re)s": units.FEET_PER_METRE}
_DEGREES: Units = {"(dd|deg|degrees|decimal|decimaldegrees)?(wgs84|nad83|nad27|83|27)?": 1.0}
_PER_MMCF: Units = {"(bbls?|stb)permms?cf": 1.0, "(bbls?|stb)perms?cf": 1e3}
_PER_BBL: Units = {"(usd)?per(bbl|bo|bw|barrel)": 1.0}
_TEXT: Units = {"": 1.0}
_COST = "(capex|costs?|capital|afe)"
_OPEX = "(lease )?(loe|opex|(operating|op) (costs?|expenses?))"
_TAX = "(sev|severance|production|prod) tax(es)?"
_SURFACE = "((well|surface( hole)?|surf|sh|shl|wellhead) )?"


class Trade(NamedTuple):
    """A header means `role` if it holds the words `name`, and what is left of it is one of `units`."""

    role: str
    name: str
    units: Units = _TEXT


TRADE_HEADERS = (
    Trade("working_interest", "wi|w i|gwi|working int(erest)?", SHARE),
    Trade("net_revenue_interest", "((oil|gas) )?(nri|n r i|(net )?rev(enue)? int(erest)?)( oil| gas)?", SHARE),
    Trade("royalty", "(lease )?royalt(y|ies)( burden)?", SHARE),
    Trade("oil_production_tax", f"oil {_TAX}|{_TAX} oil", SHARE),
    Trade("production_tax", f"(gas )?({_TAX}|severance)( gas)?", SHARE),
    Trade("shrink", "(gas )?shrink(age)?", SHARE),
    Trade("discount_rate", "discount", SHARE),
    Trade("cost_escalation", "(cost|opex) (escalation|inflation)( per (year|yr))?", SHARE),
    Trade("ngl_share_of_oil", "ngl( price)?", {"(share|fraction)of(oil|wti)": 1.0, "pct(of)?(oil|wti)": PERCENT}),
    Trade("well_cost_usd", f"(d and c|dnc|dc|drill(ing)? and complet(e|ion))( well)?( {_COST})?|well {_COST}", MONEY),
    Trade("refrac_cost_usd", f"re ?frac(ture)? {_COST}", MONEY),
    Trade("completion_cost_usd", f"(completion|compl|duc) {_COST}", MONEY),
    Trade("plugging_cost_usd", f"(p and a|plugging|abandonment|aban|plug and abandon(ment)?) {_COST}|aro", MONEY),
    Trade(
        "opex_usd_per_month",
        f"(fixed )?{_OPEX}( fixed)?|fixed (costs?|expenses?)",
        {f"(usd)?({_PER_MONTH})(usd)?": 1.0, f"(usd)?({_PER_YEAR})(usd)?": 1 / 12, f"(k|m)usd({_PER_MONTH})": 1e3},
    ),
    Trade("opex_usd_per_mcf", f"((variable|var) )?(gas )?{_OPEX}( gas)?", {"(usd)?perms?cf": 1.0}),
    Trade("opex_usd_per_bbl", f"((variable|var) )?(oil )?{_OPEX}( oil)?", _PER_BBL),
    Trade("water_usd_per_bbl", f"(water( disposal)?|swd|disposal)( {_COST}| {_OPEX})?", _PER_BBL),
    Trade("basis_usd_per_mmbtu", "(gas )?basis( diff(erential)?)?|gas diff(erential)?", {"(usd)?(permmbtu)?": 1.0}),
    Trade("oil_differential_usd_per_bbl", "oil (price )?(diff(erential)?|basis)", {"(usd)?(perbbl)?": 1.0}),
    Trade(
        "mmbtu_per_mcf",
        "(gas )?(btu( factor| content)?|heat content|heating value)",
        {"": BY_SIZE, "mmbtupermcf": 1.0, "(btu)?pers?cf|mbtupermcf": 1e-3},
    ),
    Trade("ngl_bbl_per_mmcf", "ngl( yield)?", _PER_MMCF),
    Trade("gor_mcf_per_bbl", "gor|gas oil ratio", {"ms?cfper(bbl|stb)": 1.0, "(s?cf|ft3)per(bbl|stb)": 1e-3}),
    Trade("water_oil_ratio", "wor|water oil ratio", {"(bblperbbl)?": 1.0}),
    Trade("yield_bbl_per_mmcf", "((condensate|cond|oil) )?yield|cgr|ogr", _PER_MMCF),
    Trade("water_bbl_per_mmcf", "wgr|water( gas ratio| yield)?", _PER_MMCF),
    Trade(
        "proppant_lb",
        "(proppant|sand)( mass| weight| pumped)?",
        {
            "(lbs?|pounds)?": 1.0,
            "[km]lbs?": 1e3,
            "mmlbs?": 1e6,
            "(short)?tons": 2e3,
            "kg": 2.20462,
            "t|tonnes": 2204.62,
        },
    ),
    Trade(
        "fluid_bbl",
        "(frac )?fluid( volume| pumped)?",
        {"bbls?|barrels": 1.0, "mbbls?": 1e3, "gal(s|lons)?": 1 / 42, "m3": 6.28981},
    ),
    Trade("stages", "((number|no|num) (of )?)?(frac )?stages|(frac )?stage count"),
    Trade("cluster_spacing_ft", "(perf )?cluster spacing", _FEET),
    Trade("latitude", f"{_SURFACE}lat(itude)?", _DEGREES),
    Trade("longitude", f"{_SURFACE}(longitude|long|lon|lng)", _DEGREES),
    Trade("name", "(current )?well name|case name|property name"),
    Trade("well_number", "well (no|num|number)"),
    Trade("product", "(primary|major|main) (product|phase|fluid)|major"),
    Trade("well_type", "(well|production|prod|product|fluid) type|phase"),
    Trade("well_status", "(env |current )?(well|wellbore|wl) ?status( code| desc| description)?|current status"),
    Trade("well_status", "status (code|desc|description)|facil(ity)? stat(us)?|(reserves?|rsv|res) cat(egory)?"),
    Trade("status_month", "(well )?(status|stat) (date|dt)"),
    Trade("first_month", "(date (of )?)?first (prod|production|sales|oil)( date)?|(on ?line|til|turn line|pop) date"),
)
BARE_OPEX = Trade("opex_usd_per_month", f"(fixed )?{_OPEX}|fixed (costs?|expenses?)", {"(usd)?": 1.0})
"""An operating cost whose header does not say what it is paid for."""
_OWN_NAMES = [
    Trade(role, _FILLER.sub("", role.replace("_", " ")).strip(), trade.units)
    for trade in TRADE_HEADERS
    if trade.units in (SHARE, MONEY) and (role := trade.role)
]


@lru_cache(maxsize=10_000)
def spelt_out(header: str) -> str:
    """A header as lower-case words, with its signs as words too: "D&C ($MM)" is "d and c usd mm"."""
    return units.words("".join(_SIGNS.get(character, character) for character in header))


def factor_under(trade: Trade, header: str) -> float | None:
    """What to multiply a column's values by, if this is its header."""
    plain = " ".join(_FILLER.sub(" ", spelt_out(header)).split())
    if not re.search(trade.name, plain):
        return None
    for start in (match.start() for match in re.finditer(r"\b\w", plain)):
        for end in (match.end() for match in re.finditer(r"\w\b", plain)):
            if end > start and re.fullmatch(trade.name, plain[start:end]):
                rest = (plain[:start] + plain[end:]).replace(" ", "")
                if factors := [factor for unit, factor in trade.units.items() if re.fullmatch(unit, rest)]:
                    return factors[0]
    return None


def meaning_of(header: str) -> tuple[str, float] | None:
    """The role of a header, and what to multiply its values by."""
    found = ((trade.role, factor_under(trade, header)) for trade in (*TRADE_HEADERS, *_OWN_NAMES))
    return next(((role, factor) for role, factor in found if factor is not None), None)
