"""The tables of volumes and cash. Gross is the whole well, and net is your share."""

from refrac_pipeline.base.schema import WELL_ID, Column, Table

BASE, REFRAC, NEW_WELL = "base", "refrac", "new well"
_LINES = (
    Column("gas_mcf", "number", "Gross gas at the wellhead, before shrink."),
    Column("oil_bbl", "number", "Gross oil and condensate."),
    Column("ngl_bbl", "number", "Gross natural gas liquids."),
    Column("water_bbl", "number", "Gross produced water."),
    Column("net_gas_mcf", "number", "Your net revenue interest in the gas that is sold, after shrink."),
    Column("net_oil_bbl", "number", "Your net revenue interest in the oil and condensate."),
    Column("net_ngl_bbl", "number", "Your net revenue interest in the natural gas liquids."),
    Column("revenue_usd", "number", "Your net revenue interest in the sales, before tax."),
    Column("tax_usd", "number", "Production tax on that revenue."),
    Column("opex_usd", "number", "Your working interest in the operating costs, water disposal included."),
    Column("capex_usd", "number", "Your working interest in the capital, plugging included."),
    Column("plugging_usd", "number", "The part of capex_usd that is plugging."),
    Column("net_cash_usd", "number", "Revenue less tax, opex and capex, undiscounted and before income tax."),
    Column("discounted_usd", "number", "The net cash, discounted month by month to the plan's first day."),
)

CASH_FLOW = Table(
    "cash_flow",
    "Each well's expected volumes and cash by calendar year, to the end of its life. They are means over the price "
    "scenarios, in each of which the well runs to its own economic limit.",
    (
        WELL_ID,
        Column(
            "case",
            "text",
            "base: the well with no further job, which sums to `base_npv_usd` in `decisions`. job: what its job in "
            "`best_month` adds, recommended or not, which sums to `npv_mean_usd`.",
            choices=(BASE, "job"),
        ),
        Column("year", "integer", "The calendar year."),
        *_LINES,
    ),
    key=("well_id", "case", "year"),
)

BUDGET = Table(
    "budget",
    "The field plan's expected volumes and cash, month by month, if all its stages go ahead. It runs in whole years "
    "until the last job that the plan may hold is on line.",
    (
        Column("month", "month", "The month."),
        Column(
            "category",
            "text",
            "base: the producing wells with no further job. refrac and new well: what those jobs of `field_plan` add.",
            choices=(BASE, REFRAC, NEW_WELL),
        ),
        *_LINES,
        Column("mobilisation_usd", "number", "The part of capex_usd that moves frac crews to pads."),
        Column("contingent_capex_usd", "number", "The part that is spent only after a good reading of the pilot."),
    ),
    key=("month", "category"),
)

_STREAMS = {"gas_mcf": "gas", "oil_bbl": "oil and condensate", "ngl_bbl": "natural gas liquids"}
_PERIODS = {
    "cumulative": "produced before the plan begins",
    "remaining": "still to come before the economic limit",
    "ultimate": "in all (EUR): cumulative plus remaining",
}
RESERVES = Table(
    "reserves",
    "What each producing well has made and is expected to make with no further job, at the plan's prices. These are "
    "planning volumes, not booked reserves: they are means, and follow no reporting rules. Net gas is after shrink.",
    (
        WELL_ID,
        Column("product", "text", "Whether it is planned as a gas or an oil well.", choices=("gas", "oil")),
        *(
            Column(f"{net}{period}_{stream}", "number", f"{share} {what} {when}.")
            for net, share in (("", "Gross"), ("net_", "Net"))
            for stream, what in _STREAMS.items()
            for period, when in _PERIODS.items()
        ),
        Column("recorded_gas_mcf", "number", "The part of the cumulative gas that is in your production files."),
        Column("recorded_oil_bbl", "number", "The same for oil."),
        Column(
            "estimated_months",
            "integer",
            "Months of the well's life before or after those that your files cover. Its curve stands in for them.",
        ),
        Column("pv10_usd", "number", "Your share of the remaining net cash, plugging included, discounted at 10%."),
    ),
    key=("well_id",),
)
