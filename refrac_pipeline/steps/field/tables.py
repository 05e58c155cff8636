"""The tables of the field's programme and its explanations."""

from refrac_pipeline.base.schema import WELL_ID, Column, Table, optional_number

FIRM, PILOT, AFTER_PILOT = "firm", "pilot", "after_pilot"
_DECISION = Column(
    "decision", "text", "The job. Completing a drilled well (DUC) counts as drill.", choices=("drill", "refrac")
)
_LIMIT = Column("limit", "text", "The limit, by its key in [field]. Amounts are in that key's unit.")
_GROUP = Column("group", "text", "The group, for a group's takeaway.", nullable=True)
_STATUS = Column(
    "status",
    "text",
    "optimal: solved to within [field] gap. time_limit: the best plan found in time. infeasible: the forced jobs do "
    "not fit.",
    choices=("optimal", "time_limit", "infeasible"),
)


def _optional_count(name: str, description: str) -> Column:
    return Column(name, "integer", description, nullable=True)


FIELD_PLAN = Table(
    "field_plan",
    "The plan: each job that is funded within the field's limits. `decisions` values each well on its own.",
    (
        WELL_ID,
        _DECISION,
        Column("month", "month", "The month in which the job begins and is paid for."),
        Column("cost_usd", "number", "Your share of its capex, undiscounted, without mobilisation."),
        Column(
            "gain_usd",
            "number",
            "The expected NPV that it adds over leaving the well to a later plan, before mobilisation. An after_pilot "
            "job's gain allows for dropping it after a poor reading.",
        ),
        Column("committed", "flag", "Whether it falls within commit_months. Later jobs are only pencilled in."),
        Column("forced", "flag", "Whether wells.csv forces it."),
        Column("frac_month", "month", "The month in which it takes a frac crew and water."),
        Column("group", "text", "The well's group.", nullable=True),
        Column("pad", "text", "The well's pad.", nullable=True),
        Column("best_month", "month", "The best month for the job within its stage, if there were no shared limits."),
        Column("note", "text", "Why the job is not in that month.", nullable=True),
        Column(
            "stage",
            "text",
            "pilot: done first, to measure the refrac response. after_pilot: has room in the budget, but goes ahead "
            "only after a good reading of the pilot. firm: does not depend on a pilot.",
            nullable=True,
            choices=(PILOT, AFTER_PILOT, FIRM),
            in_older_plans=FIRM,
        ),
        Column("product", "text", "The well's product.", nullable=True, choices=("gas", "oil"), in_older_plans="gas"),
        optional_number("npv_usd", "The job's expected NPV in its month, against never doing it, before any reading."),
        optional_number(
            "reading_needed_mcf_per_day",
            "For a gas job after the pilot: the pilot's mean uplift per well at which this job breaks even.",
        ),
        optional_number("reading_needed_bbl_per_day", "The same for an oil job."),
        Column("shut_in", "flag", "Whether the well made nothing in the newest month of the data.", nullable=True),
        optional_number(
            "mobilisation_usd",
            "Its part of your cost of bringing a crew to its pad, undiscounted and paid in frac_month. The jobs of one "
            "visit share it equally.",
        ),
    ),
    key=("well_id",),
)

