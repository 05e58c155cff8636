"""Where in a sheet the table stands: its header, its units, and the columns that are months."""

import re
from dataclasses import dataclass, field, replace

from refrac_pipeline.ingest.files.across import NUMBER, Across, find_across, is_date, joined_with
from refrac_pipeline.ingest.files.headers import Layout, Publisher, is_well_name, recognise
from refrac_pipeline.ingest.files.sheet import Sheet
from refrac_pipeline.ingest.files.split_ids import SplitId, id_in_titles, split_id
from refrac_pipeline.ingest.settings import ColumnSettings
from refrac_pipeline.ingest.values import liquids, units
from refrac_pipeline.ingest.values.dates import readings

_UNIT = re.compile(
    r"[(\[].*[)\]]|.*(\$|usd\b|yy).*|%|units?|text|string|date|month|days?|ft|feet|fraction", re.IGNORECASE
)
_DIGITS = re.compile("[0-9]")
_BASE_YEAR = re.compile("= ?100")
_RULE = re.compile(r"[-=_:+ ]*")


@dataclass(frozen=True, kw_only=True)
class Header:
    """A row taken as the header, counted from 0.

    `roles` gives the columns that suit each role, `across` those that are months, and `split_id` a well
    id that has no column of its own.
    `units` is the row of units under it, if any, and `skipped` counts the rows from the header to the data.
    """

    row: int
    names: list[str]
    roles: dict[str, list[int]]
    missing: list[str]
    units: list[str] = field(default_factory=list)
    skipped: int = 0
    across: Across = field(default_factory=Across)
    split_id: SplitId | None = None
    publisher: Publisher | None = None

    @property
    def months(self) -> dict[int, str]:
        """The date at the head of each column that is a month."""
        return self.across.dates

    @property
    def titled_well(self) -> str | None:
        """The well that every row is of, if it is named outside the table."""
        return self.split_id.text if self.split_id and not self.split_id.columns else None

    @property
    def others(self) -> list[int]:
        """The columns that have a name but no role."""
        taken = {at for columns in self.roles.values() for at in columns} | set(self.months)
        taken |= set(self.split_id.columns if self.split_id else ())
        return [at for at, name in enumerate(self.names) if name and at not in taken]

    def label(self, column: int) -> str:
        """A column's name, followed by its cell of the units row."""
        return " ".join([self.names[column], *self.units[column : column + 1]]).strip()


def find_header(sheet: Sheet, layout: Layout, mapping: ColumnSettings, name: str, well: str | None) -> Header | None:
    """The row most like a header, which may still lack columns. None if the sheet is blank.

    `name` is the file's, which may say what its table does not. `well` is the id of a table that has none.
    """
    best: Header | None = None
    names = [*filter(None, [sheet.title]), name]
    for at, row in enumerate(sheet.head):
        if best and not best.missing and _is_data(row) and sum(map(_is_data, sheet.head[best.row + 1 : at])) > 3:
            break
        if "".join(row).strip() and not (best and not best.missing and _is_row_of(best, row)):
            header = _as_header(sheet.head, at, names, layout, mapping)
            lacks_only_id = layout.split_ids and header.missing == ["well_id"]
            if lacks_only_id and (titled := well or id_in_titles(sheet.head[:at], names)):
                header = replace(header, missing=[], split_id=SplitId(titled))
            best = header if best is None or _merit(header) > _merit(best) else best
    return best


def _merit(header: Header) -> tuple[bool, int, int]:
    is_words = not _is_data(header.names)
    found = len(header.roles) + len(header.across.columns) + bool(header.split_id)
    return not header.missing, found, is_words * sum(map(bool, header.names))


def _is_data(row: list[str]) -> bool:
    return any(NUMBER.fullmatch(cell) for cell in row)


def _is_row_of(header: Header, row: list[str]) -> bool:
    """Whether a row has a number under the header's column of gas, so that it need not be tried as a header."""
    return any(_is_data(row[at : at + 1]) for at in header.roles.get("gas_mcf", []))


