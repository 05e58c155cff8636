"""A grid of text, which is what every kind of file becomes before it is understood."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import pyarrow as pa

HEAD_ROWS = 200


@dataclass(frozen=True)
class Body:
    """Some columns of the rows under a header. `is_cut` says that the file stops in the middle of the last row.

    `short_rows` numbers, as a spreadsheet would, the rows that have several cells but fewer than the header.
    """

    columns: list[pa.ChunkedArray]
    is_cut: bool = False
    short_rows: Sequence[int] = ()


@dataclass(frozen=True, kw_only=True)
class Sheet:
    """A text file split at one delimiter, a sheet of a workbook, or a Parquet file.

    `head` is its first rows. `read(header, columns)` gives those columns of every row after row `header`, blank rows
    too, all counted from 0. Only the columns asked for are held in memory.
    """

    form: str
    head: list[list[str]]
    read: Callable[[int, Sequence[int]], Body]
    title: str | None = None
    delimiter: str | None = None


def columns_of(rows: Sequence[Sequence[str]], columns: Sequence[int]) -> list[pa.Array]:
    """Columns of rows of any length. A cell past the end of its row is blank."""
    return [pa.array([row[at] if at < len(row) else "" for row in rows], pa.string()) for at in columns]
