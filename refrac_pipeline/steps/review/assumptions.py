"""The assumptions that decide a plan, in words."""

import pandas as pd

from refrac_pipeline.base.schema import Frames
from refrac_pipeline.base.wording import counted, usd
from refrac_pipeline.ingest.inputs import Inputs
from refrac_pipeline.steps.curves.step import Curves
from refrac_pipeline.steps.decisions.question import Question
from refrac_pipeline.steps.decisions.tables import ASSUMPTIONS
from refrac_pipeline.steps.scenarios.step import Prices

STALE_MONTHS = 12
USUAL_PEAK, USUAL_COST_USD, USUAL_K_MCF = 3, 20_000, 3_000_000
Line = tuple[str, bool] | None
_CHANGES = {
    "price": "gas {:.0%} cheaper",
    "cost": "costs {:.0%} higher",
    "response": "{:.0%} less gas from each job",
    "discount_rate": "a discount rate {1:.0f} points higher",
}
_CAPITAL = {"refrac_cost_usd": "a refrac", "well_cost_usd": "a well"}
_RUNNING = {"royalty": "{:.0%} royalty", "opex_usd_per_mcf": "${:.2f}/Mcf", "opex_usd_per_month": "${:,.0f} a month"}


def tabulate_assumptions(
    question: Question, inputs: Inputs, curves: Curves, prices: Prices, tables: Frames
) -> pd.DataFrame:
    """One row for each topic on which there is something to say, from the `tables` of the decisions and the jobs."""
    decisions, sensitivity = tables["decisions"], tables["sensitivity"]
    planned = decisions[decisions.decision != "skipped"].merge(
        curves.tables["curves"][["well_id", "peak", "k_mcf", "k_source", "age_source"]]
    )
    committed = tables["field_plan"].query("committed").well_id
    defaulted = _defaulted(question, inputs, planned)
    lines = {
        "Unusual values": _unusual(planned),
        "Refrac response": _response(planned, committed) if question.settings.refrac.max_count else None,
        "Best month": _best_month(planned, committed),
        "Prices": (prices.summary, False),
        "Basis": _basis(defaulted),
        "Costs": _costs(question, defaulted),
        "Sensitivity": _fragility(sensitivity[sensitivity.well_id.isin(committed)]),
        "Data": _bridged(curves.bridged_months, prices.bridged_months),
    }
    rows = [{"topic": topic, "text": line[0], "warning": line[1]} for topic, line in lines.items() if line]
    return ASSUMPTIONS.frame(rows)


def _defaulted(question: Question, inputs: Inputs, planned: pd.DataFrame) -> set[str]:
    """The keys of [economics] whose default some planned well depends on."""
    overrides = inputs.wells.set_index("well_id").overrides
    keys = set()
    for key in (*_CAPITAL, *_RUNNING, "basis_usd_per_mmbtu"):
        wells = planned.well_id[planned.model == "development"] if key == "well_cost_usd" else planned.well_id
        if f"economics.{key}" not in question.settings.given and any(key not in own for own in overrides[wells]):
            keys.add(key)
    return keys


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


def _source(is_assumed: bool, subject: str, peaks: pd.Series) -> str:
    span = " to ".join(dict.fromkeys(f"{peak:.2f}" for peak in (peaks.min(), peaks.max())))
    return f"{'Assumed, not measured,' if is_assumed else 'Learnt from past refracs'} for {subject}: a peak of {span}."


def _basis(defaulted: set[str]) -> Line:
    if "basis_usd_per_mmbtu" not in defaulted:
        return None
    text = "Not set, so gas sells at the deck's price. Appalachia has sold $0.50 to $1.40 below Henry Hub."
    return f"{text} Set basis_usd_per_mmbtu under [economics].", True


def _costs(question: Question, defaulted: set[str]) -> Line:
    economics = question.settings.economics
    parts = [f"{usd(getattr(economics, key))} {what}" for key, what in _CAPITAL.items() if key in defaulted]
    parts += [form.format(getattr(economics, key)) for key, form in _RUNNING.items() if key in defaulted]
    if not parts:
        return None
    return f"Defaults from figures published in 2007 to 2017: {', '.join(parts)}. Set yours under [economics].", True


def _fragility(sensitivity: pd.DataFrame) -> Line:
    if sensitivity.empty:
        return None
    worse = sensitivity[(sensitivity.change > 0) == sensitivity.factor.isin(["cost", "discount_rate"])]
    changed = worse.assign(fails=worse.npv_usd <= 0, lost_usd=worse.base_npv_usd - worse.npv_usd)
    totals = changed.groupby(["factor", "change"], as_index=False)[["fails", "lost_usd"]].sum()
    parts = [
        f"{usd(row.lost_usd)} with {_CHANGES[row.factor].format(abs(row.change), 100 * row.change)}"
        + (f" ({row.fails:,} would not pay)" if row.fails else "")
        for row in totals.sort_values("lost_usd", ascending=False).itertuples()
    ]
    return f"The planned jobs' NPV falls {'; '.join(parts)}.", False


def _bridged(production_months: int, price_months: int) -> Line:
    gaps = {"production": (production_months, "the curves"), "price": (price_months, "the price model")}
    parts = [
        f"{counted(months, 'month')} between the newest {what} and the window, bridged by {means}."
        for what, (months, means) in gaps.items()
        if months > 0
    ]
    return (" ".join(parts), max(production_months, price_months) > STALE_MONTHS) if parts else None
