"""The tables of the pilot: how large to make it, and what an earlier one showed."""

from refrac_pipeline.base.schema import Column, Table, optional_number

PILOT = Table(
    "pilot",
    "The refrac programme with a pilot of each size. A pilot is a few refracs that are done and watched first; each "
    "other refrac then goes ahead only if it still pays. Size 0 is no pilot. New wells are not counted here.",
    (
        Column("jobs", "integer", "Refracs in the pilot."),
        Column("cost_usd", "number", "Your share of their capex, undiscounted, with mobilisation."),
        Column("enpv_usd", "number", "Expected NPV of the pilot and the refracs after it, less waiting_npv_usd."),
        Column("loss_probability", "number", "The chance that those refracs together have a negative NPV."),
        Column("cvar_usd", "number", "Their mean NPV in the worst tenth of outcomes. Negative is a loss."),
        optional_number(
            "reading_needed_mcf_per_day",
            "The uplift that the pilot's gas wells must average, per well over read_months, for the gas refracs after "
            "the pilot to break even together.",
        ),
        optional_number("reading_needed_bbl_per_day", "The same for oil wells."),
        optional_number("reading_expected_mcf_per_day", "The uplift that the gas wells are expected to average."),
        optional_number("reading_expected_bbl_per_day", "The same for oil wells."),
        optional_number("go_on_probability", "The chance that the reading is good enough, for gas or for oil."),
        Column("read_months", "integer", "Months on line for which the pilot's wells are watched."),
        Column(
            "firm_jobs", "integer", "Other refracs that wait for no reading. At size 0 these are all that are done."
        ),
        Column("after_pilot_month", "month", "The first month after the reading. Null if no job waits.", nullable=True),
        Column(
            "after_pilot_jobs",
            "integer",
            "Refracs that are lined up to follow a good reading. `field_plan` lists those that fit in its months.",
        ),
        Column("after_pilot_cost_usd", "number", "Your share of their capex, undiscounted, with mobilisation."),
        Column(
            "waiting_npv_usd",
            "number",
            "Expected NPV of refracs that the pilot brings into this plan, but that a later plan would have done "
            "without it. The pilot gets no credit for that.",
        ),
        Column("well_id", "text", "The well that this size adds to the pilot of the row before.", nullable=True),
        Column("chosen", "flag", "Whether this is the plan: the smallest pilot within 2% of the best expected NPV."),
    ),
    key=("jobs",),
)

PILOT_READING = Table(
    "pilot_reading",
    "What the refracs of the last two years in refracs.csv say of doing more, for each product that had any.",
    (
        Column("product", "text", "The wells' product.", choices=("gas", "oil")),
        Column(
            "verdict",
            "text",
            "go_on: more refracs pay. stop: none does. too_early: the wells have not been on line for read_months, or "
            "their result leaves the question open.",
            choices=("go_on", "stop", "too_early"),
        ),
        Column("jobs", "integer", "Refracs that were read."),
        Column("duds", "integer", "Those that added nothing or lost the well."),
        Column("months_on_line", "integer", "Months for which half of them, or three, have been back on line."),
        optional_number("measured_mcf_per_day", "Their mean uplift per gas well so far, within their first year."),
        optional_number("measured_bbl_per_day", "The same for oil wells."),
        optional_number(
            "breakeven_mcf_per_day",
            "The uplift over as many months at which the best remaining gas refrac would break even.",
        ),
        optional_number("breakeven_bbl_per_day", "The same for oil wells."),
        Column("paying_jobs", "integer", "The remaining refracs that pay at the response as now learnt."),
        optional_number(
            "pay_probability",
            "The chance that the true response is high enough for those to pay together, or else for the best one.",
        ),
        Column("note", "text", "The reason for the verdict, in words."),
    ),
    key=("product",),
)

PILOT_TABLES = (PILOT, PILOT_READING)
