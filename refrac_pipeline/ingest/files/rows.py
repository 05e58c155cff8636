"""Telling rows of data from blank rows, totals, notes and repeated headers."""

import numpy as np

from refrac_models.arrays import Bools
from refrac_pipeline.ingest.files.table import TOTAL, Table

DATE_REMEDY = "Write it as a month or a date, such as 2024-03. If another column holds the date, name it in [columns]."


def drop_furniture(table: Table) -> None:
    """Drop blank rows, repeats of the header, and rows labelled as totals."""
    is_blank = np.logical_and.reduce([cells.is_missing() | cells.matches("^[-=_]+$") for cells in table.cells.values()])
    labelled = [role for role in ("well_id", "month", "year", "quarter", "scenario") if role in table.cells]
    is_header = np.logical_or.reduce([_repeats_header(table, role) for role in labelled])
    is_total = np.logical_or.reduce([table.cells[role].matches(TOTAL) for role in labelled if role != "scenario"])
    if is_total.any():
        table.note("A row of totals.", "Left out.")
    table.keep(~(is_blank | is_header | is_total))


def _repeats_header(table: Table, role: str) -> Bools:
    if role not in table.header.roles:
        return np.zeros(len(table.rows), bool)
    name = table.header.names[table.header.roles[role][0]].replace("\\E", "")
    return table.cells[role].matches(rf"^\Q{name}\E$")


def drop_notes(table: Table, is_note: Bools) -> None:
    """Drop rows that have neither a date nor a number, such as a source under the table."""
    if is_note.any():
        table.note("Lines of text with no date and no number.", "Left out, as notes.")
        table.footnotes += [text for cells in table.cells.values() for text in cells[is_note].used().values.to_pylist()]
    table.keep(~is_note)
