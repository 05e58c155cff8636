"""From a limit as the user wrote it (a number, a list or a table) to an amount for each period of the window."""

import numpy as np

from refrac_models.field.limits import Periods
from refrac_pipeline.base.months import month_text, year_of
from refrac_pipeline.steps.field.settings import DEFAULT_KEY, ByPeriod


def amount_in(limit: ByPeriod, start: int, month: int) -> float | None:
    """The limit in a window month, or None if a table gives none. A list's last entry serves all later years."""
    if isinstance(limit, dict):
        keys = (month_text(start + month - 1), str(year_of(start + month - 1)), DEFAULT_KEY)
        return next((limit[key] for key in keys if key in limit), None)
    return limit[min((month - 1) // 12, len(limit) - 1)] if isinstance(limit, tuple) else limit


def monthly_periods(limit: ByPeriod, start: int, months: int) -> Periods:
    """One period for each of the first `months` that has a limit."""
    return _periods([(month, month, amount_in(limit, start, month)) for month in range(1, months + 1)])


def budget_periods(limit: ByPeriod, start: int, span: int) -> Periods:
    """Years of the plan for a number or a list. A table gives calendar years, and further caps on single months."""
    if not isinstance(limit, dict):
        firsts = range(1, span + 1, 12)
        return _periods([(first, min(first + 11, span), amount_in(limit, start, first)) for first in firsts])
    years = [
        (max(first, 1), min(first + 11, span), limit.get(str(year_of(start + first - 1)), limit.get(DEFAULT_KEY)))
        for first in range(1 - start % 12, span + 1, 12)
    ]
    return _periods(years + [(month, month, limit.get(month_text(start + month - 1))) for month in range(1, span + 1)])


def _periods(runs: list[tuple[int, int, float | None]]) -> Periods:
    first, last, available = np.array([run for run in runs if run[2] is not None], dtype=float).reshape(-1, 3).T
    return Periods(first.astype(np.int64), last.astype(np.int64), available)
