"""Writing sheets. Text is always written as text, so no id becomes a number, a link or a formula."""

import math
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import Any

import pandas as pd

from refrac_pipeline.base.months import first_day
from refrac_pipeline.base.schema import Column, Table
from refrac_pipeline.report.forms import FORMS
from refrac_pipeline.report.listing import Listing, Shown
from refrac_pipeline.report.workbook.rows import Rows

_WIDE = ("note", "reason", "found", "action", "caution", "screening_reason")
_FRACTIONS = ("mmbtu", "per_bbl", "peak", "probability", "change", "gap", "irr", "investment", "ratio", "share")
_LINE_POINTS, _LABEL_WIDTH, _TEXT_WIDTH = 15, 24, 130


class Book:
    """An XlsxWriter workbook that is written a row at a time. `rows` are still to be added to it, by sheet number."""

    def __init__(self, workbook: Any) -> None:
        self.workbook = workbook
        self.rows: dict[int, Rows] = {}
        self._formats: dict[tuple[Any, ...], Any] = {}

    def format(self, **properties: Any) -> Any:
        """The one format with these properties."""
        if (key := tuple(properties.items())) not in self._formats:
            self._formats[key] = self.workbook.add_format(properties)
        return self._formats[key]

    def add_lines(self, name: str, lines: Iterable[Sequence[str]]) -> None:
        """A sheet of labels, each row with one long text after them. A row of one cell is a heading."""
        sheet, lines = self.workbook.add_worksheet(name), list(lines)
        last = max(map(len, lines)) - 1
        sheet.set_column(0, last - 1, _LABEL_WIDTH)
        sheet.set_column(last, last, _TEXT_WIDTH)
        sheet.hide_gridlines(2)
        label, text = (self.format(bold=bold, text_wrap=True, valign="top") for bold in (True, False))
        for row, cells in enumerate(lines):
            if len(cells) == 1:
                _write_text(sheet, row, 0, cells[0], self.format(bold=True, font_size=13 if row else 16))
            elif cells:
                heights = math.ceil(len(cells[-1]) / _TEXT_WIDTH), math.ceil(len(cells[0]) / _LABEL_WIDTH)
                sheet.set_row(row, _LINE_POINTS * max(heights))
                for column, cell in enumerate(cells):
                    _write_text(sheet, row, column, cell, text if column else label)

    def add_table(self, table: Table, frame: pd.DataFrame) -> None:
        """A sheet with a stored table's own columns."""
        sheet = self.workbook.add_worksheet(table.name)
        for number, column in enumerate(table.columns):
            width = 80 if column.name in _WIDE else max(len(column.name) + 4, 14)
            sheet.set_column(number, number, width, self.format(num_format=_number_format(column), valign="top"))
            sheet.write_string(0, number, column.name, self.format(bold=True))
        self.rows[len(self.workbook.worksheets())] = Rows(table.columns, frame)
        sheet.freeze_panes(1, 1)
        sheet.autofilter(0, 0, len(frame), len(table.columns) - 1)

    def add_listings(self, name: str, listings: Iterable[Listing], names: pd.Series, remark: str = "") -> None:
        """A sheet of the listings that have rows, one below another. `names` are the wells' names by id."""
        if not (listings := [_with_names(listing, names) for listing in listings if len(listing.rows)]):
            return
        sheet, row = self.workbook.add_worksheet(name), 2 * bool(remark)
        widths: dict[int, int] = {}
        for listing in listings:
            for number, shown in enumerate(listing.used):
                longest = listing.rows[shown.key].str.len().max() if FORMS[shown.form].excel == "@" else 0
                widths[number] = max(widths.get(number, 14), min(int(longest) + 2, 70))
        for number, width in widths.items():
            sheet.set_column(number, number, width)
        sheet.write_string(0, 0, remark)
        for listing in listings:
            row = self._write_listing(sheet, row, listing) + 1

    def _write_listing(self, sheet: Any, row: int, listing: Listing) -> int:
        columns = listing.used
        _write_text(sheet, row, 0, listing.title, self.format(bold=True, font_size=13))
        sheet.write_string(row + 1, 0, listing.note)
        for number, shown in enumerate(columns):
            unit, align = FORMS[shown.form].unit, "right" if shown.is_figure else "left"
            header = self.format(bold=True, text_wrap=True, bottom=1, align=align)
            sheet.write_string(row + 2, number, shown.label + f", {unit}" * bool(unit), header)
        self._write_rows(sheet, row + 3, [(listing.rows[shown.key], FORMS[shown.form].excel) for shown in columns])
        return row + 3 + len(listing.rows)

    def _write_rows(self, sheet: Any, first: int, columns: list[tuple[pd.Series, str]]) -> None:
        """Each column is its values and their number format, which also says how they are written."""
        writers = [(_writer(sheet, form), self.format(num_format=form)) for _, form in columns]
        for row, cells in enumerate(zip(*(_cells(values, form) for values, form in columns), strict=True), first):
            for number, ((write, form), cell) in enumerate(zip(writers, cells, strict=True)):
                if cell is not None:
                    write(row, number, cell, form)


def _with_names(listing: Listing, names: pd.Series) -> Listing:
    """A well's id is followed by its name."""
    columns: list[Shown] = []
    for shown in listing.columns:
        columns += [shown, Shown("Name", "well_name")] if shown.form == "well" else [shown]
    rows = listing.rows
    if "well_id" in rows:
        rows = rows.assign(well_name=names.reindex(rows.well_id).array)
    return Listing(listing.title, rows, columns, listing.note)


def _number_format(column: Column) -> str:
    if column.kind != "number":
        return {"text": "@", "month": "yyyy-mm", "flag": "General", "integer": "0"}[column.kind]
    return "0.00" if column.name.endswith(_FRACTIONS) else "#,##0"


def _writer(sheet: Any, form: str) -> Callable[..., Any]:
    if "yyyy" in form:
        return sheet.write_datetime
    return partial(_write_text, sheet) if form == "@" else sheet.write_number


def _cells(values: pd.Series, form: str) -> list[Any]:
    cells = values.to_numpy(object, na_value=None).tolist()
    return [None if cell is None else first_day(cell) for cell in cells] if "yyyy" in form else cells


def _write_text(sheet: Any, row: int, column: int, text: str, form: Any) -> None:
    """XlsxWriter takes a string in <r> tags for its own rich-text XML, so such text is written as plain runs."""
    if text.startswith("<r>") and text.endswith("</r>"):
        sheet.write_rich_string(row, column, text[:1], text[1:2], text[2:], form)
    else:
        sheet.write_string(row, column, text, form)
