"""From a file to its tables: choose the sheets, find each one's header, and load the columns that have a role."""

from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy as np
import pyarrow as pa

from refrac_pipeline.base.errors import InputError
from refrac_pipeline.ingest.files import limits
from refrac_pipeline.ingest.files.headers import Layout
from refrac_pipeline.ingest.files.hints import likely_column, unread_volume
from refrac_pipeline.ingest.files.kinds import open_sheets
from refrac_pipeline.ingest.files.locate import Header, find_header
from refrac_pipeline.ingest.files.sheet import Sheet
from refrac_pipeline.ingest.files.table import Table
from refrac_pipeline.ingest.findings import quoted
from refrac_pipeline.ingest.settings import IngestSettings
from refrac_pipeline.ingest.values import liquids, units
from refrac_pipeline.ingest.values.cells import Cells, squashed

_SHOWN_HEADERS = 60
_AMOUNTS = ("gas_mcf", "oil_bbl", "water_bbl", "volume")


def open_tables(path: Path, file: str, layout: Layout, settings: IngestSettings) -> list[Table]:
    """The tables of a file: none if it is blank, and several only for a workbook of production."""
    found = _headers(path, file, layout, settings)
    usable = [(sheet, header) for sheet, header in found if not header.missing]
    if found and not usable:
        raise _unrecognised(file, *max(found, key=lambda pair: (len(pair[1].roles), len(pair[1].names))), layout)
    if len(usable) > 1 and layout.value != "gas_mcf":
        raise _many_sheets(file, [sheet for sheet, _ in usable])
    tables = [_table(file, *pair, layout, settings, is_one_of_many=len(usable) > 1) for pair in usable]
    if unread := [quoted(sheet.title) for sheet, header in found if sheet.title and header.missing]:
        is_near = layout.split_ids and any(len(h.missing) == 1 and h.missing != ["month"] for _, h in found)
        tables[0].note(f"Sheets without the columns needed: {', '.join(unread)}.", "Not read.", warning=is_near)
    return sorted(tables, key=lambda table: table.file.casefold())


def _headers(path: Path, file: str, layout: Layout, settings: IngestSettings) -> list[tuple[Sheet, Header]]:
    """Each sheet with its header. Text is split at one delimiter after another, until its columns are found."""
    options, found = settings.reading.for_file(file), []
    for sheet in open_sheets(path, file, options, layout.sheets):
        well = {"file_name": path.stem, "sheet_name": sheet.title, None: None}[options.well_id_from]
        if header := find_header(_checked(file, sheet), layout, settings.columns, path.stem, well):
            found.append((sheet, header))
            if sheet.delimiter and not header.missing:
                break
    return found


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


def _unrecognised(file: str, sheet: Sheet, header: Header, layout: Layout, roles: Sequence[str] = ()) -> InputError:
    offers: dict[str, int] = {}
    for role in sorted(roles := roles or header.missing, key=lambda role: role == "well_id"):
        if (at := likely_column(sheet, header, role, list(offers.values()))) is not None:
            offers[role] = at
    names = ", ".join([quoted(name) for name in header.names if name][:_SHOWN_HEADERS])
    cause = f"no column was recognised as {' or '.join(roles)}. The headers in row {header.row + 1} are {names}."
    remedy = mapping_remedy(header, [*offers, *(role for role in roles if role not in offers)], list(offers.values()))
    if "well_id" in roles and layout.split_ids:
        remedy += (
            '\n\n# For an id in several columns, write well_id_parts = ["...", "..."] in place of well_id.'
            '\n# For one well to a file or a sheet, set well_id_from = "file_name" or "sheet_name" under [reading].'
        )
    return InputError(file, cause, remedy)


def _many_sheets(file: str, sheets: list[Sheet]) -> InputError:
    return InputError(
        file,
        f"several sheets could be the one to read: {', '.join(quoted(sheet.title) for sheet in sheets)}.",
        'Name it in refrac.toml. Where prices have a column a month, add the row\'s label too, as row = "...":\n\n'
        f'[reading.files]\n{_toml(file)} = {{ sheet = "NAME" }}',
    )


