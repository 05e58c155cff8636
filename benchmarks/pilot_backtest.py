"""What a plan with a pilot earns in fields whose true response is hidden, beside doing every job at once.

    python benchmarks/pilot_backtest.py [FIELDS]

Each field is planned with no past job, at a flat gas price. Its jobs then turn out as one of `TRUTHS` says. The pilot's
wells are read with noise, and the first screen's rule is followed. Each job's cash is worked out here, apart from the
product, which gives only the wells' base forecasts.
"""

import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from benchmarks.invented_refracs import AGE, LIFE, TRUTHS, Field, Truth
from benchmarks.invented_wells import START
from refrac_models.arrays import Floats
from refrac_models.calendar import DAYS_PER_MONTH, month_labels
from refrac_pipeline.base.months import year_of
from refrac_pipeline.steps.plan import Plan
from refrac_pipeline.steps.project import Project
from refrac_pipeline.steps.work import Work

WELLS, PRICES, DRAWS = 40, (2.75, 3.25, 4.25), 200
COST_USD, ROYALTY, OPEX_USD_PER_MCF, DISCOUNT_RATE = 1_650_000, 0.15, 0.55, 0.10
MONTHLY_NOISE, BASE_ERROR = 0.08, 0.05
SETTINGS = f"""\
[economics]
refrac_cost_usd = {COST_USD}
royalty = {ROYALTY}
opex_usd_per_mcf = {OPEX_USD_PER_MCF}
discount_rate = {DISCOUNT_RATE}
mmbtu_per_mcf = 1
[refrac]
max_count = 1
[horizon]
well_life_months = {LIFE}
"""


def write_project(folder: Path, records: tuple[pd.DataFrame, list[dict], list[dict]], price: float) -> Path:
    """`Field.records` as a project, with a flat deck."""
    production, wells, refracs = records
    files = {
        "production/field.csv": production[["well_id", "month", "gas_mcf"]],
        "wells.csv": pd.DataFrame(wells),
        "refracs.csv": pd.DataFrame(refracs, columns=["well_id", "month"]),
        "forecasts/flat.csv": pd.DataFrame({"month": START + np.arange(120), "price": price}),
    }
    for name, rows in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        months = {column: month_labels(rows[column].to_numpy("int64")) for column in rows if "month" in column}
        rows.assign(**months).to_csv(folder / name, index=False)
    (folder / "refrac.toml").write_text(SETTINGS)
    return folder


class Outcome:
    """How the jobs of a plan turn out."""

    def __init__(self, work: Work, price: float) -> None:
        jobs, forecast = work.table("field_plan"), work.table("gas_forecast")
        self.wells, self.stage = jobs.well_id.str[1:].astype(int).to_numpy(), jobs.stage.to_numpy()
        self.discount = (1 + DISCOUNT_RATE) ** (-(jobs.month.to_numpy(float) - START + 1) / 12)
        self.base_mcf = jobs[["well_id", "month"]].merge(forecast).gas_mcf.to_numpy()
        self.base_usd = work.table("decisions").set_index("well_id").base_npv_usd[jobs.well_id].to_numpy()
        self.pilot, self.margin = work.table("pilot").query("chosen").iloc[0], price * (1 - ROYALTY) - OPEX_USD_PER_MCF

    def npv_usd(self, truth: Truth, rng: np.random.Generator) -> float:
        """Of the jobs that are done. Each loses its well for a month, and then adds its uplift for life."""
        shape = truth.shape[: LIFE - AGE - 12] / truth.shape[:12].sum()
        present = shape @ (1 + DISCOUNT_RATE) ** (-np.arange(1, shape.size + 1) / 12)
        gain_usd = self.margin * (truth.sizes[self.wells] * present - self.base_mcf) - COST_USD
        npvs_usd = self.discount * gain_usd - (1 - truth.base_kept[self.wells]) * self.base_usd
        return float(npvs_usd[(self.stage != "after_pilot") | self._goes_on(truth, shape, rng)].sum())

    def _goes_on(self, truth: Truth, shape: Floats, rng: np.random.Generator) -> bool:
        if not (first := self.stage == "pilot").any():
            return False
        wells, base = self.wells[first], self.base_mcf[first, None]
        made = truth.sizes[wells, None] * shape[: self.pilot.read_months] + truth.base_kept[wells, None] * base
        seen = made * rng.lognormal(0, MONTHLY_NOISE, made.shape) - base * rng.lognormal(0, BASE_ERROR, base.shape)
        return bool(seen.mean() / DAYS_PER_MONTH > self.pilot.reading_needed_mcf_per_day)


def backtest(folder: Path, price: float, seed: int, draws: int = DRAWS) -> Iterator[dict[str, object]]:
    """A row for each hidden truth of one field, under each way of planning."""
    field = Field.of(WELLS, seed)
    write_project(folder, field.records(np.zeros(0), 0), price)
    for way, settings in (("pilot", {}), ("at once", {"pilot.max_jobs": 0})):
        work = Plan(Project(folder, settings), year_of(START)).work
        outcome, summary = Outcome(work, price), work.table("field_summary").iloc[0]
        stated = {"jobs": outcome.wells.size, "stated_usd": summary.enpv_usd, "stated_loss": summary.loss_probability}
        for name, draw in ((name, draw) for name in TRUTHS for draw in range(draws)):
            rng = np.random.default_rng([seed, draw])
            npv_usd = outcome.npv_usd(TRUTHS[name](field.k_mcf, (draw + 0.5) / draws, rng), rng)
            yield {"price": price, "truth": name, "way": way, "npv_usd": npv_usd, "pilot": outcome.pilot.jobs} | stated


def main(fields: int) -> None:
    """Print a row for each price, truth and way of planning. Doing nothing earns 0."""
    with tempfile.TemporaryDirectory() as scratch:
        cases = [(Path(scratch, f"{price} {seed}"), price, seed) for price in PRICES for seed in range(fields)]
        rows = pd.DataFrame([row for case in cases for row in backtest(*case)])
    print("| Gas | Truth | Plan | Pilot | Jobs | Stated NPV | Mean NPV | Stated loss | Lost money | Worst tenth |")
    print("|---" * 10 + "|")
    for (price, truth, way), own in rows.groupby(["price", "truth", "way"], sort=False):
        worst = own.npv_usd.nsmallest(len(own) // 10).mean()
        stated, mean, worst = (f"{usd / 1e6:.1f}" for usd in (own.stated_usd.mean(), own.npv_usd.mean(), worst))
        sizes, losses = f"{own.pilot.mean():.1f} | {own.jobs.mean():.0f}", (own.npv_usd < 0).mean()
        odds = f"{own.stated_loss.mean():.0%} | {losses:.0%}"
        print(f"| ${price} | {truth} | {way} | {sizes} | {stated} | {mean} | {odds} | {worst} |")


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 5)
