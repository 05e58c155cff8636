"""The table of price scenarios."""

from refrac_pipeline.base.schema import Column, Table, optional_number

PRICE_SCENARIOS = Table(
    "price_scenarios",
    "The price paths over the window, before any basis or differential.",
    (
        Column("scenario", "text", "The scenario's name."),
        Column("probability", "number", "Its probability."),
        Column("month", "month", "The window month."),
        Column("price_usd_per_mmbtu", "number", "The gas price in that month; 0 in a project with no gas price."),
        optional_number("price_usd_per_bbl", "The oil price in that month; null in a project with no oil price."),
    ),
    key=("scenario", "month"),
)
