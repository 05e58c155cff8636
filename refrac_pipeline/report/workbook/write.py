"""What the workbook holds: the first screen, tables for readers, the audit of one job, and stored tables."""

import datetime as dt
import io
from collections.abc import Iterator
from typing import BinaryIO

import pandas as pd
import xlsxwriter

from refrac_pipeline.base.schema import Table
from refrac_pipeline.record.tables import VARIANCE_TABLES
from refrac_pipeline.report.audit_sheet import write_audit_sheet
from refrac_pipeline.report.contents import Contents
from refrac_pipeline.report.first_screen.screen import VARIANCE_TITLE
from refrac_pipeline.report.first_screen.terms import TERMS
from refrac_pipeline.report.sections import evidence, money, programme
from refrac_pipeline.report.workbook.rows import copy_with_rows
from refrac_pipeline.report.workbook.sheets import Book
from refrac_pipeline.steps.catalog import PLAN_TABLES

MOST_ROWS, MOST_CASH_FLOW_ROWS = 1_000_000, 20_000
TABLES = (
    *("field_plan", "decisions", "budget", "cash_flow", "reserves", "sensitivity", "field_limits", "field_left_out"),
    *("data_issues", "settings"),
)
TABLES_IF_ANY = ("pilot", "pilot_reading", "refrac_results", "possible_refracs")


def write_workbook(contents: Contents, file: BinaryIO) -> None:
    """Write the workbook."""
    results, packed = contents.results, io.BytesIO()
    tables = _tables(contents)
    names = contents.wells.set_index("well_id")["name"]
    try:
        with xlsxwriter.Workbook(packed, {"constant_memory": True}) as workbook:
            workbook.set_properties({"title": results.title, "created": dt.datetime(results.year, 1, 1)})
            book = Book(workbook)
            book.add_lines("summary", _summary(contents, tables))
            book.add_listings("jobs", [programme.planned_jobs(contents.jobs)], names)
            totals = [money.budget_by_year(results), money.reserves(contents.wells)[0], *money.cash_by_year(results)]
            book.add_listings("totals", totals, names, money.NOT_BOOKED)
            book.add_listings("review", [contents.review], names)
            write_audit_sheet(workbook, results.tables)
            for table, frame in tables:
                book.add_table(table, frame)
            book.add_lines("columns", _meanings([table for table, _ in tables]))
    except xlsxwriter.exceptions.FileCreateError as error:
        raise error.args[0] from None
    copy_with_rows(packed.getvalue(), book.rows, file)


def _tables(contents: Contents) -> list[tuple[Table, pd.DataFrame]]:
    results = contents.results
    frames = results.tables | {"decisions": contents.wells, "cash_flow": _cash_flow(contents)}
    names = [*TABLES, *(name for name in TABLES_IF_ANY if len(results[name]))]
    tables = [*(PLAN_TABLES[name] for name in names), *(table for table in VARIANCE_TABLES if table.name in frames)]
    return [(table, frames[table.name].head(MOST_ROWS)) for table in tables]


def _cash_flow(contents: Contents) -> pd.DataFrame:
    """The rows of as many whole wells as fit: those of the field plan, and then down the ranking."""
    cash = contents.results["cash_flow"]
    order = pd.concat([contents.jobs.all.well_id, contents.wells.well_id]).drop_duplicates()
    rows = cash.well_id.value_counts().reindex(order, fill_value=0).cumsum()
    return cash[cash.well_id.isin(rows.index[rows <= MOST_CASH_FLOW_ROWS])]


def _summary(contents: Contents, tables: list[tuple[Table, pd.DataFrame]]) -> Iterator[tuple[str, ...]]:
    screen, results = contents.screen, contents.results
    cut = [
        (table.name, f"The sheet holds {len(frame):,} of its {count:,} rows. The stored table {table.name} has all.")
        for table, frame in tables
        if len(frame) < (count := len(results[table.name]))
    ]
    yield (screen.headline,)
    yield from (("", paragraph) for paragraph in screen.lead)
    blocks = {
        VARIANCE_TITLE: [("", text) for text in screen.variance],
        "What could go wrong": [("", text) for text in screen.risks],
        "What to find out before spending": screen.warnings,
        screen.nearest.title: list(zip(screen.nearest.rows.label, screen.nearest.rows.why, strict=True)),
        "Other assumptions": screen.assumptions,
        "How far to trust it": [
            ("", text) for text in (*evidence.forecast_sentences(results), *evidence.lookback_sentences(results))
        ],
        "Terms": [(term, f"{meaning[0].upper()}{meaning[1:]}.") for term, meaning in TERMS.items()],
        "This workbook": [("Volumes", money.NOT_BOOKED), *cut, ("Fingerprint", results.fingerprint)],
    }
    for title, lines in blocks.items():
        if lines:
            yield from [(), (title,), *lines]


def _meanings(tables: list[Table]) -> Iterator[tuple[str, str, str]]:
    for table in tables:
        yield table.name, "", table.description
        yield from ((table.name, column.name, column.description) for column in table.columns)
