"""The tables of curves and forecasts. P90 is the low case, as in reserves reporting."""

from refrac_models.curves.rises import LIKELIHOODS
from refrac_pipeline.base.schema import WELL_ID, Column, Table, optional_number

_GROUP = Column("group", "text", "The group whose wells are pooled; null for wells with none.", nullable=True)
_MONTH = Column("month", "month", "The month.")
_PRODUCT = Column(
    "product",
    "text",
    "What is fitted. Figures for gas are in `_mcf` columns, and for oil in `_bbl` ones.",
    choices=("gas", "oil"),
    in_older_plans="gas",
)


CURVES = Table(
    "curves",
    "The curve of each well that can be planned, and where each part of it came from.",
    (
        WELL_ID,
        _GROUP,
        Column(
            "model",
            "text",
            "The form of the base curve. table: from well_forecasts/.",
            choices=("arps", "power_law", "type_curve", "table"),
        ),
        Column(
            "curve_source",
            "text",
            "group: its history is too short or too flat to show a decline, so it takes that of its peers.",
            choices=("fitted", "group", "given", "type_curve"),
        ),
        Column("first_month", "month", "The month of first gas; null for a prospect.", nullable=True),
        Column("age_months", "integer", "Months from first gas to the window; 0 for a prospect."),
        Column(
            "age_source",
            "text",
            "seen: the data hold its first gas. spud and shape are estimates from its decline, with or without a spud.",
            choices=("given", "seen", "spud", "shape", "prospect"),
        ),
        optional_number("k_mcf", "The best full month, of which a refrac's peak is a share."),
        Column(
            "k_source",
            "text",
            "estimated: run back from the first months on record. capped: held to what its peers really made.",
            choices=("given", "seen", "estimated", "capped", "type_curve"),
        ),
        optional_number("curve_k", "Power law: k of k * age ** -a, in Mcf or bbl."),
        optional_number("curve_a", "Power law: a."),
        Column("arps_month", "month", "Arps: the month at whose start the decline begins.", nullable=True),
        optional_number("arps_qi_mcf_per_day", "Arps: the rate then, per calendar day, so with downtime counted."),
        optional_number("arps_b", "Arps: b."),
        optional_number("arps_di_nominal_per_year", "Arps: initial decline, nominal: -(dq/dt) / q."),
        optional_number(
            "arps_di_secant_per_year", "The same, secant-effective: 1 - q(one year) / qi on the hyperbola."
        ),
        optional_number("arps_terminal_per_year", "Arps: the effective yearly decline at which it turns exponential."),
        optional_number(
            "uplift_mcf", "First-month extra gas measured for the latest refrac; it comes on top of the curve."
        ),
        optional_number("uptime", "The share of its capacity that the well is expected to sell."),
        optional_number("decline_next_year", "The share of the window's first rate that is lost a year later."),
        Column("fit_months", "integer", "Months that shaped the fit.", nullable=True),
        optional_number("fit_error", "Median of |fitted / actual - 1| over those months' rates."),
        optional_number("own_share", "How much of what is known of its decline is from its own history, 0 to 1."),
        Column("forecast_sigma", "number", "Standard deviation of the log of its remaining gas; 0 for a given curve."),
        Column("k_sigma", "number", "Standard deviation of the log of k."),
        Column("past_refracs", "integer", "Its listed refracs."),
        Column("peak", "number", "The `peak` in force: a first refrac's mean first-month uplift as a share of k."),
        Column(
            "response_source",
            "text",
            "fitted: learnt from past refracs, its own among them. neighbours: from other wells'. assumed: from none.",
            choices=("fitted", "neighbours", "assumed"),
        ),
        Column("flags", "text", "What to check before relying on the curve, separated by semicolons.", nullable=True),
        _PRODUCT,
        optional_number("k_bbl", "An oil well's best full month."),
        optional_number("arps_qi_bbl_per_day", "Arps: an oil well's initial rate, per calendar day."),
        optional_number("uplift_bbl", "First-month extra oil measured for an oil well's latest refrac."),
        optional_number("gor_mcf_per_bbl", "An oil well's gas-oil ratio in the window's first month, or when new."),
        optional_number("water_oil_ratio", "An oil well's water-oil ratio then."),
        optional_number("yield_bbl_per_mmcf", "A gas well's condensate yield then."),
        optional_number("water_bbl_per_mmcf", "A gas well's water-gas ratio then."),
        optional_number("given_over_fitted", "Your forecast over our fit of its history, for the next five years."),
        optional_number(
            "eur_mcf", "A producing gas well's EUR: to the end of life, with no economic limit or new job."
        ),
        optional_number("eur_bbl", "The same for an oil well."),
        optional_number("unrecorded_mcf", "The part of that EUR made before your files begin, which is an estimate."),
        optional_number("unrecorded_bbl", "The same for an oil well."),
        optional_number("review_score", "A rough share, 0 to 1, by which its forecast may be off, its flags counted."),
        Column("review_reason", "text", "The main reason why its forecast may be off.", nullable=True),
    ),
    key=("well_id",),
)