FIELD_SUMMARY = Table(
    "field_summary",
    "The plan in one row. Counts and costs are those of `field_plan`, with all its stages.",
    (
        Column(
            "status",
            "text",
            "optimal: solved to within [field] gap. time_limit: the best plan found in time. no_limits: the wells "
            "share no limit.",
            choices=("optimal", "time_limit", "no_limits"),
        ),
        Column("gap", "number", "How far gain_usd may be below bound_usd, as a share: 0.001 is 0.1%."),
        Column("span_months", "integer", "Months in which jobs may begin."),
        Column("jobs", "integer", "Jobs in the plan."),
        Column("committed_jobs", "integer", "Those within commit_months."),
        Column("forced_jobs_missing", "integer", "Forced jobs that cannot be planned; `field_left_out` says why."),
        Column("cost_usd", "number", "Your share of the capex, undiscounted, with mobilisation."),
        Column("committed_cost_usd", "number", "The part of it for the jobs within commit_months."),
        Column("mobilisation_usd", "number", "The part of it that is mobilisation."),
        Column("gain_usd", "number", "The sum of the jobs' gain_usd, less discounted mobilisation."),
        Column("bound_usd", "number", "No plan with the same pilot and limits gains more than this."),
        Column("unlimited_gain_usd", "number", "The gain with no shared limits and no mobilisation."),
        optional_number(
            "ranking_gain_usd",
            "The gain from going down a ranking by gain per dollar within the same limits. Null if that finds no plan.",
        ),
        optional_number(
            "cvar_loss_usd",
            "The mean loss of NPV in the worst price scenarios, which max_cvar_loss_usd caps. Negative is a profit. "
            "Null with no cap.",
        ),
        _optional_count("pilot_jobs", "Jobs in the pilot."),
        optional_number("pilot_cost_usd", "Their part of cost_usd."),
        _optional_count("after_pilot_jobs", "Jobs that go ahead only after a good reading of the pilot."),
        optional_number("after_pilot_cost_usd", "Their part of cost_usd."),
        optional_number("enpv_usd", "Expected NPV of the plan: that of the chosen row of `pilot`, plus the new wells."),
        optional_number(
            "loss_probability",
            "The chance that the plan's NPV is negative, over prices, the field's refrac response and each job's luck.",
        ),
        optional_number("cvar_usd", "The plan's mean NPV in the worst tenth of those outcomes. Negative is a loss."),
        optional_number("npv_p90_usd", "The low case: the plan's NPV has a 90% chance to beat this."),
        optional_number("npv_p50_usd", "The median."),
        optional_number("npv_p10_usd", "The high case: it has a 10% chance to beat this."),
        _optional_count("at_once_jobs", "Jobs in the plan that has no pilot, new wells included."),
        optional_number("at_once_cost_usd", "That plan's capex."),
        optional_number("at_once_enpv_usd", "Its expected NPV."),
        optional_number("at_once_loss_probability", "Its chance of a loss."),
        optional_number("at_once_cvar_usd", "Its mean NPV in the worst tenth of outcomes."),
    ),
)

FIELD_LIMITS = Table(
    "field_limits",
    "How much of each limit the plan uses in each period, if all its stages go ahead.",
    (
        _LIMIT,
        _GROUP,
        Column("month", "month", "The period's first month."),
        Column("period_months", "integer", "Its length."),
        Column("used", "number", "What the jobs take, on top of `existing`. A refrac's downtime can make it negative."),
        Column("existing", "number", "For takeaway, what the producing wells make with no job. Otherwise 0."),
        Column("available", "number", "The limit."),
    ),
)

FIELD_RELAXATIONS = Table(
    "field_relaxations",
    "What raising each limit would be worth, from planning again with that one limit raised.",
    (
        _LIMIT,
        _GROUP,
        Column("step", "number", "What was added to the limit in every period."),
        Column("worth_usd", "number", "The gain that this adds, before paying for the higher limit."),
        Column(
            "worth_at_most_usd", "number", "The most that it could add, where the solver stopped short of the best."
        ),
        _STATUS,
    ),
)

FIELD_LEFT_OUT = Table(
    "field_left_out",
    "Each job that would gain, or is forced, and is not in the plan.",
    (
        WELL_ID,
        _DECISION,
        Column("month", "month", "Its best month.", nullable=True),
        optional_number("cost_usd", "Your share of its capex."),
        optional_number("gain_usd", "Its gain in that month, as in `field_plan`."),
        Column(
            "limit",
            "text",
            "What most stands in its way: a key of [field]; job, for that column of wells.csv; or pilot, if it "
            "waits for the pilot's reading and is then left to a later plan.",
        ),
        Column("reason", "text", "Why it was left out."),
    ),
    key=("well_id",),
)

FIELD_BUDGET_CURVE = Table(
    "field_budget_curve",
    "The plan's gain with a smaller or larger budget, and the other limits as they are. Empty with no budget.",
    (
        Column("budget_share", "number", "Every period's budget was multiplied by this; 1 is the plan."),
        Column("budget_usd", "number", "The most that could then be spent in all the plan's months."),
        optional_number("cost_usd", "What the best plan found spends."),
        optional_number("gain_usd", "What it gains; null if no plan was found."),
        optional_number("bound_usd", "No plan within that budget gains more than this."),
        _STATUS,
    ),
    key=("budget_share",),
)

FIELD_TABLES = (FIELD_PLAN, FIELD_SUMMARY, FIELD_LIMITS, FIELD_RELAXATIONS, FIELD_LEFT_OUT, FIELD_BUDGET_CURVE)
