"""The tables of the refrac response and of past jobs. P90 is the low case, as in reserves reporting."""

from refrac_pipeline.base.schema import WELL_ID, Column, Table, optional_number

_PRODUCT = Column(
    "product", "text", "Gas wells fill the `_mcf` columns, and oil wells the `_bbl`.", choices=("gas", "oil")
)
_GROUP = Column("group", "text", "The well's group, if it has one.", nullable=True)


def _volumes(**descriptions: str) -> tuple[Column, ...]:
    """Each of these columns for gas, and then for oil."""
    gas = (optional_number(f"{name}_mcf", text) for name, text in descriptions.items())
    return (*gas, *(optional_number(f"{name}_bbl", f"As `{name}_mcf`, for an oil well.") for name in descriptions))


REFRAC_RESPONSE = Table(
    "refrac_response",
    "What one more refrac would add to each producing well in its first 12 months back on line, as gross volumes.",
    (
        WELL_ID,
        _PRODUCT,
        _GROUP,
        *_volumes(
            extra="The mean, in which a dud adds nothing. The plan counts this less `lost_base_mcf`.",
            extra_p90="The low case. It is 0 if over a tenth of jobs are duds, and negative if as many lose the well.",
            extra_p50="The median case.",
            extra_p10="The high case.",
            lost_base="The mean loss of the well's own production, from the chance that a dud damages or kills it.",
        ),
        Column("dud_probability", "number", "The chance that the job adds nothing, or does damage."),
        Column(
            "shared_spread", "number", "The doubt that all its group's jobs share: a standard deviation of the log."
        ),
        Column("outcome_spread", "number", "The spread of this job alone, if it works: the same kind of figure."),
        Column("past_jobs", "integer", "The measured past refracs behind these figures, in any group."),
        Column("group_past_jobs", "integer", "Those of them in its own group."),
    ),
    key=("well_id",),
)

REFRAC_RESULTS = Table(
    "refrac_results",
    "The lookback: what each past refrac added and returned, and what the other jobs would have predicted of it.",
    (
        WELL_ID,
        Column("month", "month", "The month in which the refrac began."),
        _PRODUCT,
        _GROUP,
        Column(
            "status",
            "text",
            "dud: it most likely added nothing, or did damage. too_early: under 3 months on line. unmeasured: "
            "too little production is on record before it to say what the well would have made.",
            choices=("worked", "dud", "too_early", "unmeasured"),
        ),
        Column("months_on_line", "integer", "Months on record since it came back on line, up to any next refrac."),
        *_volumes(
            extra="What it added in its first 12 months on line, or in as many of those as are on record.",
            predicted="What the other jobs predict for those same months: the mean.",
            predicted_p90="Their low case.",
            predicted_p10="Their high case.",
            extra_so_far="What it has added since it began, less what was lost while the well was off line.",
            extra_expected="That, and what it is forecast to add until the end of the well's life.",
        ),
        optional_number("cost_usd", "Your share of its capex."),
        Column(
            "cost_source",
            "text",
            "listed: from refracs.csv. assumed: from refrac_cost_usd.",
            nullable=True,
            choices=("listed", "assumed"),
        ),
        optional_number("cash_so_far_usd", "Your net cash from the extra volume so far, at past prices, before capex."),
        optional_number("npv_usd", "Its NPV as of its own month, at past prices and then at the expected ones."),
        optional_number("irr", "Its IRR, as an effective yearly rate; null if it has none."),
        Column("payout_months", "integer", "Months until its cash repays its capex; null if never.", nullable=True),
    ),
    key=("well_id", "month"),
)

REFRAC_UPLIFT = Table(
    "refrac_uplift",
    "What each measured past refrac added in each month since its well came back on line.",
    (
        WELL_ID,
        Column("refrac_month", "month", "The month in which the refrac began."),
        Column("months_on_line", "integer", "1 is the first month back on line."),
        _PRODUCT,
        *_volumes(
            extra="What the well made, less what it would have made without the job.",
            fitted="The same by the shape that all the jobs show, scaled to this job's first year.",
        ),
    ),
    key=("well_id", "refrac_month", "months_on_line"),
)
