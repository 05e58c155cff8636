"""The sensitivity table of the recommended jobs."""

import pandas as pd

from refrac_models.planning.job import Job
from refrac_models.planning.sensitivity import expected_npv_usd, sensitivities
from refrac_pipeline.base.schema import WELL_ID, Column, Table
from refrac_pipeline.base.wording import usd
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
            "The assumption. For a new well, response is its whole curve.",
            choices=("price", "cost", "response", "discount_rate"),
        ),
        Column("change", "number", "As a share of its value, or for discount_rate added to it."),
        Column("npv_usd", "number", "The job's NPV then."),
        Column("base_npv_usd", "number", "Its NPV with nothing changed."),
    ),
    key=("well_id", "factor", "change"),
)

_CHANGES = {
    "price": "gas {:.0%} cheaper",
    "cost": "costs {:.0%} higher",
    "response": "{:.0%} less gas from each job",
    "discount_rate": "a discount rate {1:.0f} points higher",
}


def tabulate_sensitivity(given: Given) -> pd.DataFrame:
    """One block of rows for each well with a job in either table."""
    problems, decisions, field_plan = Problems(given), given["decisions"], given["field_plan"]
    jobs = pd.concat([field_plan[["well_id", "month"]], decisions[["well_id", "month"]].dropna()])
    rows = []
    for well_id, month in jobs.drop_duplicates("well_id").sort_values("well_id").itertuples(index=False):
        job = Job(problems.problem(well_id), problems.scenarios, int(month) - given.start + 1)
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
        f"{usd(row.lost_usd)} with {_CHANGES[row.factor].format(abs(row.change), 100 * row.change)}"
        + (f" ({row.fails:,} would not pay)" if row.fails else "")
        for row in totals.sort_values("lost_usd", ascending=False).itertuples()
    ]
    return f"The planned jobs' NPV falls {'; '.join(parts)}.", False
