"""The tables that hold the user's files as they were understood."""

from refrac_pipeline.base.schema import WELL_ID, Column, Table, optional_number

PRODUCTION = Table(
    "production",
    "Each well's monthly production before the window.",
    (
        WELL_ID,
        Column("month", "month", "The producing month."),
        Column("gas_mcf", "number", "Gas produced; null where it is blank, negative or no number.", nullable=True),
        Column("days_on", "number", "Producing days, where the file gives them.", nullable=True),
        optional_number("oil_bbl", "Oil and condensate produced, where the file gives them."),
        optional_number("water_bbl", "Water produced, where the file gives it."),
    ),
    key=("well_id", "month"),
)

REFRACS = Table(
    "refracs",
    "Refracs done before the window, from refracs.csv.",
    (
        WELL_ID,
        Column("month", "month", "The month in which the refrac began."),
        optional_number("cost_usd", "What the job cost, for the whole well, where the file gives it."),
    ),
    key=("well_id", "month"),
)


def _history(name: str, product: str, price: str) -> Table:
    columns = Column("month", "month", "The month."), Column(price, "number", "Its mean price.")
    return Table(name, f"Monthly {product} prices before the window.", columns, key=("month",))


def _decks(name: str, product: str, price: str) -> Table:
    columns = (
        Column("scenario", "text", "The scenario's name."),
        Column("probability", "number", "Its probability."),
        Column("month", "month", "The month."),
        Column(price, "number", "The forecast price."),
        Column("issued", "month", "The month in which the deck was issued, if it is dated.", nullable=True),
    )
    return Table(name, f"The {product} price decks that serve this plan, as given.", columns, key=("scenario", "month"))


PRICE_COLUMNS = {"gas": "price_usd_per_mmbtu", "oil": "price_usd_per_bbl"}
PRICES = _history("prices", "gas", PRICE_COLUMNS["gas"])
OIL_PRICES = _history("oil_prices", "oil", PRICE_COLUMNS["oil"])
FORECASTS = _decks("forecasts", "gas", PRICE_COLUMNS["gas"])
OIL_PRICE_FORECASTS = _decks("oil_price_forecasts", "oil", PRICE_COLUMNS["oil"])

BASIS = Table(
    "basis",
    "Your gas price less the hub's, by month and group, from basis/.",
    (
        Column("month", "month", "The month."),
        Column("group", "text", "The group of wells; null for every well whose group has no rows.", nullable=True),
        Column("basis_usd_per_mmbtu", "number", "The basis. It is negative for a discount to the hub."),
    ),
)

WELL_FORECASTS = Table(
    "well_forecasts",
    "Your own forecasts of wells, from well_forecasts/, as gross monthly volumes.",
    (
        WELL_ID,
        Column("month", "month", "The producing month."),
        optional_number("gas_mcf", "Gas, where the file gives it."),
        optional_number("oil_bbl", "Oil and condensate, where the file gives them."),
        optional_number("water_bbl", "Water, where the file gives it."),
    ),
    key=("well_id", "month"),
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
