"""What the plan says of the refrac response that it rests on."""

from collections.abc import Iterator

import pandas as pd

from refrac_pipeline.base.wording import counted, usd
from refrac_pipeline.steps.curves.products import STREAMS, Streams
from refrac_pipeline.steps.response.stored import JOB_READINGS, WELL_RESPONSES
from refrac_pipeline.steps.step import Given, Line

USUAL_PEAK, USUAL_COST_USD, USUAL_K_MCF = 3, 20_000, 3_000_000
READS = ("field_plan", JOB_READINGS)


def response_lines(given: Given, planned: pd.DataFrame) -> dict[str, Line]:
    """By topic. `planned` holds the rows of `decisions` that were not skipped, with the columns of their curves."""
    committed = given["field_plan"].query("committed").well_id
    return {
        "Unusual values": _unusual(planned),
        "Refrac response": _response(given, planned, committed) if given.settings.refrac.max_count else None,
        "Best month": _best_month(planned, committed),
    }


def _response(given: Given, planned: pd.DataFrame, committed: pd.Series) -> Line:
    """Speaks of the planned refracs, or else of the planned new wells' later refracs, or else of all the candidates."""
    candidates = planned[planned.best_month.notna()]
    jobs, responses = candidates[candidates.well_id.isin(committed)], given[WELL_RESPONSES]
    refracs, parts = jobs[jobs.model == "refracturing"], []
    wells = next((each for each in (refracs, jobs) if len(each)), candidates)
    for product, own in wells.groupby("product"):
        streams, past = STREAMS[str(product)], given[JOB_READINGS][given[JOB_READINGS]["product"] == product]
        is_measured = own.well_id.isin(responses.well_id[responses.is_measured]).any()
        parts += [
            *_evidence(own, past, streams, is_measured=is_measured),
            _unread(past),
            _rates(own[own.model == "refracturing"], streams, is_planned=len(jobs) > 0),
        ]
    if len(refracs):
        parts.append("Check each well's casing and its offset wells, of which this plan knows nothing.")
    elif len(jobs):
        parts.append(f"The choice of {counted(len(jobs), 'new well')} counts later refracs at this uplift too.")
    is_doubtful = not wells.well_id.isin(responses.well_id[responses.is_measured]).all()
    return (" ".join(filter(None, parts)), is_doubtful) if parts else None


def _evidence(wells: pd.DataFrame, past: pd.DataFrame, streams: Streams, *, is_measured: bool) -> Iterator[str]:
    """Where the uplift of one product's `wells` comes from."""
    taught, is_own = past[past.status.isin(["worked", "dud"])], wells.response_source.eq("assumed")
    subject, jobs = f"The uplift of {streams.product} refracs", counted(len(taught), "past job")
    if taught.empty:
        yield f"{subject} is assumed, not measured. List any past refracs in refracs.csv, failed ones too."
    elif is_own.all():
        yield f"{subject} is assumed despite the {jobs}, because wells.csv gives a peak or learn_response is off."
    else:
        seen = f"{jobs}, on line for up to {counted(taught.months_on_line.max(), 'month')}"
        if is_measured:
            yield f"{subject} is learnt from {seen}. After that month its decline is assumed."
        else:
            yield f"{subject} leans on only {seen}, which is too little to confirm it."
        if duds := int(taught.status.eq("dud").sum()):
            yield f"{duds:,} of them added nothing or did damage, and the uplift allows for as much."
        else:
            yield "No listed job failed. If refracs.csv leaves out any that did, the uplift is too high."
        if is_own.any():
            yield f"For {counted(is_own.sum(), 'well')}, the peak in wells.csv stands in its place."


def _unread(past: pd.DataFrame) -> str:
    if not len(unread := past.well_id[past.status == "unmeasured"]):
        return ""
    return (
        f"Nothing is learnt from {counted(len(unread), 'listed refrac')}, such as that of {unread.iloc[0]}, because "
        "too little production is on record from before the job."
    )


def _rates(refracs: pd.DataFrame, streams: Streams, *, is_planned: bool) -> str:
    """What the median planned refrac adds and needs, or else the candidate that is nearest to paying."""
    column = f"uplift_{streams.unit.lower()}_per_day"
    rates = refracs[[column, f"breakeven_{column}"]].dropna().set_axis(["adds", "needs"], axis=1)
    if rates.empty:
        return ""
    adds, needs = rates.median() if is_planned else rates.iloc[(rates.adds - rates.needs).argmax()]
    return (
        f"The {'median planned refrac' if is_planned else 'best candidate'} is expected to add {adds:,.0f} "
        f"{streams.unit}/d over its first year, and needs {needs:,.0f} {streams.unit}/d to break even."
    )


def _best_month(planned: pd.DataFrame, committed: pd.Series) -> Line:
    candidates = planned[planned.best_month.notna() & planned.model.eq("refracturing")]
    jobs = candidates[candidates.well_id.isin(committed)]
    wells, noun = (jobs, "planned refrac") if len(jobs) else (candidates, "candidate")
    if not (guessed := int(wells.k_source.isin(["estimated", "capped"]).sum())):
        return None
    text = (
        f"The well's best month is only estimated for {counted(guessed, noun)}, because the export begins after it. "
        "The expected uplift rises with that month."
    )
    if ageless := int(wells.age_source.eq("shape").sum()):
        text += f" The age of {ageless:,} is a guess from the decline alone: a well may be too young to refracture."
    return f"{text} Add the early production, or at least first_month.", True


def _unusual(planned: pd.DataFrame) -> Line:
    """Values so far from real ones that a unit has probably slipped."""
    oddities = {
        f"a peak above {USUAL_PEAK} (it is a share: 0.35 is 35%)": planned.peak > USUAL_PEAK,
        f"a job that costs under {usd(USUAL_COST_USD)} (costs are in dollars)": planned.cost_usd < USUAL_COST_USD,
        f"a best month above {USUAL_K_MCF:,} Mcf (check the unit of gas)": planned.k_mcf > USUAL_K_MCF,
    }
    parts = [
        f"{counted(odd.sum(), 'well')} with {what}, such as {planned.well_id[odd].iloc[0]}."
        for what, odd in oddities.items()
        if odd.any()
    ]
    return (" ".join(parts), True) if parts else None
