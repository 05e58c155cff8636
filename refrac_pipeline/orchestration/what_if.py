"""A what-if or a review as a job. It has no assets, so it can never stand as a year's materialisation."""

import dagster as dg
from pydantic import Field

from refrac_pipeline.base.errors import InputError
from refrac_pipeline.orchestration.planner import PLANNER, plain_failures


class PlanYear(dg.Config):
    """The year to plan."""

    year: int = Field(description="The plan year.")


@dg.op(required_resource_keys={PLANNER})
def plan_apart(context: dg.OpExecutionContext, config: PlanYear) -> None:
    """Works out and stores the plan that the resource `planner` describes."""
    planner = getattr(context.resources, PLANNER)
    with plain_failures():
        if not (plan := planner.plan(config.year)).branch:
            remedy = "Fill in settings, what_if or as_of, or launch the job `plan` for the year's own plan."
            raise InputError(f"the resource {PLANNER}", "it describes no what-if and no review.", remedy)
        context.add_output_metadata(planner.publish(plan))


@dg.job(name="what_if", description="A what-if or a mid-year review, kept apart from the year's plan.")
def what_if_job() -> None:
    plan_apart()
