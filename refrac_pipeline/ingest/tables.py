"""The tables that hold the user's files as they were understood."""

from refrac_pipeline.base.schema import WELL_ID, Column, Table

PRODUCTION = Table(
    "production",
    "Monthly gas of each well before the window.",
    (
        WELL_ID,
        Column("month", "month", "The producing month."),
        Column("gas_mcf", "number", "Gas produced; null where it is blank, negative or no number.", nullable=True),
        Column("days_on", "number", "Producing days, where the file gives them.", nullable=True),
    ),
    key=("well_id", "month"),
)

REFRACS = Table(
    "refracs",
    "Refracs done before the window, from refracs.csv.",
    (WELL_ID, Column("month", "month", "The month in which the refrac began.")),
    key=("well_id", "month"),
)

PRICES = Table(
    "prices",
    "Monthly price history before the window.",
    (Column("month", "month", "The month."), Column("price_usd_per_mmbtu", "number", "Its mean price.")),
    key=("month",),
)

FORECASTS = Table(
    "forecasts",
    "The price forecasts that serve this plan, as given.",
    (
        Column("scenario", "text", "The scenario's name."),
        Column("probability", "number", "Its probability."),
        Column("month", "month", "The month."),
        Column("price_usd_per_mmbtu", "number", "The forecast price."),
    ),
    key=("scenario", "month"),
)

DATA_ISSUES = Table(
    "data_issues",
    "Whatever was repaired, left out or assumed.",
    (
        Column("file", "text", "The file, from the project folder.", nullable=True),
        Column(
            "row", "integer", "Its row, as a spreadsheet counts; null where `found` gives the months.", nullable=True
        ),
        Column("well_id", "text", "The well, if it concerns one.", nullable=True),
        Column("found", "text", "What was found."),
        Column("action", "text", "What was done about it."),
    ),
)
