"""The tables of each well's own decision."""

from refrac_pipeline.base.schema import WELL_ID, Column, Table, optional_number

MODEL = Column("model", "text", "The question asked of the well.", choices=("development", "refracturing"))
DECISION = Column("decision", "text", "What to do.", choices=("drill", "wait", "refrac", "hold", "skipped"))
MONTH = Column("month", "month", "When the job begins; null with no job.", nullable=True)
ENPV = optional_number("enpv_usd", "The well's expected NPV under the decision.")

DECISIONS = Table(
    "decisions",
    "Each well's best choice on its own, with no shared limits. Every known well has a row.",
    (
        WELL_ID,
        Column("name", "text", "The well's name, where a file gives one.", nullable=True),
        Column("group", "text", "Its group.", nullable=True),
        MODEL,
        DECISION,
        MONTH,
        ENPV,
        optional_number(
            "enpv_act_usd", "Expected NPV with a job in the best committed month; null if none is allowed."
        ),
        optional_number("enpv_wait_usd", "Expected NPV with no job in the committed months."),
        optional_number("gain_usd", "Acting less waiting: now, rather than later."),
        optional_number(
            "job_value_usd", "Acting less never doing another job: what the job is worth, later refracs included."
        ),
        Column(
            "economic_limit",
            "month",
            "The last month worth producing at the expected prices, with no further refrac, and at most the end "
            "of `well_life_months`. A prospect's is as if drilled now. "
            "The month before the window means that the well should stop already.",
            nullable=True,
        ),
        Column("note", "text", "The reason, in a line."),
        Column(
            "best_month",
            "month",
            "The best committed month for a job, recommended or not. The job's figures below are for this month.",
            nullable=True,
        ),
        optional_number("cost_usd", "The job's capital, undiscounted."),
        optional_number("added_gas_mcf", "The gas that the job alone is expected to add, net of downtime."),
        Column("payback_months", "integer", "Months until its expected cash repays it; null if never.", nullable=True),
        optional_number("npv_mean_usd", "The job's own expected NPV, with no later job."),
        optional_number(
            "npv_p90_usd", "Its low case over price, forecast error and outcome: 90% of outcomes are above."
        ),
        optional_number("npv_p50_usd", "Its median."),
        optional_number("npv_p10_usd", "Its high case."),
        optional_number("npv_cvar_usd", "The mean of its worst tenth of outcomes."),
        optional_number("loss_probability", "The chance that its NPV is below 0."),
        optional_number(
            "breakeven_price_usd_per_mmbtu",
            "The flat deck price at which this year's best single refrac equals never refracturing, or at which "
            "drilling with no refrac has an NPV of 0.",
        ),
        optional_number("breakeven_peak", "The `peak` at which that refrac just pays on the expected prices."),
        optional_number(
            "trigger_price_usd_per_mmbtu", "The spot at which the decision flips; null if over 4 times away."
        ),
        optional_number(
            "vss_usd", "Value of the stochastic solution: what deciding on the expected prices would lose."
        ),
        optional_number("evpi_usd", "Value of perfect information: what knowing prices and performance would add."),
        Column(
            "response_source",
            "text",
            "Where the refrac response came from: fitted to this well, its neighbours, or assumed.",
            nullable=True,
        ),
        Column(
            "screening_only",
            "flag",
            "Whether it recommends, on an assumed response, a refrac or a well that pays only by refracs.",
        ),
        Column("method", "text", "two_stage or multistage."),
        Column("engine", "text", "dp, milp or paper."),
        Column("status", "text", "optimal, or time_limit for the best that a MILP found in time.", nullable=True),
        optional_number("gap", "The solver's relative gap; 0 for dp."),
    ),
    key=("well_id",),
)

JOB_VALUES = Table(
    "job_values",
    "The worth of acting in each committed month in which a job is allowed.",
    (
        WELL_ID,
        Column("month", "month", "The month in which the job begins."),
        Column("enpv_usd", "number", "The well's expected NPV with the job in that month."),
        Column("gain_usd", "number", "That, less the expected NPV of waiting."),
    ),
    key=("well_id", "month"),
)

SCHEDULES = Table(
    "schedules",
    "The refracs that follow from each decision in each scenario. Only the decision itself is a commitment.",
    (
        WELL_ID,
        Column("scenario", "text", "The price scenario."),
        Column("performance", "text", "The performance case; known, for a producing well."),
        Column("refrac_number", "integer", "Its number in the well's life, past refracs included."),
        Column("month", "month", "The month in which it begins."),
    ),
    key=("well_id", "scenario", "performance", "refrac_number"),
)
