"""The tables of the field's programme and its explanations."""

from refrac_pipeline.base.schema import WELL_ID, Column, Table

_DECISION = Column("decision", "text", "The job.", choices=("drill", "refrac"))
_LIMIT = Column("limit", "text", "The limit, by its key in [field]. Amounts are in that key's unit.")
_GROUP = Column("group", "text", "The group, for a group's takeaway.", nullable=True)
_STATUS = Column(
    "status",
    "text",
    "optimal: solved to its gap. time_limit: the best found in time. infeasible: forced jobs do not fit.",
    choices=("optimal", "time_limit", "infeasible"),
)

FIELD_PLAN = Table(
    "field_plan",
    "The chosen jobs. With limits set, this is the plan; `decisions` is each well alone.",
    (
        WELL_ID,
        _DECISION,
        Column("month", "month", "The month in which the job begins and is paid for."),
        Column("cost_usd", "number", "Its cost, undiscounted, without mobilisation."),
        Column("gain_usd", "number", "Its gain over the well having no job in the programme, before mobilisation."),
        Column("committed", "flag", "Whether it falls in the committed months. Later jobs are an outline."),
        Column("forced", "flag", "Whether wells.csv forces it."),
        Column("frac_month", "month", "The month in which it takes a frac crew and water."),
        Column("group", "text", "The well's group.", nullable=True),
        Column("pad", "text", "The well's pad.", nullable=True),
        Column("best_month", "month", "The month that the well would choose with no shared limits."),
        Column("note", "text", "Why the job is not in that month.", nullable=True),
    ),
    key=("well_id",),
)

FIELD_SUMMARY = Table(
    "field_summary",
    "The programme in one row.",
    (
        Column(
            "status",
            "text",
            "optimal: within the gap asked for. time_limit: the best plan found in time. no_limits: each well alone.",
            choices=("optimal", "time_limit", "no_limits"),
        ),
        Column("gap", "number", "(bound_usd - gain_usd) over the larger of the two in size: 0.001 is 0.1%."),
        Column("span_months", "integer", "Months in which jobs may begin."),
        Column("jobs", "integer", "Jobs chosen."),
        Column("committed_jobs", "integer", "Those in the committed months."),
        Column("forced_jobs_missing", "integer", "Forced jobs that cannot be planned; `field_left_out` says why."),
        Column("cost_usd", "number", "Capital, undiscounted, mobilisation included."),
        Column("committed_cost_usd", "number", "The part of it that the committed jobs need."),
        Column("mobilisation_usd", "number", "The part of it that is mobilisation."),
        Column("gain_usd", "number", "The jobs' gains, less discounted mobilisation."),
        Column("bound_usd", "number", "No plan within the limits gains more than this."),
        Column("unlimited_gain_usd", "number", "The gain with no shared limits and no mobilisation."),
        Column(
            "ranking_gain_usd",
            "number",
            "The gain from ranking by gain per dollar within the same limits; null if that finds no plan.",
            nullable=True,
        ),
        Column(
            "cvar_loss_usd",
            "number",
            "Mean loss of NPV in the worst price scenarios; negative is a profit. Null with no cap on it.",
            nullable=True,
        ),
    ),
)

FIELD_LIMITS = Table(
    "field_limits",
    "How much of each limit the programme uses in each period.",
    (
        _LIMIT,
        _GROUP,
        Column("month", "month", "The period's first month."),
        Column("period_months", "integer", "Its length."),
        Column("used", "number", "What the jobs take, on top of `existing`. Downtime can make gas negative."),
        Column("existing", "number", "What producing wells take with no job. Only takeaway has any."),
        Column("available", "number", "The limit."),
    ),
)

FIELD_RELAXATIONS = Table(
    "field_relaxations",
    "What more of each limit is worth, from solving again with that one limit raised.",
    (
        _LIMIT,
        _GROUP,
        Column("step", "number", "What was added to the limit in every period."),
        Column("worth_usd", "number", "The extra gain found, before paying for the step."),
        Column("worth_at_most_usd", "number", "The extra gain cannot be more than this."),
        _STATUS,
    ),
)

FIELD_LEFT_OUT = Table(
    "field_left_out",
    "Each job that pays, or is forced, and is not in the programme.",
    (
        WELL_ID,
        _DECISION,
        Column("month", "month", "Its best month.", nullable=True),
        Column("cost_usd", "number", "Its cost.", nullable=True),
        Column("gain_usd", "number", "Its gain in that month.", nullable=True),
        Column("limit", "text", "What most stands in its way: a key of [field], or job for wells.csv."),
        Column("reason", "text", "Why it was left out."),
    ),
    key=("well_id",),
)

FIELD_BUDGET_CURVE = Table(
    "field_budget_curve",
    "The programme's gain against its budget, with the other limits as they are. Empty with no budget.",
    (
        Column("budget_share", "number", "Every period's budget was multiplied by this; 1 is the plan."),
        Column("budget_usd", "number", "The most that could then be spent in the whole programme."),
        Column("cost_usd", "number", "What the best plan found spends.", nullable=True),
        Column("gain_usd", "number", "What it gains; null if no plan was found.", nullable=True),
        Column("bound_usd", "number", "No plan gains more than this.", nullable=True),
        _STATUS,
    ),
    key=("budget_share",),
)

FIELD_TABLES = (FIELD_PLAN, FIELD_SUMMARY, FIELD_LIMITS, FIELD_RELAXATIONS, FIELD_LEFT_OUT, FIELD_BUDGET_CURVE)
