"""What each column of the list of wells is, and in which unit. What is unclear is asked, and never guessed."""

import difflib
import re
from collections.abc import Collection
from dataclasses import dataclass, field

import numpy as np

from refrac_models.arrays import Floats
from refrac_pipeline.base.errors import InputError
from refrac_pipeline.ingest.files.table import Table
from refrac_pipeline.ingest.findings import quoted
from refrac_pipeline.ingest.sources.wells.arps import ArpsColumn, arps_column, arps_header
from refrac_pipeline.ingest.sources.wells.columns import ARPS_RATES, BOUNDS, DESCRIPTIVE, OVERRIDES, WELLS
from refrac_pipeline.ingest.sources.wells.trade import BARE_OPEX, PERCENT, factor_under, meaning_of, spelt_out
from refrac_pipeline.ingest.values import units
from refrac_pipeline.ingest.values.cells import Cells, squashed
from refrac_pipeline.ingest.values.numbers import read_numbers

_MISSPELT, _SIMILAR = 0.85, 0.6
_LEAST_MONTHLY_OPEX_USD = 200.0
_SCALE = re.compile(r"k|mm?|mln|1?000s?|(thousand|million)s?|[km]+(usd|bbl)|(mm|b|s)cfd?|.*m3|gal(lons)?|cents")
_MATTERS = {
    "money": r"usd|costs?|capex|capital|afe|opex|loe|expenses?|tax(es)?|ad ?val\w*|price|diff|differential|basis|fees?"
    r"|tariff|revenue|investment|gpt|overhead|shrink\w*",
    "ownership": r"[gn]?wi|nri|orri?|ri|npi|interests?|royalt\w+|burdens?|ownership|[ab]po",
    "a curve": r"qi|q start|di(?! (basin|play|subplay|lateral|landing))|dei?|d ?min|decline|decl|[bn] ?factor|^b$|arps"
    r"|hyperbolic|type curve|(?<!cum )(?<!test )(gor|wor|cgr|yield)",
}


@dataclass
class Understood:
    """`factors` turns each role's values into its own unit. `by_trade` holds the roles under the trade's headers."""

    factors: dict[str, float] = field(default_factory=dict)
    declines: dict[str, ArpsColumn] = field(default_factory=dict)
    by_trade: set[str] = field(default_factory=set)


def understand_columns(table: Table, skipped: Collection[int]) -> Understood:
    """Add to the table the columns that have the trade's headers, and report those that are not known."""
    places = table.header.others
    spare = dict(zip(places, table.read_columns(places), strict=True))
    understood = Understood({role: _own_factor(table, role) for role in table.cells if _is_number(role)})
    _take_arps_columns(table, spare, understood)
    for at in sorted(spare, key=lambda at: len(table.header.names[at])):
        meaning = meaning_of(table.header.label(at)) or _bare_opex(table, at, spare[at])
        if meaning and _is_free(table, meaning[0]):
            _take(table, at, spare.pop(at), meaning, understood)
    unknown = {table.header.label(at): cells for at, cells in spare.items() if at not in skipped}
    if harmless := [quoted(label) for label, cells in unknown.items() if _is_harmless(table, label, cells)]:
        table.note(f"Columns that are not known: {', '.join(harmless)}.", "Not read.")
    return understood


def _is_number(role: str) -> bool:
    return role in BOUNDS or role in OVERRIDES


def _is_free(table: Table, role: str) -> bool:
    """An empty column, as in the list that `refrac init` writes, gives way to one with values."""
    return role not in table.cells or bool(table.cells[role].matches("^$").all())


def _take(table: Table, at: int, cells: Cells, meaning: tuple[str, float], understood: Understood) -> None:
    role, understood.factors[meaning[0]] = meaning
    table.cells[role], table.labels[role] = cells, table.header.label(at)
    table.facts[role] = quoted(table.labels[role])
    understood.by_trade.add(role)


def _own_factor(table: Table, role: str) -> float:
    """Our own name for a column gives its unit. A header or a row of units may add only a unit that is known."""
    label = table.labels[role]
    if label == role:
        return 1.0
    if role == "lateral_ft":
        return units.feet_per_unit(label)
    if (meaning := meaning_of(label)) and meaning[0] == role:
        return meaning[1]
    if any(map(_SCALE.fullmatch, set(units.words(label).split()) - set(role.split("_")))):
        cause = f"the column {quoted(label)} is not in the unit of {role}."
        raise InputError(table.file, cause, f"Write its values in full, in dollars or Mcf, and head it {role}.")
    return PERCENT if "%" in label else 1.0


