"""How one plan differs from another, and from the plan of record."""

from refrac_pipeline.base.errors import InputError, raise_faults
from refrac_pipeline.base.notices import warn
from refrac_pipeline.base.schema import Frames
from refrac_pipeline.record.approvals import approvals_of
from refrac_pipeline.record.causes import Value, remember_value, tabulate_causes
from refrac_pipeline.record.jobs import tabulate_jobs
from refrac_pipeline.record.measures import tabulate_variance
from refrac_pipeline.record.side import Side
from refrac_pipeline.record.tables import VARIANCE, VARIANCE_CAUSES, VARIANCE_JOBS, VARIANCE_TABLES
from refrac_pipeline.steps.plan import Plan
from refrac_pipeline.steps.project import Project
from refrac_pipeline.steps.work import Progress, quietly


def variance_between(project: Project, before: Side, after: Side, progress: Progress = quietly) -> Frames:
    """The `VARIANCE_TABLES`, checked. `after` does not begin before `before`."""
    jobs = tabulate_jobs(before, after)
    frames = {
        VARIANCE.name: tabulate_variance(before, after, jobs),
        VARIANCE_CAUSES.name: tabulate_causes(project, before, after, progress),
        VARIANCE_JOBS.name: jobs,
    }
    raise_faults([fault for table in VARIANCE_TABLES for fault in table.faults(frames[table.name])])
    return frames


def variance_from_record(plan: Plan, tables: Frames, fingerprint: str) -> Frames:
    """A fresh plan's variance from the latest approval of its year, or else of the year before. Empty with neither.

    An approval that cannot be read costs only the variance, with a warning.
    """
    remember_value(plan.project, fingerprint, Value.of(tables.__getitem__))
    approvals = [each for each in approvals_of(plan.project.store) if plan.year - 1 <= each.year <= plan.year]
    if not approvals:
        return {}
    try:
        approved = approvals[-1].read()
    except InputError as error:
        warn([f"This plan is not compared with the approved plan. {error.where}: {error.cause} {error.remedy}"])
        return {}
    return variance_between(plan.project, approved, Side("this plan", plan.start, tables, fingerprint), plan.progress)
