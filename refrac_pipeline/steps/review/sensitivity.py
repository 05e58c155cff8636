"""The sensitivity table of the recommended jobs."""

import pandas as pd

from refrac_models.planning.sensitivity import expected_npv_usd, sensitivities
from refrac_pipeline.base.schema import WELL_ID, Column, Table
from refrac_pipeline.base.wording import counted, usd
from refrac_pipeline.steps.decisions.question import Problems
from refrac_pipeline.steps.step import Given, Line

SENSITIVITY = Table(
    "sensitivity",
    "Each recommended job's own expected NPV with one assumption changed and its month kept.",
    (
        WELL_ID,
        Column("month", "month", "The job's month: that of `field_plan` if it is there, else of `decisions`."),
        Column(
            "factor",
            "text",
            "What is changed: gas and oil prices together, capex, the refrac's uplift or a new well's whole forecast, "
            "or the discount rate.",
            choices=("price", "cost", "response", "discount_rate"),
        ),
        Column("change", "number", "The change as a share: -0.2 is 20% less. For discount_rate it is added."),
        Column("npv_usd", "number", "The job's NPV then."),
        Column("base_npv_usd", "number", "Its NPV with nothing changed."),
    ),
    key=("well_id", "factor", "change"),
)

_CHANGES = {
    "price": "if prices are {:.0%} lower",
    "cost": "if capex is {:.0%} higher",
    "response": "if each job adds {:.0%} less",
    "discount_rate": "at a discount rate {1:.0f} points higher",
}


def tabulate_sensitivity(given: Given) -> pd.DataFrame:
    """One block of rows for each well with a job in either table."""
    problems, decisions, field_plan = Problems(given), given["decisions"], given["field_plan"]
    jobs = pd.concat([field_plan[["well_id", "month"]], decisions[["well_id", "month"]].dropna()])
    rows = []
    for well_id, month in jobs.drop_duplicates("well_id").sort_values("well_id").itertuples(index=False):
        job = problems.job(well_id, int(month) - given.start + 1)
        base = expected_npv_usd(job)
        rows += [(well_id, month, *row, base) for row in sensitivities(job)]
    return SENSITIVITY.frame(pd.DataFrame(rows, columns=[column.name for column in SENSITIVITY.columns]))


def sensitivity_line(sensitivity: pd.DataFrame) -> Line:
    """What the jobs in these rows would lose with each assumption changed for the worse."""
    if sensitivity.empty:
        return None
    worse = sensitivity[(sensitivity.change > 0) == sensitivity.factor.isin(["cost", "discount_rate"])]
    changed = worse.assign(fails=worse.npv_usd <= 0, lost_usd=worse.base_npv_usd - worse.npv_usd)
    totals = changed.groupby(["factor", "change"], as_index=False)[["fails", "lost_usd"]].sum()
    parts = [
        f"{usd(row.lost_usd)} {_CHANGES[row.factor].format(abs(row.change), 100 * row.change)}"
        + (f" ({counted(row.fails, 'job')} would then lose money)" if row.fails else "")
        for row in totals.sort_values("lost_usd", ascending=False).itertuples()
    ]
    return f"The planned jobs' NPV falls by {'; by '.join(parts)}.", False
