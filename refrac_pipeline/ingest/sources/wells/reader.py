"""The list of wells."""

from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from refrac_pipeline.base.errors import InputError
from refrac_pipeline.base.months import month_of
from refrac_pipeline.ingest.files.rows import drop_furniture, drop_notes
from refrac_pipeline.ingest.files.table import Table
from refrac_pipeline.ingest.findings import ALWAYS, quoted
from refrac_pipeline.ingest.settings import IngestSettings
from refrac_pipeline.ingest.sources.wells.amounts import Amounts
from refrac_pipeline.ingest.sources.wells.arps import yearly_decline
from refrac_pipeline.ingest.sources.wells.columns import (
    BOUNDS,
    CHOICES,
    DESCRIPTIVE,
    JOBS,
    LISTED,
    MONTHS,
    OVERRIDES,
    STREAMS,
    TEXTS,
)
from refrac_pipeline.ingest.sources.wells.directory import Directory, keys_and_ids
from refrac_pipeline.ingest.sources.wells.faults import Faults
from refrac_pipeline.ingest.sources.wells.headers import understand_columns
from refrac_pipeline.ingest.sources.wells.own_settings import own_settings
from refrac_pipeline.ingest.sources.wells.statuses import OWN_WORDS, status_of, well_type_of
from refrac_pipeline.ingest.values.cells import Cells, squashed

EARLIEST_DATE = month_of(1905)
NO_DATE = r"9999|^0+([-/.]0+)*( .*)?$|\b(0001|1753|1899)\b"
"""Databases write 1900-01-01, or one of these, for a date that they do not have."""


class WellList(NamedTuple):
    """`wells` has the columns of LISTED, by key. `aliases` has each other `text` that names a `well`."""

    wells: pd.DataFrame
    aliases: pd.DataFrame


def no_wells() -> WellList:
    """The list of a project that has none."""
    wells = pd.DataFrame(columns=list(LISTED), index=pd.Index([], dtype="str")).astype(LISTED)
    return WellList(wells, pd.DataFrame(columns=["well", "text"]))


def read_wells(table: Table, settings: IngestSettings, directory: Directory) -> WellList:
    """One row for each well. Its `status` and `product` may still be null."""
    other_ids = directory.use_known_ids(table)
    understood = understand_columns(table, skipped=other_ids)
    table.cells |= {f"id {at}": cells for at, cells in other_ids.items()}
    _keep_wells(table)
    keys, spellings = keys_and_ids(table)
    numeric = [role for role in table.cells if role in BOUNDS or role in OVERRIDES]
    amounts, faults = Amounts(table, table.mark(table.cells[role] for role in numeric), understood), Faults(table)
    for role in numeric:
        amounts.settle_units(role)
    columns = _texts(table, faults) | _months(table, faults) | _numbers(amounts, faults)
    columns |= {"well_id": spellings, "overrides": own_settings(amounts, settings, faults), "row": table.rows}
    wells = pd.DataFrame(columns).reindex(columns=list(LISTED)).astype(LISTED)
    faults.add(wells.curve_k.notna() != wells.curve_a.notna(), "give both curve_k and curve_a, or neither")
    wells["fault"] = pd.Series(faults, dtype="str")
    table.count(np.array([]))
    return WellList(_one_each(table, wells.set_axis(keys)), _aliases(table, keys))


def _keep_wells(table: Table) -> None:
    drop_furniture(table)
    ids = table.cells["well_id"]
    is_bare = np.all([cells.is_missing() for cells in table.cells.values() if cells is not ids], axis=0)
    drop_notes(table, is_bare & ids.matches(r"^#|^\W+$|: |( \S+){6}"))
    is_nameless = table.cells["well_id"].is_missing() | table.cells["well_id"].is_error()
    if is_nameless.sum() > 1:
        table.refuse(is_nameless, "well_id", "it has values but no well id.", "Fill the id in on every row.")
    _flag_cells(table, is_nameless, "well_id", "A row has no well id", "It is left out. Fill the id in.", warning=True)
    table.keep(~is_nameless)


def _flag_cells(table: Table, flagged: np.ndarray, role: str, found: str, action: str, *, warning: bool) -> None:
    if not flagged.any():
        return
    cases = pd.DataFrame({"known": ALWAYS, "row": table.rows[flagged], "text": table.cells[role][flagged].texts()})
    table.flag(found, action, cases if cases.text.any() else cases.drop(columns="text"), warning=warning)


def _aliases(table: Table, keys: pd.Index) -> pd.DataFrame:
    named = [cells for role, cells in table.cells.items() if role == "name" or role.startswith("id ")]
    parts = [pd.DataFrame({"well": keys, "text": cells.texts()})[~cells.is_missing()] for cells in named]
    return pd.concat(parts or [pd.DataFrame(columns=["well", "text"])])


def _by_value(cells: Cells, meaning: Any) -> pd.Series:
    """What each cell means, worked out once for each distinct value. A blank one is null."""
    meanings = pd.array([meaning(text) for text in cells.values.to_pylist()], dtype="str")
    return pd.Series(meanings.take(cells.codes)).where(~cells.is_missing())


