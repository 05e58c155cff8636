"""The resource that says which plan a run is for, and makes runs of the same plan take turns."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any

import dagster as dg

from refrac_pipeline.base.errors import InputError, RunError
from refrac_pipeline.base.months import parse_month
from refrac_pipeline.base.notices import notices_to
from refrac_pipeline.base.state import plan_lock
from refrac_pipeline.orchestration.killed_runs import marked_alive
from refrac_pipeline.orchestration.serve import report_url
from refrac_pipeline.report.publish import publish_plan
from refrac_pipeline.steps.plan import Plan
from refrac_pipeline.steps.project import Project

PLANNER = "planner"
_CONFIG = {
    "settings": dg.Field(
        dg.Permissive(),
        default_value={},
        description="Overrides that make this a what-if: {economics: {royalty: 0.2}}.",
    ),
    "what_if": dg.Field(str, default_value="", description="The what-if's name, and its folder under out/what-if."),
    "as_of": dg.Field(str, default_value="", description="A month of the plan year, as 2027-07, for a review."),
}


@contextmanager
def plain_failures() -> Iterator[None]:
    """Show an error that the user can mend as the step's own description."""
    try:
        yield
    except (InputError, RunError) as error:
        metadata = {"input_fault": isinstance(error, InputError)}
        raise dg.Failure(description=str(error), metadata=metadata, allow_retries=False) from error


@contextmanager
def at_work(folder: Path, run: dg.DagsterRun | None, log: dg.DagsterLogManager | None) -> Iterator[None]:
    """What every job does its work in: it shows that the run is alive, and copies warnings to the run's log."""
    if run is None or log is None:  # A table is being loaded outside any run.
        yield
        return
    with marked_alive(folder, run.run_id), notices_to(log.warning):
        yield


@dataclass
class Planner:
    """Opens the run's plan. Runs that would store the same results take turns, so the later files win."""

    folder: Path
    config: dict[str, Any]
    held: ExitStack
    prepared: Plan | None = None
    _opened: dict[int, Plan] = field(default_factory=dict)
    _published: dict[int, dict[str, Any]] = field(default_factory=dict)

    def plan(self, year: int) -> Plan:
        """The plan for `year` under the run's configuration."""
        if year not in self._opened:
            plan = self.prepared or self._configured(year)
            waiting = partial(plan.progress, "Waiting for another run", 0, 1)
            self.held.enter_context(plan_lock(self.folder, year, plan.branch, waiting))
            plan.store.recover()
            self._opened[year] = plan
        return self._opened[year]

    def publish(self, plan: Plan) -> dict[str, Any]:
        """Store the plan, once in a run, and give what the UI shows of it."""
        if plan.year not in self._published:
            results = publish_plan(plan)
            self._published[plan.year] = {
                "report": dg.MetadataValue.url(report_url(self.folder, plan.store.relative(results.report_name))),
                "report_file": dg.MetadataValue.path(plan.store.address(results.report_name)),
                "workbook_file": dg.MetadataValue.path(plan.store.address(results.workbook_name)),
                "enpv_usd": float(results.tables["decisions"].enpv_usd.sum()),
                "fingerprint": results.fingerprint,
            }
        return self._published[plan.year]

    def _configured(self, year: int) -> Plan:
        as_of = parse_month(self.config["as_of"]) if self.config["as_of"] else None
        return Plan(Project(self.folder, self.config["settings"]), year, as_of, self.config["what_if"] or None)


def planner_resource(folder: Path, prepared: Plan | None) -> dg.ResourceDefinition:
    """The resource for the project in `folder`. A `prepared` plan stands in for the configured one."""

    @dg.resource(config_schema=_CONFIG, description="The project's plan. Any value here keeps the results apart.")
    def planner(context: dg.InitResourceContext) -> Iterator[Planner]:
        with at_work(folder, context.run, context.log), ExitStack() as held:
            yield Planner(folder, context.resource_config, held, prepared)

    return planner
