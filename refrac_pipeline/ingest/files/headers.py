"""Which header means what, in each kind of file."""

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import product

from refrac_pipeline.ingest.settings import ColumnSettings, FileSettings
from refrac_pipeline.ingest.values import units
from refrac_pipeline.ingest.values.cells import squashed

_NUMBER = "(no|num|nbr|number|id)?"
_PRODUCED = "(prod|production|producing|produced|report|reporting|reported|rpt)"

Names = tuple[str, ...]
"""Regular expressions for a header with only its letters and digits. An earlier one is preferred."""

WELL_ID: Names = (
    "wellid",
    "(well)?(apiuwi|uwiapi|uwi|api(well)?(no|num|number)?14)",
    f"(well)?api(well)?{_NUMBER}(1[02])?",
    f"(well)?permit{_NUMBER}|idpozo|propnum|wellidentifier",
    f"(ndic|well)?file(no|num|nbr|number)|(well)?serial{_NUMBER}|wsn|(well)?licen[cs]e(no|num|number)",
    "(state|rrc|gas)wellid|rrc(gas)?id|wellauthori[sz]ation(no|num|number)",
    "well|id|entityid",
    "wellname|wellbore(name)?",
)
YEAR: Names = (f"({_PRODUCED}|calendar)?(year|yr)|anio|ano",)
DESCRIPTIONS: dict[str, Names] = {
    "spud": ("spud(date|month|dt)?|datespud(ded)?",),
    "group": ("group", "(well|typecurve)group|groupname|typecurve(area)?"),
    "pad": ("(well)?pad", "(well)?padname", f"(well)?pad{_NUMBER}"),
    "name": ("name", "wellname", "(farm|lease|well)name(and)?(well)?(no|num|number)"),
    "lateral_ft": tuple(
        f"{name}(in)?(ft|feet|m|meters|metres)?"
        for name in ("lateral(length|len)?", "(completed|perforated|effective)lateral(length)?|horizontallength")
    ),
}


def first_match(keys: Sequence[str], names: Names) -> int | None:
    """The place of the first of `names` that one of the keys matches."""
    return next((at for at, name in enumerate(names) if any(re.fullmatch(name, key) for key in keys)), None)


@lru_cache(maxsize=50_000)
def rank_by_name(header: str, role: str, names: Names) -> float | None:
    """How well a header suits a role: the lower the better, and None if not at all."""
    if squashed(header) == squashed(role):
        return -1
    return first_match([squashed(units.words(text)) for text in (header, re.sub(r"\(.*\)|\[.*\]", "", header))], names)


def is_well_name(header: str) -> bool:
    """Whether a header that suits well_id promises no more than a name, which two wells may share."""
    return first_match([squashed(header)], WELL_ID[-2:]) is not None


@dataclass(frozen=True, kw_only=True)
class Publisher:
    """What one publisher's files leave unsaid. A file is theirs if each pattern in `marks` matches one of its headers.

    `columns` and `units` are what a user would otherwise write under [columns] and [reading]. `api_state` begins an API
    number that the file gives in parts. A row is read only if it matches the pattern in `rows` for each such column.
    `page` is where the publisher offers or documents the files.
    """

    name: str
    page: str
    marks: Names
    columns: ColumnSettings = field(default_factory=ColumnSettings)
    units: FileSettings = field(default_factory=FileSettings)
    api_state: str = ""
    rows: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Layout:
    """The columns of one kind of file.

    `value` is the role that may instead be spread over a column a month. `stand_ins` gives the sets of roles that can
    take the place of a required one. Where several columns suit a `spare` role equally, none is read, with a warning;
    for any other role the file is refused. A year of two digits is the latest such year up to `last_year`. Of a
    workbook that has one of `sheets`, no other is read unless the settings name it. The roles in `across` may each
    have a column a month. `split_ids` allows a well's id to be split over columns, or to stand in a title.
    """

    names: Mapping[str, Names]
    required: tuple[str, ...]
    value: str | None = None
    rank: Callable[[str, str, Names], float | None] = rank_by_name
    stand_ins: Mapping[str, tuple[tuple[str, ...], ...]] = field(default_factory=dict)
    spare: tuple[str, ...] = ()
    last_year: int = 2049
    sheets: tuple[str, ...] = ()
    across: tuple[str, ...] = ()
    split_ids: bool = False
    publishers: tuple[Publisher, ...] = ()

    def publisher_of(self, headers: Sequence[str]) -> Publisher | None:
        """The first publisher whose marks are all among these headers."""
        keys = "\n".join(map(squashed, headers)) if self.publishers else ""
        return next((p for p in self.publishers if all(re.search(f"(?m)^({m})$", keys) for m in p.marks)), None)

    def missing(self, given: Collection[str]) -> list[str]:
        """The required roles that are not among those given, and that nothing stands in for."""
        ways = {role: ((role,), *self.stand_ins.get(role, ())) for role in self.required}
        return [role for role in self.required if not any(set(way) <= set(given) for way in ways[role])]


def recognise(headers: Sequence[str], layout: Layout, *mappings: ColumnSettings) -> dict[str, list[int]]:
    """The columns that best suit each role. An earlier mapping wins. More than one is a tie for the user to settle."""
    keys = [squashed(header) for header in headers]
    worded = [at for at, key in enumerate(keys) if key and not key.isdigit()]
    found: dict[str, list[int]] = {}
    for mapping, role in product(mappings, layout.names):
        taken = {at for columns in found.values() for at in columns if mapping is not mappings[0]}
        for name in mapping.headers(role):
            if own := [at for at, key in enumerate(keys) if key and key == squashed(name) and at not in taken]:
                found.setdefault(role, [at for at in own if headers[at].strip() == name] or own)
    for role, names in layout.names.items():
        taken = {at for columns in found.values() for at in columns}
        ranks = {at: layout.rank(headers[at], role, names) for at in worded if at not in taken}
        best = min((rank for rank in ranks.values() if rank is not None), default=None)
        if role not in found and best is not None:
            found[role] = [at for at, rank in ranks.items() if rank == best]
    return found
