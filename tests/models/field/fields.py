"""Invented fields, and the field's rules written out again in plain loops."""

import itertools
from collections import Counter
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from refrac_models.field.offer import Offer
from refrac_models.parameters import Horizon
from refrac_pipeline.base.months import month_of
from refrac_pipeline.ingest.inputs import Inputs
from refrac_pipeline.ingest.tables import DATA_ISSUES, FORECASTS, PRICES, PRODUCTION, REFRACS
from refrac_pipeline.steps.field.checks import plan_faults
from refrac_pipeline.steps.field.jobs import find_candidates
from refrac_pipeline.steps.field.limits import Field
from refrac_pipeline.steps.field.planning import describe_plan, solve_field
from refrac_pipeline.steps.field.settings import FieldSettings
from refrac_pipeline.steps.field.tables import FIELD_PLAN
from refrac_pipeline.steps.settings.sections import Settings

START = month_of(2027)
DAYS = 365.25 / 12
HORIZON = Horizon(months=36, lead_months=2)
PROBABILITIES = np.array([0.1, 0.2, 0.3, 0.4])
NO_ROWS = {table.name: table.frame([]) for table in (PRODUCTION, REFRACS, PRICES, FORECASTS)}
NO_ISSUES = DATA_ISSUES.frame([])
WELL_TYPES = {"group": "str", "pad": "str", "job": "str", "job_month": "Int32", "water_bbl": "float64"}


@dataclass(frozen=True)
class Case:
    """`rows` holds what wells.csv says of each well, and `existing` its gas a day in each window month."""

    offers: list
    settings: Settings
    rows: dict
    existing: dict
    start: int = START

    def with_limits(self, **limits):
        return replace(self, settings=replace(self.settings, field=replace(self.settings.field, **limits)))

    def field(self):
        ids = sorted({offer.well_id for offer in self.offers} | set(self.rows) | set(self.existing))
        wells = pd.DataFrame([self.rows.get(well, {}) for well in ids], columns=list(WELL_TYPES)).astype(WELL_TYPES)
        wells = wells.assign(well_id=pd.Series(ids, dtype="str"), status="producing", row=np.arange(len(ids)) + 2)
        inputs = Inputs(start=self.start, wells=wells, issues=NO_ISSUES, **NO_ROWS)
        gas = [(well, self.start + t, rate * DAYS) for well, own in self.existing.items() for t, rate in enumerate(own)]
        forecast = pd.DataFrame(gas, columns=["well_id", "month", "gas_mcf"])
        candidates = find_candidates(self.offers, inputs, self.settings)
        return Field(candidates, inputs, self.settings, forecast, PROBABILITIES)

    def plan(self):
        return describe_plan(solve_field(self.field()))

    def programme(self):
        return self.field().programme

    def faults(self, jobs):
        rows = [
            {
                "well_id": o.well_id,
                "month": self.start + o.months[i] - 1,
                "cost_usd": o.cost_usd,
                "gain_usd": o.gains_usd[i],
            }
            for o, i in jobs
        ]
        return plan_faults(FIELD_PLAN.frame(rows), self.field())


def offer(well_id, gains, cost=1e6, **more):
    """`gains` is by window month."""
    more = {"is_drilling": False} | more
    gains_usd = np.array(list(gains.values()), dtype=float)
    return Offer(well_id=well_id, months=np.array(list(gains)), gains_usd=gains_usd, cost_usd=cost, **more)


def case(offers, rows=None, existing=None, **limits):
    return Case(offers, Settings(horizon=HORIZON, field=FieldSettings(**limits)), rows or {}, existing or {})


def random_offer(rng, well_id, months, gas_months):
    is_drilling = bool(rng.random() < 0.4)
    lead = HORIZON.lead_months * is_drilling
    age = np.arange(1, gas_months + 1) - months[:, None] - max(lead - 1, 0)
    added = np.where(age > 0, rng.uniform(500, 1500) * np.maximum(age, 1) ** -0.7, 0.0)
    added -= (age == 0) * (not is_drilling) * rng.uniform(100, 600)
    gains = rng.uniform(-1e5, 9e5, months.size)
    return Offer(
        well_id=well_id,
        is_drilling=is_drilling,
        months=months,
        gains_usd=gains,
        cost_usd=float(rng.choice([1e6, 1e6, 1.5e6, 2.4e6])),
        lead_months=lead,
        added_mcf=added * DAYS,
        npv_usd=gains[:, None] + rng.normal(0, 4e5, 4) + np.array([-1e6, -6e5, 0, 5e5]),
    )


