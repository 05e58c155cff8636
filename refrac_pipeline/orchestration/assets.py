"""The assets of a plan: one for each table, and `report`, which promotes them all to the results at once."""

from collections.abc import Iterator
from typing import Any

import dagster as dg

from refrac_pipeline.base.digests import code_digest
from refrac_pipeline.orchestration.io_manager import TABLES
from refrac_pipeline.orchestration.metadata import column_schema, frame_metadata
from refrac_pipeline.orchestration.planner import PLANNER, Planner, plain_failures
from refrac_pipeline.steps.catalog import MAKERS, PLAN_TABLES, STEPS
from refrac_pipeline.steps.plan import Plan
from refrac_pipeline.steps.step import Check, Step
from refrac_pipeline.steps.work import Made

FAULTS_SHOWN = 20


def _own_plan(context: dg.AssetExecutionContext) -> Plan | None:
    """The run's plan. A what-if or a review is stored whole at once instead, so that it materialises nothing."""
    planner: Planner = getattr(context.resources, PLANNER)
    plan = planner.plan(int(context.partition_key))
    if not plan.branch:
        return plan
    context.log.info(f"This run is kept apart from the year's plan, in {planner.publish(plan)['report_file'].value}.")
    return None


def _upstream(step: Step) -> list[str]:
    """The assets that a step reads. A working table counts as its step's first."""
    tables = {name if name in PLAN_TABLES else MAKERS[name].tables[0].name for name in step.reads}
    return sorted({*tables, "settings"} - set(step.makes))


def _check_result(check: Check, made: Made) -> dg.AssetCheckResult:
    faults = made.faults.get(check, [])
    metadata = {"faults": dg.MetadataValue.text("\n".join(faults[:FAULTS_SHOWN]))} if faults else {}
    return dg.AssetCheckResult(asset_key=check.table, check_name=check.name, passed=not faults, metadata=metadata)


def _step_assets(step: Step, years: dg.PartitionsDefinition) -> dg.AssetsDefinition:
    checks = {dg.AssetCheckKey(dg.AssetKey(check.table), check.name): check for check in step.all_checks}
    specs = [
        dg.AssetSpec(
            table.name,
            deps=_upstream(step),
            description=table.description,
            group_name=step.name,
            metadata={"dagster/column_schema": column_schema(table)},
            partitions_def=years,
            skippable=True,
            code_version=code_digest(),
        ).with_io_manager_key(TABLES)
        for table in step.tables
    ]

    @dg.multi_asset(
        name=f"make_{step.name}",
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
            if (plan := _own_plan(context)) is None:
                return
            made = plan.work.make(step)
            is_reused = not made.unstored
            for table in step.tables:
                if dg.AssetKey(table.name) in context.selected_asset_keys:
                    yield dg.MaterializeResult(
                        asset_key=table.name,
                        value=made.frames[table.name],
                        data_version=dg.DataVersion(made.versions[table.name]),
                        metadata=frame_metadata(table, made.frames[table.name]) | {"reused": is_reused},
                    )
            yield from (_check_result(c, made) for key, c in checks.items() if key in context.selected_asset_check_keys)
            plan.work.finish(step)

    return make


def _report_asset(years: dg.PartitionsDefinition) -> dg.AssetsDefinition:
    @dg.asset(
        deps=list(PLAN_TABLES),
        group_name="report",
        partitions_def=years,
        required_resource_keys={PLANNER},
        output_required=False,
        code_version=code_digest(),
    )
    def report(context: dg.AssetExecutionContext) -> Iterator[Any]:
        """Stores the page, the workbook and every table as one plan. No other asset changes the results."""
        with plain_failures():
            if (plan := _own_plan(context)) is not None:
                metadata = getattr(context.resources, PLANNER).publish(plan)
                yield dg.MaterializeResult(metadata=metadata, data_version=dg.DataVersion(plan.work.whole_version()))

    return report


def plan_assets(years: dg.PartitionsDefinition) -> list[dg.AssetsDefinition]:
    """Every asset, partitioned by plan year."""
    return [*(_step_assets(step, years) for step in STEPS), _report_asset(years)]
