"""The replay as a job. It spans years, so it is no partition of the plan."""

from pathlib import Path

import dagster as dg
from pydantic import Field

from refrac_pipeline.base.errors import raise_faults
from refrac_pipeline.orchestration.metadata import frame_metadata
from refrac_pipeline.orchestration.planner import at_work, plain_failures
from refrac_pipeline.steps.project import Project
from refrac_pipeline.studies.replay.run import Replay
from refrac_pipeline.studies.replay.tables import REPLAY


class ReplayYears(dg.Config):
    """The years to replay."""

    first_year: int = Field(description="The first plan year.")
    last_year: int = Field(description="The last plan year.")


def replay_job(folder: Path, prepared: Replay | None) -> dg.JobDefinition:
    """The job for the project in `folder`. A `prepared` replay stands in for the configured one."""

    @dg.op(description=REPLAY.description)
    def replay_years(context: dg.OpExecutionContext, config: ReplayYears) -> None:
        with at_work(folder, context.run, context.log), plain_failures():
            replay = prepared or Replay(Project(folder), config.first_year, config.last_year)
            raise_faults(REPLAY.faults(replay.frame))
            replay.publish()
        context.log_event(dg.AssetMaterialization(REPLAY.name, metadata=frame_metadata(REPLAY, replay.frame)))

    @dg.job(name="replay", description="The moving horizon, with each decision taken as done.")
    def job() -> None:
        replay_years()

    return job
