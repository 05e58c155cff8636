"""One table in one Parquet file, stamped with its format version and the fingerprint of its inputs.

Format 1 is that of the first release, which fails on a column that it does not know. From format 2 on, a reader passes
over such columns, so adding one needs no new format.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from importlib.metadata import version
from typing import Any, BinaryIO

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from refrac_pipeline.base.errors import InputError
from refrac_pipeline.base.schema import Column, Table

FORMAT_VERSION = 2
ROWS_AT_A_TIME = 1_000_000
_FORMAT, _FINGERPRINT, _TABLES = b"refrac.format_version", b"refrac.fingerprint", b"refrac.tables"
# Files of the first release do not list the tables of their plan, which were always these.
_FIRST_TABLES = (
    b"assumptions curves data_issues decisions field_budget_curve field_left_out field_limits field_plan"
    b" field_relaxations field_summary forecast_quality forecasts gas_forecast job_values performance price_scenarios"
    b" prices production refracs schedules sensitivity settings type_curves wells"
)
_version = cache(version)


@dataclass(frozen=True)
class Stamp:
    """What the files of one run share: the fingerprint of its inputs, and the names of the tables that it stored."""

    fingerprint: str
    tables: frozenset[str]


def write_table(table: Table, frame: pd.DataFrame, stamp: Stamp, file: BinaryIO) -> None:
    """Write `frame`, a slice at a time so that a large table is never held twice."""
    metadata = {
        _FORMAT: str(FORMAT_VERSION),
        _FINGERPRINT: stamp.fingerprint,
        _TABLES: " ".join(sorted(stamp.tables)),
        b"refrac.version": _version("refrac"),
    }
    rows = table.to_arrow(frame.iloc[:ROWS_AT_A_TIME])
    with pq.ParquetWriter(file, rows.schema.with_metadata(metadata)) as writer:
        writer.write_table(rows)
        for first in range(ROWS_AT_A_TIME, len(frame), ROWS_AT_A_TIME):
            writer.write_table(table.to_arrow(frame.iloc[first : first + ROWS_AT_A_TIME]))


def read_table(table: Table, file: BinaryIO, where: str, well_id: str | None = None) -> tuple[pd.DataFrame, Stamp]:
    """A stored table with today's columns, or only one well's rows of it, and its stamp."""
    schema = _schema(file, where)
    one_well = well_id is not None and "well_id" in schema.names
    with _refusing_damage(where):
        stored = _widened(table, pq.read_table(file, filters=[("well_id", "==", well_id)] if one_well else None))
    frame = table.frame({column.name: _values(stored[column.name]) for column in table.columns})
    stored_with = schema.metadata.get(_TABLES, _FIRST_TABLES).decode(errors="replace").split()
    return frame, Stamp(schema.metadata[_FINGERPRINT].decode(), frozenset(stored_with))


def missing_columns(table: Table, file: BinaryIO, where: str) -> list[Column]:
    """The columns that `table` has gained since the file was stored. Only the end of the file is read."""
    stored = _schema(file, where).names
    return [column for column in table.columns if column.name not in stored]


def copy_with_new_columns(table: Table, source: BinaryIO, where: str, target: BinaryIO) -> None:
    """Copy a stored table with the columns that it lacks. It keeps every value, its fingerprint and its version."""
    schema = _schema(source, where)
    stamp = schema.metadata | {_FORMAT: str(FORMAT_VERSION)}
    stored = pq.ParquetFile(source)
    with pq.ParquetWriter(target, _widened(table, schema.empty_table()).schema.with_metadata(stamp)) as writer:
        for group in range(stored.num_row_groups):
            with _refusing_damage(where):
                rows = stored.read_row_group(group)
            writer.write_table(_widened(table, rows))


def _widened(table: Table, rows: pa.Table) -> pa.Table:
    """`rows` with the table's columns in order, followed by any that the table does not know."""
    stored = dict(zip(rows.column_names, rows.columns, strict=True))
    known = {c.name: stored[c.name] if c.name in stored else c.for_older_rows(len(rows)) for c in table.columns}
    return pa.table(known | stored)


def _schema(file: BinaryIO, where: str) -> pa.Schema:
    with _refusing_damage(where):
        schema = pq.read_schema(file)
        stamp = schema.metadata or {}
        stored_format, _ = int(stamp[_FORMAT]), stamp[_FINGERPRINT].decode()
    if stored_format > FORMAT_VERSION:
        cause = f"it has format {stored_format}, and this refrac reads up to {FORMAT_VERSION}."
        raise InputError(where, cause, "Upgrade refrac.")
    return schema


@contextmanager
def _refusing_damage(where: str) -> Iterator[None]:
    try:
        yield
    except (pa.ArrowException, OSError, KeyError, ValueError):
        raise InputError(where, "it is damaged, or refrac did not write it.", "Plan that year again.") from None


def _values(column: pa.ChunkedArray) -> Any:
    if column.type != pa.date32():
        return column.to_pandas()
    months = column.to_numpy().astype("datetime64[M]")
    return pd.Series(months.astype("int64")).where(column.is_valid().to_numpy())
