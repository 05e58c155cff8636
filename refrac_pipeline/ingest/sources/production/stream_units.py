"""The unit of a column of gas, oil or water, and where it was learnt."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from refrac_pipeline.base.errors import InputError
from refrac_pipeline.ingest.files.table import Table
from refrac_pipeline.ingest.findings import quoted
from refrac_pipeline.ingest.values import liquids, units
from refrac_pipeline.ingest.values.cells import squashed

_OFTEN_METRIC = ("prodgas",)
_CANADIAN_ID = r"^(AB|SK|BC|MB)WI\w{16}$|^1?\w\w/?\d\d-?\d\d-?\d{3}-?\d\dW\d/?\d\d?$|^2\d\d/?[A-D]-?\d{3}-?[A-L]/?\d{3}"
UNIT_NAMES = {
    "mcf": "Mcf",
    "mmcf": "MMcf",
    "bcf": "Bcf",
    **{name: name.replace("_", " ").replace("m3", "m³") for name in (*units.MCF_PER_UNIT, *liquids.BBL_PER_UNIT)[3:]},
}
_FLUIDS = {"gas": "gas", "oil": "oil|condensate|liquids?", "water": "water|liquids?"}


@dataclass(frozen=True)
class Measure:
    """The units of gas, or those of a liquid. `sizes` gives each in `base` units."""

    base: str
    sizes: Mapping[str, float]
    units_in: Callable[[str], list[str]]
    unit_in: Callable[[str], str | None]
    is_per_day: Callable[[str], bool]
    without_units: Callable[[str], str]


_LIQUID = Measure(
    "bbl",
    liquids.BBL_PER_UNIT,
    liquids.liquid_units,
    liquids.liquid_unit,
    liquids.has_unit_per_day,
    liquids.without_liquid_units,
)
MEASURES = {
    "gas": Measure(
        "Mcf", units.MCF_PER_UNIT, units.gas_units, units.gas_unit, units.has_unit_per_day, units.without_gas_units
    ),
    "oil": _LIQUID,
    "water": _LIQUID,
}


@dataclass(frozen=True)
class Unit:
    """A key of a measure's `sizes`, where it came from, and whether the column headed `label` is a daily rate."""

    name: str
    source: str
    label: str
    is_rate: bool


def settle_unit(table: Table, stream: str, label: str, row_unit: str = "") -> Unit:
    """The unit of a column headed `label`, or of those of its rows whose own unit is `row_unit`."""
    measure, captions = MEASURES[stream], _captions(table, stream)
    stated = _stated(measure, row_unit or label)
    if row_unit and "product_role" not in table.cells:
        stated = _stated(measure, label)
    name, source = _named(table, stream, label, stated) or _implied(table, stream, label, stated, captions)
    is_rate = units.is_rate(label) or measure.is_per_day(label)
    return Unit(name, source, label, is_rate or (not stated and any(map(measure.is_per_day, captions))))


def _stated(measure: Measure, label: str) -> str | None:
    """The unit in a header. A scale or a measure that is not part of a known unit makes it unclear."""
    if unit := measure.unit_in(label):
        return "unclear" if units.has_strange_unit(measure.without_units(label)) else unit
    return "unclear" if units.has_strange_unit(label) or squashed(label) in _OFTEN_METRIC else None


def _named(table: Table, stream: str, label: str, stated: str | None) -> tuple[str, str] | None:
    """The unit that is set for this file, or else is in the header, or else is set for all files."""
    key = f"{stream}_unit"
    own, given = getattr(table.own_options, key), getattr(table.options, key)
    is_clear = stated in MEASURES[stream].sizes
    if stated == "energy" and not own:
        cause = f"{quoted(label)} is energy or an equivalent, not a volume of gas."
        raise InputError(table.file, cause, "Export the volume, or name its column in [columns].")
    if is_clear and given and given != stated:
        action = "The setting for this file is used." if own else "The header is used."
        table.note(f"[reading] says {given}, but the header is {quoted(label)}.", action)
    if stated and is_clear and not own:
        return stated, "the header"
    if given and not own and (published := _published(table, stream)) and published != given:
        found = f"[reading] says {given} for all files, but this one's publisher gives {stream} in {published}."
        table.note(found, "The setting is used. Set the unit for each file under [reading.files].", warning=True)
    return (given, "[reading]") if given else None


def _published(table: Table, stream: str) -> str | None:
    return getattr(table.header.publisher.units, f"{stream}_unit") if table.header.publisher else None


def _looks_metric(table: Table) -> bool:
    """Whether a liquid is in cubic metres or the wells are Canadian, so that gas with no unit is hardly in Mcf."""
    labels = [label for role, label in table.labels.items() if role.endswith("_bbl")]
    has_metric_liquid = any("m3" in (liquids.liquid_unit(label) or "") for label in labels)
    return has_metric_liquid or bool(table.cells["well_id"].matches(_CANADIAN_ID).any())


def _implied(table: Table, stream: str, label: str, stated: str | None, captions: list[str]) -> tuple[str, str]:
    """The unit that the text around the table gives, or else the publisher's, or else the usual one."""
    measure = MEASURES[stream]
    captioned = {unit for text in captions for unit in measure.units_in(text)} - {"energy"}
    if not captioned and (published := _published(table, stream)) and not units.has_strange_unit(label):
        return published, "the publisher's layout"
    is_unsaid = not captioned and not table.units and _looks_metric(table)
    if stated or len(captioned) > 1 or "unclear" in captioned or is_unsaid:
        remedy = (
            f"In refrac.toml, under [reading], set {stream}_unit to one of {', '.join(map(quoted, measure.sizes))}."
        )
        cause = f"the unit of {quoted(label)} can be taken in more than one way"
        raise InputError(table.file, cause + (", and the file looks metric." if is_unsaid else "."), remedy)
    if captioned:
        return captioned.pop(), "a title or note"
    is_metric = stream != "gas" and any("m3" in unit for unit in table.units.values())
    name = "m3" if is_metric else measure.base
    action = f"Taken as {name}{', as the file is metric' * is_metric}; {stream}_unit in [reading] can say otherwise."
    table.note(f"The header {quoted(label)} names no unit.", action, warning=is_metric and stream == "oil")
    return name.casefold(), "the other units of the file" if is_metric else "the default"


def _captions(table: Table, stream: str) -> list[str]:
    """The clauses of titles and notes that name a unit, and are not only about another stream."""
    clauses = [part for text in (*table.captions, *table.footnotes) for part in re.split(r";|[,.] ", text)]
    return [text for text in clauses if MEASURES[stream].unit_in(text) and _concerns(units.words(text), stream)]


def _concerns(words: str, stream: str) -> bool:
    named = {name for name, fluid in _FLUIDS.items() if re.search(rf"\b({fluid})\b", words)}
    return stream in named or not named
