"""Excel workbooks, old and new."""

import datetime as dt
import re
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import ParseError

import pyarrow as pa
from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from refrac_pipeline.base.errors import InputError
from refrac_pipeline.ingest.files import limits
from refrac_pipeline.ingest.files.error_cells import ErrorCells, column_number, error_cells
from refrac_pipeline.ingest.files.sheet import HEAD_ROWS, Body, Sheet
from refrac_pipeline.ingest.findings import quoted

_EXACT_DIGITS = 15
_LIKE_THOUSANDS = re.compile(r"-?[1-9][0-9]{0,2}\.[0-9]{3}")
_FAR_COLUMN = re.compile(rb' r="([A-Z]{2,3})[0-9]+"[^>]*(?<!/)>')
_FAR_ROW = re.compile(rb' r="[A-Z]{1,3}([0-9]{5,})"[^>]*(?<!/)>')
_DAMAGE = (
    CalamineError,
    zipfile.BadZipFile,
    zlib.error,
    EOFError,
    RuntimeError,
    ValueError,
    OverflowError,
    KeyError,
    ParseError,
)


def workbook_sheets(path: Path, file: str, wanted: str | None, usual: Sequence[str] = ()) -> Iterator[Sheet]:
    """The sheet named `wanted`, or else those that have a `usual` name, or else every visible one."""
    try:
        if zipfile.is_zipfile(path):
            _check_size(path, file)
        with path.open("rb") as stream, CalamineWorkbook.from_filelike(stream) as book:
            titles = _titles(book, file, wanted)
            titles = [title for title in titles if title.casefold() in map(str.casefold, usual)] or titles
            errors = error_cells(path, titles)
            for title in titles:
                rows = book.get_sheet_by_name(title).to_python(skip_empty_area=False)
                yield _sheet(title, _with_errors(rows, errors.get(title, {})))
    except _DAMAGE as error:
        raise InputError(
            file,
            f"it cannot be opened as a workbook: {quoted(error)}.",
            "If it is still being copied, wait. Else save it again from Excel, with no password.",
        ) from None


def _titles(book: CalamineWorkbook, file: str, wanted: str | None) -> list[str]:
    sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    if wanted is None:
        return [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]
    if titles := [sheet.name for sheet in sheets if sheet.name.strip().casefold() == wanted.strip().casefold()]:
        return titles
    names = ", ".join(quoted(sheet.name) for sheet in sheets)
    raise InputError(file, f"it has no sheet {quoted(wanted)}.", f"Set sheet, in [reading], to one of {names}.")


def _check_size(path: Path, file: str) -> None:
    """A sheet is held as a full rectangle, so one stray cell far away costs as much as a sheet full of them."""
    with zipfile.ZipFile(path) as archive:
        parts = archive.infolist()
        unpacked = sum(part.file_size for part in parts)
        limits.check_limit(file, unpacked, limits.MAX_WORKBOOK_BYTES, "bytes once unpacked")
        for part in parts:
            if "worksheets/" in part.filename:
                cells = _spanned_cells(archive.read(part))
                limits.check_limit(file, cells, limits.MAX_SHEET_CELLS, "cells from A1 to the last one used in a sheet")


def _spanned_cells(xml: bytes) -> int:
    """An upper bound, which looks only at cells beyond column Z or row 9,999."""
    letters = max(set(_FAR_COLUMN.findall(xml)), key=lambda name: (len(name), name), default=b"Z")
    columns = column_number(letters)
    rows = max((int(match[1]) for match in _FAR_ROW.finditer(xml)), default=0)
    return columns * rows if rows else columns * min(9_999, xml.count(b"row "))


def _with_errors(rows: list[list[Any]], errors: ErrorCells) -> list[list[Any]]:
    """The rows with these cells written in. They may lie beyond the last cell that has a value."""
    if errors:
        height, width = (max(places) + 1 for places in zip(*errors, strict=True))
        width = max(width, len(rows[0]) if rows else 0)
        rows = [row + [""] * (width - len(row)) for row in rows + [[]] * (height - len(rows))]
    for (row, column), text in errors.items():
        rows[row][column] = text
    return rows


def _sheet(title: str, rows: Sequence[Sequence[object]]) -> Sheet:
    def read(header: int, columns: Sequence[int]) -> Body:
        body = rows[header + 1 :]
        return Body([pa.chunked_array([[_text(row[at]) for row in body]], pa.string()) for at in columns])

    head = [[_text(cell) for cell in row] for row in rows[:HEAD_ROWS]]
    return Sheet(form=f"workbook, sheet {quoted(title)}", head=head, read=read, title=title)


def _text(cell: object) -> str:
    """A cell as text that can be read only one way."""
    if isinstance(cell, float | int) and abs(cell) >= 10**_EXACT_DIGITS:
        return f"{cell:.14E}"
    if isinstance(cell, float):
        text = str(int(cell)) if cell.is_integer() else repr(cell)
        return f"{text}0" if _LIKE_THOUSANDS.fullmatch(text) else text
    return f"{cell:%Y-%m-%d}" if isinstance(cell, dt.date) else str(cell)
