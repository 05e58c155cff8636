"""The field plan's volumes and cash, month by month."""

import numpy as np
import pandas as pd

from refrac_models.arrays import Floats
from refrac_models.planning.cash import CashLines
from refrac_models.planning.money import discount_factors
from refrac_pipeline.steps.decisions.cash import BASE_CASH, OWNERSHIP, budget_months
from refrac_pipeline.steps.decisions.question import Problems
from refrac_pipeline.steps.economics.lines import line_columns, net_shares
from refrac_pipeline.steps.economics.tables import BASE, BUDGET, NEW_WELL, REFRAC
from refrac_pipeline.steps.field.tables import AFTER_PILOT
from refrac_pipeline.steps.step import Given


def tabulate_budget(given: Given, problems: Problems) -> pd.DataFrame:
    """The table `budget`."""
    months, base, jobs = budget_months(given.settings), given[BASE_CASH], given["field_plan"]
    lines = np.array([base[name].tolist() for name in CashLines._fields]).reshape(len(CashLines._fields), -1, months)
    no_jobs = dict.fromkeys(("mobilisation_usd", "contingent_capex_usd"), np.zeros(months))
    parts = {BASE: _summed(given, base.well_id, lines) | no_jobs}
    for category, decision in ((REFRAC, "refrac"), (NEW_WELL, "drill")):
        parts[category] = _job_columns(given, problems, jobs[jobs.decision == decision], months)
    keys = {"month": given.start + np.arange(months)}
    rows = pd.concat(pd.DataFrame(keys | {"category": category} | part) for category, part in parts.items())
    return BUDGET.frame(rows.sort_values("month", kind="stable"))


def _summed(given: Given, well_ids: pd.Series, lines: Floats) -> dict[str, Floats]:
    """The columns by month, from `lines` by line, well and month."""
    shares = {stream: share[:, None] for stream, share in net_shares(given[OWNERSHIP], well_ids).items()}
    return {name: column.sum(axis=0) for name, column in line_columns(CashLines(*lines), shares).items()}


def _job_columns(given: Given, problems: Problems, jobs: pd.DataFrame, months: int) -> dict[str, Floats]:
    lines = np.zeros((len(CashLines._fields), len(jobs), months))
    for row, (well_id, month) in enumerate(zip(jobs.well_id, jobs.month, strict=True)):
        table = problems.job(well_id, month - given.start + 1).table[:, :months]
        lines[:, row, : table.shape[1]] = table

    def by_month(month: str, amounts: pd.Series) -> Floats:
        return np.bincount(jobs[month].to_numpy("int64") - given.start, amounts.to_numpy(float), months).astype(float)

    columns, waits = _summed(given, jobs.well_id, lines), jobs.stage.eq(AFTER_PILOT)
    moves = by_month("frac_month", jobs.mobilisation_usd)
    contingent = by_month("month", jobs.cost_usd * waits) + by_month("frac_month", jobs.mobilisation_usd * waits)
    discount = discount_factors(given.settings.economics.discount_rate, months)
    return columns | {
        "capex_usd": columns["capex_usd"] + moves,
        "net_cash_usd": columns["net_cash_usd"] - moves,
        "discounted_usd": columns["discounted_usd"] - moves * discount,
        "mobilisation_usd": moves,
        "contingent_capex_usd": contingent,
    }
