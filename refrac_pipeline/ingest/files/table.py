"""A file's table: its columns by role, and a record of how it was understood."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from refrac_models.arrays import Bools
from refrac_pipeline.base.errors import InputError
from refrac_pipeline.base.months import month_text
from refrac_pipeline.ingest.files.locate import Header
from refrac_pipeline.ingest.files.sheet import Sheet
from refrac_pipeline.ingest.findings import ALWAYS, Finding, quoted, remark
from refrac_pipeline.ingest.settings import ColumnSettings, FileSettings
from refrac_pipeline.ingest.values.cells import Cells, squashed
from refrac_pipeline.ingest.values.dates import month_number
from refrac_pipeline.ingest.values.numbers import Mark, decimal_mark
from refrac_pipeline.ingest.values.periods import Periods, read_periods

TOTAL = r"^((grand|sub|field|annual|yearly)[- ]?)?(totals?|sum|average|mean|all wells)\W*$"


@dataclass(frozen=True)
class Reading:
    """How one file was understood, as facts by their labels."""

    file: str
    facts: dict[str, str]


@dataclass(kw_only=True)
class Table:
    """The rows under a header, one value to a row even where the file has a column a month.

    `cells` and `labels` hold each role's column and header. `rows` numbers the rows as a spreadsheet would.
    Readers drop rows from it, and add to its `facts` and `findings`, as they go. A plan that starts in or before the
    month `first_known` sees none of its rows, and so hears nothing of it.
    """

    file: str
    sheet: Sheet
    header: Header
    options: FileSettings
    cells: dict[str, Cells]
    labels: dict[str, str]
    rows: NDArray[np.int32]
    own_options: FileSettings = field(default_factory=FileSettings)
    mapping: ColumnSettings = field(default_factory=ColumnSettings)
    last_year: int = 2049
    units: dict[str, str] = field(default_factory=dict)
    cut_row: int | None = None
    short_rows: Sequence[int] = ()
    order: str | None = None
    first_known: int = ALWAYS
    footnotes: list[str] = field(default_factory=list)
    facts: dict[str, str] = field(default_factory=dict)
    findings: list[Finding] = field(default_factory=list)

    @property
    def title(self) -> str:
        """The text above the header."""
        return " ".join(self.captions)

    @property
    def captions(self) -> list[str]:
        """Each cell of text above the header."""
        return [cell for row in self.sheet.head[: self.header.row] for cell in row if cell]

    def reading(self) -> Reading:
        """How the file was understood. A column was passed over unless it is a month, or a fact quotes its header."""
        header, said = self.header, " ".join(self.facts.values())
        named = [at for at, name in enumerate(header.names) if name and at not in header.months]
        unread = [at for at in named if quoted(header.label(at)) not in said and quoted(header.names[at]) not in said]
        passed_over = ", ".join(quoted(header.names[at]) for at in unread)
        return Reading(self.file, self.facts | ({"passed over": passed_over} if unread else {}))

    def where(self, at: int) -> str:
        """The file and row of an entry, for a message."""
        return f"{self.file}, row {self.rows[at]}"

    def keep(self, wanted: NDArray) -> None:
        """Keep only these entries, given as flags or as positions."""
        if wanted.dtype != bool or not wanted.all():
            self.cells = {role: cells[wanted] for role, cells in self.cells.items()}
            self.rows = self.rows[wanted]

    def pass_over(self, *roles: str) -> None:
        """Leave the columns of these roles unread after all."""
        for role in roles:
            self.cells.pop(role, None)
            self.facts.pop(role, None)

    def read_columns(self, columns: Sequence[int]) -> list[Cells]:
        """More columns of the file, for the entries that are left."""
        body = self.sheet.read(self.header.row, columns).columns if columns else []
        return [Cells.of(column)[self.rows - self.header.row - 2] for column in body]

    def find_columns(self, pattern: str, role: str = "") -> list[int]:
        """The columns that the settings or the publisher name for `role`, or else those with no role that match."""
        header, keys = self.header, [squashed(name) for name in self.header.names]
        for mapping in (self.mapping, *([header.publisher.columns] if header.publisher else [])):
            if named := [keys.index(key) for key in map(squashed, mapping.headers(role)) if key in keys]:
                return named
        return [at for at in header.others if re.fullmatch(pattern, keys[at])]

    def mark(self, columns: Iterable[Cells], *, are_small: bool = False) -> Mark:
        """The decimal mark that these columns use."""
        if self.sheet.form == "Parquet" and not self.options.decimal:
            return "point"
        mark = self.options.decimal or decimal_mark(self.file, columns, self.sheet.delimiter, are_small=are_small)
        self.facts["decimal mark"] = mark
        return mark

    def periods(self, role: str = "month", last_year: int | None = None) -> Periods:
        """A column of dates. The first whose order matters settles any later one that suits several orders."""
        cells = self._dates() if role == "month" else self.cells[role]
        last_year = last_year or self.last_year
        periods = read_periods(cells, self.where, order=self.options.date_order, hint=self.order, last_year=last_year)
        if periods.order:
            self.order = self.order or periods.order
            self.facts[f"order of {role}"] = periods.order.replace("_", " ")
        if periods.order == "day_first" and not self.options.date_order and periods.day.max() == 1:
            found = f"The dates of {role} could be month first, all in January."
            self.note(found, "Read day first, as the 1st of each month; date_order in [reading] can say otherwise.")
        return periods

    def _dates(self) -> Cells:
        """The column of months, completed from the columns of year, quarter and day."""
        cells = self.cells
        if "month" not in cells:
            cells["month"] = cells.pop("quarter").mapped(_quarter) if "quarter" in cells else cells.pop("year")
        if "year" in cells:
            cells["month"] = cells["month"].joined(cells.pop("year"), _with_year)
            if "day" in cells:
                cells["month"] = cells["month"].joined(cells.pop("day"), _with_day)
        return cells["month"]

    def note(self, found: str, action: str, known: int = ALWAYS, *, warning: bool = False) -> None:
        """Record something about the whole file."""
        self.findings.append(remark(self.file, found, action, known, warning=warning))

    def flag(self, found: str, action: str, cases: pd.DataFrame, *, warning: bool = False) -> None:
        """Record something about some rows, if there are any."""
        if len(cases):
            self.findings.append(Finding(self.file, found, action, cases, warning))

    def flag_rows(self, found: str, action: str, flagged: Bools, role: str) -> None:
        """Record something about rows that have no date, by their numbers, quoting their cells of `role`."""
        texts = self.cells[role][flagged].texts()
        cases = pd.DataFrame({"known": ALWAYS, "row": self.rows[flagged]} | ({"text": texts} if any(texts) else {}))
        self.flag(found, action, cases)

    def refuse(self, flagged: Bools, role: str, cause: str, remedy: str) -> None:
        """Refuse the file at the first flagged entry, if any. Its cell of `role` takes the place of {} in `cause`."""
        if flagged.any():
            at = int(flagged.argmax())
            raise InputError(self.where(at), cause.replace("{}", quoted(self.cells[role].at(at))), remedy)

    def count(self, months: NDArray) -> None:
        """Record how many rows were read, and the months that they cover."""
        self.facts["rows"] = f"{len(pd.unique(self.rows)):,}"
        if len(months):
            self.facts["months"] = f"{month_text(months.min())} to {month_text(months.max())}"


def _quarter(text: str) -> str:
    return f"Q{text[0]}" if re.fullmatch(r"[1-4](\.0)?", text) else text


def _with_year(month: str, year: str) -> str:
    year = year.removesuffix(".0")
    if re.fullmatch(r"[0-9]{1,2}(\.0)?", month):
        month = month.removesuffix(".0")
        return f"{year}-{month}" if len(year) == 4 else f"{month}/{year}"
    return f"{month} {year}" if month_number(month) or re.fullmatch("[qQ][1-4]", month) else month


def _with_day(month: str, day: str) -> str:
    return f"{month}-{day}" if re.fullmatch(r"[0-9]{4}-[0-9]{1,2}", month) else month
