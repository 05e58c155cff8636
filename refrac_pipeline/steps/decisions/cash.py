"""Each well's expected volumes and cash, as working tables for the economics step.

The lines are those of `CashLines`: volumes are gross, and money is the owner's share. They are means over the price
scenarios, in each of which the well runs to its own economic limit.
"""

import math
from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import pandas as pd

from refrac_models.arrays import Floats, Ints
from refrac_models.planning.cash import CashLines, Run
from refrac_models.planning.job import Job
from refrac_models.planning.money import discount_factors
from refrac_models.planning.problem import Problem
from refrac_pipeline.base.months import year_of
from refrac_pipeline.steps.decisions.question import Question
from refrac_pipeline.steps.field.settings import span_months
from refrac_pipeline.steps.settings.sections import Settings

YEARLY_CASH = "yearly_cash"
"""The lines by `well_id`, `case` and calendar `year`, without the years in which nothing happens.

The case `base` has no further job, and its discounted sum is `base_npv_usd`. The case `job` is what the job in
`best_month` adds, and its discounted sum is `npv_mean_usd`.
"""
BASE_CASH = "base_cash"
"""For each producing well, its `pv10_usd` and each of its base lines as an array over the first `budget_months`."""
OWNERSHIP = "ownership"
"""The `working_interest`, `revenue_interest` and `shrink` of each well that was solved."""
CASH_TABLES = (YEARLY_CASH, BASE_CASH, OWNERSHIP)
PV10_RATE = 0.10
_CASES = ("base", "job")
_LINES = len(CashLines._fields)


class WellCash(NamedTuple):
    """One well's part of the tables. `years[case]` is by line and year, and `base_months` by line and month."""

    years: tuple[Floats, Floats]
    base_months: Floats | None
    base_npv_usd: float
    pv10_usd: float
    ownership: tuple[float, float, float]


def budget_months(settings: Settings) -> int:
    """The months in which the field plan's jobs begin and come on line, rounded up to whole years."""
    return 12 * math.ceil((span_months(settings.horizon, settings.field.years) + settings.horizon.lead_months) / 12)


def well_cash(question: Question, problem: Problem, base: Run | None, job: Job | None) -> WellCash:
    """The cash of the well with no further job, and what its best job adds."""
    economics, no_years = problem.economics, np.zeros((_LINES, 0))
    ownership = economics.working_interest, economics.revenue_share, economics.shrink
    added = no_years if job is None else _by_year(job.table, question.start)
    if base is None:
        return WellCash((no_years, added), None, 0.0, 0.0, ownership)
    months = np.zeros((_LINES, budget_months(question.settings)))
    months[:, : problem.cash_months] = base.table[:, : months.shape[1]]
    lines = CashLines(*base.table)
    pv10_usd = float(lines.net_cash_usd @ discount_factors(PV10_RATE, problem.cash_months))
    years = _by_year(base.table, question.start), added
    return WellCash(years, months, float(lines.discounted_usd.sum()), pv10_usd, ownership)


def _by_year(table: Floats, start: int) -> Floats:
    return np.add.reduceat(table, _year_starts(start, table.shape[1]), axis=1)


@lru_cache(maxsize=1024)
def _year_starts(start: int, months: int) -> Ints:
    return np.arange(-(start % 12), months, 12).clip(0)


def tabulate_cash(wells: Mapping[str, WellCash], start: int) -> dict[str, pd.DataFrame]:
    """The `CASH_TABLES` of these wells."""
    base = [(well, cash.pv10_usd, *cash.base_months) for well, cash in wells.items() if cash.base_months is not None]
    return {
        YEARLY_CASH: _yearly(wells, start),
        BASE_CASH: pd.DataFrame(base, columns=["well_id", "pv10_usd", *CashLines._fields]),
        OWNERSHIP: pd.DataFrame(
            [(well, *cash.ownership) for well, cash in wells.items()],
            columns=["well_id", "working_interest", "revenue_interest", "shrink"],
        ),
    }


def _yearly(wells: Mapping[str, WellCash], start: int) -> pd.DataFrame:
    blocks = [years for cash in wells.values() for years in cash.years]
    lines = np.concatenate([np.zeros((_LINES, 0)), *blocks], axis=1)
    block = np.repeat(np.arange(len(blocks)), [years.shape[1] for years in blocks])
    year, kept = np.arange(block.size) - block.searchsorted(block), lines.any(axis=0)
    well, case = np.divmod(block[kept], len(_CASES))
    keys = {
        "well_id": pd.array(list(wells), dtype="str").take(well),
        "case": pd.array(_CASES, dtype="str").take(case),
        "year": year_of(start) + year[kept],
    }
    return pd.DataFrame(keys | dict(zip(CashLines._fields, lines[:, kept], strict=True)))
