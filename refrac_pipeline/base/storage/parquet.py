"""One table in one Parquet file, stamped with its format version and the fingerprint of its inputs."""

from importlib.metadata import version
from typing import Any, BinaryIO

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from refrac_pipeline.base.errors import InputError
from refrac_pipeline.base.schema import Table

FORMAT_VERSION = 1
ROWS_AT_A_TIME = 1_000_000
_FORMAT, _FINGERPRINT = b"refrac.format_version", b"refrac.fingerprint"


def write_table(table: Table, frame: pd.DataFrame, fingerprint: str, file: BinaryIO) -> None:
    """Write `frame`, a slice at a time so that a large table is never held twice."""
    stamp = {_FORMAT: str(FORMAT_VERSION), _FINGERPRINT: fingerprint, b"refrac.version": version("refrac")}
    schema = table.to_arrow(frame.iloc[:0]).schema.with_metadata(stamp)
    with pq.ParquetWriter(file, schema) as writer:
        for first in range(0, len(frame), ROWS_AT_A_TIME):
            writer.write_table(table.to_arrow(frame.iloc[first : first + ROWS_AT_A_TIME]))


def read_table(table: Table, file: BinaryIO, where: str, well_id: str | None = None) -> tuple[pd.DataFrame, str]:
    """A stored table, or only one well's rows of it, and its fingerprint."""
    one_well = well_id is not None and any(column.name == "well_id" for column in table.columns)
    try:
        stamp = pq.read_schema(file).metadata or {}
        stored_format, fingerprint = int(stamp[_FORMAT]), stamp[_FINGERPRINT].decode()
        stored = pq.read_table(file, filters=[("well_id", "==", well_id)] if one_well else None)
    except (pa.ArrowException, OSError, KeyError, ValueError):
        raise InputError(where, "it is damaged, or refrac did not write it.", "Plan that year again.") from None
    if stored_format > FORMAT_VERSION:
        cause = f"it has format {stored_format}, and this refrac reads up to {FORMAT_VERSION}."
        raise InputError(where, cause, "Upgrade refrac.")
    return table.frame({name: _values(stored[name]) for name in stored.column_names}), fingerprint


def _values(column: pa.ChunkedArray) -> Any:
    if column.type != pa.date32():
        return column.to_pandas()
    months = column.to_numpy().astype("datetime64[M]")
    return pd.Series(months.astype("int64")).where(column.is_valid().to_numpy())
