"""Gas in a file's own unit, or as a rate, turned into Mcf."""

import numpy as np
import pandas as pd

from refrac_models.arrays import Floats
from refrac_pipeline.base.errors import InputError
from refrac_pipeline.ingest.files.table import Table
from refrac_pipeline.ingest.findings import quoted
from refrac_pipeline.ingest.sources.production.spans import days_in
from refrac_pipeline.ingest.values import units
from refrac_pipeline.ingest.values.cells import squashed

_OFTEN_METRIC = ("prodgas",)
_UNIT_REMEDY = f"In refrac.toml, under [reading], set gas_unit to one of {', '.join(map(quoted, units.MCF_PER_UNIT))}."


def to_mcf(table: Table, rows: pd.DataFrame) -> Floats:
    """The volume of each row's whole period."""
    label = f"{table.labels['gas_mcf']} {_unit_column(table)}".strip()
    unit, source = _unit(table, label)
    table.facts["gas unit"] = f"{unit}, from {source}"
    if unit != "mcf":
        table.note(f"Gas is in {unit}.", f"Converted, at {units.MCF_PER_UNIT[unit]:,.9g} Mcf each.")
    volume = rows.gas.to_numpy() * units.MCF_PER_UNIT[unit]
    per = table.options.gas_per or _per(table, label)
    return volume if per == "period" or rows.day.iloc[0] > 0 else _from_rate(table, rows, volume, per)


def _from_rate(table: Table, rows: pd.DataFrame, rate: Floats, per: str) -> Floats:
    table.facts["gas unit"] += f", per {per.replace('_', ' ')}"
    if per == "calendar_day":
        table.note("Gas is a daily rate.", "Multiplied by calendar days; gas_per in [reading] can say otherwise.")
        return rate * days_in(rows.month.to_numpy(), rows.span.to_numpy())
    if "days_on" not in table.cells:
        raise InputError(table.file, "gas is per producing day, but no column gives the days.", "Add a days_on column.")
    table.note("Gas is a daily rate.", "Multiplied by days on line; gas_per in [reading] can say otherwise.")
    has_days = rows.days.to_numpy() > 0
    table.flag(
        "A rate with no days on line", "Left blank.", rows.loc[(rate > 0) & ~has_days, ["known", "well", "month"]]
    )
    return np.where(has_days, rate * rows.days.to_numpy(), np.where(rate == 0, 0.0, np.nan))


def _unit_column(table: Table) -> str:
    """The one unit that a column of units gives. A column of drilling units gives none."""
    texts = table.cells["unit"].used().values.to_pylist() if "unit" in table.cells else []
    named = {(units.gas_unit(text), units.is_rate(text)): text for text in texts if units.is_unit(text)}
    if len(named) > 1:
        cause = f"its rows are in different units: {', '.join(sorted(map(quoted, named.values())))}."
        raise InputError(table.file, cause, "Keep only the rows of gas, with one unit to a file.")
    return next(iter(named.values()), "")


def _unit(table: Table, label: str) -> tuple[str, str]:
    """The unit and its source: the header, else the settings, else the text around the table, else Mcf."""
    stated, given = _stated_unit(label), table.options.gas_unit
    if stated == "energy":
        cause = f"{quoted(label)} is energy or an equivalent, not a volume of gas."
        raise InputError(table.file, cause, "Export the volume, or name its column in [columns].")
    if stated and stated != "unclear":
        if given and given != stated:
            table.note(f"[reading] says {given}, but the header is {quoted(label)}.", "The header is believed.")
        return stated, "the header"
    if given:
        return given, "[reading]"
    captioned = {unit for text in _unit_captions(table) for unit in units.gas_units(text)} - {"energy"}
    if stated or len(captioned) > 1 or "unclear" in captioned:
        raise InputError(table.file, f"the unit of {quoted(label)} can be taken in more than one way.", _UNIT_REMEDY)
    if captioned:
        return captioned.pop(), "a title or note"
    table.note(f"The header {quoted(label)} names no unit.", "Taken as Mcf; gas_unit in [reading] can say otherwise.")
    return "mcf", "the default"


def _stated_unit(label: str) -> str | None:
    is_strange = squashed(label) in _OFTEN_METRIC or units.has_strange_unit(units.without_gas_units(label))
    return "unclear" if is_strange else units.gas_unit(label)


def _unit_captions(table: Table) -> list[str]:
    """The titles and notes that name a unit of gas."""
    return [text for text in (*table.captions, *table.footnotes) if units.gas_unit(text)]


def _per(table: Table, label: str) -> str:
    """Whether gas is a volume or a rate. A rate is per producing day where the file gives those days."""
    said = set(units.words(label).split())
    is_captioned = not units.gas_unit(label) and any(map(units.has_unit_per_day, _unit_captions(table)))
    if not (units.is_rate(label) or is_captioned) or "month" in said:
        return "period"
    if said & {"calendar", "cd"}:
        return "calendar_day"
    return "producing_day" if "days_on" in table.cells or said & {"producing", "pd"} else "calendar_day"
