"""The plan as an Excel workbook. Text is always written as text, so no id becomes a number or a formula."""

import datetime as dt
import io
from typing import Any, BinaryIO

import pandas as pd
import xlsxwriter

from refrac_pipeline.base.months import first_day
from refrac_pipeline.base.schema import Column, Table
from refrac_pipeline.report.headline import Headline
from refrac_pipeline.report.results import Results
from refrac_pipeline.steps.catalog import PLAN_TABLES

MOST_ROWS = 1_000_000
SHEETS = ("field_plan", "decisions", "sensitivity", "field_limits", "field_left_out", "data_issues", "settings")
_WIDE = ("note", "reason", "found", "action")


def write_workbook(results: Results, file: BinaryIO) -> None:
    """A summary, a sheet for each of `SHEETS`, and the meaning of their columns."""
    headline, packed = Headline(results), io.BytesIO()
    try:
        with xlsxwriter.Workbook(packed, {"constant_memory": True}) as book:
            book.set_properties({"title": results.title, "created": dt.datetime(results.year, 1, 1)})
            _write_lines(book, "summary", _summary(headline), (18, 120))
            for name in SHEETS:
                _write_table(book, PLAN_TABLES[name], headline.ranking if name == "decisions" else results.tables[name])
            meanings = [(name, c.name, c.description) for name in SHEETS for c in PLAN_TABLES[name].columns]
            _write_lines(book, "columns", meanings, (16, 32, 110))
    except xlsxwriter.exceptions.FileCreateError as error:
        raise error.args[0] from None
    file.write(packed.getbuffer())


def _summary(headline: Headline) -> list[tuple[str, ...]]:
    results = headline.results
    lines = [(results.title, headline.sentence), ("Wells", headline.tally), ("Limits", headline.limits or "None set.")]
    lines += [(line.topic, line.text) for line in results.tables["assumptions"].itertuples()]
    cut = [name for name in SHEETS if len(results.tables[name]) > MOST_ROWS]
    lines += [(name, f"The sheet holds the first {MOST_ROWS:,} rows; the Parquet table has all.") for name in cut]
    return [*lines, ("Fingerprint", results.fingerprint)]


def _write_lines(book: Any, name: str, lines: list[tuple[str, ...]] | list[Any], widths: tuple[int, ...]) -> None:
    sheet = book.add_worksheet(name)
    label, text = (book.add_format({"bold": bold, "text_wrap": True, "valign": "top"}) for bold in (True, False))
    for column, width in enumerate(widths):
        sheet.set_column(column, column, width)
    for row, cells in enumerate(lines):
        for column, cell in enumerate(cells):
            sheet.write_string(row, column, cell, text if column else label)


def _number_format(column: Column) -> str:
    if column.kind != "number":
        return {"text": "@", "month": "yyyy-mm"}.get(column.kind, "General")
    return "0.00" if column.name.endswith(("mmbtu", "peak", "probability", "change", "gap")) else "#,##0"


def _cells(column: Column, values: pd.Series) -> list[Any]:
    cells = values.astype(object).where(values.notna(), None).tolist()
    if column.kind == "month":
        return [None if cell is None else first_day(cell) for cell in cells]
    return cells


def _write_table(book: Any, table: Table, frame: pd.DataFrame) -> None:
    sheet, bold, frame = book.add_worksheet(table.name), book.add_format({"bold": True}), frame.head(MOST_ROWS)
    by_kind = {"text": _string_writer(sheet), "month": sheet.write_datetime, "flag": sheet.write_boolean}
    writers = [by_kind.get(column.kind, sheet.write_number) for column in table.columns]
    formats = [book.add_format({"num_format": _number_format(column)}) for column in table.columns]
    for number, column in enumerate(table.columns):
        sheet.set_column(number, number, 80 if column.name in _WIDE else max(len(column.name) + 4, 14))
        sheet.write_string(0, number, column.name, bold)
    for row, cells in enumerate(zip(*(_cells(c, frame[c.name]) for c in table.columns), strict=True), start=1):
        for number, cell in enumerate(cells):
            if cell is not None:
                writers[number](row, number, cell, formats[number])
    sheet.freeze_panes(1, 1)
    sheet.autofilter(0, 0, len(frame), len(table.columns) - 1)


def _string_writer(sheet: Any) -> Any:
    """XlsxWriter takes a string in <r> tags for its own rich-text XML, so such text is written as two plain runs."""

    def write(row: int, column: int, text: str, form: Any) -> None:
        if text.startswith("<r>") and text.endswith("</r>"):
            sheet.write_rich_string(row, column, text[:1], text[1:2], text[2:], form)
        else:
            sheet.write_string(row, column, text, form)

    return write
