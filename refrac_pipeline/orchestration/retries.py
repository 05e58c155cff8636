"""Following a run that the sensor asked for, until that year's plan is stored or there is no use in trying again."""

import math
import time
from dataclasses import dataclass

import dagster as dg

from refrac_pipeline.base.wording import counted

PAUSES_SECONDS = (60, 300, 1800)
_TAG = "refrac/request"


@dataclass(frozen=True)
class Request:
    """The sensor's latest request for a year's plan: when it was made, and how many tries there have been with it."""

    year: int
    asked_at: float
    tries: int = 1

    @property
    def tags(self) -> dict[str, str]:
        """What marks the run as this request's."""
        return {_TAG: f"{self.year}-{self.asked_at:.6f}"}


def is_met(instance: dg.DagsterInstance, request: Request) -> bool:
    """Whether the year's plan has been stored since the request, by its run or by any other."""
    since = dg.AssetRecordsFilter(
        dg.AssetKey("report"), asset_partitions=[str(request.year)], after_timestamp=request.asked_at
    )
    for stored in instance.fetch_materializations(since, limit=1).records:
        # A run that began before the request may have read the files before they changed.
        run = instance.get_run_record_by_id(stored.run_id)
        if run and (run.start_time or 0) >= request.asked_at:
            return True
    return any(record.dagster_run.is_success for record in _runs(instance, request))


def reason_to_wait(instance: dg.DagsterInstance, request: Request) -> str | None:
    """Why a request that is not met should not be made again now, or None if it should."""
    stale, ended, cause = f"The {request.year} plan is stale", request.asked_at, "Its run did not start."
    for record in _runs(instance, request):
        if not record.dagster_run.is_finished or record.dagster_run.is_success:
            return f"{stale} until the run that is under way has finished."
        if record.dagster_run.status == dg.DagsterRunStatus.CANCELED:
            return f"{stale}, because its run was cancelled. Launch the job `plan`, or change a file."
        cause, is_input_fault = _failure(instance, record.dagster_run.run_id)
        if is_input_fault:
            return f"{stale}, and will be made again when the input is corrected. {cause}"
        ended = record.end_time or ended
    if request.tries > len(PAUSES_SECONDS):
        return f"{stale} after {request.tries} tries. Launch the job `plan` once this is put right: {cause}"
    seconds = ended + PAUSES_SECONDS[request.tries - 1] - time.time()
    if seconds <= 0:
        return None
    return f"{stale}, and will be tried again in {counted(math.ceil(seconds / 60), 'minute')}. {cause}"


def _runs(instance: dg.DagsterInstance, request: Request) -> list[dg.RunRecord]:
    return list(instance.get_run_records(dg.RunsFilter(tags=request.tags), limit=1))


def _failure(instance: dg.DagsterInstance, run_id: str) -> tuple[str, bool]:
    """What a failed run said, and whether its input is at fault."""
    for entry in instance.all_logs(run_id, of_type=dg.DagsterEventType.STEP_FAILURE):
        if failure := entry.get_dagster_event().step_failure_data.user_failure_data:
            flag = failure.metadata.get("input_fault")
            return failure.description or "", bool(flag and flag.value)
    return f"Run {run_id[:8]} failed or was killed: see its log.", False
