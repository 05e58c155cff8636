"""Time on line, whether a file gives it in days, in hours, as a share of the period or as downtime."""

import re

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from refrac_models.arrays import Floats
from refrac_pipeline.ingest.files.table import Table
from refrac_pipeline.ingest.findings import quoted
from refrac_pipeline.ingest.sources.production.columns import UPTIMES
from refrac_pipeline.ingest.sources.production.spans import period_days
from refrac_pipeline.ingest.values import units

_SPOKEN = {"hours": r"hours?|hrs?\b|\bh\b", "percent": "percent|pct", "fraction": "fraction|factor", "days": "day"}
_FEWEST_ROWS = 3
_CLOCK_CHANGE_DAYS = 1 / 24 + 1e-6
"""The month in which the clocks go back has one hour more."""


def with_days(table: Table, rows: pd.DataFrame) -> pd.DataFrame:
    """The rows with `days` on line in place of the file's own columns of time. Days of oil count if no gas flowed."""
    days = np.full(len(rows), np.nan)
    if "days_on" in rows:
        days = _in_days(table, rows, "days_on")
        table.pass_over("downtime")
    elif "downtime" in rows:
        days = period_days(rows) - _in_days(table, rows, "downtime")
        table.note("The file gives downtime.", "The rest of each period is taken as time on line.")
    if "oil_days_on" in rows:
        has_gas = rows.gas_mcf.to_numpy() > 0 if "gas_mcf" in rows else False
        oil_days = _in_days(table, rows, "oil_days_on")
        days = np.where(has_gas & ("days_on" in rows), days, np.fmax(days, np.where(oil_days > 0, oil_days, np.nan)))
    return rows.drop(columns=[role for role in UPTIMES if role in rows]).assign(days=days)


def _in_days(table: Table, rows: pd.DataFrame, role: str) -> Floats:
    unit, source = _unit(table, role)
    time, length = rows[role].to_numpy(), period_days(rows)
    if unit == "percent" and not (time > 1).any():
        unit = "fraction"  # A spreadsheet stores 95% as 0.95.
    table.facts.setdefault("uptime unit", f"{unit}, from {source}")
    if role != "downtime" and source != "[reading]" and (likely := _likelier_unit(unit, time, length)):
        found = (
            f"The column {quoted(table.labels[role])} was taken to be in {unit}, but its numbers look like {likely}."
        )
        action = (
            f'Time on line is left blank. To use it, set uptime_unit = "{likely}" for this file under [reading.files].'
        )
        table.note(found, action, warning=True)
        return np.full(len(rows), np.nan)
    if unit == "days":
        return time
    table.note(f"Time is given {'in' if unit == 'hours' else 'as a'} {unit}.", "Converted to days.")
    if unit == "hours":
        return np.where(time / 24 <= length + _CLOCK_CHANGE_DAYS, np.minimum(time / 24, length), time / 24)
    is_share = table.cells[role].matches("%$") | (unit == "fraction")
    return time * length / np.where(is_share, 1, 100)


def _likelier_unit(unit: str, time: Floats, length: NDArray) -> str | None:
    """Another unit, if many numbers are too large for this one, or all are too small for wells that produce."""
    time, length = time[time > 0], length[time > 0]
    if len(time) < _FEWEST_ROWS:
        return None
    full = {"fraction": 1, "days": length, "percent": 100, "hours": 24 * length}
    fits = [name for name, whole in full.items() if np.mean(time > whole * 1.1) <= 0.2]
    if unit not in fits:
        return "hours" if "hours" in fits and time.max() <= 25 else next(iter(fits), None)
    is_tiny = np.max(time / full[unit]) < 0.05 and length.min() > 1
    return fits[0] if is_tiny and fits[0] != unit else None


def _unit(table: Table, role: str) -> tuple[str, str]:
    """The unit that is set for this file, or else is in the header, or else is set for all files; or else days."""
    label = units.words(table.labels[role].replace("%", " percent "))
    stated = next((unit for unit, pattern in _SPOKEN.items() if re.search(pattern, label)), None)
    choices = (
        (table.own_options.uptime_unit, "[reading]"),
        (stated, "the header"),
        (table.options.uptime_unit, "[reading]"),
        ("percent" if table.cells[role].matches("%$").any() else None, "its cells"),
    )
    return next(((unit, source) for unit, source in choices if unit), ("days", "the default"))
