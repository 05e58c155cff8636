"""The list of wells. A bad row becomes that well's fault, and never stops the others."""

import difflib
import re
from collections import defaultdict
from typing import Any

import numpy as np
import pandas as pd
from pydantic import ValidationError

from refrac_models.arrays import Bools
from refrac_pipeline.base.errors import InputError
from refrac_pipeline.ingest.files.rows import drop_furniture, drop_notes
from refrac_pipeline.ingest.files.table import Table
from refrac_pipeline.ingest.findings import quoted
from refrac_pipeline.ingest.overrides import with_overrides
from refrac_pipeline.ingest.settings import IngestSettings
from refrac_pipeline.ingest.sources.wells.columns import (
    CHOICES,
    LISTED,
    MONTHS,
    NUMBERS,
    OVERRIDES,
    TEXTS,
    TYPES,
    WELLS,
)
from refrac_pipeline.ingest.values import units
from refrac_pipeline.ingest.values.cells import Cells, squashed
from refrac_pipeline.ingest.values.ids import read_ids
from refrac_pipeline.ingest.values.numbers import Mark, read_numbers

_MISSPELT, _SIMILAR = 0.8, 0.6
_SCALE = re.compile(r"k|mm?|mln|1?000s?|(thousand|million)s?|[km]+(usd|bbl)|(mm|b|s)cfd?|.*m3|gal(lons)?|cents")


class _Faults(dict[int, str]):
    """The first fault of each row of a table."""

    def __init__(self, table: Table) -> None:
        super().__init__()
        self.table = table

    def add(self, flagged: Bools | pd.Series, cause: str, role: str = "well_id") -> None:
        for at in np.flatnonzero(flagged).tolist():
            self.add_row(at, cause.replace("{}", quoted(self.table.cells[role].at(at))))

    def add_row(self, at: int, cause: str) -> None:
        self.setdefault(at, f"{self.table.where(at)}: {cause}")


def no_wells() -> pd.DataFrame:
    """The list of a project that has none."""
    return pd.DataFrame(columns=list(LISTED), index=pd.Index([], dtype="str")).astype(LISTED)


def read_wells(table: Table, settings: IngestSettings) -> pd.DataFrame:
    """One row for each well, by its key, with the columns of `Inputs.wells`. `status` may still be null."""
    _check_headers(table)
    _check_scales(table)
    _keep_wells(table)
    keys, spellings = read_ids(table)
    faults = _Faults(table)
    mark = table.mark(cells for role, cells in table.cells.items() if role in NUMBERS or role in OVERRIDES)
    columns = {role: _column(table, role, mark, faults) for role in table.cells if role in TYPES and role != "well_id"}
    overrides = _overrides(table, mark, settings, faults)
    wells = pd.DataFrame(columns | {"well_id": spellings.astype("str"), "overrides": overrides, "row": table.rows})
    wells = wells.reindex(columns=list(LISTED)).astype(LISTED)
    _check_together(wells, faults)
    wells["fault"] = pd.Series(faults, dtype="str")
    table.count(np.array([]))
    return _one_each(table, wells.set_axis(pd.Index(keys.astype("str"))))


def _check_headers(table: Table) -> None:
    """A column that is nearly a known one was meant to count, so it is refused. Any other is reported."""
    for name in (table.header.names[at] for at in table.header.others):
        key = units.words(name).replace(" ", "_")
        unused = [role for role in WELLS.names if role not in table.cells or role in OVERRIDES]
        if close := difflib.get_close_matches(key, unused, 1, _MISSPELT):
            remedy = f"Did you mean {close[0]}? Rename the column, or remove it."
            raise InputError(table.file, f"the column {quoted(name)} is not known.", remedy)
        near = difflib.get_close_matches(key, list(WELLS.names), 1, _SIMILAR)
        near = near or [role for role in sorted(WELLS.names, key=len) if len(key) > 2 and key in role.split("_")]
        nearest = f"; the nearest known is {near[0]}" if near else ""
        table.note(f"The column {quoted(name)} is not known{nearest}.", "Not read.")


def _check_scales(table: Table) -> None:
    """A column's name gives its unit, so a header or a row of units that adds another, such as $MM, is refused."""
    for role, label in table.labels.items():
        added = set(units.words(label).split()) - set(role.split("_"))
        if (role in NUMBERS or role in OVERRIDES) and role != "lateral_ft" and any(map(_SCALE.fullmatch, added)):
            cause = f"the column {quoted(label)} is not in the unit of {role}."
            raise InputError(table.file, cause, f"Write its values in full, in dollars or Mcf, and head it {role}.")


def _keep_wells(table: Table) -> None:
    drop_furniture(table)
    ids = table.cells["well_id"]
    is_bare = np.all([cells.is_missing() for cells in table.cells.values() if cells is not ids], axis=0)
    drop_notes(table, is_bare & ids.matches(r"^#|^\W+$|: |( \S+){6}"))
    is_nameless = table.cells["well_id"].is_missing()
    if is_nameless.sum() > 1:
        table.refuse(is_nameless, "well_id", "it has values but no well id.", "Fill the id in on every row.")
    table.flag_rows("The row has no well id", "Left out.", is_nameless, "well_id")
    table.keep(~is_nameless)


