"""Parquet files."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from refrac_pipeline.base.errors import InputError
from refrac_pipeline.ingest.files import limits
from refrac_pipeline.ingest.files.sheet import Body, Sheet
from refrac_pipeline.ingest.findings import quoted


def parquet_sheet(path: Path, file: str) -> Sheet:
    """The file, with its columns' names as its first row."""
    with _opened(path, file) as source:
        names = source.schema_arrow.names
        limits.check_limit(file, source.metadata.num_rows, limits.MAX_ROWS, "rows")
        groups = [source.metadata.row_group(at) for at in range(source.num_row_groups)]
        limits.check_limit(file, sum(g.total_byte_size for g in groups), limits.MAX_FILE_BYTES, "bytes once unpacked")

    def read(_header: int, columns: Sequence[int]) -> Body:
        with _opened(path, file) as source:
            return Body([_text(source.read([names[at]], use_threads=False)) for at in columns])

    return Sheet(form="Parquet", head=[names], read=read)


@contextmanager
def _opened(path: Path, file: str) -> Iterator[pq.ParquetFile]:
    try:
        with pq.ParquetFile(path) as source:
            yield source
    except (pa.ArrowException, OSError, UnicodeError) as error:
        cause = f"it cannot be read as Parquet: {quoted(error)}."
        raise InputError(file, cause, "If it is still being copied, wait. Else write it again.") from None


def _text(table: pa.Table) -> pa.ChunkedArray:
    """A table's one column as text. A whole number is written in full, so that an id keeps its digits."""
    column = table.column(0)
    if pa.types.is_nested(column.type):
        return pa.chunked_array([["" if cell is None else str(cell) for cell in column.to_pylist()]], pa.string())
    if _is_period(table.field(0)):
        column = pa.chunked_array([pa.array(table.to_pandas().iloc[:, 0].astype("str"), from_pandas=True)])
    text = column.cast(pa.string())
    if pa.types.is_float64(column.type):
        is_whole = pc.and_(pc.equal(pc.floor(column), column), pc.less(pc.abs(column), 1e15))
        text = pc.if_else(is_whole, column.cast(pa.int64(), safe=False).cast(pa.string()), text)
    return text.fill_null("")


def _is_period(field: pa.Field) -> bool:
    """Whether pandas wrote the column from its own type for months, which is a bare count to anyone else."""
    extension = getattr(field.type, "extension_name", None) or (field.metadata or {}).get(b"ARROW:extension:name")
    return extension in ("pandas.period", b"pandas.period")
