"""The field's programme on invented fields, beside ranking by gain per dollar. Run: python benchmarks/field.py"""

import argparse
import time

import numpy as np
import pandas as pd

from refrac_models.calendar import DAYS_PER_MONTH
from refrac_models.field.offer import Offer
from refrac_pipeline.base.months import month_of
from refrac_pipeline.ingest.inputs import Inputs
from refrac_pipeline.ingest.tables import DATA_ISSUES, FORECASTS, PRICES, PRODUCTION, REFRACS
from refrac_pipeline.steps.field.jobs import find_candidates
from refrac_pipeline.steps.field.limits import Field
from refrac_pipeline.steps.field.planning import describe_plan, solve_field
from refrac_pipeline.steps.field.settings import FieldSettings
from refrac_pipeline.steps.settings.sections import Settings

START = month_of(2027)
PROSPECT_SHARE = 0.15
COST_SPREAD = 0.2
MEAN_COST_USD = 2.3e6
MEAN_MCF_PER_MONTH = 15_000


def invent_offer(well_id: str, settings: Settings, rng: np.random.Generator, cost_spread: float) -> Offer:
    """A job that pays, with its own gas, and a gain that follows the seasons and fades with delay."""
    is_drilling = bool(rng.random() < PROSPECT_SHARE)
    months = np.arange(1, settings.field.span_months(settings.horizon) + 1)
    size, quality = rng.lognormal(0, cost_spread), rng.lognormal(0, 0.5)
    cost_usd = round((6.1e6 if is_drilling else 1.65e6) * size, -3)
    lead = settings.horizon.lead_months if is_drilling else 0
    season = 1 + 0.08 * np.cos(2 * np.pi * (months + lead - 11) / 12)
    gains_usd = 0.4 * cost_usd * quality * season * rng.uniform(0.8, 0.95) ** (months / 12)
    added_mcf = None
    if settings.field.needs_gas:
        age = np.arange(1, settings.field.gas_months(settings.horizon) + 1) - months[:, None] - lead + is_drilling
        peak_mcf = (250_000 if is_drilling else 60_000) * size * (0.7 + 0.3 * quality) * rng.lognormal(0, 0.2)
        added_mcf = (age > 0) * peak_mcf * np.maximum(age, 1) ** -rng.uniform(0.4, 0.8)
        added_mcf -= (age == 0) * (not is_drilling) * MEAN_MCF_PER_MONTH
    return Offer(
        well_id=well_id,
        is_drilling=is_drilling,
        months=months,
        gains_usd=gains_usd,
        cost_usd=cost_usd,
        lead_months=lead,
        added_mcf=added_mcf,
    )


def invent_inputs(offers: list[Offer]) -> Inputs:
    """The wells, with nothing forced or forbidden."""
    wells = pd.DataFrame({"well_id": [offer.well_id for offer in offers]})
    wells["status"] = ["prospect" if offer.is_drilling else "producing" for offer in offers]
    types = {"group": "str", "pad": "str", "job": "str", "job_month": "Int32", "water_bbl": "float64", "row": "Int64"}
    empty = {table.name: table.frame([]) for table in (PRODUCTION, REFRACS, PRICES, FORECASTS)}
    wells = wells.reindex(columns=[*wells, *types]).astype(types)
    return Inputs(start=START, wells=wells, issues=DATA_ISSUES.frame([]), **empty)


def invent_field(count: int, limits: FieldSettings, cost_spread: float, seed: int) -> Field:
    """This many wells, whose existing gas falls by a tenth a year."""
    settings, rng = Settings(field=limits), np.random.default_rng(seed)
    offers = [invent_offer(f"W{number:06}", settings, rng, cost_spread) for number in range(count)]
    inputs, months = invent_inputs(offers), np.arange(settings.horizon.months)
    existing_mcf = count * MEAN_MCF_PER_MONTH * 0.9 ** (months / 12)
    forecast = pd.DataFrame({"well_id": offers[0].well_id, "month": START + months, "gas_mcf": existing_mcf})
    return Field(find_candidates(offers, inputs, settings), inputs, settings, forecast, np.ones(1))


def measure(name: str, count: int, limits: FieldSettings, cost_spread: float, seed: int) -> str:
    """One row of the table. The time covers building the limits, solving, explaining and checking."""
    field = invent_field(count, limits, cost_spread, seed)
    began, cpu_began = time.perf_counter(), time.process_time()
    result = describe_plan(solve_field(field))
    seconds, cpu_seconds = time.perf_counter() - began, time.process_time() - cpu_began
    if result.faults:
        raise SystemExit("\n".join(result.faults))
    row = result.tables["field_summary"].iloc[0]
    return (
        f"| {name} | {count:,} | {seed} | {seconds:.1f} | {cpu_seconds:.1f} | {row.status} | {row.gap:.3%} "
        f"| {row.jobs:,} | {row.gain_usd / 1e6:,.1f} | {row.ranking_gain_usd / 1e6:,.1f} "
        f"| {row.gain_usd / row.ranking_gain_usd - 1:.1%} |"
    )


def tight_limits(count: int, years: int) -> FieldSettings:
    """Money and crews for about a tenth of the wells a year, and a pipeline a fifth above today's gas."""
    return FieldSettings(
        years=years,
        budget_usd=0.1 * count * MEAN_COST_USD,
        frac_jobs_per_month=max(round(0.1 * count / 12), 1),
        takeaway_mcf_per_day=1.2 * count * MEAN_MCF_PER_MONTH / DAYS_PER_MONTH,
        time_limit_seconds=60,
        explain_seconds=0,
    )


def main() -> None:
    """Print the table."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--wells", type=int, default=2000)
    parser.add_argument("--seeds", type=int, default=3)
    arguments = parser.parse_args()
    small = FieldSettings(years=3, budget_usd=20e6, frac_jobs_per_month=2, time_limit_seconds=50, explain_seconds=10)
    cases = [
        ("budget, crews, takeaway", arguments.wells, tight_limits(arguments.wells, 1), COST_SPREAD),
        ("the same, 3 years", arguments.wells, tight_limits(arguments.wells, 3), COST_SPREAD),
        ("budget, crews, 3 years, explained; two costs", 40, small, 0.0),
        ("the same; each well its own cost", 40, small, COST_SPREAD),
        ("none", 100_000, FieldSettings(), COST_SPREAD),
    ]
    print("| Limits | Wells | Seed | Seconds | CPU | Status | Gap | Jobs | Gain, $M | Ranking, $M | Over ranking |")
    print("|---" * 11 + "|")
    for name, count, limits, cost_spread in cases:
        for seed in range(arguments.seeds):
            print(measure(name, count, limits, cost_spread, seed), flush=True)


if __name__ == "__main__":
    main()