def _column(table: Table, role: str, mark: Mark, faults: _Faults) -> Any:
    cells = table.cells[role]
    is_given = ~cells.is_missing()
    if role in TEXTS:
        return pd.Series([" ".join(text.split()) for text in cells.texts()], dtype="str").where(is_given)
    if role in CHOICES:
        choices = pd.Series(cells.mapped(squashed).texts(), dtype="str").map(CHOICES[role])
        allowed = " or ".join(dict.fromkeys(CHOICES[role].values()))
        faults.add(is_given & choices.isna(), f"{role} is {{}}; write {allowed}", role)
        return choices
    if role in MONTHS:
        periods = table.periods(role)
        is_month = periods.is_read if role == "spud" else periods.span == 1
        faults.add(is_given & ~is_month, f"{role} is {{}}; write a month, such as 2024-03", role)
        return np.where(is_month, periods.month, np.nan)
    numbers, bounds = _numbers(table, role, cells, mark), NUMBERS[role]
    is_sound = (numbers >= bounds.low if bounds.has_low else numbers > bounds.low) & (numbers <= bounds.high)
    faults.add(is_given & ~is_sound, f"{role} is {{}}; write a number {bounds}", role)
    if role == "lateral_ft":
        return np.where(is_sound & (numbers > 0), numbers * units.feet_per_unit(table.labels[role]), np.nan)
    return np.where(is_sound, numbers, np.nan)


def _numbers(table: Table, role: str, cells: Cells, mark: Mark) -> np.ndarray:
    """Numbers, of which those under a header that says % are percentages."""
    return read_numbers(cells, mark) / np.where(("%" in table.labels[role]) & ~cells.matches("%"), 100, 1)


def _overrides(table: Table, mark: Mark, settings: IngestSettings, faults: _Faults) -> list[dict[str, Any]]:
    """Each row's own settings, checked as those of refrac.toml are. A row with a bad one keeps none."""
    keys = [key for key in OVERRIDES if key in table.cells]
    values = {key: _values(table, key, mark) for key in keys}
    codes = zip(*(table.cells[key].codes.tolist() for key in keys), strict=True) if keys else [()] * len(table.rows)
    alike = defaultdict(list)
    for at, combination in enumerate(codes):
        alike[combination].append(at)
    overrides: list[dict[str, Any]] = [{} for _ in table.rows]
    for combination, rows in alike.items():
        own = {key: value for key, code in zip(keys, combination, strict=True) if (value := values[key][code]) != ()}
        try:
            economics, refrac = with_overrides(settings.economics, own), with_overrides(settings.refrac, own)
        except ValidationError as error:
            for at in rows:
                faults.add_row(at, _explained(table, at, error))
        else:
            for at in rows:
                overrides[at] = {key: getattr(economics if hasattr(economics, key) else refrac, key) for key in own}
    return overrides


def _values(table: Table, key: str, mark: Mark) -> list[float | tuple[float, ...]]:
    """Each distinct cell of a column as a number, a tuple for a list, or () for none. What is no number is NaN."""
    distinct = Cells(table.cells[key].values, np.arange(len(table.cells[key].values), dtype=np.int32))
    wholes, texts = _numbers(table, key, distinct, mark).tolist(), distinct.texts()
    lists = [_entries(text, mark) if np.isnan(whole) else [] for whole, text in zip(wholes, texts, strict=True)]
    numbers = iter(_numbers(table, key, Cells.of([entry for entries in lists for entry in entries]), mark).tolist())
    values = [tuple(next(numbers) for _ in entries) or whole for entries, whole in zip(lists, wholes, strict=True)]
    return [() if is_missing else value for value, is_missing in zip(values, distinct.is_missing(), strict=True)]


def _entries(text: str, mark: Mark) -> list[str]:
    """The entries of a list such as [0.35, 0.2] or 0.35; 0.2, and none if the text is no list."""
    inner = text.strip("[] ").replace("_", "")
    has_bare_commas = mark == "point" and not re.search(r"[;|]|, |,[0-9]{3}\b", inner)
    entries = re.split("," if has_bare_commas else r"[;|]|, ", inner)
    is_list = text.startswith("[") or (len(entries) > 1 and not re.fullmatch(r"[0-9]+,[0-9]{1,2}", inner))
    return entries if is_list else []


def _explained(table: Table, at: int, error: ValidationError) -> str:
    problem = error.errors()[0]
    key = str(problem["loc"][0]) if problem["loc"] else ""
    message = problem["msg"].replace("Input", "it").replace("finite ", "")
    return f"{key} is {quoted(table.cells[key].at(at))}; {message}" if key in table.cells else message


def _check_together(wells: pd.DataFrame, faults: _Faults) -> None:
    faults.add(wells.curve_k.notna() != wells.curve_a.notna(), "give both curve_k and curve_a, or neither")


def _one_each(table: Table, wells: pd.DataFrame) -> pd.DataFrame:
    """A well listed twice counts once if the rows agree. If not, neither row is believed."""
    repeated = wells[wells.index.duplicated(keep=False)]
    wells = wells[~wells.index.duplicated()].copy()
    for key, own in repeated.groupby(level=0):
        rows = " and ".join(map(str, own.row))
        wells.loc[key, "well_id"] = own.well_id.min()
        if len(own.drop(columns=["row", "well_id"]).astype("str").drop_duplicates()) == 1:
            table.note(f"The well {quoted(own.well_id.min())} is listed more than once, alike.", "Counted once.")
            continue
        wells.loc[key, [*CHOICES, *TEXTS, *MONTHS, *NUMBERS]] = np.nan
        wells.at[key, "overrides"] = {}
        wells.loc[key, "fault"] = f"{table.file}, rows {rows}: the well is listed with different values; keep one row"
    return wells
