"""What rows of production say about their wells: spelling, name, group, pad, spud and lateral length."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from refrac_models.arrays import Bools
from refrac_pipeline.ingest.files.table import Table
from refrac_pipeline.ingest.sources.production.repeats import is_first
from refrac_pipeline.ingest.values import units
from refrac_pipeline.ingest.values.numbers import Mark, read_numbers

TEXTS = ("name", "group", "pad")
MAX_LATERAL_FT = 50_000


def described_in_rows(table: Table, rows: pd.DataFrame, spellings: pd.Categorical, mark: Mark) -> pd.DataFrame:
    """Each `value` of a `column` of a `well`, with the month from which it is `known`."""
    everywhere = np.ones(len(rows), bool)
    parts = [_changes(rows, "well_id", spellings.codes, spellings.categories.to_numpy(object), everywhere)]
    for role in (role for role in TEXTS if role in table.cells):
        cells = table.cells[role]
        codes, texts = pd.factorize(
            np.array([" ".join(t.split()) for t in cells.values.to_pylist()], object), sort=True
        )
        parts.append(_changes(rows, role, codes[cells.codes], texts, ~cells.is_missing() & ~cells.is_error()))
    if "spud" in table.cells:
        spud = table.periods("spud")
        parts.append(_numbers(table, rows, "spud", np.where(spud.is_read, spud.month, np.nan)))
    if "lateral_ft" in table.cells:
        feet = read_numbers(table.cells["lateral_ft"], mark) * units.feet_per_unit(table.labels["lateral_ft"])
        parts.append(_numbers(table, rows, "lateral_ft", np.where((feet > 0) & (feet <= MAX_LATERAL_FT), feet, np.nan)))
    return pd.concat(parts, ignore_index=True)


def _numbers(table: Table, rows: pd.DataFrame, role: str, numbers: NDArray) -> pd.DataFrame:
    is_unread = np.isnan(numbers) & ~table.cells[role].is_missing()
    cases = rows.loc[is_unread, ["known", "well"]].assign(text=table.cells[role][is_unread].texts())
    table.flag(f"{role} cannot be used", "Left blank.", cases)
    codes, values = pd.factorize(numbers, sort=True)
    return _changes(rows, role, codes, values.astype(object), ~np.isnan(numbers))


def _changes(rows: pd.DataFrame, column: str, codes: NDArray, values: NDArray, is_given: Bools) -> pd.DataFrame:
    """The months in which a well's value changes. `values` are sorted, so that the order of rows does not matter."""
    wells, known = rows.well.cat.codes.to_numpy(np.int64)[is_given], rows.known.to_numpy()[is_given]
    packed = np.sort((wells << 38) | ((known + 1024).astype(np.int64) << 25) | codes[is_given])
    months_mask = (1 << 38) - (1 << 25)
    packed = packed[is_first(packed & ~months_mask)]
    return pd.DataFrame(
        {
            "well": rows.well.cat.categories.take(packed >> 38),
            "column": column,
            "known": ((packed & months_mask) >> 25) - 1024,
            "value": pd.Series(values[packed & ((1 << 25) - 1)], dtype=object),
        }
    )
