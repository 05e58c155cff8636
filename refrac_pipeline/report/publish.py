"""Promoting a whole, checked plan from the work area to the results."""

from contextlib import suppress
from dataclasses import replace
from functools import partial

from refrac_pipeline.base.digests import digest_of
from refrac_pipeline.base.errors import InputError
from refrac_pipeline.base.months import month_of
from refrac_pipeline.record.tables import VARIANCE_TABLES
from refrac_pipeline.record.variance import variance_from_record
from refrac_pipeline.report.changes import PREVIOUS_TABLES
from refrac_pipeline.report.contents import Contents
from refrac_pipeline.report.page.write import write_page
from refrac_pipeline.report.pasting import write_possible_refracs
from refrac_pipeline.report.results import Results
from refrac_pipeline.report.workbook.write import write_workbook
from refrac_pipeline.steps.catalog import MAKERS, PLAN_TABLES
from refrac_pipeline.steps.decisions.tables import DECISIONS
from refrac_pipeline.steps.plan import Plan


def results_of(plan: Plan) -> Results:
    """Every table of a plan, with its variance from the approved plan if there is one."""
    results = Results.of(plan)
    return replace(results, tables=results.tables | variance_from_record(plan, results.tables, results.fingerprint))


def publish_plan(plan: Plan) -> Results:
    """Store the page, the workbook and every table as one plan, with `decisions` last, unless all stand there."""
    results, previous = results_of(plan), previous_plan(plan)
    contents = Contents(results, previous)
    files = {
        results.report_name: partial(write_page, contents),
        results.workbook_name: partial(write_workbook, contents),
        results.rises_name: partial(write_possible_refracs, results),
    }
    tables = sorted([*PLAN_TABLES.values(), *VARIANCE_TABLES], key=lambda table: table is DECISIONS)
    parts = [(table, plan.year, results.tables[table.name]) for table in tables if table.name in results.tables]
    absent = [(table, plan.year) for table in tables if table.name not in results.tables]
    plan.progress("Writing results", 0, 1)
    plan.store.publish(parts, results.fingerprint, files, version=_version(plan, results, previous), without=absent)
    return results


def previous_plan(plan: Plan) -> Results | None:
    """The year's own stored plan, or else that of the latest year before it."""
    store = plan.project.store
    with suppress(InputError, OSError):
        if years := [year for year in store.years(DECISIONS) if year <= plan.year]:
            return Results.read(store, month_of(years[-1]), PREVIOUS_TABLES)
    return None


def _version(plan: Plan, results: Results, previous: Results | None) -> str | None:
    """A digest of all that the stored files are made from, or None if the work area no longer shows it.

    It covers the tables' bytes, since a solve that reaches its time limit may end differently on the same inputs. The
    page of a what-if or a review also depends on the year's own plan, with which it is compared.
    """
    area = plan.project.work_area
    checksums = [area.checksum(plan.work.make(step).digest, name) for name, step in MAKERS.items()]
    compared_with = previous.fingerprint if previous and plan.branch else None
    variance = [results.tables[table.name] for table in VARIANCE_TABLES if table.name in results.tables]
    version = digest_of(plan.work.whole_version(), checksums, compared_with, frames=variance)
    return None if None in checksums else version
