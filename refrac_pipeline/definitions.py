"""The Dagster definitions of one project. `defs` is what a workspace loads."""

import datetime as dt
import os
from pathlib import Path

import dagster as dg

from refrac_pipeline.orchestration.assets import plan_assets
from refrac_pipeline.orchestration.automation import change_sensor, yearly_schedule
from refrac_pipeline.orchestration.instance import PROJECT_VARIABLE
from refrac_pipeline.orchestration.planner import PLANNER, planner_resource
from refrac_pipeline.orchestration.replay import replay_job
from refrac_pipeline.steps.plan import Plan
from refrac_pipeline.studies.examples.demo import DEMO_FOLDER, write_demo
from refrac_pipeline.studies.replay.run import Replay

FIRST_OFFERED_YEAR = 2005


def _plan_years(wanted: int | None) -> dg.PartitionsDefinition:
    """The years up to next year, widened to hold the `wanted` one."""
    this_year = dt.datetime.now(dt.UTC).year
    first, last = min(FIRST_OFFERED_YEAR, wanted or this_year), max(this_year + 1, wanted or this_year)
    return dg.TimeWindowPartitionsDefinition(
        cron_schedule="0 0 1 1 *", start=str(first), fmt="%Y", end_offset=last - this_year + 1
    )


def build_definitions(folder: Path, *, plan: Plan | None = None, replay: Replay | None = None) -> dg.Definitions:
    """The assets, jobs and automation of the project in `folder`.

    The command line passes the `plan` or `replay` to run, so that it can show its progress and results.
    """
    job = dg.define_asset_job("plan", description="One year's plan, from the files to the report.")
    return dg.Definitions(
        assets=plan_assets(_plan_years(plan.year if plan else None)),
        jobs=[job, replay_job(folder, replay)],
        schedules=[yearly_schedule(job)],
        sensors=[change_sensor(folder, job)],
        resources={PLANNER: planner_resource(folder, plan)},
        executor=dg.in_process_executor,
    )


@dg.definitions
def defs() -> dg.Definitions:
    """The project that REFRAC_PROJECT names, or else the demo."""
    if named := os.environ.get(PROJECT_VARIABLE):
        return build_definitions(Path(named).absolute())
    if not DEMO_FOLDER.exists():
        write_demo(DEMO_FOLDER)
    return build_definitions(DEMO_FOLDER.absolute())
