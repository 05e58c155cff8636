"""Tables with a column a month, or several: one each for gas, oil, water and days."""

import re
from collections import defaultdict
from dataclasses import dataclass, field

from refrac_pipeline.ingest.files.headers import Layout, recognise
from refrac_pipeline.ingest.settings import ColumnSettings
from refrac_pipeline.ingest.values import units
from refrac_pipeline.ingest.values.dates import month_number, readings
from refrac_pipeline.ingest.values.liquids import liquid_unit

NUMBER = re.compile(r"[-+$ ]*[0-9][0-9.,% ]*")
_YEAR = r"(?:19|20)[0-9]{2}"
_NAME = (
    "jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?|sep(?:t|tember)?|oct(?:ober)?"
    "|nov(?:ember)?|dec(?:ember)?|dcm"
)
_DATE = re.compile(
    rf"(?:{_YEAR}[-_ ]?)?(?:(?<![a-z])|(?<=gas|oil|ays|ter|hrs|urs|ond|rod))"
    rf"(?:{_NAME})(?:(?![a-z])|(?=gas|oil|wat|day|h[or]|cond))"
    rf"(?:[-_ .']*(?:{_YEAR}|[0-9]{{2}})(?![0-9]))?"
    rf"|{_YEAR}[-_/ ]?q[1-4]|q[1-4](?:[-_/ ]?{_YEAR})?"
    rf"|(?<![0-9])(?:{_YEAR}[-_/. m]?[0-9]{{1,2}}(?:[-/][0-9]{{1,2}})?|(?:[0-9]{{1,2}}[-_/.]){{1,2}}{_YEAR})(?![0-9])",
    re.IGNORECASE,
)
_MONTH_NUMBER = re.compile(r"(?<=[a-z_ ])(?:0?[1-9]|1[0-2])$", re.IGNORECASE)
_VALUE_WORDS = re.compile(r"\b(gas|unit|prod|production|volume|price)\b")


@dataclass(frozen=True)
class Across:
    """`dates` gives the date at the head of each such column, and `columns` those that hold each role.

    `measures` is what a role's headers say besides the date, and `ties` has a role that several such sets could fill.
    """

    dates: dict[int, str] = field(default_factory=dict)
    columns: dict[str, list[int]] = field(default_factory=dict)
    measures: dict[str, str] = field(default_factory=dict)
    ties: dict[str, list[int]] = field(default_factory=dict)


def find_across(
    names: list[str], above: list[str], titles: list[str], layout: Layout, mapping: ColumnSettings, *, has_year: bool
) -> Across:
    """The columns that are months. Their year is in the header, in a column, in the row above, or else in a title."""
    years = [""] * len(names) if has_year else _years(names, above, titles if layout.across else [])
    if layout.across and (found := _by_measure(names, years, layout, mapping, has_year=has_year)).columns:
        return found
    dates = _bare_dates(names, years, has_year=has_year)
    if not dates or not layout.value:
        return Across()
    role, measure = _titled_role(titles, layout) if layout.across else (layout.value, "")
    return Across(dates, {role: list(dates)}, {role: measure} if measure else {})


def joined_with(above: list[str], names: list[str]) -> list[str]:
    """One header from two rows, where a cell of the upper one spans the blanks to its right."""
    joined, over = [], ""
    for at, name in enumerate(names):
        own = " ".join(above[at].split()) if at < len(above) else ""
        over = own or over
        joined.append(f"{over} {name}".strip() if name and names.count(name) > 1 else name or own)
    return joined


def is_date(text: str) -> bool:
    """In a header a bare number is a date only as a year, or a year and a month."""
    is_bare = bool(NUMBER.fullmatch(text)) and text.count(".") < 2 and " " not in text
    return bool(re.search("[0-9]", text) and readings(text)) and (not is_bare or (text.isdigit() and len(text) != 5))


