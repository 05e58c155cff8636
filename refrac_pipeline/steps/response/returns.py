"""What each past refrac returned: the margin on its extra volume, at past prices and then at the expected ones."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from refrac_models.arrays import Floats, Ints
from refrac_models.parameters import by_number
from refrac_models.planning.money import UnitEconomics, discount_factors
from refrac_models.planning.price_table import price_table
from refrac_models.planning.returns import internal_rate_of_return
from refrac_pipeline.base.schema import Frames
from refrac_pipeline.ingest.tables import BASIS, OIL_PRICES, PRICE_COLUMNS, PRICES, REFRACS
from refrac_pipeline.steps.curves.products import STREAMS
from refrac_pipeline.steps.curves.stored import WELL_CURVES
from refrac_pipeline.steps.decisions.costs import WellCosts
from refrac_pipeline.steps.inputs.details import WELL_DETAILS
from refrac_pipeline.steps.response.stored import JOB_READINGS
from refrac_pipeline.steps.response.tables import REFRAC_RESULTS
from refrac_pipeline.steps.scenarios.basis import WINDOW_BASIS, WindowBasis, tabulate_basis
from refrac_pipeline.steps.scenarios.stored import scenarios_of
from refrac_pipeline.steps.scenarios.tables import PRICE_SCENARIOS
from refrac_pipeline.steps.step import Given, Step

_HISTORIES = {"gas": PRICES.name, "oil": OIL_PRICES.name}
_AS_READ = ["well_id", "month", "product", "group", "status", "months_on_line"]
_VOLUMES = ("extra", "predicted", "predicted_p90", "predicted_p10", "extra_so_far", "extra_expected")


def tabulate_results(given: Given) -> Frames:
    """The table `refrac_results`."""
    jobs = given[JOB_READINGS].sort_values(["well_id", "month"], ignore_index=True)
    if jobs.empty:
        return {REFRAC_RESULTS.name: REFRAC_RESULTS.frame([])}
    jobs = jobs.assign(number=jobs.groupby("well_id").cumcount() + 1)
    ledger = _Ledger(given, jobs)
    volumes = {
        f"{name}_{streams.unit.lower()}": jobs[name].where(jobs["product"] == product)
        for product, streams in STREAMS.items()
        for name in _VOLUMES
    }
    money = pd.DataFrame([ledger.returns(job) for job in jobs.itertuples()])
    return {REFRAC_RESULTS.name: REFRAC_RESULTS.frame(jobs[_AS_READ].assign(**volumes, **money))}


class _Ledger:
    """Prices and costs in each month from the first of `jobs` to the end of the last one's life."""

    def __init__(self, given: Given, jobs: pd.DataFrame) -> None:
        self._start, self._first = given.start, int(jobs.month.min())
        months = np.arange(self._first, given.start + given.settings.horizon.months + max(map(len, jobs.extras)))
        wells, scenarios = given.inputs().wells, scenarios_of(given)
        expected = price_table(scenarios, given.settings.horizon.months).expected.by_month(months[-1] + 1 - given.start)
        self._prices = [_prices(given, product, expected[row, 0], months) for row, product in enumerate(_HISTORIES)]
        self._priced_from = {product: given[name].month.astype(float).min() for product, name in _HISTORIES.items()}
        basis = tabulate_basis(given[BASIS.name], months, [], has_gas_price=bool(scenarios.prices.any()))
        self._basis = WindowBasis(replace(given, tables={WINDOW_BASIS: basis}))
        self._costs = WellCosts(given.settings, wells, given[REFRACS.name])
        self._listed_usd = given[REFRACS.name].set_index(["well_id", "month"]).cost_usd
        self._overrides = wells.set_index("well_id").overrides
        self._curves = given[WELL_CURVES].drop_duplicates("well_id").set_index("well_id")

    def returns(self, job: Any) -> dict[str, Any]:
        """The money columns of one row of `JOB_READINGS`. A job from before the price history has only a cost."""
        economics, listed = self._costs.of(job.well_id).economics, self._listed_usd[job.well_id, job.month]
        whole_cost = listed if listed > 0 else by_number(economics.refrac_cost_usd, job.number)
        cost = whole_cost * economics.working_interest
        cells = {"cost_usd": cost, "cost_source": "listed" if listed > 0 else "assumed"}
        if job.status not in ("worked", "dud") or not job.month >= self._priced_from[job.product]:
            return cells
        cash = job.extras * self._margins(job)
        so_far = cash[: job.months_so_far].sum()
        cash[0] -= cost
        repaid = np.flatnonzero(cash.cumsum() >= 0)
        return cells | {
            "cash_so_far_usd": so_far,
            "npv_usd": cash @ discount_factors(economics.discount_rate, cash.size),
            "irr": internal_rate_of_return(cash),
            "payout_months": repaid[0] + 1 if repaid.size else None,
        }

    def _margins(self, job: Any) -> Floats:
        """On one unit of the well's product, in each month from the job's. Past months take today's opex."""
        economics, months = self._costs.of(job.well_id).economics, job.month + np.arange(job.extras.size)
        product, byproduct = np.ones(months.size), self._ratio(job.well_id, "byproduct_ratio", months)
        basis = self._basis.of(job.group, self._overrides[job.well_id])
        escalation = (1 + economics.cost_escalation) ** (np.maximum(months - self._start, 0) / 12)
        per_gas_price, per_oil_price, constant = UnitEconomics(
            economics=economics,
            gas_mcf=product if job.product == "gas" else byproduct,
            oil_bbl=product if job.product == "oil" else byproduct,
            water_bbl=self._ratio(job.well_id, "water_ratio", months),
            basis_usd_per_mmbtu=economics.basis_usd_per_mmbtu if basis is None else basis[months - self._first],
            cost_factors=economics.working_interest * escalation,
        ).margin_terms
        gas, oil = (prices[months - self._first] for prices in self._prices)
        return per_gas_price * gas + per_oil_price * oil + constant

    def _ratio(self, well_id: str, column: str, months: Ints) -> Floats:
        by_age = self._curves[column].get(well_id)
        if by_age is None:
            return np.zeros(months.size)
        return by_age.take(self._curves.age_months[well_id] + months - self._start, mode="clip")


def _prices(given: Given, product: str, expected: Floats, months: Ints) -> Floats:
    """The history, and then `expected` from the window's start. A straight line bridges any gap."""
    history = given[_HISTORIES[product]].sort_values("month")
    known = np.append(history.month.to_numpy(float), given.start + np.arange(expected.size))
    return np.interp(months, known, np.append(history[PRICE_COLUMNS[product]].to_numpy(float), expected))


STEPS = (
    Step(
        name="lookback",
        doing="Valuing past refracs",
        run=tabulate_results,
        reads=(
            JOB_READINGS,
            WELL_CURVES,
            WELL_DETAILS,
            REFRACS.name,
            BASIS.name,
            PRICE_SCENARIOS.name,
            *_HISTORIES.values(),
        ),
        settings=("economics", "horizon.months"),
        tables=(REFRAC_RESULTS,),
    ),
)
