"""Every table of a plan, by the stage that makes it."""

from refrac_pipeline.tables.curves import CURVE_TABLES
from refrac_pipeline.tables.decisions import ASSUMPTIONS, DECISIONS, JOB_VALUES, SCHEDULES, SENSITIVITY, SETTINGS
from refrac_pipeline.tables.field import FIELD_TABLES
from refrac_pipeline.tables.inputs import DATA_ISSUES, FORECASTS, PRICES, PRODUCTION, REFRACS
from refrac_pipeline.tables.prices import PRICE_SCENARIOS
from refrac_pipeline.tables.schema import Table
from refrac_pipeline.tables.wells import WELLS

STAGE_TABLES: dict[str, tuple[Table, ...]] = {
    "inputs": (PRODUCTION, WELLS, REFRACS, PRICES, FORECASTS, SETTINGS),
    "curves": tuple(CURVE_TABLES),
    "scenarios": (PRICE_SCENARIOS,),
    "decisions": (DECISIONS, JOB_VALUES, SCHEDULES),
    "field": FIELD_TABLES,
    "review": (SENSITIVITY, ASSUMPTIONS, DATA_ISSUES),
}
PLAN_TABLES = {table.name: table for tables in STAGE_TABLES.values() for table in tables}
