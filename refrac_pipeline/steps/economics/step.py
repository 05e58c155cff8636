"""From each well's cash and the field plan to the tables that a budget is built from."""

import pandas as pd

from refrac_models.planning.cash import CashLines
from refrac_pipeline.base.schema import Frames
from refrac_pipeline.steps.decisions.cash import CASH_TABLES, OWNERSHIP, YEARLY_CASH
from refrac_pipeline.steps.decisions.question import Problems
from refrac_pipeline.steps.economics.audit import AUDIT_MONTHS, AUDIT_TERMS, tabulate_audit
from refrac_pipeline.steps.economics.budget import tabulate_budget
from refrac_pipeline.steps.economics.checks import CHECKS
from refrac_pipeline.steps.economics.lines import line_columns, net_shares
from refrac_pipeline.steps.economics.reserves import tabulate_reserves
from refrac_pipeline.steps.economics.tables import BUDGET, CASH_FLOW, RESERVES
from refrac_pipeline.steps.step import Given, Step


def tabulate_cash_flow(yearly: pd.DataFrame, ownership: pd.DataFrame) -> pd.DataFrame:
    """The table `cash_flow`."""
    lines = CashLines(*(yearly[name].to_numpy(float) for name in CashLines._fields))
    keys = {name: yearly[name] for name in CASH_FLOW.key}
    return CASH_FLOW.frame(keys | line_columns(lines, net_shares(ownership, yearly.well_id)))


def _tabulate(given: Given) -> Frames:
    problems = Problems(given)
    return tabulate_audit(given, problems) | {
        CASH_FLOW.name: tabulate_cash_flow(given[YEARLY_CASH], given[OWNERSHIP]),
        BUDGET.name: tabulate_budget(given, problems),
        RESERVES.name: tabulate_reserves(given, problems),
    }


STEPS = (
    Step(
        name="economics",
        doing="Adding up cash and reserves",
        run=_tabulate,
        reads=(*Problems.READS, *CASH_TABLES, "production", "decisions", "field_plan", "field_summary"),
        settings=(*Problems.SETTINGS, "field.years", "audit"),
        tables=(CASH_FLOW, BUDGET, RESERVES),
        working=(AUDIT_TERMS, AUDIT_MONTHS),
        checks=CHECKS,
    ),
)