def _table(
    file: str, sheet: Sheet, header: Header, layout: Layout, settings: IngestSettings, *, is_one_of_many: bool
) -> Table:
    options, own = settings.reading.for_file(file), settings.reading.for_file(file, only_its_own=True)
    file += f" [{sheet.title}]" * is_one_of_many
    roles, parts = _settled_roles(file, header, layout), header.split_id
    wanted = sorted({*roles.values(), *header.months, *(parts.columns if parts else ())})
    body = sheet.read(header.row, wanted)
    columns = dict(zip(wanted, body.columns, strict=True))
    cells = {role: (Cells.of_amounts if role in _AMOUNTS else Cells.of)(columns[at]) for role, at in roles.items()}
    rows = np.arange(len(body.columns[0]), dtype=np.int32) + header.row + 2
    labels = {role: header.label(at) for role, at in roles.items()}
    table = Table(file=file, sheet=sheet, header=header, options=options, cells=cells, labels=labels, rows=rows)
    table.own_options, table.mapping, table.last_year = own, settings.columns, layout.last_year
    table.cut_row, table.short_rows = int(rows[-1]) if body.is_cut else None, body.short_rows
    table.facts |= {"form": sheet.form, "header": f"row {header.row + 1}"}
    table.facts |= {"layout": header.publisher.name} if header.publisher else {}
    if parts:
        cells["well_id"] = parts.cells([Cells.of(columns[at]) for at in parts.columns], len(rows))
        named = " + ".join(quoted(header.names[at]) for at in parts.columns)
        table.facts["well_id"] = named or f"{quoted(parts.text)}, from the title or name of the file or sheet"
    table.facts |= {role: quoted(label) for role, label in labels.items()}
    labels |= {"well_id": ""} if parts else {}
    _report_unread(table, layout)
    if header.months:
        _stack_months(table, columns)
    table.keep(table.rows > header.row + 1 + header.skipped)
    return table


def _settled_roles(file: str, header: Header, layout: Layout) -> dict[str, int]:
    settled = {role: header.roles[role][0] for role in layout.names if len(header.roles.get(role, [])) == 1}
    is_short = bool(layout.stand_ins) and not header.months and layout.value in layout.missing(settled)
    for role, found in (header.roles | header.across.ties).items():
        if len(found) > 1 and (role not in layout.spare or is_short or role in header.across.ties):
            names = [header.names[at] for at in found]
            is_same = len(set(map(squashed, names))) == 1 or role in header.across.ties
            remedy = "Remove or rename all but one." if is_same else mapping_remedy(header, [role], found)
            raise InputError(file, f"{role} could be any of the columns {', '.join(map(quoted, names))}.", remedy)
    return settled


def _report_unread(table: Table, layout: Layout) -> None:
    """A file is never read for its oil alone while a column looks like its gas, nor for its gas alone in silence."""
    header, action = table.header, "Name the right one under [columns] in refrac.toml."
    for role in (role for role in layout.spare if len(header.roles.get(role, [])) > 1):
        names = ", ".join(quoted(header.names[at]) for at in header.roles[role])
        table.note(f"{role} could be any of the columns {names}.", f"None of them is read. {action}", warning=True)
    if header.months or not layout.across or "volume" in header.roles:
        return
    cumulative = table.find_columns(".*cum.*gas.*|.*gas.*cum.*")
    if cumulative and not {"gas_mcf", "casinghead_mcf"} & set(header.roles):
        found = f"The only gas is the running total {quoted(header.names[cumulative[0]])}."
        table.note(found, "No gas is read. Export each month's own volume.", warning=True)
    for role in (role for role in ("gas_mcf", "oil_bbl") if role not in header.roles):
        if (at := unread_volume(table.sheet, header, role)) is None:
            continue
        if role == "gas_mcf" and not table.mapping.oil_bbl:
            raise _unrecognised(table.file, table.sheet, header, layout, [role])
        remedy = f"It is not read. To read it, add {role} = {_toml(header.names[at])} under [columns] in refrac.toml."
        table.note(f"The column {quoted(header.names[at])} may hold {role.partition('_')[0]}.", remedy, warning=True)


def _stack_months(table: Table, columns: dict[int, pa.ChunkedArray]) -> None:
    """Turn a column a month into a row a month. A role is blank in the months for which it has no column."""
    header, count = table.header, len(table.rows)
    by_role = {role: _by_date(table, own) for role, own in header.across.columns.items()}
    dates = list(dict.fromkeys(date for own in by_role.values() for date in own))
    limits.check_limit(table.file, count * len(dates), limits.MAX_ROWS, "monthly values")
    table.keep(np.tile(np.arange(count), len(dates)))
    table.cells["month"] = Cells.of(dates)[np.repeat(np.arange(len(dates)), count)]
    for role, own in by_role.items():
        chunks = [c for date in dates for c in (columns[own[date]].chunks if date in own else [pa.repeat("", count)])]
        table.cells[role] = Cells.of_amounts(pa.chunked_array(chunks, pa.string()))
        first, last = min(own.values()), max(own.values())
        measure = header.across.measures.get(role, header.names[first])
        table.labels[role] = " ".join([measure, *header.units[first : first + 1]]).strip()
        table.facts[role] = f"a column a month, {quoted(header.names[first])} to {quoted(header.names[last])}"


def _by_date(table: Table, columns: list[int]) -> dict[str, int]:
    header = table.header
    dates = [header.months[at] for at in columns]
    if len(set(dates)) < len(dates):
        twice = next(date for date in dates if dates.count(date) > 1)
        raise InputError(table.file, f"two columns are headed {quoted(twice)}.", "Keep one column for each month.")
    labels = [header.label(at) for at in columns]
    if any(len(set(map(unit_in, labels)) - {None}) > 1 for unit_in in (units.gas_unit, liquids.liquid_unit)):
        raise InputError(table.file, "its months are in different units.", "Give every month in one unit.")
    return dict(zip(dates, columns, strict=True))
