"""That the field plan carries out the chosen pilot, checked from the finished tables alone."""

from collections.abc import Iterator

import pandas as pd

from refrac_pipeline.base.months import month_text
from refrac_pipeline.steps.field import tables as field
from refrac_pipeline.steps.pilot.tables import PILOT
from refrac_pipeline.steps.step import Check


def stage_faults(plan: pd.DataFrame, sizes: pd.DataFrame) -> Iterator[str]:
    """Each way in which the stages of `field_plan` differ from the chosen row of `pilot`."""
    if sizes.chosen.sum() != 1:
        yield f"{sizes.chosen.sum()} sizes of pilot are chosen."
        return
    chosen = sizes[sizes.chosen].iloc[0]
    first, after = (plan[plan.stage == stage] for stage in (field.PILOT, field.AFTER_PILOT))
    if set(first.well_id) != set(sizes.well_id[sizes.jobs.between(1, chosen.jobs)]):
        yield "The pilot's wells in field_plan are not those of the chosen size."
    ready = [chosen.after_pilot_month, *(first.month + chosen.read_months)]
    if len(after) and (pd.isna(ready[0]) or after.month.min() < max(ready)):
        yield f"A job follows the pilot in {month_text(after.month.min())}, before the pilot can be read."


PILOT_CHECK = Check(
    PILOT.name,
    "stages",
    "The field plan does the chosen pilot, and no job that waits for it begins before it can be read.",
    lambda given, made: list(stage_faults(made[field.FIELD_PLAN.name], made[PILOT.name])),
)
