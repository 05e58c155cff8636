"""The columns of a production export, and the headers that they go by."""

import re
from functools import lru_cache

from refrac_pipeline.ingest.files.headers import DESCRIPTIONS, WELL_ID, YEAR, Layout, Names, first_match, rank_by_name
from refrac_pipeline.ingest.sources.production.publishers import PUBLISHERS
from refrac_pipeline.ingest.values import liquids, units
from refrac_pipeline.ingest.values.cells import squashed

STREAMS = {
    "gas_mcf": "gas",
    "casinghead_mcf": "gas",
    "oil_bbl": "oil",
    "condensate_bbl": "oil",
    "water_bbl": "water",
}
"""The stream that each column of volumes adds to."""
UPTIMES = ("days_on", "oil_days_on", "downtime")

_PRODUCED = "(prod|production|producing|produced|report|reporting|reported|rpt)"
_FILLER = (
    "(monthly|quarterly|month|per|total|tot|gross|natural|avg|average|prod|production|produced|volumes?|vol|quantity"
    "|qty|amount|amt|in|of|unit|well|lease|allocated|alloc|reported|wellhead|raw)*"
)
_TIME = "(days?|h(ou)?rs?)"
_ON = f"({_PRODUCED}|operating|operated|on|online|onstream|onprod(uction)?|flow|flowing|up|uptime|run|active)"
_OIL = "(crude)?oil|crude"
_CONDENSATE = "(condensate|cond|cnd)"


def _volume(fluid: str) -> Names:
    """What was produced is preferred to a net volume, and that to what was sold."""
    return (
        f"{_FILLER}({fluid}){_FILLER}",
        f"{_FILLER}(net{_FILLER}({fluid})|({fluid})net){_FILLER}",
        f"{_FILLER}(({fluid})(sold|sales)|sales({fluid})){_FILLER}",
    )


_GAS, _NET_GAS, _SOLD_GAS = _volume("(gw|gaswell)?gas")
_NAMES: dict[str, Names] = {
    "well_id": WELL_ID,
    "month": (
        f"(monthly)?{_PRODUCED}?(month|mo|mth|yearmonth|monthyear|yyyymm)|mes",
        f"(monthly|daily)?{_PRODUCED}(date|dt)|{_PRODUCED}?periodstart(date)?",
        "date|fecha|startdate|monthend(ing)?|timestamp",
        f"{_PRODUCED}?period|day",
    ),
    "year": YEAR,
    "quarter": (f"{_PRODUCED}?(quarter|qtr)(1234)?",),
    "day": ("day(ofmonth)?",),
    "period_end": (f"{_PRODUCED}?periodend(date)?",),
    "gas_mcf": (_GAS, f"(?=.*unit){_FILLER}", _SOLD_GAS, _NET_GAS),
    "casinghead_mcf": _volume("(casinghead|csgd|csghd|csg)(gas)?")[:1],
    "oil_bbl": (
        *_volume(f"({_OIL})((and|or|plus)?{_CONDENSATE})?"),
        _volume("(hydrocarbon|hc)?(liquids?|liq)")[0],
        f"(?=.*unit){_FILLER}",
    ),
    "condensate_bbl": _volume(_CONDENSATE),
    "water_bbl": _volume("(salt|formation)?water|wtr|wat|brine|h2o")[:2],
    "days_on": (
        "dayson(line|production)?",
        f"gas({_PRODUCED}|operating)?days",
        f"{_ON}days|days(of|in)?{_ON}",
        "days|tef|dop",
        f"(total|monthly|well|gas|(no|num|number)(of)?)?({_ON}(time)?{_TIME}|{_TIME}(of|in)?{_ON}|days|h(ou)?rs)",
        f"(uptime|onstream|runtime|ontime|timeon(line)?|{_ON}time)(in)?({_TIME}|h|pct|percent|fraction|factor)?",
    ),
    "oil_days_on": (f"oil({_PRODUCED}|operating)?days", f"{_CONDENSATE}({_PRODUCED}|operating)?days"),
    "downtime": (f"(downtime|down|shutin){_TIME}|{_TIME}(down(time)?|shutin|off)",),
    "product": (
        "(product|fluid|phase|commodity|stream)(type|code|name|id|kind|desc|description)?",
        "item|measure|metric|variable|substance|hydrocarbon(type)?",
    ),
    "volume": (f"(?=.*(vol|quantity|qty|amount|amt|prod|unit)){_FILLER}|value",),
    "unit": ("(gas|volume)?(units?|uom)|unitofmeasure",),
    **DESCRIPTIONS,
}


@lru_cache(maxsize=50_000)
def _rank(header: str, role: str, names: Names) -> float | None:
    """A volume's header is matched without its unit. A volume is preferred to a rate, and either to energy."""
    if role not in STREAMS or squashed(header) == squashed(role):
        return rank_by_name(header, role, names)
    if re.search("[$%]", header):
        return None
    if STREAMS[role] == "gas":
        unit, key = units.gas_unit(header), squashed(units.without_gas_units(header))
        is_own = unit in ("mcf", "mmcf", "bcf", "scf")
        penalty = 0.5 * units.is_rate(header) + 10 * (unit == "energy")
    else:
        key, is_own = squashed(liquids.without_liquid_units(header)), "bbl" in (liquids.liquid_unit(header) or "")
        penalty = 0.5 * (units.is_rate(header) or liquids.has_unit_per_day(header))
    rank = first_match([key], names) if is_own or not re.fullmatch(_FILLER, key) else None
    return None if rank is None else rank + penalty


PRODUCTION = Layout(
    _NAMES,
    required=("well_id", "month", "gas_mcf"),
    value="gas_mcf",
    rank=_rank,
    stand_ins={
        "gas_mcf": (("oil_bbl",), ("condensate_bbl",), ("casinghead_mcf",), ("water_bbl",), ("volume", "product"))
    },
    spare=tuple(role for role in (*STREAMS, *UPTIMES, "volume", "product") if role not in ("gas_mcf", "days_on")),
    across=(*STREAMS, *UPTIMES, "volume"),
    split_ids=True,
    publishers=PUBLISHERS,
)