def _years(names: list[str], above: list[str], titles: list[str]) -> list[str]:
    titled = set(re.findall(rf"(?<![0-9]){_YEAR}(?![0-9])", " ".join(titles)))
    years, year = [], titled.pop() if len(titled) == 1 else ""
    for at in range(len(names)):
        over = above[at].strip() if at < len(above) else ""
        years.append(year := over if re.fullmatch(_YEAR, over) else year)
    return years


def _by_measure(
    names: list[str], years: list[str], layout: Layout, mapping: ColumnSettings, *, has_year: bool
) -> Across:
    """Headers that hold both a date and what is measured, such as JAN_GAS or "Days 2024-01"."""
    sets: dict[str, dict[int, str]] = defaultdict(dict)
    for at, name in enumerate(names):
        if match := _DATE.search(name) or (has_year and _MONTH_NUMBER.search(name)):
            date = match[0].replace("_", " ").casefold()
            date = date if has_year or is_date(date) else f"{date} {years[at]}"
            if has_year or is_date(date):
                sets[f"{name[: match.start()]} {name[match.end() :]}".strip(" -_/:,").casefold()][at] = date
    measures = [measure for measure, dates in sets.items() if len(dates) > 1 or has_year]
    roles = {role: at for role, at in recognise(measures, layout, mapping).items() if role in layout.across}
    if roles and "" in measures:
        roles.setdefault("volume", [measures.index("")])
    if "volume" in roles and layout.value:
        roles.setdefault(layout.value, roles.pop("volume"))
    found = Across({at: date for role in roles for which in roles[role] for at, date in sets[measures[which]].items()})
    for role, suited in roles.items():
        columns = sorted(at for which in suited for at in sets[measures[which]])
        if len(suited) > 1 and len({found.dates[at] for at in columns}) < len(columns):
            found.ties[role] = [min(sets[measures[which]]) for which in suited]
        found.columns[role], found.measures[role] = columns, measures[suited[0]]
    return found if len(set(found.dates.values())) > 1 else Across()


def _bare_dates(names: list[str], years: list[str], *, has_year: bool) -> dict[int, str]:
    labels = {}
    for at, name in enumerate(names):
        bare = _VALUE_WORDS.sub("", units.without_gas_units(name)).strip()
        if month_number(bare) and (has_year or years[at]):
            labels[at] = f"{bare} {years[at]}".strip()
        elif label := next((text for text in (name, bare * (not NUMBER.fullmatch(name))) if is_date(text)), None):
            labels[at] = label
    named = [at for at in labels if month_number(names[at])]
    if len(named) > 1 and len(labels) == len(named) + 1 and min(labels) < named[0]:
        del labels[min(labels)]  # A lone date before a run of months' names is the date of issue.
    whole_years = [label for label in labels.values() if re.fullmatch("[0-9]{4}", label)]
    if len(whole_years) < len(labels):
        labels = {at: label for at, label in labels.items() if label not in whole_years}
    numbers = [n for at, n in enumerate(names) if at not in labels and NUMBER.fullmatch(n) and n not in whole_years]
    has_gaps = any(right - left > 1 for left, right in zip(labels, list(labels)[1:], strict=False))
    is_top_of_two = len(whole_years) == len(labels) and has_gaps
    return labels if len(labels) > 1 and not numbers and not is_top_of_two else {}


def _titled_role(titles: list[str], layout: Layout) -> tuple[str, str]:
    """What bare months hold: that which a title or the sheet's name says, or else the layout's usual value."""
    for title in titles:
        bare = re.sub(rf"{_YEAR}|(?i:\b(by|per) (well|month)\b)", " ", title).strip(" -_,")
        if role := next((r for r in recognise([bare], layout) if r in layout.across), None):
            return (role, bare) if role not in ("volume", layout.value) else (str(layout.value), "")
    said = units.words(" ".join(titles))
    if "bbl" in (liquid_unit(said) or "") and not re.search(r"\bgas\b", said) and not units.gas_unit(said):
        return "water_bbl" if re.search(r"\bwater\b", said) and "oil" not in said else "oil_bbl", ""
    return str(layout.value), ""
