"""Every table of a plan, by the stage that makes it."""

from refrac_pipeline.base.schema import Table
from refrac_pipeline.ingest.tables import DATA_ISSUES, FORECASTS, PRICES, PRODUCTION, REFRACS
from refrac_pipeline.steps.curves.tables import CURVE_TABLES
from refrac_pipeline.steps.decisions.tables import ASSUMPTIONS, DECISIONS, JOB_VALUES, SCHEDULES, SENSITIVITY, SETTINGS
from refrac_pipeline.steps.field.tables import FIELD_TABLES
from refrac_pipeline.steps.inputs.tables import WELLS
from refrac_pipeline.steps.scenarios.tables import PRICE_SCENARIOS

STAGE_TABLES: dict[str, tuple[Table, ...]] = {
    "inputs": (PRODUCTION, WELLS, REFRACS, PRICES, FORECASTS, SETTINGS),
    "curves": tuple(CURVE_TABLES),
    "scenarios": (PRICE_SCENARIOS,),
    "decisions": (DECISIONS, JOB_VALUES, SCHEDULES),
    "field": FIELD_TABLES,
    "review": (SENSITIVITY, ASSUMPTIONS, DATA_ISSUES),
}
PLAN_TABLES = {table.name: table for tables in STAGE_TABLES.values() for table in tables}
