"""The tables of each well's own decision."""

from refrac_pipeline.base.schema import WELL_ID, Column, Table, optional_number
from refrac_pipeline.steps.inputs.tables import PRODUCT

MODEL = Column(
    "model",
    "text",
    "development asks whether to drill or complete the well, and refracturing whether to refracture it.",
    choices=("development", "refracturing"),
)
DECISION = Column(
    "decision",
    "text",
    "What to do. For a DUC, drill means complete.",
    choices=("drill", "wait", "refrac", "hold", "skipped"),
)
MONTH = Column("month", "month", "When the job begins; null with no job.", nullable=True)
ENPV = optional_number("enpv_usd", "The well's expected NPV (ENPV) under the decision.")

_CHOICE = (
    WELL_ID,
    Column("name", "text", "The well's name, where a file gives one.", nullable=True),
    Column("group", "text", "The group of like wells that it belongs to.", nullable=True),
    PRODUCT,
    MODEL,
    DECISION,
    MONTH,
    Column(
        "confidence",
        "text",
        "toss_up where acting and waiting differ by less than the model can resolve, which by default is 2% of the "
        "job's capex. Either choice is then reasonable. It says nothing of the job's risk.",
        nullable=True,
        choices=("clear", "toss_up"),
    ),
    ENPV,
    optional_number("enpv_act_usd", "The well's expected NPV with a job in `best_month`; null if none is allowed."),
    optional_number("enpv_wait_usd", "Its expected NPV with no job in the committed months, but perhaps a later one."),
    optional_number("gain_usd", "What acting now gains over waiting: `enpv_act_usd` less `enpv_wait_usd`."),
    optional_number("job_value_usd", "What acting gains over never doing another job. It counts later refracs too."),
    optional_number(
        "base_npv_usd",
        "The well's expected NPV with no further job, as in `cash_flow`. It is a mean over the price paths, so it can "
        "differ a little from the multistage values above, which come from the price lattice.",
    ),
    Column(
        "economic_limit",
        "month",
        "The last month worth producing at the expected prices, with no further refrac, and at most the end "
        "of `well_life_months`. A prospect's is as if drilled now. "
        "The month before the plan begins means that the well is already past its limit.",
        nullable=True,
    ),
    Column("note", "text", "The reason for the decision, in words."),
)
_JOB = (
    Column(
        "best_month",
        "month",
        "The best committed month for a job, recommended or not. The job's figures below are for this month.",
        nullable=True,
    ),
    optional_number("cost_usd", "Your share of the job's capex, undiscounted."),
    Column(
        "cost_source",
        "text",
        "Where the capex came from: your settings or wells.csv, your past refracs, a typical share of a new well's "
        "cost (for completing a DUC), or a published default.",
        nullable=True,
        choices=("given", "past_jobs", "share_of_well", "default"),
    ),
    optional_number("uplift_mcf_per_day", "A gas well: the gross rate that the job adds over its first year on line."),
    optional_number("uplift_bbl_per_day", "The same for an oil well."),
    optional_number("added_gas_mcf", "The gross gas that the job adds to the well's EUR, net of downtime."),
    optional_number("added_oil_bbl", "The same for oil or condensate."),
    Column("payback_months", "integer", "Months to payout on the expected cash; null if never.", nullable=True),
    optional_number("irr", "The yearly internal rate of return of that cash: 0.25 is 25%. Null if it has none."),
    optional_number("profit_to_investment", "`npv_mean_usd` for each dollar of `cost_usd`, so 0 breaks even."),
    optional_number("npv_mean_usd", "The job's own expected NPV, with no later job."),
    optional_number("npv_p90_usd", "Its low case over prices, forecast error and uplift: 90% of outcomes are above."),
    optional_number("npv_p50_usd", "Its median."),
    optional_number("npv_p10_usd", "Its high case: 10% of outcomes are above."),
    optional_number("npv_cvar_usd", "The mean NPV of its worst tenth of outcomes (conditional value at risk)."),
    optional_number(
        "npv_low_response_usd",
        "A refrac's expected NPV if the field's refracs as a whole respond at a level that they have a 95% chance to "
        "beat. Null for a new well, and for your own `peak` with no past job.",
    ),
    optional_number("loss_probability", "The chance that the job's NPV is below 0."),
)
_THRESHOLDS = (
    optional_number(
        "breakeven_price_usd_per_mmbtu",
        "A gas well: the flat gas price, before basis, at which this year's best single job has an NPV of 0. Oil "
        "stays at its expected price.",
    ),
    optional_number("breakeven_price_usd_per_bbl", "The same for an oil well and the oil price."),
    optional_number("breakeven_cost_usd", "The `cost_usd` at which the job's NPV is 0; null if it loses even if free."),
    optional_number(
        "breakeven_uplift_mcf_per_day",
        "A gas well: the first-year uplift at which the job breaks even on the expected prices.",
    ),
    optional_number("breakeven_uplift_bbl_per_day", "The same for an oil well."),
    optional_number("breakeven_peak", "A refrac's break-even uplift, as a value of the setting `peak`."),
    optional_number(
        "trigger_price_usd_per_mmbtu",
        "A gas well: the gas price at which the decision would change. With a price deck it is the deck's mean over "
        "the first 12 months, with the whole deck moved in proportion; otherwise it is today's price. Null if it is "
        "over 4 times, or under a quarter of, that price.",
    ),
    optional_number("trigger_price_usd_per_bbl", "The same for an oil well and the oil price."),
    optional_number(
        "vss_usd", "Value of the stochastic solution: what deciding on one expected price path would lose."
    ),
    optional_number("evpi_usd", "Value of perfect information: what knowing future prices and performance would add."),
)
_STANDING = (
    Column(
        "response_source",
        "text",
        "Where the refrac's uplift came from: this well's own past refrac, its neighbours', or an assumption.",
        nullable=True,
    ),
    Column(
        "screening_only",
        "flag",
        "Whether it recommends a job whose figures are good enough to rank wells, but not yet to commit money.",
    ),
    Column("screening_reason", "text", "Why that is so of its job, recommended or not; else null.", nullable=True),
    Column("caution", "text", "Says if a refrac candidate is shut in now, or may be too young.", nullable=True),
    Column("method", "text", "two_stage or multistage."),
    Column("engine", "text", "dp, milp or paper."),
    Column("status", "text", "optimal, or time_limit for the best that a MILP found in time.", nullable=True),
    optional_number("gap", "The solver's relative gap; 0 for dp."),
)
DECISIONS = Table(
    "decisions",
    "Each well's best choice on its own, with no shared limits. Every known well has a row. Money is your share.",
    (*_CHOICE, *_JOB, *_THRESHOLDS, *_STANDING),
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
