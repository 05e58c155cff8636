"""Promoting a whole, checked plan from the work area to the results."""

from contextlib import suppress
from functools import partial

from refrac_pipeline.base.digests import digest_of
from refrac_pipeline.base.errors import InputError
from refrac_pipeline.base.months import month_of
from refrac_pipeline.report.changes import PREVIOUS_TABLES
from refrac_pipeline.report.page import write_page
from refrac_pipeline.report.results import Results
from refrac_pipeline.report.workbook import write_workbook
from refrac_pipeline.steps.catalog import MAKERS, PLAN_TABLES
from refrac_pipeline.steps.decisions.tables import DECISIONS
from refrac_pipeline.steps.plan import Plan


def publish_plan(plan: Plan) -> Results:
    """Store the page, the workbook and every table as one plan, with `decisions` last, unless all stand there."""
    results, previous = Results.of(plan), previous_plan(plan)
    files = {
        results.report_name: partial(write_page, results, previous),
        results.workbook_name: partial(write_workbook, results),
    }
    names = sorted(PLAN_TABLES, key=lambda name: name == DECISIONS.name)
    parts = [(PLAN_TABLES[name], plan.year, results.tables[name]) for name in names]
    plan.progress("Writing results", 0, 1)
    plan.store.publish(parts, results.fingerprint, files, version=_version(plan, previous))
    return results


def previous_plan(plan: Plan) -> Results | None:
    """The stored plan of record for this year, or else for the latest year before it."""
    record = plan.project.store
    with suppress(InputError, OSError):
        if years := [year for year in record.years(DECISIONS) if year <= plan.year]:
            return Results.read(record, month_of(years[-1]), PREVIOUS_TABLES)
    return None


def _version(plan: Plan, previous: Results | None) -> str | None:
    """A digest of all that the stored files are made from, or None if the work area no longer shows it.

    It covers the tables' bytes, since a solve that reaches its time limit may end differently on the same inputs. The
    page of a what-if or a review also depends on the plan of record, with which it is compared.
    """
    area = plan.project.work_area
    checksums = [area.checksum(plan.work.make(step).digest, name) for name, step in MAKERS.items()]
    compared_with = previous.fingerprint if previous and plan.branch else None
    return None if None in checksums else digest_of(plan.work.whole_version(), checksums, compared_with)
