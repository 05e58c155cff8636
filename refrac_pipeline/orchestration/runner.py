"""Running the Dagster jobs with no server, on the record of runs that the UI shows."""

from pathlib import Path
from typing import Any

import dagster as dg

from refrac_pipeline.base.errors import InputError, RunError
from refrac_pipeline.base.months import month_text
from refrac_pipeline.orchestration.factory import build_definitions
from refrac_pipeline.orchestration.instance import open_instance
from refrac_pipeline.orchestration.planner import PLANNER
from refrac_pipeline.steps.plan import Plan
from refrac_pipeline.studies.replay.run import Replay

_QUIET = {"loggers": {"console": {"config": {"log_level": "CRITICAL"}}}}


def run_plan(plan: Plan) -> None:
    """Run the job `plan`, or `what_if`, which stores the results."""
    as_of = "" if plan.as_of is None else month_text(plan.as_of)
    config = {"settings": dict(plan.project.overrides), "what_if": plan.what_if or "", "as_of": as_of}
    plan.project.settings  # noqa: B018  Refuse bad settings before Dagster sees them.
    definitions, resources = build_definitions(plan.project.folder, plan=plan), {PLANNER: {"config": config}}
    if plan.branch:
        run_config = {"resources": resources, "ops": {"plan_apart": {"config": {"year": plan.year}}}}
        _execute(definitions.resolve_job_def("what_if"), plan.project.folder, run_config, None)
    else:
        _execute(definitions.resolve_job_def("plan"), plan.project.folder, {"resources": resources}, str(plan.year))


def run_replay(replay: Replay) -> None:
    """Run the job `replay`, which stores its table."""
    config = {"first_year": replay.first_year, "last_year": replay.last_year}
    job = build_definitions(replay.project.folder, replay=replay).resolve_job_def("replay")
    _execute(job, replay.project.folder, {"ops": {"replay_years": {"config": config}}}, None)


def _execute(job: dg.JobDefinition, folder: Path, config: dict[str, Any], partition: str | None) -> None:
    with open_instance(folder) as instance:
        try:
            job.execute_in_process(run_config=config | _QUIET, instance=instance, partition_key=partition)
        except dg.DagsterExecutionInterruptedError:
            raise KeyboardInterrupt from None
        except dg.Failure as failure:
            if isinstance(failure.__cause__, InputError | RunError):
                raise failure.__cause__ from None
            raise
