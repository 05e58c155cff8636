"""How the assets' tables are stored and loaded."""

from dataclasses import dataclass
from pathlib import Path

import dagster as dg
import pandas as pd

from refrac_pipeline.orchestration.planner import PLANNER, Planner, plain_failures
from refrac_pipeline.steps.catalog import PLAN_TABLES
from refrac_pipeline.steps.project import Project

TABLES = "refrac_tables"


@dataclass
class _Tables(dg.IOManager):
    """Stores each table in the work area under its step's digest, and labels it as its year's latest."""

    folder: Path
    planner: Planner

    def handle_output(self, context: dg.OutputContext, obj: pd.DataFrame) -> None:
        name, year = context.asset_key.path[-1], context.asset_partition_key
        with plain_failures():
            plan = self.planner.plan(int(year))
            plan.project.work_area.set_label(f"{name}-{year}", plan.work.store(name, obj))

    def load_input(self, context: dg.InputContext) -> pd.DataFrame:
        """A table as pandas reads it from out/. Of several years, those that were materialised, with `plan_year`."""
        name = context.asset_key.path[-1]
        years = context.asset_partition_keys if context.has_asset_partitions else []
        if len(years) == 1:
            return self._load(name, years[0])
        area = Project(self.folder).work_area
        if not (years := [year for year in years if area.label(f"{name}-{year}")]):
            raise dg.Failure(f"No year of {name} is in the work area. Ask for one plan year, as its partition key.")
        return pd.concat([self._load(name, year).assign(plan_year=int(year)) for year in years], ignore_index=True)

    def _load(self, name: str, year: str) -> pd.DataFrame:
        """The year's latest; or, if that is gone, the table as the files now give it."""
        area = Project(self.folder).work_area
        digest = area.label(f"{name}-{year}")
        if digest is None or (frame := area.get(digest, name)) is None:
            with plain_failures():
                frame = self.planner.plan(int(year)).work.table(name)
        return PLAN_TABLES[name].to_arrow(frame).to_pandas()


def tables_io_manager(folder: Path) -> dg.IOManagerDefinition:
    """The IO manager of the project in `folder`."""

    @dg.io_manager(required_resource_keys={PLANNER}, description="The project's work area, .refrac/work.")
    def tables(context: dg.InitResourceContext) -> dg.IOManager:
        return _Tables(folder, getattr(context.resources, PLANNER))

    return tables
