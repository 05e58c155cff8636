"""Gas in a file's own unit, or as a rate, turned into Mcf."""

import numpy as np
import pandas as pd

from refrac_models.arrays import Floats
from refrac_pipeline.errors import InputError
from refrac_pipeline.readers import units
from refrac_pipeline.readers.cells import squashed
from refrac_pipeline.readers.findings import quoted
from refrac_pipeline.readers.spans import days_in
from refrac_pipeline.readers.table import Table

_OFTEN_METRIC = ("prodgas",)
_UNIT_REMEDY = f"In refrac.toml, under [reading], set gas_unit to one of {', '.join(map(quoted, units.MCF_PER_UNIT))}."


def to_mcf(table: Table, rows: pd.DataFrame) -> Floats:
    """The volume of each row's whole period."""
    label = f"{table.labels['gas_mcf']} {_unit_column(table)}".strip()
    unit = _unit(table, label)
    if unit != "mcf":
        table.note(f"Gas is in {unit}.", f"Converted, at {units.MCF_PER_UNIT[unit]:,.9g} Mcf each.")
    volume = rows.gas.to_numpy() * units.MCF_PER_UNIT[unit]
    per = table.options.gas_per or _per(table, label)
    if per == "period" or rows.day.iloc[0] > 0:
        return volume
    table.facts["gas unit"] += f", per {per.replace('_', ' ')}"
    if per == "calendar_day":
        table.note("Gas is a daily rate.", "Multiplied by calendar days; gas_per in [reading] can say otherwise.")
        return volume * days_in(rows.month.to_numpy(), rows.span.to_numpy())
    if "days_on" not in table.cells:
        raise InputError(table.file, "gas is per producing day, but no column gives the days.", "Add a days_on column.")
    table.note("Gas is a daily rate.", "Multiplied by days on line; gas_per in [reading] can say otherwise.")
    has_days = rows.days.to_numpy() > 0
    table.flag(
        "A rate with no days on line", "Left blank.", rows.loc[(volume > 0) & ~has_days, ["known", "well", "month"]]
    )
    return np.where(has_days, volume * rows.days.to_numpy(), np.where(volume == 0, 0.0, np.nan))


def _unit_column(table: Table) -> str:
    """The one unit that a column of units gives. A column of drilling units gives none."""
    texts = table.cells["unit"].used().values.to_pylist() if "unit" in table.cells else []
    named = {(units.gas_unit(text), units.is_rate(text)): text for text in texts if units.is_unit(text)}
    if len(named) > 1:
        cause = f"its rows are in different units: {', '.join(sorted(map(quoted, named.values())))}."
        raise InputError(table.file, cause, "Keep only the rows of gas, with one unit to a file.")
    return next(iter(named.values()), "")


def _unit(table: Table, label: str) -> str:
    """The header's unit, else that of the settings, else that of the title, else Mcf."""
    stated, given, titled = units.gas_unit(label), table.options.gas_unit, units.gas_unit(table.title)
    if stated == "energy":
        raise InputError(
            table.file, f"{quoted(label)} is energy or an equivalent, not gas volume.", "Export the volume."
        )
    if stated in units.MCF_PER_UNIT:
        if given and given != stated:
            table.note(f"[reading] says {given}, but the header is {quoted(label)}.", "The header is believed.")
        unit, source = stated, "the header"
    elif given:
        unit, source = given, "[reading]"
    elif "unclear" in (stated, titled) or squashed(label) in _OFTEN_METRIC or units.has_strange_unit(label):
        raise InputError(table.file, f"the unit of {quoted(label)} can be taken in more than one way.", _UNIT_REMEDY)
    elif titled in units.MCF_PER_UNIT:
        unit, source = titled, "the title"
    else:
        table.note(
            f"The header {quoted(label)} names no unit.", "Taken as Mcf; gas_unit in [reading] can say otherwise."
        )
        unit, source = "mcf", "the default"
    table.facts["gas unit"] = f"{unit}, from {source}"
    return str(unit)


def _per(table: Table, label: str) -> str:
    if not units.is_rate(label) or "month" in units.words(label).split():
        return "period"
    said = set(units.words(label).split())
    if said & {"calendar", "cd"}:
        return "calendar_day"
    return "producing_day" if "days_on" in table.cells or said & {"producing", "pd"} else "calendar_day"
