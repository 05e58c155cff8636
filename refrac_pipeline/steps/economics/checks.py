"""That the cash flow and the budget add up to the wells and the plan."""

from functools import partial

import numpy as np

from refrac_pipeline.base.months import year_of
from refrac_pipeline.base.schema import Frames
from refrac_pipeline.steps.economics.tables import BASE, BUDGET, CASH_FLOW
from refrac_pipeline.steps.step import Check, Given

_NPV_COLUMNS = {BASE: "base_npv_usd", "job": "npv_mean_usd"}
_agree = partial(np.isclose, atol=1.0, rtol=1e-9)


def _cash_flow_faults(given: Given, made: Frames) -> list[str]:
    cash, decisions, faults = made[CASH_FLOW.name], given["decisions"].set_index("well_id"), []
    for case, column in _NPV_COLUMNS.items():
        summed = cash.discounted_usd.where(cash.case == case, 0).groupby(cash.well_id, sort=False).sum()
        summed, stated = summed.reindex(decisions.index, fill_value=0), decisions[column].fillna(0)
        faults += [
            f"well {well}: its {case} cash flow sums to ${summed[well]:,.0f}, but {column} is ${stated[well]:,.0f}"
            for well in decisions.index[~_agree(summed, stated)]
        ]
    return faults


def _budget_faults(given: Given, made: Frames) -> list[str]:
    budget, cash = made[BUDGET.name], made[CASH_FLOW.name]
    base, jobs = budget[budget.category == BASE], budget[budget.category != BASE]
    spent, planned = (jobs.capex_usd - jobs.plugging_usd).sum(), given["field_summary"].cost_usd.sum()
    faults = []
    if not _agree(spent, planned):
        faults.append(f"the budget's jobs cost ${spent:,.0f}, but the field plan's cost ${planned:,.0f}")
    last_whole_year = year_of(int(base.month.max()) + 1) - 1
    base = base[base.month.map(year_of) <= last_whole_year]
    wells = cash[(cash.case == BASE) & (cash.year <= last_whole_year)]
    return faults + [
        f"the budget's base {column} is {base[column].sum():,.0f}, but its wells' is {wells[column].sum():,.0f}"
        for column in cash.select_dtypes(float)
        if not _agree(base[column].sum(), wells[column].sum())
    ]


CHECKS = (
    Check(CASH_FLOW.name, "sums_to_npv", "Each well's discounted cash sums to its NPV.", _cash_flow_faults),
    Check(BUDGET.name, "adds_up", "The budget adds up to its wells and to the plan's capex.", _budget_faults),
)