def _as_header(head: list[list[str]], at: int, sources: list[str], layout: Layout, mapping: ColumnSettings) -> Header:
    names = [" ".join(cell.split()).strip("\ufeff") for cell in head[at]]
    header = _headed(head, at, names, sources, layout, mapping)
    if layout.across and at and len(set(filter(None, names))) < sum(map(bool, names)) and not _is_data(head[at][:1]):
        two_rows = _headed(head, at, joined_with(head[at - 1], names), sources, layout, mapping)
        return two_rows if two_rows.across.measures else header
    return header


def _headed(
    head: list[list[str]], at: int, names: list[str], sources: list[str], layout: Layout, mapping: ColumnSettings
) -> Header:
    publisher = layout.publisher_of(names)
    mappings = (mapping, publisher.columns) if publisher else (mapping,)
    roles, across = recognise(names, layout, *mappings), Across()
    has_values = layout.value in roles or (layout.value == "price" and not _is_data(names))
    if has_values and "month" not in roles and _has_unnamed_dates(head, at):
        roles["month"] = [0]
    is_dated = "month" in roles or "quarter" in roles or (layout.value == "price" and "year" in roles)
    if layout.value and not ("month" in roles and layout.value in roles):
        titles = [*sources[:-1], *(cell for row in head[:at] for cell in row if cell), sources[-1]]
        across = find_across(names, head[at - 1] if at else [], titles, layout, mapping, has_year="year" in roles)
    if across.dates:
        roles = recognise(["" if column in across.dates else n for column, n in enumerate(names)], layout, *mappings)
        roles = {role: found for role, found in roles.items() if role not in ("month", layout.value, *layout.across)}
    unit_row, skipped = _units_row(head[at + 1 : at + 5], roles.get("well_id", []))
    sample = next(iter(head[at + 1 + skipped : at + 2 + skipped]), [])
    parts = split_id(names, sample, roles.get("well_id", []), mapping, publisher) if layout.split_ids else None
    if parts and (named := roles.pop("well_id", None)) and "name" in layout.names and is_well_name(names[named[0]]):
        roles.setdefault("name", named[:1])
    given = {*roles, *across.columns, *["month"] * (is_dated or bool(across.dates)), *["well_id"] * bool(parts)}
    others = [name for column, name in enumerate(names) if name and [column] not in roles.values()]
    if layout.value == "price" and others and not all(_is_data([name]) or readings(name) for name in others):
        given.add("price")
    header = Header(row=at, names=names, roles=roles, missing=layout.missing(given), units=unit_row, skipped=skipped)
    return replace(header, across=across, split_id=parts, publisher=publisher)


def _has_unnamed_dates(head: list[list[str]], at: int) -> bool:
    """Whether the first column has dates under a blank header, as the index of a data frame does.

    Of several rows that head the same columns, the first holds the names, and the others their units or codes.
    """
    first = next((row[0].strip() for row in head[at + 1 : at + 5] if row and row[0].strip()), "")
    if head[at][0].strip() or not is_date(first) or first.isdigit():
        return False
    above = head[at - 1] if at else []
    return not above or bool(above[0].strip()) or sum(map(bool, above)) < max(sum(map(bool, head[at])), 2)


def _is_unit(text: str) -> bool:
    return units.is_unit(text) or liquids.without_liquid_units(text).split() == ["unit"]


def _units_row(rows: list[list[str]], ids: list[int]) -> tuple[list[str], int]:
    """The first row under the header, past any rule, if it holds units; and how many rows there are before the data."""
    for at, row in enumerate(rows):
        cells = [cell.strip() for cell in row]
        if all(map(_RULE.fullmatch, cells)):
            continue
        is_unit = [bool(_UNIT.fullmatch(cell)) or _is_unit(cell) for cell in cells]
        has_number = any(_DIGITS.search(c) and not _is_unit(c) and not _BASE_YEAR.search(c) for c in cells)
        has_id = any(not is_unit[c] and not _RULE.fullmatch(cells[c]) for c in ids if c < len(cells))
        is_named = any(is_unit) or any(map(units.has_strange_unit, cells))
        is_units = is_named and not has_number and (not has_id or any(map(_is_unit, cells)))
        return (cells, at + 1) if is_units else ([], at)
    return [], 0
