"""A workbook's error cells and uncalculated formulas, which calamine gives as blanks."""

import html
import io
import posixpath
import re
import zipfile
from pathlib import Path
from xml.etree import ElementTree

ErrorCells = dict[tuple[int, int], str]
"""The text of each such cell of a sheet, by its row and column, counted from 0."""

_FORMULA_OR_ERROR = re.compile(rb"""<(?:\w+:)?f[ />]|\bt=["']e["']""")
_ROW_OR_CELL = re.compile(rb"<(?:\w+:)?row\b([^>]*)>|<(?:\w+:)?c\b([^>]*?)(?:/>|>(.*?)</(?:\w+:)?c>)", re.DOTALL)
_PLACE = re.compile(rb"""\br=["']([A-Z]*)([0-9]+)""")
_TYPE = re.compile(rb"""\bt=["'](\w+)""")
_FORMULA = re.compile(rb"<(?:\w+:)?f\b[^>]*>([^<]*)")
_VALUE = re.compile(rb"<(?:\w+:)?(?:v|is)\b[^>]*>([^<]*)")
_XLS_ERROR = re.compile(rb"\x05\x02\x08\x00.{7}\x01|\x06\x00.{8}\x02.{5}\xff\xff", re.DOTALL)
"""A BOOLERR record that holds an error, or a FORMULA record whose result is one."""


def error_cells(path: Path, titles: list[str]) -> dict[str, ErrorCells]:
    """For those of these sheets that have any: #REF! and its like, or the formula where no value is stored."""
    return _in_xlsx(path, titles) if zipfile.is_zipfile(path) else _in_xls(path, titles)


def column_number(letters: bytes) -> int:
    """1 for column A, and 27 for AA."""
    return sum((letter - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters)))


def _in_xlsx(path: Path, titles: list[str]) -> dict[str, ErrorCells]:
    with zipfile.ZipFile(path) as archive:
        if "xl/workbook.xml" not in archive.namelist():
            return {}
        book = ElementTree.fromstring(archive.read("xl/workbook.xml"))
        links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
        parts = {link.get("Id"): posixpath.join("/xl", link.get("Target", "")) for link in links}
        is_uncalculated = book.find("{*}calcPr[@fullCalcOnLoad='1']") is not None
        found = {}
        for sheet in book.findall("{*}sheets/{*}sheet"):
            if (title := sheet.get("name", "")) in titles:
                link = next(value for key, value in sheet.items() if key.endswith("}id"))
                xml = archive.read(posixpath.normpath(parts[link]).lstrip("/"))
                found[title] = _in_sheet(xml, is_uncalculated=is_uncalculated)
        return found


def _in_sheet(xml: bytes, *, is_uncalculated: bool) -> ErrorCells:
    """A program that cannot calculate may store 0 for every formula, and ask for the book to be calculated on load."""
    if not _FORMULA_OR_ERROR.search(xml):
        return {}
    found, zeros, has_results = {}, {}, False
    row = column = 0
    for match in _ROW_OR_CELL.finditer(xml):
        if match[1] is not None:
            row, column = int(place[2]) if (place := _PLACE.search(match[1])) else row + 1, 0
            continue
        column = column_number(place[1]) if (place := _PLACE.search(match[2])) else column + 1
        kind = typed[1] if (typed := _TYPE.search(match[2])) else b"n"
        formula, value = _FORMULA.search(match[3] or b""), _VALUE.search(match[3] or b"")
        if kind == b"e":
            found[row - 1, column - 1] = _text(value[1]) if value and value[1] else "#VALUE!"
        elif formula and not (value and (value[1] or kind in (b"str", b"inlineStr"))):
            found[row - 1, column - 1] = f"={_text(formula[1]) or 'formula'}"
        elif formula and value and value[1] == b"0":
            zeros[row - 1, column - 1] = f"={_text(formula[1]) or 'formula'}"
        else:
            has_results |= bool(formula)
    return found | zeros if is_uncalculated and not has_results else found


def _text(xml: bytes) -> str:
    return html.unescape(xml.decode(errors="replace"))


def _in_xls(path: Path, titles: list[str]) -> dict[str, ErrorCells]:
    """xlrd keeps errors but is slow, so it reads only a workbook in which one may stand."""
    content = path.read_bytes()
    if not _XLS_ERROR.search(content):
        return {}
    import xlrd

    try:
        book = xlrd.open_workbook(file_contents=content, logfile=io.StringIO(), ignore_workbook_corruption=True)
    except (xlrd.XLRDError, xlrd.compdoc.CompDocError, AssertionError) as error:
        raise ValueError(str(error)) from None
    return {
        sheet.name: {
            (row, column): xlrd.error_text_from_code.get(sheet.cell_value(row, column), "#VALUE!")
            for row in range(sheet.nrows)
            for column, kind in enumerate(sheet.row_types(row))
            if kind == xlrd.XL_CELL_ERROR
        }
        for sheet in book.sheets()
        if sheet.name in titles
    }
