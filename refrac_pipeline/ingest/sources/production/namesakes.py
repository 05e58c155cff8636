"""Different wells under one name or number, which must never be added together."""

import re

import numpy as np
import pandas as pd

from refrac_models.arrays import Bools
from refrac_pipeline.base.errors import InputError
from refrac_pipeline.ingest.files.headers import WELL_ID, first_match, is_well_name
from refrac_pipeline.ingest.files.split_ids import id_in_titles
from refrac_pipeline.ingest.files.table import Table
from refrac_pipeline.ingest.findings import quoted
from refrac_pipeline.ingest.values.cells import Cells, squashed
from refrac_pipeline.ingest.values.ids import spelling, well_key

_NO = "(no|num|nbr|number|idn?|code|key|identifier)"
_OWN_NUMBER = f"(state|rrc|gas|ndic)?(well)?((api|uwi|serial|permit|licen[cs]e)(well)?{_NO}?(1[024])?|wsn|propnum)"
_OWN_NUMBER += f"|(state|rrc|gas|ndic|unique)?(well|wa){_NO}|(ndic|well)file{_NO}"
_PLACE = (
    f"(api|well|surface|rrc)?(county|cnty|parish|district|state|township|range|section|location|lat(itude)?|long?(itude)?"
    f"|lease|property|prop|farm|seq(uence)?|sidetrack|oilgas)({_NO}|name)?|rrc{_NO}|file(no|num|number)"
)
_OPERATOR = f"(operator|op)({_NO}|name)?"
_HANDOVER_MONTHS = 2
"""An old and a new operator may both report the months around a sale."""


def check_names(table: Table, rows: pd.DataFrame) -> None:
    """Refuse a file in which a column of wells' own numbers shows that one name stands for several."""
    if table.header.titled_well:
        _check_title(table, table.header.titled_well)
    elif "well_id" in table.header.roles and is_well_name(table.labels["well_id"]) and _may_be_shared(table):
        columns = table.find_columns(_OWN_NUMBER)
        for at, cells in zip(columns, table.read_columns(columns), strict=True):
            _refuse_if_differing(table, rows, rows.well.cat.codes.to_numpy(), at, cells)


def check_repeats(table: Table, repeated: pd.DataFrame) -> None:
    """Refuse a file in which rows of one id and period, their `key`, differ in a well's number, place or operator."""
    if not _may_be_shared(table):
        return
    is_called_id = squashed(table.labels["well_id"]) == "wellid"
    operators = [] if is_called_id else table.find_columns(_OPERATOR)
    columns = [*table.find_columns(_OWN_NUMBER), *([] if is_called_id else table.find_columns(_PLACE)), *operators]
    for at, cells in zip(columns, table.read_columns(columns), strict=True):
        allowed = _HANDOVER_MONTHS if at in operators else 0
        _refuse_if_differing(table, repeated, repeated.key.to_numpy(), at, cells[repeated.index], allowed)


def check_one_well(table: Table, in_doubt: Bools) -> None:
    """Refuse a file whose id came from its title or name, if it has several rows a period and no column says why."""
    if table.header.titled_well and in_doubt.any():
        cause = f"its rows are taken as well {quoted(table.header.titled_well)}, but some periods have several rows."
        raise InputError(table.file, cause, "Keep one well to a file, or name its column of ids under [columns].")


def _check_title(table: Table, own: str) -> None:
    others = {id_in_titles([[note]]) for note in table.footnotes if re.search(r"(?i)\b(api|id)\b", note)} - {None, own}
    if others:
        cause = f"its title names well {quoted(own)}, and a line further down names {quoted(min(map(str, others)))}."
        raise InputError(table.file, cause, "Keep one well to a file, or add a column of ids.")


def _may_be_shared(table: Table) -> bool:
    """A regulator's number is one well's, and so is an id that the user or the publisher has vouched for."""
    parts, label = table.header.split_id, table.labels["well_id"]
    if parts:
        return bool(parts.columns) and not (parts.widths or table.mapping.well_id_parts or table.header.publisher)
    is_official = first_match([squashed(label)], WELL_ID[1:-2]) is not None
    is_published = table.header.publisher and not table.mapping.well_id
    return not (is_official or is_published or table.cells["well_id"].matches(r"^'?(\d[- ]?){9,14}(\.0)?$").all())


def _refuse_if_differing(
    table: Table, rows: pd.DataFrame, groups: np.ndarray, at: int, cells: Cells, allowed_months: int = 0
) -> None:
    codes = pd.factorize(np.array([_wellhead(text) for text in cells.values.to_pylist()], object))[0][cells.codes]
    given = pd.DataFrame({"group": groups, "code": codes, "place": np.arange(len(rows))})
    distinct = given[~cells.is_missing() & ~cells.is_error()].drop_duplicates(["group", "code"])
    clashes = distinct[distinct.duplicated("group")]
    months = rows.iloc[clashes.place].groupby("well", observed=True).month.transform("nunique").to_numpy()
    if not (months > allowed_months).any():
        return
    clash = clashes[months > allowed_months].iloc[0]
    first, header = distinct.place[distinct.group == clash.group].iloc[0], table.header
    row, column = rows.index[clash.place], quoted(header.names[at])
    ids = [
        quoted(header.names[own]) for own in (header.split_id.columns if header.split_id else header.roles["well_id"])
    ]
    is_own_number = re.fullmatch(_OWN_NUMBER, squashed(header.names[at])) and len(set(codes)) > rows.well.nunique()
    line = f"well_id = {column}" if is_own_number else f"well_id_parts = [{', '.join([*ids, column])}]"
    raise InputError(
        table.where(row),
        f"{quoted(table.cells['well_id'].at(row))} seems to be more than one well, since its {column} is both "
        f"{quoted(cells.at(first))} and {quoted(cells.at(clash.place))}.",
        f"To tell them apart, add this to refrac.toml:\n\n[columns]\n{line}\n\n"
        f"# If they are parts of one well, write well_id_parts = [{', '.join(ids)}] instead.",
    )


def _wellhead(text: str) -> str:
    """A value as it is compared. An API number loses the digits that tell one well's completions apart."""
    key = well_key(spelling(text))
    return key[:10] if len(key) == 14 and key.isdigit() else key.lstrip("0")
