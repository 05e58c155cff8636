"""The table of a replay."""

from refrac_pipeline.base.schema import WELL_ID, Column, Table, optional_number
from refrac_pipeline.steps.decisions.tables import DECISION, ENPV, MODEL, MONTH

REPLAY = Table(
    "replay",
    "Past years planned in turn, with each decision taken as done, beside the same well with none of those refracs.",
    (
        WELL_ID,
        Column("performance", "text", "The case. A prospect has every case in every year."),
        Column("probability", "number", "The case's probability; 1 for a well that was already producing."),
        Column("plan_month", "month", "The first month of this plan."),
        MODEL,
        DECISION,
        MONTH,
        ENPV,
        optional_number("gas_mcf", "Gross gas until the next plan, on the forecast made then."),
        optional_number("oil_bbl", "The same for oil or condensate."),
        optional_number("cash_usd", "Your cash until the next plan at the actual prices: undiscounted, after capex."),
        optional_number("gas_never_refractured_mcf", "The same gas with no refrac from the replay."),
        optional_number("oil_never_refractured_bbl", "The same oil with no refrac from the replay."),
        optional_number("cash_never_refractured_usd", "The same cash with no refrac from the replay."),
        Column("months_on_forecast", "integer", "Months with no price in the history, which took the expected price."),
        Column("note", "text", "Why the well was skipped.", nullable=True),
    ),
    key=("well_id", "performance", "plan_month"),
)
