"""One schema per table drives its validation, its Parquet types, its columns in the UI and its reference page."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd
import pyarrow as pa

Frames = dict[str, pd.DataFrame]
Kind = Literal["text", "month", "number", "integer", "flag"]
_PANDAS = {"text": "str", "month": "Int32", "number": "float64", "integer": "Int64", "flag": "boolean"}
_ARROW = {"text": pa.string(), "month": pa.date32(), "number": pa.float64(), "integer": pa.int64(), "flag": pa.bool_()}


@dataclass(frozen=True)
class Column:
    """A column. A month is an index (see `months`) in a frame, and a date on the 1st in a file.

    Rows that were stored before the column existed get `in_older_plans`, which is null unless it is given.
    """

    name: str
    kind: Kind
    description: str
    nullable: bool = False
    choices: tuple[str, ...] = ()
    in_older_plans: str | float | None = None

    def to_arrow(self, values: pd.Series) -> pa.Array:
        """The values as they are stored."""
        if self.kind == "month":
            days = values.to_numpy("int64", na_value=0).astype("datetime64[M]").astype("datetime64[D]")
            return pa.array(days, mask=values.isna().to_numpy())
        return pa.array(values, from_pandas=True).cast(_ARROW[self.kind])

    def for_older_rows(self, count: int) -> pa.Array:
        """The stored values of `count` rows that are older than this column."""
        return pa.repeat(self.to_arrow(pd.Series([self.in_older_plans], dtype=_PANDAS[self.kind]))[0], count)


@dataclass(frozen=True)
class Table:
    """A result table. No two rows share the values of `key`."""

    name: str
    description: str
    columns: tuple[Column, ...]
    key: tuple[str, ...] = ()

    def frame(self, rows: pd.DataFrame | list[dict] | dict) -> pd.DataFrame:
        """`rows` with this table's columns, in order and typed. A column that is left out is null."""
        given = pd.DataFrame(rows, copy=False)
        types = {column.name: _PANDAS[column.kind] for column in self.columns}
        if unknown := set(given.columns) - set(types):
            raise KeyError(f"{self.name} has no column {sorted(unknown)}")
        columns = dict(given.reindex(columns=list(types)).reset_index(drop=True).items())
        columns |= {name: columns[name].astype(kind) for name, kind in types.items() if columns[name].dtype != kind}
        return pd.DataFrame(columns, copy=False)

    def faults(self, frame: pd.DataFrame) -> list[str]:
        """How `frame` breaks the schema: nothing, if it is sound."""
        import pandera.pandas as pandera  # A run that reuses every table checks none, and need not load it.

        def rules(column: Column) -> pandera.Column:
            return pandera.Column(
                checks=[pandera.Check.isin(column.choices)] if column.choices else [], nullable=column.nullable
            )

        if list(frame) != [column.name for column in self.columns]:
            return [f"{self.name}: its columns are {list(frame)}, which are not those of its schema"]
        # Each of pandera's column rules costs half a millisecond, so numbers that may be null share one rule.
        columns = {column.name: rules(column) for column in self.columns if column.choices or not column.nullable}
        finite = pandera.Check(_is_finite, name="finite")
        schema = pandera.DataFrameSchema(columns, checks=finite, unique=list(self.key) or None)
        try:
            schema.validate(frame.copy(deep=False), inplace=True)  # Some releases of pandera leave their schema on it.
        except (pandera.errors.SchemaError, pandera.errors.SchemaErrors) as error:
            return [f"{self.name}: {str(error)[:500]}"]
        return []

    def to_arrow(self, frame: pd.DataFrame) -> pa.Table:
        """A frame as it is stored."""
        return pa.table({column.name: column.to_arrow(frame[column.name]) for column in self.columns})


def _is_finite(frame: pd.DataFrame) -> bool:
    return not any(np.isinf(cells.to_numpy()).any() for _, cells in frame.items() if cells.dtype == float)


def optional_number(name: str, description: str) -> Column:
    """A column of numbers that may be null."""
    return Column(name, "number", description, nullable=True)


WELL_ID = Column("well_id", "text", "The well, as your files name it.")
