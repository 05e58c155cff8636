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
_COUNTY = f"(api|well)?(county|cnty|parish)({_NO}|name)?"
_PLACE = (
    f"{_COUNTY}|(api|well|surface|rrc)?(district|state|township|range|section|location|lat(itude)?|long?(itude)?|field"
    f"|lease|property|prop|farm|seq(uence)?|sidetrack|oilgas)({_NO}|name)?|rrc{_NO}|file(no|num|number)"
)
_OPERATOR = f"(operator|op)({_NO}|name)?"
_HANDOVER_MONTHS = 2
"""An old and a new operator may both report the months around a sale."""


def read_marks(table: Table, rows: pd.DataFrame) -> pd.DataFrame | None:
    """For wells known only by name: the `value` of each `mark` that might tell two apart, and the months it covers.

    A file is refused if a column of wells' own numbers shows that one name stands for several.
    """
    header = table.header
    if header.titled_well:
        _check_title(table, header.titled_well)
    if "well_id" not in header.roles or not is_well_name(table.labels["well_id"]) or _is_vouched_for(table):
        return None
    columns, wells = table.find_columns(f"{_OWN_NUMBER}|{_COUNTY}|lease{_NO}"), rows.well.cat.codes.to_numpy()
    marks = {}
    for at, cells in zip(columns, table.read_columns(columns), strict=True):
        if re.fullmatch(_OWN_NUMBER, squashed(header.names[at])):
            _refuse_if_differing(table, rows, wells, at, cells)
        marks[header.names[at]] = np.array([*map(_wellhead, cells.values.to_pylist())], object)[cells.codes]
    if len(rows.well.cat.categories) == 1 and (titled := id_in_titles(table.sheet.head[: header.row])):
        marks[""] = np.full(len(rows), _wellhead(titled), object)
    spans = [
        rows.month.groupby([rows.well, values], observed=True).agg(["min", "max"]).rename_axis(["well", "value"])
        for values in marks.values()
    ]
    found = pd.concat(spans, keys=list(marks), names=["mark"]).reset_index() if marks else None
    return None if found is None else found.assign(file=table.file, label=table.labels["well_id"])


def check_marks(files: list[pd.DataFrame]) -> None:
    """Refuse files that give one name to different wells in the same months, so that neither restates the other."""
    if len(files) < 2:
        return
    marks = pd.concat(files).astype({"well": "str"}).query("value != ''")
    marks = marks[marks.groupby(["well", "mark"]).value.transform("nunique") > 1]
    marks = marks.drop_duplicates(["well", "mark", "file"], keep=False)
    pairs = marks.merge(marks, on=["well", "mark"]).query("value_x < value_y and min_x <= max_y and min_y <= max_x")
    if len(pairs):
        pair = pairs.iloc[0]
        label, mark = quoted(pair.label_x), quoted(pair.mark) if pair.mark else "number in the title"
        remedy = f"To tell them apart, add this to refrac.toml:\n\n[columns]\nwell_id_parts = [{label}, {mark}]"
        raise InputError(
            f"{pair.file_x} and {pair.file_y}",
            f"{quoted(pair.well)} seems to be two wells, since its {mark} differs between these files.",
            remedy if pair.mark else f"Remove the column {label}, so that the title's id is used.",
        )


def check_repeats(table: Table, repeated: pd.DataFrame) -> None:
    """Refuse a file in which rows of one id and period, their `key`, differ in a well's number, place or operator."""
    if _is_vouched_for(table):
        return
    key = squashed(table.labels["well_id"])
    is_official = first_match([key], WELL_ID[1:-2]) is not None
    patterns = [_COUNTY] if is_official else [_OWN_NUMBER] if key == "wellid" else [_OWN_NUMBER, _PLACE, _OPERATOR]
    for pattern in patterns:
        columns, allowed = table.find_columns(pattern), _HANDOVER_MONTHS * (pattern == _OPERATOR)
        for at, cells in zip(columns, table.read_columns(columns), strict=True):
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


def _is_vouched_for(table: Table) -> bool:
    """An API number is one well's, and so is an id that the user or the publisher has put together."""
    parts, publisher = table.header.split_id, table.header.publisher
    if parts:
        return bool(not parts.columns or parts.widths or table.mapping.well_id_parts or publisher)
    is_api = table.cells["well_id"].matches(r"^'?(\d[- ]?){9,14}(\.0)?$").all()
    return bool(is_api or (publisher and not table.mapping.well_id))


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
