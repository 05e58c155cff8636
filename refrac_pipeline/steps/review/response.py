"""What the plan says of the refrac response that it rests on."""

import pandas as pd

from refrac_pipeline.base.wording import counted, usd
from refrac_pipeline.steps.step import Given, Line

USUAL_PEAK, USUAL_COST_USD, USUAL_K_MCF = 3, 20_000, 3_000_000
READS = ("field_plan",)


def response_lines(given: Given, planned: pd.DataFrame) -> dict[str, Line]:
    """By topic. `planned` holds the rows of `decisions` that were not skipped, with the columns of their curves."""
    committed = given["field_plan"].query("committed").well_id
    return {
        "Unusual values": _unusual(planned),
        "Refrac response": _response(planned, committed) if given.settings.refrac.max_count else None,
        "Best month": _best_month(planned, committed),
    }


def _response(planned: pd.DataFrame, committed: pd.Series) -> Line:
    """Speaks of the planned refracs; else of the new wells, whose worth counts later ones; else of all candidates."""
    candidates = planned[planned.best_month.notna()]
    jobs = candidates[candidates.well_id.isin(committed)]
    subjects = {
        "{}": (jobs[jobs.model == "refracturing"], "planned refrac"),
        "the later refracs of {}": (jobs[jobs.model == "development"], "new well"),
    }
    if jobs.empty:
        subjects = {"{}": (candidates, "candidate")}
    parts = [
        _source(source == "assumed", form.format(counted(len(alike), noun)), alike.peak)
        for form, (wells, noun) in subjects.items()
        for source, alike in wells.groupby(wells.response_source.where(wells.response_source == "assumed", "learnt"))
    ]
    if len(needs := jobs.breakeven_peak.dropna()):
        parts.append(f"The median planned refrac breaks even at a peak of {needs.median():.2f}.")
    elif len(needs := candidates.breakeven_peak.dropna()):
        parts.append(f"The best candidate breaks even at a peak of {needs.min():.2f}.")
    is_assumed = any(wells.response_source.eq("assumed").any() for wells, _ in subjects.values())
    return (" ".join(parts), is_assumed) if parts else None


def _source(is_assumed: bool, subject: str, peaks: pd.Series) -> str:
    span = " to ".join(dict.fromkeys(f"{peak:.2f}" for peak in (peaks.min(), peaks.max())))
    return f"{'Assumed, not measured,' if is_assumed else 'Learnt from past refracs'} for {subject}: a peak of {span}."


def _best_month(planned: pd.DataFrame, committed: pd.Series) -> Line:
    candidates = planned[planned.best_month.notna() & planned.model.eq("refracturing")]
    jobs = candidates[candidates.well_id.isin(committed)]
    wells, noun = (jobs, "planned refrac") if len(jobs) else (candidates, "candidate")
    if not (guessed := int(wells.k_source.isin(["estimated", "capped"]).sum())):
        return None
    text = f"Estimated for {counted(guessed, noun)}, as the export begins after it. A refrac's gas is in proportion."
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