def _texts(table: Table, faults: Faults) -> dict[str, pd.Series]:
    cells, columns = table.cells, _statuses(table)
    for role in (role for role in TEXTS if role in cells):
        is_error = cells[role].is_error()
        found, action = f"A {role} is a spreadsheet's error", "It is left blank."
        _flag_cells(table, is_error, role, found, action, warning=role != "name")
        columns[role] = _by_value(cells[role], lambda text: " ".join(text.split())).mask(is_error)
    if "name" in cells and "well_number" in cells:
        columns["name"] = _by_value(cells["name"].joined(cells["well_number"], _numbered), str).where(
            columns["name"].notna()
        )
    if "well_type" in cells:
        columns["well_type"] = _by_value(cells["well_type"], well_type_of)
    if "product" in cells:
        columns["product"] = _by_value(cells["product"], well_type_of).where(lambda kinds: kinds.isin(STREAMS))
        is_both = cells["product"].matches(r"^(og|o&g|oil.*gas|gas.*oil)$")
        faults.add(
            ~cells["product"].is_missing() & columns["product"].isna() & ~is_both,
            "product is {}; write gas or oil",
            "product",
        )
    if "job" in cells:
        columns["job"] = _by_value(cells["job"], lambda text: JOBS.get(squashed(text)))
        faults.add(~cells["job"].is_missing() & columns["job"].isna(), "job is {}; write force or forbid", "job")
    return columns


def _numbered(name: str, number: str) -> str:
    """Vendors give the lease as the well's name, and its number apart."""
    return " ".join((name if squashed(name).endswith(squashed(number)) else f"{name} {number}").split())


def _statuses(table: Table) -> dict[str, pd.Series]:
    """Where a list has a status and a well status, the well's counts, unless the first is in our own words."""
    codes = pd.Series(index=range(len(table.rows)), dtype="str")
    for role in (role for role in ("status", "well_status") if role in table.cells):
        cells = table.cells[role]
        is_unknown = ~cells.is_missing() & _by_value(cells, status_of).isna().to_numpy()
        found, action = (
            "A status is not known",
            "The well is planned by its production. Write producing, prospect or duc.",
        )
        _flag_cells(table, is_unknown, role, found, action, warning=bool(cells[is_unknown].is_broken().any()))
        is_kept = codes.str.casefold().isin(OWN_WORDS) | is_unknown | cells.is_missing()
        codes = codes.where(is_kept, _by_value(cells, str))
    known = Cells.of(codes.fillna("").tolist())
    return {"status": _by_value(known, status_of), "status_code": _by_value(known, quoted)}


def _months(table: Table, faults: Faults) -> dict[str, np.ndarray]:
    """A well can be planned without its spud or the date of its status, so a bad one is only left out."""
    columns = {}
    for role in (role for role in MONTHS if role in table.cells):
        cells, periods = table.cells[role], table.periods(role)
        is_month = periods.is_read if role == "spud" else periods.span == 1
        is_placeholder = cells.matches(NO_DATE) | (periods.is_read & (periods.month < EARLIEST_DATE))
        is_bad = ~cells.is_missing() & ~is_month & ~is_placeholder
        if role == "spud":
            _flag_cells(table, is_bad, role, "A spud is not a date", "It is left blank.", warning=False)
        else:
            faults.add(is_bad, f"{role} is {{}}; write a month, such as 2024-03", role)
        _flag_cells(table, is_placeholder, role, f"A {role} stands for no date", "It is left blank.", warning=False)
        columns[role] = np.where(is_month & ~is_placeholder, periods.month, np.nan)
    if "status_month" in table.cells:
        with suppress(InputError):
            periods = table.periods("status_month")
            columns["status_month"] = np.where(periods.is_read, periods.month, np.nan)
    return columns


def _numbers(amounts: Amounts, faults: Faults) -> dict[str, pd.Series]:
    table = amounts.table
    columns = {role: pd.Series(amounts.read(role, cells)) for role, cells in table.cells.items() if role in BOUNDS}
    any_b = columns.get("arps_b", pd.Series(np.nan, range(len(table.rows))))
    for role, decline in amounts.understood.declines.items():
        b = columns.get(f"{role.partition('arps_')[0]}arps_b", any_b).fillna(any_b)
        columns[role] = yearly_decline(decline, columns[role], b)
    for role, numbers in columns.items():
        is_sound, may_be_zero = BOUNDS[role].holds(numbers), role in (*DESCRIPTIVE, "lateral_ft")
        is_bad = ~table.cells[role].is_missing() & ~is_sound.to_numpy() & ~(may_be_zero & (numbers == 0).to_numpy())
        if role in DESCRIPTIVE:
            _flag_cells(
                table, is_bad, role, f"A {role} is not a number {BOUNDS[role]}", "It is left blank.", warning=False
            )
        else:
            faults.add(is_bad, f"{role} is {{}}; write a number {BOUNDS[role]}", role)
        columns[role] = numbers.where(is_sound & ~(may_be_zero & (numbers == 0)))
    return columns


def _one_each(table: Table, wells: pd.DataFrame) -> pd.DataFrame:
    """A well listed twice counts once if the rows agree. If not, neither row is believed."""
    repeated = wells[wells.index.duplicated(keep=False)]
    wells = wells[~wells.index.duplicated()].copy()
    for key, own in repeated.groupby(level=0):
        rows = " and ".join(map(str, own.row))
        wells.loc[key, "well_id"] = own.well_id.min()
        if len(own.drop(columns=["row", "well_id"]).astype("str").drop_duplicates()) == 1:
            table.note(f"The well {quoted(own.well_id.min())} is listed more than once, alike.", "Counted once.")
            continue
        wells.loc[key, [*CHOICES, *TEXTS, *MONTHS, *BOUNDS]] = np.nan
        wells.at[key, "overrides"] = {}
        wells.loc[key, "fault"] = f"{table.file}, rows {rows}: the well is listed with different values; keep one row"
    return wells