def _forecast(stream: str, unit: str, whose: str) -> Table:
    return Table(
        f"{stream}_forecast",
        f"Gross {stream} over the window, with no further refrac, of {whose}. Prospects are in `performance`.",
        (
            WELL_ID,
            _MONTH,
            Column(f"{stream}_{unit}", "number", "The expected volume, downtime counted."),
            Column(f"{stream}_p90_{unit}", "number", "The low case. Summed over months, it is the P90 of their total."),
            Column(f"{stream}_p50_{unit}", "number", "The median case."),
            Column(f"{stream}_p10_{unit}", "number", "The high case."),
            optional_number(f"{stream}_fitted_{unit}", "Our fit of its history, where your own forecast is in force."),
        ),
        key=("well_id", "month"),
    )


GAS_FORECAST = _forecast("gas", "mcf", "each producing gas well, and each oil well that makes gas")
OIL_FORECAST = _forecast("oil", "bbl", "each producing oil well, and each gas well that makes condensate")
WATER_FORECAST = Table(
    "water_forecast",
    "Gross water over the window, with no further refrac, of each producing well that makes some.",
    (WELL_ID, _MONTH, Column("water_bbl", "number", "The expected volume.")),
    key=("well_id", "month"),
)
FORECASTS = {"gas_mcf": GAS_FORECAST, "oil_bbl": OIL_FORECAST, "water_bbl": WATER_FORECAST}

PERFORMANCE = Table(
    "performance",
    "The ways in which each prospect may turn out.",
    (
        WELL_ID,
        Column("performance", "text", "The case's name."),
        Column("probability", "number", "Its probability."),
        optional_number("k_mcf", "A gas well's best month."),
        optional_number("first_year_mcf", "Its gas in its first 12 months."),
        optional_number("eur_mcf", "Its gas to the end of life, with no refrac and no economic limit."),
        optional_number("k_bbl", "An oil well's best month."),
        optional_number("first_year_bbl", "Its oil in its first 12 months."),
        optional_number("eur_bbl", "Its oil to the end of life, with no refrac and no economic limit."),
    ),
    key=("well_id", "performance"),
)

TYPE_CURVES = Table(
    "type_curves",
    "The mean well of each group, by age. Every member counts at every age: by its fit, its forecast, or 0 once dead.",
    (
        _GROUP,
        Column("vintage", "integer", "Year of first gas; null for the curve that prospects take.", nullable=True),
        Column("age_months", "integer", "1 is the first month of gas."),
        Column("wells", "integer", "The wells in the mean."),
        Column("wells_observed", "integer", "Those of them whose record covers this age."),
        optional_number("gas_mcf", "The mean gas of gas wells."),
        optional_number("gas_mcf_per_ft", "The mean per foot of lateral, over those whose length is given."),
        _PRODUCT,
        optional_number("oil_bbl", "The mean oil of oil wells."),
        optional_number("oil_bbl_per_ft", "The same per foot of lateral."),
    ),
)

POSSIBLE_REFRACS = Table(
    "possible_refracs",
    "Lasting rises in rate that refracs.csv does not explain, the likeliest refrac first. Paste those that you can "
    "confirm into refracs.csv.",
    (
        WELL_ID,
        Column("month", "month", "The month before the rate rose."),
        Column("likelihood", "text", "How much the rise looks like a refrac.", choices=LIKELIHOODS),
        Column("rate_ratio", "number", "The median rate in the half year after the rise over that in the year before."),
        Column("months_off_line", "integer", "Months just before the rise in which the well made little or nothing."),
        Column("reason", "text", "The evidence, in words."),
    ),
    key=("well_id", "month"),
)

FORECAST_QUALITY = Table(
    "forecast_quality",
    "How this run's method fared on a sample of its wells when their last months were hidden from it.",
    (
        Column("wells_scored", "text", "Which wells.", choices=("all", "under 2 years old", "2 years or older")),
        Column("wells", "integer", "How many."),
        Column("held_out_months", "integer", "The months hidden. A well's error is that of its total over them."),
        Column("median_error", "number", "Median of |forecast / actual - 1|."),
        Column("weighted_error", "number", "Sum of absolute errors over the sum of actual gas."),
        Column("bias", "number", "Total forecast over total actual, less 1."),
        Column("coverage", "number", "Share of outcomes between P90 and P10; 0.8 is ideal."),
        _PRODUCT,
        optional_number("bias_sigma", "The standard error of the bias, were the wells independent."),
    ),
    key=("product", "wells_scored"),
)
