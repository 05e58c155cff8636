"""The table of price scenarios."""

from refrac_pipeline.base.schema import Column, Table

PRICE_SCENARIOS = Table(
    "price_scenarios",
    "The price paths over the window, before any basis.",
    (
        Column("scenario", "text", "The scenario's name."),
        Column("probability", "number", "Its probability."),
        Column("month", "month", "The window month."),
        Column("price_usd_per_mmbtu", "number", "Its price in that month."),
    ),
    key=("scenario", "month"),
)
