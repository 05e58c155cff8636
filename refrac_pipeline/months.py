"""Inside the pipeline a month is an integer: months since January 1970, as in NumPy's datetime64[M]."""

import datetime as dt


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
