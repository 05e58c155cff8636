"""From a file to its tables: choose the sheets, find each one's header, and load the columns that have a role."""

from collections.abc import Iterable
from pathlib import Path

import numpy as np
import pyarrow as pa

from refrac_pipeline.base.errors import InputError
from refrac_pipeline.ingest.files import limits
from refrac_pipeline.ingest.files.headers import Layout
from refrac_pipeline.ingest.files.kinds import open_sheets
from refrac_pipeline.ingest.files.locate import Header, find_header
from refrac_pipeline.ingest.files.sheet import Sheet
from refrac_pipeline.ingest.files.table import Table
from refrac_pipeline.ingest.findings import quoted
from refrac_pipeline.ingest.settings import FileSettings, IngestSettings
from refrac_pipeline.ingest.values import units
from refrac_pipeline.ingest.values.cells import Cells, squashed

_SHOWN_HEADERS = 60
_AMOUNTS = ("gas_mcf", "oil_bbl", "water_bbl", "volume")


def open_tables(path: Path, file: str, layout: Layout, settings: IngestSettings) -> list[Table]:
    """The tables of a file: none if it is blank, and several only for a workbook of production."""
    options, own = settings.reading.for_file(file), settings.reading.for_file(file, only_its_own=True)
    found = [
        (sheet, header)
        for sheet in open_sheets(path, file, options, layout.sheets)
        if (header := find_header(_checked(file, sheet), layout, settings.columns))
    ]
    usable = [(sheet, header) for sheet, header in found if not header.missing]
    if found and not usable:
        raise _unrecognised(file, max((header for _, header in found), key=lambda h: (len(h.roles), len(h.names))))
    if len(usable) > 1 and usable[0][0].title is None:
        usable = [max(usable, key=lambda pair: len(pair[1].roles))]
    if len(usable) > 1 and layout.value != "gas_mcf":
        raise _many_sheets(file, [sheet for sheet, _ in usable])
    tables = [
        _table(file + f" [{s.title}]" * (len(usable) > 1), s, header, layout, options, own) for s, header in usable
    ]
    if unread := [quoted(sheet.title) for sheet, header in found if sheet.title and header.missing]:
        tables[0].note(f"Sheets without the columns needed: {', '.join(unread)}.", "Not read.")
    return sorted(tables, key=lambda table: table.file.casefold())


def _checked(file: str, sheet: Sheet) -> Sheet:
    limits.check_limit(file, max(map(len, sheet.head), default=0), limits.MAX_COLUMNS, "columns")
    return sheet


def mapping_remedy(header: Header, roles: Iterable[str], choices: list[int]) -> str:
    """A [columns] section to paste, which offers the columns `choices` in turn for the roles."""
    known = {role: header.names[found[0]] for role, found in header.roles.items() if role in ("well_id", "month")}
    offered = [header.names[at] for at in choices]
    guesses = {role: offered[at] if at < len(offered) else "its header" for at, role in enumerate(roles)}
    lines = [f"{role} = {_toml(name)}" for role, name in (known | guesses).items()]
    return "\n".join(["Add this to refrac.toml, with the right header on each line:", "", "[columns]", *lines])


def _toml(name: str) -> str:
    return '"' + quoted(name)[1:-1].replace("\\", "\\\\").replace('"', '\\"') + '"'


def _unrecognised(file: str, header: Header) -> InputError:
    names = ", ".join([quoted(name) for name in header.names if name][:_SHOWN_HEADERS])
    cause = (
        f"no column was recognised as {' or '.join(header.missing)}. The headers in row {header.row + 1} are {names}."
    )
    return InputError(file, cause, mapping_remedy(header, header.missing, header.others))


def _many_sheets(file: str, sheets: list[Sheet]) -> InputError:
    return InputError(
        file,
        f"several sheets could be the one to read: {', '.join(quoted(sheet.title) for sheet in sheets)}.",
        'Name it in refrac.toml. Where prices have a column a month, add the row\'s label too, as row = "...":\n\n'
        f'[reading.files]\n{_toml(file)} = {{ sheet = "NAME" }}',
    )


def _table(file: str, sheet: Sheet, header: Header, layout: Layout, options: FileSettings, own: FileSettings) -> Table:
    roles = _settled_roles(file, header, layout)
    wanted = sorted({*roles.values(), *header.months})
    body = sheet.read(header.row, wanted)
    columns = dict(zip(wanted, body.columns, strict=True))
    cells = {role: (Cells.of_amounts if role in _AMOUNTS else Cells.of)(columns[at]) for role, at in roles.items()}
    rows = np.arange(len(body.columns[0]), dtype=np.int32) + header.row + 2
    labels = {role: header.label(at) for role, at in roles.items()}
    table = Table(file=file, sheet=sheet, header=header, options=options, cells=cells, labels=labels, rows=rows)
    table.own_options, table.last_year = own, layout.last_year
    for role in (role for role in layout.spare if len(header.roles.get(role, [])) > 1):
        found = (
            f"{role} could be any of the columns {', '.join(quoted(header.names[at]) for at in header.roles[role])}."
        )
        table.note(found, "None of them is read. Name the right one under [columns] in refrac.toml.", warning=True)
    table.cut_row = int(rows[-1]) if body.is_cut else None
    table.facts |= {"form": sheet.form, "header": f"row {header.row + 1}"}
    table.facts |= {role: quoted(label) for role, label in labels.items()}
    if header.months and layout.value:
        _stack_months(table, layout.value, [columns[at] for at in header.months])
    table.keep(table.rows > header.row + 1 + header.skipped)
    return table


def _settled_roles(file: str, header: Header, layout: Layout) -> dict[str, int]:
    settled = {role: header.roles[role][0] for role in layout.names if len(header.roles.get(role, [])) == 1}
    is_short = bool(layout.stand_ins) and not header.months and layout.value in layout.missing(settled)
    for role, found in header.roles.items():
        if len(found) > 1 and (role not in layout.spare or is_short):
            names = [header.names[at] for at in found]
            is_same = len(set(map(squashed, names))) == 1
            remedy = "Remove or rename all but one." if is_same else mapping_remedy(header, [role], found)
            raise InputError(file, f"{role} could be any of the columns {', '.join(map(quoted, names))}.", remedy)
    return settled


def _stack_months(table: Table, role: str, columns: list[pa.ChunkedArray]) -> None:
    """Turn a column a month into a row a month."""
    header, count = table.header, len(table.rows)
    limits.check_limit(table.file, count * len(columns), limits.MAX_ROWS, "monthly values")
    dates = list(header.months.values())
    if len(set(dates)) < len(dates):
        twice = next(date for date in dates if dates.count(date) > 1)
        raise InputError(table.file, f"two columns are headed {quoted(twice)}.", "Keep one column for each month.")
    if len({units.gas_unit(header.label(at)) for at in header.months} - {None}) > 1:
        raise InputError(table.file, "its months are in different units.", "Give every month in one unit.")
    table.keep(np.tile(np.arange(count), len(columns)))
    table.cells["month"] = Cells.of(dates)[np.repeat(np.arange(len(columns)), count)]
    table.cells[role] = Cells.of_amounts(pa.chunked_array([part for c in columns for part in c.chunks], pa.string()))
    first, *_, last = header.months
    table.labels[role] = header.label(first)
    table.facts[role] = f"a column a month, {quoted(header.names[first])} to {quoted(header.names[last])}"
