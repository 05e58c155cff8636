"""Where in a sheet the table stands: its header, its units, and the columns that are months."""

import re
from dataclasses import dataclass, field

from refrac_pipeline.ingest.files.headers import Layout, recognise
from refrac_pipeline.ingest.files.sheet import Sheet
from refrac_pipeline.ingest.settings import ColumnSettings
from refrac_pipeline.ingest.values import units
from refrac_pipeline.ingest.values.dates import month_number, readings

_NUMBER = re.compile(r"[-+$ ]*[0-9][0-9.,% ]*")
_UNIT = re.compile(
    r"[(\[].*[)\]]|.*(\$|usd\b|yy).*|%|units?|text|string|date|month|days?|ft|feet|fraction", re.IGNORECASE
)
_VALUE_WORDS = re.compile(r"\b(gas|unit|prod|production|volume|price)\b")
_DIGITS = re.compile("[0-9]")
_BASE_YEAR = re.compile("= ?100")
_RULE = re.compile(r"[-=_:+ ]*")


@dataclass(frozen=True, kw_only=True)
class Header:
    """A row taken as the header, counted from 0.

    `roles` gives the columns that suit each role, and `months` the date at the head of each column that is a month.
    `units` is the row of units under it, if any, and `skipped` counts the rows from the header to the data.
    """

    row: int
    names: list[str]
    roles: dict[str, list[int]]
    months: dict[int, str]
    missing: list[str]
    units: list[str] = field(default_factory=list)
    skipped: int = 0

    @property
    def others(self) -> list[int]:
        """The columns that have a name but no role."""
        taken = {at for columns in self.roles.values() for at in columns} | set(self.months)
        return [at for at, name in enumerate(self.names) if name and at not in taken]

    def label(self, column: int) -> str:
        """A column's name, followed by its cell of the units row."""
        return " ".join([self.names[column], *self.units[column : column + 1]]).strip()


def find_header(sheet: Sheet, layout: Layout, mapping: ColumnSettings) -> Header | None:
    """The row most like a header, which may still lack columns. None if the sheet is blank."""
    best: Header | None = None
    for at, row in enumerate(sheet.head):
        if best and not best.missing and _is_data(row) and sum(map(_is_data, sheet.head[best.row + 1 : at])) > 3:
            break
        if "".join(row).strip():
            header = _as_header(sheet.head, at, layout, mapping)
            best = header if best is None or _merit(header) > _merit(best) else best
    return best


def _merit(header: Header) -> tuple[bool, int, int]:
    is_words = not _is_data(header.names)
    return not header.missing, len(header.roles) + bool(header.months), is_words * sum(map(bool, header.names))


def _is_data(row: list[str]) -> bool:
    return any(_NUMBER.fullmatch(cell) for cell in row)


def _as_header(head: list[list[str]], at: int, layout: Layout, mapping: ColumnSettings) -> Header:
    names = [" ".join(cell.split()).strip("\ufeff") for cell in head[at]]
    roles = recognise(names, layout, mapping)
    has_values = layout.value in roles or (layout.value == "price" and not _is_data(names))
    if has_values and "month" not in roles and _has_unnamed_dates(head, at):
        roles["month"] = [0]
    is_dated = "month" in roles or "quarter" in roles or (layout.value == "price" and "year" in roles)
    is_long = "month" in roles and layout.value in roles
    months = _months(names, head[at - 1] if at else [], "year" in roles) if layout.value and not is_long else {}
    if months:
        roles = recognise(["" if column in months else name for column, name in enumerate(names)], layout, mapping)
        roles = {role: found for role, found in roles.items() if role not in ("month", "days_on", layout.value)}
    given = {*roles, *(["month"] * is_dated), *(["month", layout.value] * bool(months))}
    others = [name for column, name in enumerate(names) if name and [column] not in roles.values()]
    if layout.value == "price" and others and not all(_is_data([name]) or readings(name) for name in others):
        given.add("price")
    unit_row, skipped = _units_row(head[at + 1 : at + 5], roles.get("well_id", []))
    missing = layout.missing(given)
    return Header(row=at, names=names, roles=roles, months=months, missing=missing, units=unit_row, skipped=skipped)


def _has_unnamed_dates(head: list[list[str]], at: int) -> bool:
    """Whether the first column has dates under a blank header, as the index of a data frame does.

    Of several rows that head the same columns, the first holds the names, and the others their units or codes.
    """
    first = next((row[0].strip() for row in head[at + 1 : at + 5] if row and row[0].strip()), "")
    if head[at][0].strip() or not _is_date(first) or first.isdigit():
        return False
    above = head[at - 1] if at else []
    return not above or bool(above[0].strip()) or sum(map(bool, above)) < max(sum(map(bool, head[at])), 2)


def _months(names: list[str], above: list[str], has_year: bool) -> dict[int, str]:
    """The columns headed by a date, or by a month's name whose year is in a column or in the row above."""
    labels, year = {}, ""
    for at, name in enumerate(names):
        over = above[at].strip() if at < len(above) else ""
        year = over if re.fullmatch("(19|20)[0-9]{2}", over) else year
        bare = _VALUE_WORDS.sub("", units.without_gas_units(name)).strip()
        if month_number(bare) and (has_year or year):
            labels[at] = bare if has_year else f"{bare} {year}"
        elif label := next((text for text in (name, bare * (not _is_data([name]))) if _is_date(text)), None):
            labels[at] = label
    named = [at for at in labels if month_number(names[at])]
    if len(named) > 1 and len(labels) == len(named) + 1 and min(labels) < named[0]:
        del labels[min(labels)]  # A lone date before a run of months' names is the date of issue.
    years = [label for label in labels.values() if re.fullmatch("[0-9]{4}", label)]
    if len(years) < len(labels):
        labels = {at: label for at, label in labels.items() if label not in years}
    numbers = [name for at, name in enumerate(names) if at not in labels and _is_data([name]) and name not in years]
    is_top_of_two = len(years) == len(labels) and any(b - a > 1 for a, b in zip(labels, list(labels)[1:], strict=False))
    return labels if len(labels) > 1 and not numbers and not is_top_of_two else {}


def _is_date(text: str) -> bool:
    """In a header a bare number is a date only as a year, or a year and a month."""
    is_bare = bool(_NUMBER.fullmatch(text)) and text.count(".") < 2 and " " not in text
    return bool(_DIGITS.search(text) and readings(text)) and (not is_bare or (text.isdigit() and len(text) != 5))


def _units_row(rows: list[list[str]], ids: list[int]) -> tuple[list[str], int]:
    """The first row under the header, past any rule, if it holds units; and how many rows there are before the data."""
    for at, row in enumerate(rows):
        cells = [cell.strip() for cell in row]
        if all(map(_RULE.fullmatch, cells)):
            continue
        is_unit = [bool(_UNIT.fullmatch(cell)) or units.is_unit(cell) for cell in cells]
        has_number = any(_DIGITS.search(c) and not units.is_unit(c) and not _BASE_YEAR.search(c) for c in cells)
        has_id = any(not is_unit[c] and not _RULE.fullmatch(cells[c]) for c in ids if c < len(cells))
        is_named = any(is_unit) or any(map(units.has_strange_unit, cells))
        is_units = is_named and not has_number and (not has_id or any(map(units.is_unit, cells)))
        return (cells, at + 1) if is_units else ([], at)
    return [], 0
