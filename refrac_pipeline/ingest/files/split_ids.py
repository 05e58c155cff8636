"""Well ids that have no column of their own: those split over several columns, and those in a title."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from operator import methodcaller

import numpy as np

from refrac_pipeline.ingest.files.headers import WELL_ID, Publisher, first_match, is_well_name
from refrac_pipeline.ingest.settings import ColumnSettings
from refrac_pipeline.ingest.values.cells import Cells, squashed

_NO = "(no|num|nbr|number|code|cde?|idn?)?"
_API_STATE = f"api(state|st){_NO}|(state|st)api{_NO}|state(code|cde?)"
_API_COUNTY = f"api(county|cnty|cty|co|parish){_NO}|(county|cnty|parish)api{_NO}"
_API_SEQUENCE = f"api(seq(uence)?|unique|hole|serial){_NO}|apiwell(idn|code|seq)|(seq(uence)?|unique)(well)?api{_NO}"
_COUNTY = "(county|cnty|parish)(no|num|nbr|number|code|cde?)"
_SEQUENCE = f"(well)?(seq(uence)?|unique(well)?){_NO}"
_SIDETRACK = f"(api)?(sidetrack|sidetrk){_NO}|apiwellbore{_NO}"
_LEASE = "(lease|farm|property|unit)(name)?"
_WELL_NUMBER = "well(no|num|nbr|number)"
_TITLE_NUMBERS = (*WELL_ID[:-2], f"(rrc|gas(well)?|statewell)(id|identifier){_NO}|(rrc|lease)(no|num|number|id)")
_LABEL = re.compile(r"((?:[A-Za-z][\w./]*\s+){0,3}[A-Za-z][\w./]*\s*#?)\s*(?:[:=#\t]|\s-\s|\s(?=[0-9]{5}))\s*")
_API_10 = re.compile(r"[0-9]{1,2}-?[0-9]{3}-?[0-9]{5}")
_API = re.compile(r"(?<![\d-])\d\d-\d{3}-\d{5}(?:-\d\d){0,2}(?!\d)|(?<![\d-])[0-6]\d{9}(?:\d\d){0,2}(?!\d)")


@dataclass(frozen=True)
class SplitId:
    """An id that is `text` followed by the cells of `columns`. With `widths` these are the digits of an API number."""

    text: str = ""
    columns: tuple[int, ...] = ()
    widths: tuple[int, ...] = ()

    def cells(self, parts: Sequence[Cells], rows: int) -> Cells:
        """Each row's id. It is blank where a part that it needs is."""
        ids, is_whole = Cells.of([self.text])[np.zeros(rows, np.int32)], np.ones(rows, bool)
        for at, part in enumerate(parts):
            bare = part.mapped(lambda text: text.removesuffix(".0").removeprefix("'"))
            if self.widths:
                is_sidetrack = at > 0 and self.widths[at] == 2
                is_whole &= bare.matches(r"^\d*$" if is_sidetrack else r"^\d[-\d]*$")
                bare = bare.mapped(methodcaller("zfill", self.widths[at]))
            is_whole &= ~part.is_broken()
            ids = ids.joined(bare, lambda left, right: ("-" if self.widths else " ").join(filter(None, (left, right))))
        return ids.blank_unless(is_whole)


def split_id(
    names: list[str], sample: list[str], own: list[int], mapping: ColumnSettings, publisher: Publisher | None
) -> SplitId | None:
    """The columns that together name a well, if they do so better than the columns `own` that suit well_id.

    `sample` is the first row of data.
    """
    keys = [squashed(name) for name in names]
    if given := _named_parts(keys, mapping.well_id_parts):
        return given
    first = dict(enumerate(cell.strip() for cell in sample))
    sidetrack = _find(keys, _SIDETRACK)
    if len(own) == 1 and sidetrack is not None and _API_10.fullmatch(first.get(own[0], "")):
        return SplitId(columns=(own[0], sidetrack), widths=(10, 2))
    if own and (keys[own[0]] in map(squashed, mapping.headers("well_id")) or not is_well_name(names[own[0]])):
        return None
    if publisher and (published := _named_parts(keys, publisher.columns.well_id_parts)):
        return published
    coded = [
        f"{key}code" if key in ("state", "county") and first.get(at, "").isdigit() else key
        for at, key in enumerate(keys)
    ]
    if api := _api_parts(coded, publisher.api_state if publisher else ""):
        return api
    lease, number = _find(keys, _LEASE), _find(keys, _WELL_NUMBER)
    return None if own or lease is None or number is None else SplitId(columns=(lease, number))


def _find(keys: list[str], pattern: str) -> int | None:
    return next((at for at, key in enumerate(keys) if re.fullmatch(pattern, key)), None)


def _named_parts(keys: list[str], headers: tuple[str, ...]) -> SplitId | None:
    wanted = [squashed(header) for header in headers]
    return SplitId(columns=tuple(map(keys.index, wanted))) if wanted and set(wanted) <= set(keys) else None


def _api_parts(keys: list[str], state: str) -> SplitId | None:
    county = _find(keys, f"{_API_COUNTY}|{_COUNTY}")
    sequence = _find(keys, f"{_API_SEQUENCE}|{_SEQUENCE}")
    if county is None or sequence is None:
        return None
    parts = ((None if state else _find(keys, _API_STATE), 2), (county, 3), (sequence, 5), (_find(keys, _SIDETRACK), 2))
    found = {at: width for at, width in parts if at is not None}
    return SplitId(state, tuple(found), tuple(found.values()))


def id_in_titles(rows: Sequence[Sequence[str]], names: Sequence[str] = ()) -> str | None:
    """The one well that title lines name, by its number if they give one. Else an API number in one of `names`."""
    lines = ["\t".join(filter(None, map(str.strip, row))) for row in rows]
    pairs = [pair for line in lines for pair in _labelled(line)]
    numbers = [
        (rank, value.split()[0])
        for keys, value in pairs
        if (rank := first_match(keys, _TITLE_NUMBERS)) is not None and re.search("[0-9]", value.split()[0])
    ]
    choices = (
        {value for rank, value in numbers if rank == min(numbers)[0]},
        set(_API.findall(" ".join(lines))),
        _names(pairs),
        *(set(_API.findall(name)) for name in names),
    )
    found = next(filter(None, choices), set[str]())
    return found.pop() if len(found) == 1 else None


def _labelled(line: str) -> list[tuple[list[str], str]]:
    """Each "label: value" of a line. A label may begin at any word, so it is given as the keys that it could be."""
    pairs = []
    for match in _LABEL.finditer(line):
        words = match[1].replace("#", " no").split()
        if value := re.split(r"[,;\t]|\s{2}", line[match.end() :])[0].strip():
            pairs.append(([squashed("".join(words[at:])) for at in range(len(words))], value))
    return pairs


def _names(pairs: list[tuple[list[str], str]]) -> set[str]:
    def values(pattern: str) -> set[str]:
        return {value for keys, value in pairs if re.fullmatch(pattern, keys[0]) and value.casefold() != "all"}

    numbered = {f"{lease} {number}" for lease in values(_LEASE) for number in values(_WELL_NUMBER)}
    mentioned = {value for keys, value in pairs if keys[-1] == "well" and value.isdigit()}
    return values("well(name|id)?") or numbered or mentioned
