"""A second opinion on the finished plan: plain sums over its table, with none of the model's matrices."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from refrac_models.arrays import Floats, worst_mean
from refrac_models.calendar import DAYS_PER_MONTH
from refrac_models.field import limits
from refrac_models.field.offer import Offer
from refrac_pipeline.base.months import month_text
from refrac_pipeline.ingest.inputs import Inputs
from refrac_pipeline.steps.field.jobs import is_forced
from refrac_pipeline.steps.field.limits import Field
from refrac_pipeline.steps.field.periods import amount_in, budget_periods
from refrac_pipeline.steps.field.settings import ByPeriod, FieldSettings
from refrac_pipeline.steps.field.tables import AFTER_PILOT
from refrac_pipeline.steps.settings.sections import Settings

TOLERANCE = 1e-8
CENT_USD = 0.01


@dataclass(frozen=True)
class _Job:
    offer: Offer
    month: int
    group: str | float
    pad: str | float
    water_bbl: float
    pad_interest: float

    @property
    def slot(self) -> int:
        return self.offer.months.tolist().index(self.month)

    @property
    def frac_month(self) -> int:
        return max(self.month + self.offer.lead_months - 1, self.month) if self.offer.is_drilling else self.month


def _cost_usd(offer: Offer, month: int) -> float:
    return offer.cost_usd * (1 + offer.cost_escalation) ** ((month - int(offer.months[0])) / 12)


def plan_faults(plan: pd.DataFrame, field: Field) -> list[str]:
    """Each way in which a `field_plan` table breaks a limit or wells.csv: nothing, if it is sound."""
    offers, inputs, settings = field.candidates.offers, field.inputs, field.settings
    by_id = {offer.well_id: offer for offer in offers}
    if faults := [*_not_offered(plan, by_id, inputs.start), *_against_wells_csv(plan, by_id, inputs)]:
        return faults
    if not settings.field.has_limits:
        return []
    wells = inputs.wells.set_index("well_id").loc[list(by_id)].assign(own=[offer.working_interest for offer in offers])
    wells = wells.assign(interest=wells.groupby("pad").own.transform("mean").fillna(wells.own)).loc[plan.well_id]
    rows = zip(plan.well_id, plan.month, wells["group"], wells["pad"], wells.water_bbl, wells.interest, strict=True)
    jobs = [_Job(by_id[well_id], month - inputs.start + 1, *rest) for well_id, month, *rest in rows]
    given, start = settings.field, inputs.start
    return [
        *_over_budget(jobs, settings, start),
        *_over(limits.CREWS, given.frac_jobs_per_month, dict(Counter(job.frac_month for job in jobs)), start),
        *_over(limits.RIGS, given.rigs, _rigs_in_use(jobs, given.rig_days_per_well), start),
        *_over(limits.WATER, given.water_bbl_per_month, _fresh_water_bbl(jobs, given), start),
        *_over_takeaways(jobs, inputs, settings, field.gas_forecast),
        *_over_risk(jobs, settings, field.probabilities),
    ]


def _not_offered(plan: pd.DataFrame, offers: dict[str, Offer], start: int) -> Iterator[str]:
    yield from (f"{well_id} has more than one job." for well_id in plan.well_id[plan.well_id.duplicated()])
    columns = (plan[name].tolist() for name in ("well_id", "month", "cost_usd", "gain_usd", "stage"))
    for well_id, month, cost_usd, gain_usd, stage in zip(*columns, strict=True):
        months = offers[well_id].months.tolist() if well_id in offers else []
        if month - start + 1 not in months:
            yield f"{well_id} may have no job in {month_text(month)}."
            continue
        own_usd = gain_usd if stage == AFTER_PILOT else offers[well_id].gains_usd[months.index(month - start + 1)]
        if not abs(cost_usd - _cost_usd(offers[well_id], month - start + 1)) + abs(gain_usd - own_usd) <= CENT_USD:
            yield f"{well_id} has a cost or a gain that is not its own for {month_text(month)}."


def _against_wells_csv(plan: pd.DataFrame, offers: dict[str, Offer], inputs: Inputs) -> Iterator[str]:
    wells, months = inputs.wells, dict(zip(plan.well_id, plan.month, strict=True))
    forbidden = wells.well_id[wells.job == "forbid"]
    yield from (f"{well_id} has a job, which wells.csv forbids." for well_id in forbidden if well_id in months)
    for well in wells[is_forced(wells, inputs.start)].itertuples():
        allowed = set((offers[well.well_id].months + inputs.start - 1).tolist()) if well.well_id in offers else set()
        allowed &= allowed if pd.isna(well.job_month) else {well.job_month}
        if (allowed or well.well_id in months) and months.get(well.well_id) not in allowed:
            yield f"{well.well_id} does not have the job that wells.csv forces."


def _exceeds(used: float, available: float) -> bool:
    return not used <= available + TOLERANCE * max(available, 1.0)


def _over(key: str, limit: ByPeriod | None, used: dict[int, float], start: int) -> Iterator[str]:
    for month, amount in sorted(used.items()):
        available = None if limit is None else amount_in(limit, start, month)
        if available is not None and _exceeds(amount, available):
            yield f"{key} is {available:,.10g} in {month_text(start + month - 1)}, but the plan takes {amount:,.10g}."


def _visit_bills(jobs: list[_Job], settings: Settings) -> list[tuple[int, float]]:
    """The month and the owner's cost of each visit of a crew to a pad."""
    visits = {(job.frac_month, job.pad if pd.notna(job.pad) else (job.offer.well_id,)): job for job in jobs}
    whole_usd, rise = settings.field.mobilisation_usd, 1 + settings.economics.cost_escalation
    return [(month, whole_usd * job.pad_interest * rise ** ((month - 1) / 12)) for (month, _), job in visits.items()]