def _take_arps_columns(table: Table, spare: dict[int, Cells], understood: Understood) -> None:
    """Arps columns count only beside an initial rate. "Decline" is then Di, and not the key of [refrac]."""
    filled = {at: cells for at, cells in spare.items() if not cells.matches("^$").all()}
    headers = {at: header for at in filled if (header := arps_header(table.header.label(at)))}
    parameters = {header.parameter for header in headers.values()}
    if "qi" not in parameters and all(_is_free(table, role) for role in ARPS_RATES.values()):
        return
    has_di = "di" in parameters or any("arps_di" in role for role in table.cells)
    if not has_di and (header := arps_header(table.labels.get("decline", ""))):
        at = table.header.roles["decline"][0]
        headers[at], spare[at] = header, table.cells.pop("decline")
        del table.labels["decline"], table.facts["decline"]
    taken = set()
    for at, header in sorted(headers.items(), key=lambda pair: not pair[1].says & {"secant", "effective"}):
        if (header.parameter, header.stream) in taken:
            continue
        column = arps_column(table, header)
        if _is_free(table, column.role):
            taken.add((header.parameter, header.stream))
            _take(table, at, spare.pop(at), (column.role, column.factor), understood)
            understood.declines |= {column.role: column} if column.kind else {}


def _numbers_in(cells: Cells) -> Floats:
    numbers = np.fmax(read_numbers(cells, "point"), read_numbers(cells, "comma"))
    return numbers[~np.isnan(numbers)]


def _bare_opex(table: Table, at: int, cells: Cells) -> tuple[str, float] | None:
    """An operating cost with no unit is monthly if it is far too large to be per Mcf or per barrel."""
    label = table.header.label(at)
    if factor_under(BARE_OPEX, label) is None or not (amounts := _numbers_in(cells)).any():
        return None
    remedy = f'Add the unit to its header, as in "{table.header.names[at]} ($/month)", "($/Mcf)" or "($/bbl)".'
    found = f"the column {quoted(label)} does not say whether its cost is per month, per Mcf or per barrel."
    if amounts[amounts != 0].min() < _LEAST_MONTHLY_OPEX_USD:
        raise InputError(table.file, found, remedy)
    table.note(f"T{found[1:]}", f"By its size, it is read as dollars a month. {remedy}", warning=True)
    return BARE_OPEX.role, 1.0


def _is_harmless(table: Table, label: str, cells: Cells) -> bool:
    """A misspelt column of ours was meant to count, so it is refused. One that could change the plan is a warning."""
    key, has_numbers = units.words(label).replace(" ", "_"), len(_numbers_in(cells)) > 0
    free = [role for role in WELLS.names if role not in DESCRIPTIVE and (role not in table.cells or role in OVERRIDES)]
    alike = [role for role in free if _is_number(role) == has_numbers and squashed(role) not in squashed(label)]
    if close := difflib.get_close_matches(key, alike, 1, _MISSPELT):
        remedy = f"Did you mean {close[0]}? Rename the column, or remove it."
        raise InputError(table.file, f"the column {quoted(label)} is not known.", remedy)
    if (matter := matter_of(label)) and (has_numbers or cells.is_broken().any()):
        action = f"It has no part in the plan. To use it, head it with a known name and its unit{_nearest(key)}."
        table.note(f"The column {quoted(label)} looks like {matter}, but is not understood.", action, warning=True)
        return False
    return not cells.is_missing().all()


def matter_of(header: str) -> str | None:
    """Whether a header speaks of money, ownership or a curve."""
    return next((kind for kind, words in _MATTERS.items() if re.search(rf"\b(?:{words})\b", spelt_out(header))), None)


def _nearest(key: str) -> str:
    near = difflib.get_close_matches(key, list(WELLS.names), 1, _SIMILAR)
    near = near or [role for role in sorted(WELLS.names, key=len) if len(key) > 2 and key in role.split("_")]
    return f"; the nearest known is {near[0]}" if near else ""
