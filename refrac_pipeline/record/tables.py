"""The tables of an approval, and of the variance between two plans."""

from refrac_pipeline.base.schema import WELL_ID, Column, Table, optional_number

APPROVAL = Table(
    "approval",
    "One approval of a year's plan, in one row. It is stored with the frozen plan, under approved/.",
    (
        Column("revision", "integer", "1 for the year's first approval, 2 for the next, and so on."),
        Column("approved_at", "text", "When it was approved, in UTC, as 2026-11-30T14:05:00Z."),
        Column("approved_by", "text", "The name given with --by.", nullable=True),
        Column("note", "text", "The text given with --note.", nullable=True),
        Column("what_if", "text", "The what-if that was approved; null for the year's own plan.", nullable=True),
        Column("fingerprint", "text", "The digest of the plan's settings and of its inputs as they were understood."),
    ),
)

APPROVED_FILES = Table(
    "approved_files",
    "The digest of each file behind an approved plan. It is stored with the frozen plan, under approved/.",
    (
        Column(
            "kind",
            "text",
            "input: one of your files, as it stood at the approval. result: a frozen table, report or workbook.",
            choices=("input", "result"),
        ),
        Column("file", "text", "Its path, from the project's folder or from the approval's."),
        Column("sha256", "text", "The SHA-256 digest of its bytes."),
    ),
    key=("kind", "file"),
)

TO_DATE, AHEAD, WHOLE = "to_date", "ahead", "whole_plan"
MEASURES = {
    "gas_mcf": "Gross gas",
    "oil_bbl": "Gross oil",
    "price_usd_per_mmbtu": "Gas price, $/MMBtu",
    "price_usd_per_bbl": "Oil price, $/bbl",
    "jobs": "Jobs",
    "capex_usd": "Capex of the jobs",
    "net_cash_usd": "Net cash",
    "jobs_npv_usd": "Expected NPV of the jobs",
    "base_npv_usd": "Expected NPV with no further job",
    "npv_usd": "Expected NPV of wells and jobs",
}
VARIANCE = Table(
    "variance",
    "A plan's volumes, prices, capital and NPV beside the approved plan's. It is stored only once a plan is approved.",
    (
        Column(
            "period",
            "text",
            "to_date: what your files report since the approved plan began, beside what it expected. ahead: what each "
            "plan expects for the rest of the later plan's year. whole_plan: each plan's totals, from its own start.",
            choices=(TO_DATE, AHEAD, WHOLE),
        ),
        Column(
            "measure",
            "text",
            "What is compared. Volumes are gross, money is your share, and prices are means before any basis. npv_usd "
            "is the sum of jobs_npv_usd and base_npv_usd.",
            choices=tuple(MEASURES),
        ),
        Column("first_month", "month", "The period's first month; null for the whole plan.", nullable=True),
        Column("last_month", "month", "Its last month.", nullable=True),
        Column("before", "number", "The figure of the approved plan, or of the first plan in a comparison."),
        Column("after", "number", "The figure of this plan, or what happened."),
        Column("change", "number", "`after` less `before`."),
        Column("note", "text", "What the figures leave out or assume.", nullable=True),
        Column("before_plan", "text", "Which plan `before` is from."),
        Column("after_plan", "text", "Which plan `after` is from."),
    ),
    key=("period", "measure"),
)

VARIANCE_CAUSES = Table(
    "variance_causes",
    "Why NPV and capex differ from the approved plan's. The plan is made again with one group of inputs changed at a "
    "time, in the order of these rows, so each column adds up to its whole change in `variance`.",
    (
        Column(
            "cause",
            "text",
            "time: the later start, with nothing new known. prices: price history, decks and basis. production: "
            "production, well data, your own forecasts and jobs done. settings: refrac.toml, and each well's own "
            "settings in wells.csv. method: another version of refrac, or a solve that reached its time limit.",
            choices=("time", "prices", "production", "settings", "method"),
        ),
        optional_number("npv_usd", "Its part of the change in NPV. Null if it could only be valued with the next row."),
        optional_number("base_npv_usd", "The part of that which is in the producing wells with no further job."),
        optional_number("jobs_npv_usd", "The part of it which is in the jobs of `field_plan`."),
        optional_number("capex_usd", "Its part of the change in the jobs' capex."),
        Column("changed", "text", "What differs between the two plans; null if nothing does.", nullable=True),
    ),
    key=("cause",),
)

STATUSES = {
    "done": "done",
    "done_late": "done late",
    "late": "late",
    "dropped": "dropped",
    "not_reported": "due after the newest data",
    "earlier": "brought forward",
    "unchanged": "unchanged",
    "added": "added",
    "done_unplanned": "done outside the plan",
}
VARIANCE_JOBS = Table(
    "variance_jobs",
    "What became of each job of the approved plan, and the jobs that it did not hold.",
    (
        WELL_ID,
        Column("name", "text", "The well's name, where a file gives one.", nullable=True),
        Column("decision", "text", "The job.", choices=("drill", "refrac")),
        Column(
            "status",
            "text",
            "done, done_late and done_unplanned: your files show the job. late, earlier and unchanged: it is still "
            "planned, for a later, an earlier or the same month. dropped: it is neither done nor planned. "
            "not_reported: it fell due after your newest production, so nothing is known of it. added: it is new.",
            choices=tuple(STATUSES),
        ),
        Column("month_before", "month", "Its month in the approved plan.", nullable=True),
        Column("month_after", "month", "The month in which it began, or is now planned.", nullable=True),
        optional_number("cost_before_usd", "Your share of its capex in the approved plan."),
        optional_number("cost_after_usd", "Its capex now. For a job that is done, only a cost from refracs.csv."),
        optional_number("npv_before_usd", "Its expected NPV in the approved plan."),
        optional_number("npv_after_usd", "Its expected NPV now; null unless it is still planned."),
        Column("note", "text", "Why it was dropped, or what is not known of it.", nullable=True),
    ),
)

VARIANCE_TABLES = (VARIANCE, VARIANCE_CAUSES, VARIANCE_JOBS)
RECORD_TABLES = (APPROVAL, APPROVED_FILES, *VARIANCE_TABLES)
