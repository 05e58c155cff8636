"""Every well's decision, the field plan's jobs and limits, and the choice of a pilot."""

import pandas as pd

from refrac_pipeline.report.first_screen.jobs import JOB, RETURNS, WHEN_AND_COST, Jobs, with_remarks
from refrac_pipeline.report.listing import WELL, Listing, Shown
from refrac_pipeline.report.results import Results

_BREAK_EVENS = (
    Shown("Break-even gas", "breakeven_price_usd_per_mmbtu", "gas_price"),
    Shown("Break-even oil", "breakeven_price_usd_per_bbl", "oil_price"),
)
_CHANCE_OF_LOSS = Shown("Chance of a loss", "loss_probability", "chance")
_CAPEX = Shown("Capex", "cost_usd", "usd")
_LIMITS = {
    "budget_usd": "Capital budget, $",
    "frac_jobs_per_month": "Frac jobs a month",
    "rigs": "Drilling rigs",
    "takeaway_mcf_per_day": "Gas takeaway, Mcf/d",
    "group_takeaway_mcf_per_day": "Gas takeaway, Mcf/d,",
    "water_bbl_per_month": "Frac water, bbl a month",
    "max_cvar_loss_usd": "Mean loss in the worst price cases, $",
}


def every_well(wells: pd.DataFrame) -> Listing:
    """The ranking."""
    columns = (
        *(WELL, Shown("Group", "group"), Shown("On its own", "verdict", "tag"), Shown("In the plan", "outcome", "tag")),
        *(_CAPEX, Shown("Job NPV", "npv_mean_usd", "usd"), Shown("IRR", "irr", "irr")),
        *(Shown("Gain over waiting", "gain_usd", "usd"), _CHANCE_OF_LOSS, *_BREAK_EVENS),
    )
    note = (
        "Each well's best job this year, before your budget and other shared limits. A job with a positive NPV is held "
        "if waiting is worth more, and a held refrac may still follow a good pilot. "
        "Choose a well for the reason and its charts."
    )
    return Listing("", wells, columns, note)


def planned_jobs(jobs: Jobs) -> Listing:
    """All the field plan's jobs, by month."""
    rows = with_remarks(jobs.all).sort_values("plan_month", kind="stable")
    rows = rows.assign(**{key: rows[key].where(rows[key] != 0) for key in ("added_gas_mcf", "added_oil_bbl")})
    columns = (
        *(WELL, JOB, *WHEN_AND_COST),
        *(Shown("Added gas", "added_gas_mcf", "gas"), Shown("Added oil", "added_oil_bbl", "oil"), *RETURNS),
        *(Shown("Profit-to-investment", "profit_to_investment", "ratio"), _CHANCE_OF_LOSS, *_BREAK_EVENS),
        Shown("Note", "remarks"),
    )
    return Listing("The jobs", rows, columns, jobs.note)


def left_out_jobs(results: Results) -> Listing:
    """The jobs that would pay and are not in the field plan."""
    rows = results["field_left_out"].sort_values("gain_usd", ascending=False, kind="stable")
    columns = (WELL, _CAPEX, Shown("Gain over waiting", "gain_usd", "usd"), Shown("Why", "reason"))
    return Listing("Jobs that would pay, but are left out", rows, columns)


def limit_names(rows: pd.DataFrame) -> pd.Series:
    """The limit of each row of `field_limits` or `field_relaxations`, in words."""
    names = rows.limit.map(lambda key: _LIMITS.get(key, key)).astype("str")
    return names + (" in " + rows.group).fillna("")


def worth_of_limits(results: Results) -> Listing:
    """What more of each limit would add."""
    rows = results["field_relaxations"]
    at_most = rows.worth_at_most_usd.where(rows.status != "optimal")
    columns = (
        *(Shown("Limit", "limit"), Shown("Raised in every period by", "step", "count")),
        *(Shown("NPV added", "worth_usd", "usd"), Shown("At most", "at_most", "usd")),
    )
    return Listing("What more of each limit is worth", rows.assign(limit=limit_names(rows), at_most=at_most), columns)


def pilot_sizes(results: Results) -> Listing:
    """The refrac programme with a pilot of each size; nothing if no size was weighed against doing without."""
    rows = results["pilot"]
    rows = rows.assign(choice=pd.Series("the plan", index=rows.index).where(rows.chosen.astype(bool)))
    columns = (
        *(Shown("Pilot wells", "jobs", "count"), Shown("Well added", "well_id", "well")),
        *(Shown("Pilot capex", "cost_usd", "usd"), Shown("Other jobs now", "firm_jobs", "count")),
        Shown("Jobs after it", "after_pilot_jobs", "count"),
        *(Shown("Expected NPV", "enpv_usd", "usd"), _CHANCE_OF_LOSS, Shown("Worst tenth", "cvar_usd", "usd")),
        Shown("Gas uplift needed", "reading_needed_mcf_per_day", "gas_rate"),
        Shown("Oil uplift needed", "reading_needed_bbl_per_day", "oil_rate"),
        *(Shown("Chance of going on", "go_on_probability", "chance"), Shown("Chosen", "choice")),
    )
    note = (
        "A pilot is a few refracs that are done and watched first. Each row is the refrac programme with a pilot of "
        "that size, and 0 is no pilot. The plan takes the smallest within 2% of the best. New wells are not counted. "
        "The uplift needed is the pilot's mean at which the jobs after it break even. With both gas and oil, the "
        "chance is that either goes on."
    )
    return Listing("How large a pilot", rows if len(rows) > 1 else rows.head(0), columns, note)