def random_case(seed):
    """Five wells that crowd the turn of a year, under a random choice of the limits."""
    rng = np.random.default_rng(seed)
    choices = {
        "budget_usd": tuple(rng.uniform(1e6, 5e6, 2)),
        "frac_jobs_per_month": 1,
        "rigs": 1,
        "water_bbl_per_month": rng.uniform(90, 200),
        "takeaway_mcf_per_day": rng.uniform(2500, 4000),
        "group_takeaway_mcf_per_day": {"north": rng.uniform(700, 2200)},
        "mobilisation_usd": rng.uniform(1e5, 5e5),
        "max_cvar_loss_usd": rng.uniform(0, 2e5),
    }
    limits = {key: value for key, value in choices.items() if rng.random() < 0.4}
    details = {"rig_days_per_well": rng.choice([20, 45, 75]), "flowback_reuse_share": 0.4, "cvar_share": 0.25}
    empty = case(
        [], years=2, gap=0, explain_seconds=0, refrac_water_bbl=70, new_well_water_bbl=120, **details, **limits
    )
    gas_months = empty.settings.field.gas_months(HORIZON)
    offers = [
        random_offer(rng, well, np.sort(rng.choice(np.arange(11, 15), 3, replace=False)), gas_months)
        for well in "ABCDE"
    ]
    rows = {
        well: {"group": "north" if well in "ABC" else "south", "pad": rng.choice(["p", "q", None])} for well in "ABCDE"
    }
    rows["A"] |= {"job": rng.choice(["force", None, None, None]), "water_bbl": 100}
    rows["B"] |= {"job": "force", "job_month": START + offers[1].months[1] - 1} if rng.random() < 0.15 else {}
    rows["E"] |= {"job": rng.choice(["forbid", None, None, None])}
    existing = {well: 1400 * 0.97 ** np.arange(HORIZON.months) for well in "AD"}
    return replace(empty, offers=offers, rows=rows, existing=existing)


def all_plans(case):
    """Every plan that wells.csv allows, as lists of (offer, place of the month)."""
    choices = []
    for own in case.offers:
        row, slots = case.rows[own.well_id], range(own.months.size)
        if row.get("job") == "force" and "job_month" in row:
            choices.append([(own, i) for i in slots if START + own.months[i] - 1 == row["job_month"]])
        elif row.get("job") == "force":
            choices.append([(own, i) for i in slots if own.months[i] <= 12])
        else:
            choices.append([None] + [(own, i) for i in slots if own.gains_usd[i] > 0 and row.get("job") != "forbid"])
    return [[job for job in jobs if job] for jobs in itertools.product(*choices)]


def _frac_month(own, slot):
    return own.months[slot] + own.is_drilling


def _visits(case, jobs):
    return [month for _, month in {(case.rows[o.well_id]["pad"] or o.well_id, _frac_month(o, i)) for o, i in jobs}]


def _mobilisation_usd(case, jobs):
    return sum(case.settings.field.mobilisation_usd * 1.1 ** (-month / 12) for month in _visits(case, jobs))


def gain_usd(case, jobs):
    return sum(own.gains_usd[slot] for own, slot in jobs) - _mobilisation_usd(case, jobs)


def _gas_fits(case, jobs, wells, limit):
    existing = np.pad(sum(case.existing.get(well, 0.0) for well in wells), (0, 2), mode="edge")
    added = np.array([0 * existing] + [own.added_mcf[slot] / DAYS for own, slot in jobs if own.well_id in wells])
    return np.where(existing > limit, added.max(axis=0) <= 0, existing + added.sum(axis=0) <= limit).all()


def _worst_loss_usd(case, jobs):
    npv = sum((own.npv_usd[slot] for own, slot in jobs), np.zeros(4)) - _mobilisation_usd(case, jobs)
    twentieths = np.sort(np.repeat(npv, [2, 4, 6, 8]))
    return -twentieths[:5].mean()


def broken_limits(case, jobs):
    """The keys of [field] that a plan for a `random_case` breaks."""
    given, spent, crews, water, rig_days = case.settings.field, Counter(), Counter(), Counter(), Counter()
    for own, slot in jobs:
        spent[(own.months[slot] - 1) // 12] += own.cost_usd
        crews[_frac_month(own, slot)] += 1
        water[_frac_month(own, slot)] += case.rows[own.well_id].get("water_bbl", 120 if own.is_drilling else 70)
        rig_days.update(own.months[slot] + day // 30 for day in range(int(given.rig_days_per_well) * own.is_drilling))
    for month in _visits(case, jobs):
        spent[(month - 1) // 12] += given.mobilisation_usd
    rules = {
        "budget_usd": lambda limit: all(usd <= limit[year] for year, usd in spent.items()),
        "frac_jobs_per_month": lambda limit: all(count <= limit for count in crews.values()),
        "rigs": lambda limit: all(days <= 30 * limit for days in rig_days.values()),
        "water_bbl_per_month": lambda limit: all(water[t] - 0.4 * water[t - 1] <= limit for t in water),
        "takeaway_mcf_per_day": lambda limit: _gas_fits(case, jobs, "ABCDE", limit),
        "group_takeaway_mcf_per_day": lambda limit: _gas_fits(case, jobs, "ABC", limit["north"]),
        "max_cvar_loss_usd": lambda limit: _worst_loss_usd(case, jobs) <= limit,
    }
    return {key for key, fits in rules.items() if getattr(given, key) and not fits(getattr(given, key))}


def brute_force_usd(case):
    """The best gain, or None if no plan fits."""
    plans = sorted(all_plans(case), key=lambda jobs: -gain_usd(case, jobs))
    return next((gain_usd(case, jobs) for jobs in plans if not broken_limits(case, jobs)), None)
