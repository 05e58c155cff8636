"""The table of a replay."""

from refrac_pipeline.base.schema import WELL_ID, Column, Table, optional_number
from refrac_pipeline.steps.decisions.tables import DECISION, ENPV, MODEL, MONTH

REPLAY = Table(
    "replay",
    "The moving horizon: each plan's decision taken as done, beside the same well with no refrac from the replay.",
    (
        WELL_ID,
        Column("performance", "text", "The case. A prospect has every case in every year."),
        Column("probability", "number", "The case's probability; 1 for a well that was already producing."),
        Column("plan_month", "month", "The first month of this plan."),
        MODEL,
        DECISION,
        MONTH,
        ENPV,
        optional_number("gas_mcf", "Gas until the next plan, on the curve known then."),
        optional_number("cash_usd", "Cash until the next plan at the prices that came: undiscounted, after capital."),
        optional_number("gas_never_refractured_mcf", "The same gas with no refrac from the replay."),
        optional_number("cash_never_refractured_usd", "The same cash with no refrac from the replay."),
        Column("months_on_forecast", "integer", "Months with no price in the history, which took the expected price."),
        Column("note", "text", "Why the well was skipped.", nullable=True),
    ),
    key=("well_id", "performance", "plan_month"),
)
