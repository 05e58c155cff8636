"""The assumptions that decide a plan, in words."""

import pandas as pd

from refrac_models.parameters import by_number
from refrac_pipeline.inputs import Inputs
from refrac_pipeline.stages.curves.stage import Curves
from refrac_pipeline.stages.prices import Prices
from refrac_pipeline.stages.question import Question
from refrac_pipeline.tables.decisions import ASSUMPTIONS
from refrac_pipeline.wording import counted, usd

STALE_MONTHS = 12
Line = tuple[str, bool] | None
_CHANGES = {
    "price": "gas {:.0%} cheaper",
    "cost": "costs {:.0%} higher",
    "response": "{:.0%} less gas from each job",
    "discount_rate": "a discount rate {1:.0f} points higher",
}
_COSTS = {"refrac_cost_usd": "refracturing", "well_cost_usd": "development"}
_RUNNING = {"royalty": "{:.0%} royalty", "opex_usd_per_mcf": "${:.2f}/Mcf", "opex_usd_per_month": "${:,.0f} a month"}


def tabulate_assumptions(
    question: Question,
    inputs: Inputs,
    curves: Curves,
    prices: Prices,
    decisions: pd.DataFrame,
    sensitivity: pd.DataFrame,
) -> pd.DataFrame:
    """One row for each topic on which there is something to say."""
    planned = decisions[decisions.decision != "skipped"]
    defaulted = _defaulted(question, inputs, planned)
    lines = {
        "Refrac response": _response(question, planned),
        "Prices": (prices.summary, False),
        "Basis": _basis(defaulted),
        "Costs": _costs(question, defaulted),
        "Sensitivity": _fragility(sensitivity),
        "Data": _bridged(curves.bridged_months, prices.bridged_months),
    }
    rows = [{"topic": topic, "text": line[0], "warning": line[1]} for topic, line in lines.items() if line]
    return ASSUMPTIONS.frame(rows)


def _defaulted(question: Question, inputs: Inputs, planned: pd.DataFrame) -> set[str]:
    """The keys of [economics] whose default some planned well depends on."""
    overrides = inputs.wells.set_index("well_id").overrides
    keys = set()
    for key in (*_COSTS, *_RUNNING, "basis_usd_per_mmbtu"):
        wells = planned.well_id[planned.model == _COSTS[key]] if key in _COSTS else planned.well_id
        if f"economics.{key}" not in question.settings.given and any(key not in own for own in overrides[wells]):
            keys.add(key)
    return keys


def _response(question: Question, planned: pd.DataFrame) -> Line:
    candidates = planned[(planned.model == "refracturing") & planned.best_month.notna()]
    if candidates.empty:
        return None
    chosen = candidates[candidates.decision == "refrac"]
    peak = by_number(question.settings.refrac.peak, 1)
    sources = (chosen if len(chosen) else candidates).response_source
    assumed, learnt = int(sources.eq("assumed").sum()), int(sources.ne("assumed").sum())
    subject = "recommended refrac" if len(chosen) else "candidate"
    parts = [f"Learnt from this project's past refracs for {counted(learnt, subject)}."] if learnt else []
    if assumed:
        screening = ", which makes them screening only" if len(chosen) else ""
        parts.append(f"Assumed, not measured, for {counted(assumed, subject)}{screening} ([refrac] peak = {peak:g}).")
    needs = (chosen if len(chosen) else candidates).breakeven_peak.dropna()
    if len(needs) and len(chosen):
        parts.append(f"The median job breaks even at a peak of {needs.median():.2f}.")
    elif len(needs):
        parts.append(f"The best candidate breaks even at a peak of {needs.min():.2f}.")
    return " ".join(parts), assumed > 0


def _basis(defaulted: set[str]) -> Line:
    if "basis_usd_per_mmbtu" not in defaulted:
        return None
    text = "Not set, so gas sells at the deck's price. Appalachia has sold $0.50 to $1.40 below Henry Hub."
    return f"{text} Set basis_usd_per_mmbtu under [economics].", True


def _costs(question: Question, defaulted: set[str]) -> Line:
    economics = question.settings.economics
    capital = {"refrac_cost_usd": "a refrac", "well_cost_usd": "a well"}
    parts = [f"{usd(getattr(economics, key))} {what}" for key, what in capital.items() if key in defaulted]
    parts += [form.format(getattr(economics, key)) for key, form in _RUNNING.items() if key in defaulted]
    if not parts:
        return None
    return f"Defaults from figures published in 2007 to 2017: {', '.join(parts)}. Set yours under [economics].", True


def _fragility(sensitivity: pd.DataFrame) -> Line:
    paying = sensitivity[sensitivity.base_npv_usd > 0]
    if paying.empty:
        return None
    worse = paying[(paying.change > 0) == paying.factor.isin(["cost", "discount_rate"])]
    changed = worse.assign(fails=worse.npv_usd <= 0, lost_usd=worse.base_npv_usd - worse.npv_usd)
    totals = changed.groupby(["factor", "change"], as_index=False)[["fails", "lost_usd"]].sum()
    parts = [
        f"{usd(row.lost_usd)} with {_CHANGES[row.factor].format(abs(row.change), 100 * row.change)}"
        + (f" ({row.fails:,} would stop paying)" if row.fails else "")
        for row in totals.sort_values("lost_usd", ascending=False).itertuples()
    ]
    jobs = paying.drop_duplicates("well_id").base_npv_usd
    return f"The NPV of {counted(len(jobs), 'paying job')}, {usd(jobs.sum())}, falls {'; '.join(parts)}.", False


def _bridged(production_months: int, price_months: int) -> Line:
    gaps = {"production": (production_months, "the curves"), "price": (price_months, "the price model")}
    parts = [
        f"{counted(months, 'month')} between the newest {what} and the window, bridged by {means}."
        for what, (months, means) in gaps.items()
        if months > 0
    ]
    return (" ".join(parts), max(production_months, price_months) > STALE_MONTHS) if parts else None
