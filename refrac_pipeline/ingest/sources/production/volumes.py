"""Gas, oil and water in a file's own units, or as daily rates, turned into Mcf and barrels."""

import numpy as np
import pandas as pd

from refrac_models.arrays import Floats
from refrac_pipeline.base.errors import InputError
from refrac_pipeline.ingest.files.table import Table
from refrac_pipeline.ingest.findings import quoted
from refrac_pipeline.ingest.sources.production.columns import STREAMS
from refrac_pipeline.ingest.sources.production.spans import days_in
from refrac_pipeline.ingest.sources.production.stream_units import MEASURES, UNIT_NAMES, Unit, settle_unit
from refrac_pipeline.ingest.values import units

CASE = ["known", "well", "month"]


def to_streams(table: Table, rows: pd.DataFrame) -> pd.DataFrame:
    """The rows with `gas`, `oil` and `water`, as far as the file has them, in place of its own columns of volumes."""
    roles = [role for role in STREAMS if role in rows]
    streams: dict[str, Floats] = {}
    for role in roles:
        if (volume := _converted(table, rows, role, is_needed=role == roles[0])) is not None:
            other = streams.get(STREAMS[role])
            streams[STREAMS[role]] = volume if other is None else _added(other, volume)
    return rows.drop(columns=roles).assign(**streams)


def _added(first: Floats, second: Floats) -> Floats:
    return np.where(np.isnan(first), second, first + np.nan_to_num(second))


def _converted(table: Table, rows: pd.DataFrame, role: str, *, is_needed: bool) -> Floats | None:
    """A second stream whose unit is unclear does not stop the plan: it is left out, with a warning."""
    try:
        return _volume(table, rows, role)
    except InputError as error:
        if is_needed:
            raise
        table.note(error.cause[0].upper() + error.cause[1:], f"That column is not read. {error.remedy}", warning=True)
        table.pass_over(role)
        return None


def _volume(table: Table, rows: pd.DataFrame, role: str) -> Floats:
    """The volume of each row's whole period. A column of units may give each row its own."""
    volume, label = rows[role].to_numpy(), table.labels[role]
    stream, is_given = STREAMS[role], ~np.isnan(volume)
    named = _row_units(table, role, is_given)
    if not named:
        return _in_unit(table, rows, volume, stream, settle_unit(table, stream, label))
    for text, has_it in named.items():
        unit = settle_unit(table, stream, f"{label} {text}".strip(), text)
        volume = np.where(has_it, _in_unit(table, rows, volume, stream, unit), volume)
    return volume


def _row_units(table: Table, role: str, is_given: np.ndarray) -> dict[str, np.ndarray]:
    """The rows in each unit that a column of units gives. A column of drilling units gives none."""
    if "unit" not in table.cells:
        return {}
    cells, measure = table.cells["unit"], MEASURES[STREAMS[role]]
    is_for_gas = "gas_mcf" in table.cells and "product_role" not in table.cells
    if is_for_gas and measure is not MEASURES["gas"]:
        return {}
    named = [text for text in cells[is_given].used().values.to_pylist() if measure.unit_in(text)]
    if len(named) < 2:
        return dict.fromkeys(named, is_given)
    rows = {text: cells.equals(text) for text in sorted(named)}
    is_unnamed = is_given & ~np.logical_or.reduce(list(rows.values()))
    table.refuse(is_unnamed, "unit", "the unit {} is not known, and other rows differ.", "Give every row its unit.")
    return rows


def _in_unit(table: Table, rows: pd.DataFrame, volume: Floats, stream: str, unit: Unit) -> Floats:
    measure, fact = MEASURES[stream], f"{UNIT_NAMES[unit.name]}, from {unit.source}"
    size = measure.sizes[unit.name]
    if size != 1:
        found = f"{stream.capitalize()} is in {UNIT_NAMES[unit.name]}."
        table.note(found, f"Converted, at {size:,.9g} {measure.base} each.")
    per = "period" if rows.day.iloc[0] > 0 else _per(table, stream, unit)
    table.units[stream] = unit.name
    table.facts[f"{stream} unit"] = fact if per == "period" else f"{fact}, per {per.replace('_', ' ')}"
    return volume * size if per == "period" else _from_rate(table, rows, volume * size, stream, per)


def _per(table: Table, stream: str, unit: Unit) -> str:
    """Whether a column is a volume or a rate. A rate is per producing day where the file gives those days."""
    said = set(units.words(unit.label).split())
    given = table.options.gas_per
    if stream != "gas":
        given = table.options.oil_per or (given if unit.is_rate and given != "period" else None)
    if given or not unit.is_rate or "month" in said:
        return given or "period"
    if said & {"calendar", "cal", "cd"}:
        return "calendar_day"
    return "producing_day" if "uptime unit" in table.facts or said & {"producing", "pd"} else "calendar_day"


def _from_rate(table: Table, rows: pd.DataFrame, rate: Floats, stream: str, per: str) -> Floats:
    found, setting = f"{stream.capitalize()} is a daily rate.", "gas_per" if stream == "gas" else "oil_per"
    if per == "calendar_day":
        table.note(found, f"Multiplied by calendar days; {setting} in [reading] can say otherwise.")
        return rate * days_in(rows.month.to_numpy(), rows.span.to_numpy())
    if "uptime unit" not in table.facts:
        cause = f"{quoted(stream)} is per producing day, but no column gives the days."
        raise InputError(table.file, cause, "Add a days_on column.")
    table.note(found, f"Multiplied by days on line; {setting} in [reading] can say otherwise.")
    has_days = rows.days.to_numpy() > 0
    table.flag("A rate with no days on line", "Left blank.", rows.loc[(rate > 0) & ~has_days, CASE])
    return np.where(has_days, rate * rows.days.to_numpy(), np.where(rate == 0, 0.0, np.nan))
