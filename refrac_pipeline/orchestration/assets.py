"""The assets of a plan: one for each table, made a stage at a time, and `report`, which stores them all at once."""

from collections.abc import Iterator
from typing import Any

import dagster as dg

from refrac_pipeline.base.errors import raise_faults
from refrac_pipeline.orchestration.metadata import column_schema, frame_metadata
from refrac_pipeline.orchestration.planner import PLANNER, plain_failures
from refrac_pipeline.orchestration.serve import report_url
from refrac_pipeline.steps.catalog import PLAN_TABLES, STAGE_TABLES
from refrac_pipeline.steps.decisions.checks import CHECKS, Check
from refrac_pipeline.steps.plan import Plan

_INPUTS = ("production", "wells", "refracs", "settings")
_SOLVED = ("curves", "performance", "price_scenarios")
_STAGES = {
    "inputs": ("Reading files", ()),
    "curves": ("Fitting curves", _INPUTS),
    "scenarios": ("Building price scenarios", ("prices", "forecasts", "settings")),
    "decisions": ("Solving wells", _SOLVED),
    "field": ("Planning the field", ("decisions", "job_values", "gas_forecast")),
    "review": ("Testing assumptions", ("decisions", "field_plan")),
}


def _plan_of(context: dg.AssetExecutionContext) -> Plan:
    return getattr(context.resources, PLANNER).plan(int(context.partition_key))


def _place(context: dg.AssetExecutionContext, plan: Plan) -> str:
    selected = context.run.asset_selection
    if selected is None or dg.AssetKey("report") in selected:
        return plan.store.address()
    context.log.warning("This run stores nothing, because it leaves out the asset `report`.")
    return "nowhere: the run left out `report`"


def _result(check: Check, plan: Plan) -> dg.AssetCheckResult:
    faults = check.faults_of(plan)
    metadata = {"faults": dg.MetadataValue.text("\n".join(faults[:20]))} if faults else {}
    return dg.AssetCheckResult(asset_key=check.table, check_name=check.name, passed=not faults, metadata=metadata)


def _stop_on_faults(plan: Plan) -> None:
    raise_faults([fault for faults in plan.faults.values() for fault in faults])


def _stage_assets(stage: str, years: dg.PartitionsDefinition) -> dg.AssetsDefinition:
    work, upstream = _STAGES[stage]
    tables = {dg.AssetKey(table.name): table for table in STAGE_TABLES[stage]}
    checks = {dg.AssetCheckKey(key, c.name): c for c in CHECKS if (key := dg.AssetKey(c.table)) in tables}
    specs = [
        dg.AssetSpec(
            key,
            deps=upstream,
            description=table.description,
            group_name=stage,
            metadata={"dagster/column_schema": column_schema(table)},
            partitions_def=years,
            skippable=True,
        )
        for key, table in tables.items()
    ]

    @dg.multi_asset(
        name=f"make_{stage}",
        specs=specs,
        check_specs=[
            dg.AssetCheckSpec(check.name, asset=check.table, description=check.description, blocking=True)
            for check in checks.values()
        ],
        can_subset=True,
        required_resource_keys={PLANNER},
    )
    def make(context: dg.AssetExecutionContext) -> Iterator[Any]:
        with plain_failures():
            plan = _plan_of(context)
            plan.progress(work, 0, 1)
            frames, place = plan.tables(stage), _place(context, plan)
            for key in sorted(context.selected_asset_keys & set(tables)):
                metadata = frame_metadata(tables[key], frames[tables[key].name]) | {"stored_in": place}
                yield dg.MaterializeResult(asset_key=key, metadata=metadata)
            yield from (_result(c, plan) for key, c in checks.items() if key in context.selected_asset_check_keys)
            _stop_on_faults(plan)

    return make


def _report_asset(years: dg.PartitionsDefinition) -> dg.AssetsDefinition:
    @dg.asset(deps=list(PLAN_TABLES), group_name="report", partitions_def=years, required_resource_keys={PLANNER})
    def report(context: dg.AssetExecutionContext) -> dg.MaterializeResult:
        """Stores the page, the workbook and every table as one plan. No other asset writes: include it in each run."""
        with plain_failures():
            plan = _plan_of(context)
            plan.progress("Writing results", 0, 1)
            for check in CHECKS:
                check.faults_of(plan)
            _stop_on_faults(plan)
            plan.publish()
        link = report_url(plan.project.folder, plan.store.relative(plan.report_name))
        return dg.MaterializeResult(
            metadata={
                "report": dg.MetadataValue.url(link),
                "report_file": dg.MetadataValue.path(plan.store.address(plan.report_name)),
                "workbook_file": dg.MetadataValue.path(plan.store.address(plan.workbook_name)),
                "enpv_usd": float(plan.results.tables["decisions"].enpv_usd.sum()),
                "fingerprint": plan.results.fingerprint,
            }
        )

    return report


def plan_assets(years: dg.PartitionsDefinition) -> list[dg.AssetsDefinition]:
    """Every asset, partitioned by plan year."""
    return [*(_stage_assets(stage, years) for stage in STAGE_TABLES), _report_asset(years)]
