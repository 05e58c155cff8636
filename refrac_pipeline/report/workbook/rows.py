"""The rows of large sheets, written a column at a time.

XlsxWriter lays out every sheet, but takes about ten microseconds a cell, which would be a sixth of a large run. So a
stored table's sheet gets only its header there, and its rows are added here, in the workbook's own XML (ECMA-376).
"""

import io
import re
import zipfile
from collections.abc import Iterator, Mapping, Sequence
from typing import BinaryIO, NamedTuple

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from xlsxwriter.utility import xl_rowcol_to_cell

from refrac_pipeline.base.schema import Column

ROWS_AT_A_TIME = 5_000
LONGEST_TEXT = 32_767
_EPOCH_SERIAL = 25_569
"""1 January 1970, as a spreadsheet counts days."""
_NOT_IN_XML = "\x00-\x08\x0b-\x1f\ufffe\uffff"
_NEEDS_A_CODE = f"[{_NOT_IN_XML}]|_(?=x[0-9A-Fa-f]{{4}}_)"


class Rows(NamedTuple):
    """The rows that follow a sheet's header."""

    columns: Sequence[Column]
    frame: pd.DataFrame


def copy_with_rows(workbook: bytes, rows: Mapping[int, Rows], file: BinaryIO) -> None:
    """Copy a workbook, adding the rows of some sheets, by their number from 1. A cell takes its column's format."""
    by_name, packed = {f"xl/worksheets/sheet{number}.xml": each for number, each in rows.items()}, io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(workbook)) as source,
        zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as copy,
    ):
        for name in source.namelist():
            with copy.open(name, "w") as part:
                part.writelines(
                    _sheet(source.read(name).decode(), by_name[name]) if name in by_name else [source.read(name)]
                )
    file.write(packed.getbuffer())


def _sheet(xml: str, rows: Rows) -> Iterator[bytes]:
    head, tail = xml.split("</sheetData>")
    styles = [
        style
        for first, last, style in re.findall(r'<col min="(\d+)" max="(\d+)"[^>]* style="(\d+)"', head)
        for _ in range(int(first), int(last) + 1)
    ]
    corner = xl_rowcol_to_cell(len(rows.frame), len(rows.columns) - 1)
    yield re.sub('<dimension ref="[^"]*"', f'<dimension ref="A1:{corner}"', head).encode()
    for first in range(0, len(rows.frame), ROWS_AT_A_TIME):
        frame = rows.frame.iloc[first : first + ROWS_AT_A_TIME]
        numbers = pa.array(range(first + 2, first + 2 + len(frame))).cast(pa.string())
        cells = [_cells(column, frame[column.name], style) for column, style in zip(rows.columns, styles, strict=True)]
        yield "".join(_joined('<row r="', numbers, '">', *cells, "</row>").to_pylist()).encode()
    yield f"</sheetData>{tail}".encode()


def _joined(*parts: pa.Array | str) -> pa.Array:
    return pc.binary_join_element_wise(*parts, "")


def _cells(column: Column, values: pd.Series, style: str) -> pa.Array:
    stored = column.to_arrow(values)
    if column.kind == "text":
        cells = _joined(f'<c s="{style}" t="inlineStr"><is><t xml:space="preserve">', _escaped(stored), "</t></is></c>")
    elif column.kind == "flag":
        cells = _joined(f'<c s="{style}" t="b"><v>', stored.cast(pa.int8()).cast(pa.string()), "</v></c>")
    else:
        numbers = pc.add(stored.cast(pa.int32()), _EPOCH_SERIAL) if column.kind == "month" else stored
        cells = _joined(f'<c s="{style}"><v>', numbers.cast(pa.string()), "</v></c>")
    return cells.fill_null("<c/>")


def _escaped(texts: pa.Array) -> pa.Array:
    """What XML cannot hold is written as _xHHHH_, and so is the first mark of text that looks like such a code."""
    texts = pc.utf8_slice_codeunits(texts, 0, LONGEST_TEXT)
    if pc.any(pc.match_substring_regex(texts, f"[{_NOT_IN_XML}]|_x")).as_py():
        coded = [
            text and re.sub(_NEEDS_A_CODE, lambda found: f"_x{ord(found[0]):04X}_", text) for text in texts.to_pylist()
        ]
        texts = pa.array(coded, pa.string())
    for mark, entity in (("&", "&amp;"), ("<", "&lt;"), (">", "&gt;")):
        texts = pc.replace_substring(texts, mark, entity)
    return texts
