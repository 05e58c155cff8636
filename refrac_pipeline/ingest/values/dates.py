"""One date as people write it, and every way in which it can be read."""

import calendar
import datetime as dt
import re
from typing import NamedTuple

from refrac_pipeline.base.months import month_of

ORDERS = ("month_first", "day_first", "year_first")
_NAMES = ("january", "february", "march", "april", "may", "june", "july", "august", "september", "october", "november")
_MONTHS = {name[:size]: at for at, name in enumerate((*_NAMES, "december"), start=1) for size in (3, 4, 9)}
_MONTHS["dcm"] = 12  # DEC is a reserved word in SQL, so some databases write this
_CONTRACT_MONTHS = "fghjkmnquvxz"
_EXCEL_EPOCH = dt.date(1899, 12, 30)
_NOISE = re.compile(
    r"\(.*\)|(?<=\d)[t ,]+\d{1,2}:\d{2}.*|^(mon|tue|wed|thu|fri|sat|sun)[a-z]*|(?<=\d)(st|nd|rd|th)\b|^'"
)
_YEARS = range(1900, 2200)


class Period(NamedTuple):
    """The `span` months that begin with `month`. `day` is the day of the month, or 0 if none was written."""

    month: int
    day: int = 0
    span: int = 1


def month_number(text: str) -> int | None:
    """1 to 12 for the name of a month."""
    return _MONTHS.get(text.strip(" .").casefold())


def readings(text: str, last_year: int = 2049) -> dict[str, Period]:
    """The period that a text names, under each of ORDERS in which it is a date.

    A year of two digits is the latest such year up to `last_year`.
    """
    bare = _NOISE.sub("", text[:100].casefold()).strip(" ,")
    found = {}
    for order, (year, month, day, span) in _fields(bare).items():
        full_year = last_year - (last_year - int(year)) % 100 if len(year) == 2 else int(year)
        is_month = full_year in _YEARS and 1 <= month <= 12
        if is_month and (day is None or 1 <= day <= calendar.monthrange(full_year, month)[1]):
            found[order] = Period(month_of(full_year, month), day or 0, span)
    return found


_Fields = tuple[str, int, int | None, int]


def _fields(text: str) -> dict[str, _Fields]:
    """The year as written, the month, the day and the span, by order."""
    if fixed := _coded(text) or _named(text):
        return dict.fromkeys(ORDERS, fixed)
    if not re.fullmatch(r"[0-9]{1,4}([-/._ ]+[0-9]{1,4}){1,2}\.?", text) or re.fullmatch(r"\d{4}\.1", text):
        return {}
    parts = re.findall("[0-9]+", text)
    first, second, last = parts[0], int(parts[1]), parts[-1]
    has_day = len(parts) == 3
    year_first = (first, second, int(last) if has_day else None, 1)
    if len(first) == 4:
        return dict.fromkeys(ORDERS, year_first)
    month_first = (last, int(first), second if has_day else None, 1)
    found = {"month_first": month_first, "day_first": (last, second, int(first), 1) if has_day else month_first}
    return found | {"year_first": year_first} if len(first) == len(last) == 2 else found


def _coded(text: str) -> _Fields | None:
    """Years, quarters, futures contracts, runs of digits and Excel's count of days."""
    if match := re.fullmatch(r"(?:cal|cy)[- ']*(\d\d|\d{4})|(\d{4})(?:\.0)?", text):
        return match[1] or match[2], 1, None, 12
    if match := re.fullmatch(r"(\d{4})[-/ ]*q([1-4])", text):
        return match[1], 3 * int(match[2]) - 2, None, 3
    if match := re.fullmatch(r"(?:q([1-4])|([1-4])q)[-/ ']*(\d\d|\d{4})", text):
        return match[3], 3 * int(match[1] or match[2]) - 2, None, 3
    if match := re.fullmatch(rf"(?:/?ng|hh)? ?([{_CONTRACT_MONTHS}]) ?(\d\d|\d{{4}})", text):
        return match[2], _CONTRACT_MONTHS.index(match[1]) + 1, None, 1
    if match := re.fullmatch(r"((?:19|2[01])\d\d)(?:-?m(?=\d)|(?=\d\d))(\d\d?)(\d\d)?(?:\.0)?", text):
        return match[1], int(match[2]), int(match[3]) if match[3] else None, 1
    if match := re.fullmatch(r"([2-7]\d{4})(?:[.,]\d+)?", text):
        date = _EXCEL_EPOCH + dt.timedelta(days=int(match[1]))
        return str(date.year), date.month, date.day, 1
    return None


def _named(text: str) -> _Fields | None:
    """Dates with the month's name: Mar 2024, 1-Mar-24, March 1, 2024."""
    words, numbers = re.findall(r"[^\W\d_]+", text), re.findall("[0-9]+", text)
    month = month_number(words[0]) if len(words) == 1 else None
    if month is None or len(numbers) not in (1, 2):
        return None
    year, *day = numbers if len(numbers[0]) == 4 else reversed(numbers)
    return year, month, int(day[0]) if day else None, 1
