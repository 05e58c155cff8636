"""Every step of a plan, in an order in which they can run, and every table that a plan publishes."""

from refrac_pipeline.steps.curves import step as curves
from refrac_pipeline.steps.decisions import step as decisions
from refrac_pipeline.steps.economics import step as economics
from refrac_pipeline.steps.field import step as field
from refrac_pipeline.steps.inputs import step as inputs
from refrac_pipeline.steps.response import returns as lookback
from refrac_pipeline.steps.response import step as response
from refrac_pipeline.steps.review.step import review_of
from refrac_pipeline.steps.scenarios import step as scenarios
from refrac_pipeline.steps.settings import step as settings

_REVIEWED = (
    *settings.STEPS,
    *inputs.STEPS,
    *curves.STEPS,
    *scenarios.STEPS,
    *response.STEPS,
    *lookback.STEPS,
    *decisions.STEPS,
    *field.STEPS,
    *economics.STEPS,
)
STEPS = (*_REVIEWED, review_of(_REVIEWED))
MAKERS = {name: step for step in STEPS for name in step.makes}
PLAN_TABLES = {table.name: table for step in STEPS for table in step.tables}
