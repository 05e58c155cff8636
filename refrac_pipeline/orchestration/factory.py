"""The Dagster definitions of one project."""

import datetime as dt
from pathlib import Path

import dagster as dg

from refrac_pipeline.orchestration.assets import plan_assets
from refrac_pipeline.orchestration.automation import change_sensor, yearly_schedule
from refrac_pipeline.orchestration.io_manager import TABLES, tables_io_manager
from refrac_pipeline.orchestration.planner import PLANNER, planner_resource
from refrac_pipeline.orchestration.replay import replay_job
from refrac_pipeline.orchestration.what_if import what_if_job
from refrac_pipeline.steps.plan import Plan
from refrac_pipeline.studies.replay.run import Replay

FIRST_OFFERED_YEAR = 2005


def _plan_years(wanted: int | None) -> dg.PartitionsDefinition:
    """The years up to next year, widened to hold the `wanted` one."""
    this_year = dt.datetime.now(dt.UTC).year
    first, last = min(FIRST_OFFERED_YEAR, wanted or this_year), max(this_year + 1, wanted or this_year)
    return dg.TimeWindowPartitionsDefinition(
        cron_schedule="0 0 1 1 *", start=str(first), fmt="%Y", end_offset=last - this_year + 1
    )


def build_definitions(folder: Path | str, *, plan: Plan | None = None, replay: Replay | None = None) -> dg.Definitions:
    """The assets, jobs and automation of the project in `folder`.

    The command line passes the `plan` or `replay` to run, so that it can show its progress and results.
    """
    folder = Path(folder)
    job = dg.define_asset_job("plan", description="One year's plan, from the files to the report.")
    return dg.Definitions(
        assets=plan_assets(_plan_years(plan.year if plan else None)),
        jobs=[job, what_if_job, replay_job(folder, replay)],
        schedules=[yearly_schedule(job)],
        sensors=[change_sensor(folder, job)],
        resources={PLANNER: planner_resource(folder, plan), TABLES: tables_io_manager(folder)},
        executor=dg.in_process_executor,
    )
