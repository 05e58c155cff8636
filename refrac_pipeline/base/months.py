"""Inside the pipeline a month is an integer: months since January 1970, as in NumPy's datetime64[M]."""

import datetime as dt
from contextlib import suppress

from refrac_pipeline.base.errors import InputError


def month_of(year: int, month: int = 1) -> int:
    """The index of a calendar month."""
    return (year - 1970) * 12 + month - 1


def year_of(month: int) -> int:
    """The calendar year that holds a month."""
    return 1970 + int(month) // 12


def first_day(month: int) -> dt.date:
    """The 1st of a month."""
    return dt.date(year_of(month), int(month) % 12 + 1, 1)


def month_text(month: int) -> str:
    """A month as users read it: 2025-03."""
    return f"{first_day(month):%Y-%m}"


def parse_month(text: str) -> int:
    """The month that a user typed as 2025-03, or as any day in it."""
    for form in ("%Y-%m", "%Y-%m-%d"):
        with suppress(ValueError):
            day = dt.datetime.strptime(text.strip(), form)
            return month_of(day.year, day.month)
    raise InputError(f'"{text}"', "it is not a month.", "Write it as 2027-07.")