def _over_budget(jobs: list[_Job], settings: Settings, start: int) -> Iterator[str]:
    given, span = settings.field, settings.field.span_months(settings.horizon)
    if given.budget_usd is None:
        return
    bills = [(job.month, _cost_usd(job.offer, job.month)) for job in jobs]
    bills += [(min(month, span), usd) for month, usd in _visit_bills(jobs, settings)]
    periods = budget_periods(given.budget_usd, start, span)
    for first, last, available in zip(periods.first, periods.last, periods.available, strict=True):
        if _exceeds(spent := sum(usd for month, usd in bills if first <= month <= last), available):
            when = f"from {month_text(start + first - 1)} to {month_text(start + last - 1)}"
            yield f"{limits.BUDGET} is {available:,.2f} {when}, but the plan spends {spent:,.2f}."


def _rigs_in_use(jobs: list[_Job], days_per_well: float) -> dict[int, float]:
    used: dict[int, float] = defaultdict(float)
    for job in jobs:
        month, days = job.month, days_per_well if job.offer.is_drilling and not job.offer.is_duc else 0.0
        while days > 0:
            used[month] += min(days / limits.RIG_DAYS_PER_MONTH, 1.0)
            month, days = month + 1, days - limits.RIG_DAYS_PER_MONTH
    return used


def _fresh_water_bbl(jobs: list[_Job], given: FieldSettings) -> dict[int, float]:
    pumped: dict[int, float] = defaultdict(float)
    for job in jobs:
        usual = given.new_well_water_bbl if job.offer.is_drilling else given.refrac_water_bbl
        pumped[job.frac_month] += (usual or 0.0) if pd.isna(job.water_bbl) else job.water_bbl
    return {month: bbl - given.flowback_reuse_share * pumped.get(month - 1, 0.0) for month, bbl in pumped.items()}


def _over_takeaways(jobs: list[_Job], inputs: Inputs, settings: Settings, forecast: pd.DataFrame) -> Iterator[str]:
    given, wells = settings.field, inputs.wells
    if given.takeaway_mcf_per_day is not None:
        yield from _over_takeaway(limits.TAKEAWAY, given.takeaway_mcf_per_day, jobs, forecast, settings, inputs.start)
    for group, limit in given.group_takeaway_mcf_per_day.items():
        own = forecast[forecast.well_id.isin(wells.well_id[wells.group == group])]
        members = [job for job in jobs if job.group == group]
        yield from _over_takeaway(f"{limits.GROUP_TAKEAWAY}.{group}", limit, members, own, settings, inputs.start)


def _over_takeaway(
    key: str, limit: ByPeriod, jobs: list[_Job], forecast: pd.DataFrame, settings: Settings, start: int
) -> Iterator[str]:
    existing_mcf = forecast.groupby("month").gas_mcf.sum().to_dict()
    added_mcf = [_row(job, job.offer.added_mcf) for job in jobs]
    for month in range(1, settings.field.gas_months(settings.horizon) + 1):
        existing = existing_mcf.get(start + min(month, settings.horizon.months) - 1, 0.0) / DAYS_PER_MONTH
        added = [gas[month - 1] / DAYS_PER_MONTH for gas in added_mcf]
        available = amount_in(limit, start, month)
        if available is None or existing <= available:
            yield from _over(key, limit, {month: existing + sum(added)}, start)
        elif _exceeds(max(added, default=0.0), 0.0):
            yield f"Existing production is over {key} in {month_text(start + month - 1)}, but the plan adds gas."


def _over_risk(jobs: list[_Job], settings: Settings, probabilities: Floats) -> Iterator[str]:
    given, rate = settings.field, settings.economics.discount_rate
    if given.max_cvar_loss_usd is None:
        return
    npv_usd = sum((_row(job, job.offer.npv_usd) for job in jobs), np.zeros(len(probabilities)))
    npv_usd -= sum(usd * (1 + rate) ** (-month / 12) for month, usd in _visit_bills(jobs, settings))
    loss_usd = -worst_mean(npv_usd, np.asarray(probabilities, dtype=float), given.cvar_share)
    if not loss_usd <= given.max_cvar_loss_usd + CENT_USD:
        yield f"{limits.RISK} is {given.max_cvar_loss_usd:,.2f}, but the plan's mean loss is {loss_usd:,.2f}."


def _row(job: _Job, by_slot: Floats | None) -> Floats:
    if by_slot is None:
        raise ValueError(f"The offer of {job.offer.well_id} lacks the figures that a limit needs.")
    return by_slot[job.slot]
