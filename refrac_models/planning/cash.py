"""A well's volumes and cash, month by month and line by line, when it runs until the best month to stop."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from refrac_models.arrays import Floats, Ints
from refrac_models.planning.money import CONSTANT
from refrac_models.planning.price_table import Prices, PriceTable, price_table
from refrac_models.planning.problem import Problem
from refrac_models.planning.stops import best_cash_by_path, best_stops, sums_until

_RUNNING, _PLUGGED = 3, 4


class CashLines(NamedTuple):
    """Expected amounts in each of a problem's cash months. Volumes are gross, and money is the owner's share.

    `gas_mcf` is before shrink and `revenue_usd` before tax. Costs are positive. `discounted_usd` is the net cash at
    the window's start, so its sum is the NPV. In it, a new well's capex is paid as its month opens.
    """

    gas_mcf: Floats
    oil_bbl: Floats
    ngl_bbl: Floats
    water_bbl: Floats
    revenue_usd: Floats
    tax_usd: Floats
    opex_usd: Floats
    capex_usd: Floats
    plugging_usd: Floats
    discounted_usd: Floats

    @property
    def net_cash_usd(self) -> Floats:
        """Revenue less every cost, undiscounted."""
        return self.revenue_usd - self.tax_usd - self.opex_usd - self.capex_usd - self.plugging_usd


@dataclass(frozen=True)
class Run:
    """A well that makes the sum of the rows of `volumes`, and on each price path stops in the best month for it.

    It runs for at least `earliest` months. Its amounts leave out capital.
    """

    problem: Problem
    prices: PriceTable
    volumes: Floats
    earliest: int

    @cached_property
    def volume(self) -> Floats:
        """Each month's volume, for as long as the well runs."""
        return self.volumes.sum(axis=0)

    @property
    def _earliest(self) -> int:
        return self.earliest if self.problem.horizon.abandon else self.problem.cash_months

    @cached_property
    def stops(self) -> Ints:
        """The months that it runs for on each path."""
        problem, window, tail = self.problem, self.prices.window, self.prices.tail
        return best_stops(self.volume, problem.worth_terms, problem.running_usd, window, tail, self._earliest)

    def mean_usd(self, volume: Floats, terms: Floats, running: Floats) -> float:
        """Its expected discounted cash with another volume, margin and running cost, and the best stops for those."""
        prices = self.prices
        return float(
            best_cash_by_path(volume, terms, running, prices.window, prices.tail, self._earliest) @ prices.weights
        )

    @cached_property
    def _sums(self) -> tuple[Floats, Floats]:
        prices = self.prices
        return sums_until(
            self.volumes, self.problem.worth_terms, prices.window, prices.tail, prices.weights, self.stops
        )

    @property
    def earned_usd(self) -> Floats:
        """The discounted margin on each row of `volumes`, by path."""
        return self._sums[0]

    @property
    def running_usd(self) -> Floats:
        """The discounted fixed opex and plugging by path, less the part that is in the problem's `upfront_usd`."""
        return np.append(0.0, self.problem.running_usd.cumsum())[self.stops]

    @cached_property
    def flows(self) -> Floats:
        """By month, the means over the paths from which `lines_table` makes every line. They add up across runs.

        The rows are the volume times the gas price, times the oil price and times 1, which weigh the three terms of a
        margin, and then the chances that the well is running and that it is plugged.
        """
        problem, expected = self.problem, self._sums[1]
        flows = np.empty((_PLUGGED + 1, problem.cash_months))
        flows[:_RUNNING], flows[_RUNNING] = self.volume * expected, expected[CONSTANT]
        flows[_PLUGGED] = np.bincount(problem.last_months(self.stops) - 1, self.prices.weights, problem.cash_months)
        return flows

    @cached_property
    def table(self) -> Floats:
        """The expected `CashLines`, as the rows of one array."""
        return lines_table(self.problem, self.flows)


def lines_table(problem: Problem, flows: Floats) -> Floats:
    """The `CashLines` of a run's `flows`, or of a sum of them, as the rows of one array. It holds no capex."""
    unit, sold, volume = problem.unit, flows[:_RUNNING], flows[CONSTANT]
    table = np.zeros((len(CashLines._fields), problem.cash_months))
    lines = CashLines(*table)
    table[: len(unit.streams)] = unit.streams * volume
    lines.revenue_usd[:] = np.einsum("tm,tm->m", unit.sales_terms, sold)
    lines.tax_usd[:] = np.einsum("tm,tm->m", unit.tax_terms, sold)
    lines.opex_usd[:] = volume * unit.opex_usd + flows[_RUNNING] * problem.fixed_usd
    lines.plugging_usd[:] = flows[_PLUGGED] * problem.plugging_usd
    lines.discounted_usd[:] = lines.net_cash_usd * problem.discount
    return table


def base_run(problem: Problem, prices: Prices) -> Run | None:
    """The well with no further job. A prospect has no such run, since it is then never drilled."""
    if problem.well.is_prospect:
        return None
    volumes = problem.standing_mcf(problem.well.performances[0])[None, :]
    return Run(problem, price_table(prices, problem.horizon.months), volumes, problem.committed_months)


def standing_outlook(problem: Problem, prices: Prices) -> tuple[int, float]:
    """The economic limit, and the next 12 months' operating cash, at the expected prices with no further refrac.

    The limit is the last month worth producing, or 0 if none is.
    """
    if not problem.horizon.tail:
        problem = replace(problem, horizon=replace(problem.horizon, tail=True))
    volume = np.sum([case.probability * problem.standing_mcf(case) for case in problem.well.performances], axis=0)
    (margins,) = problem.margins(price_table(prices, problem.horizon.months).expected)
    cash = volume * margins - problem.fixed_usd
    plugging = (problem.plugging_usd * problem.discount)[problem.last_months(np.arange(cash.size + 1)) - 1]
    return int(np.argmax(np.append(0.0, (cash * problem.discount).cumsum()) - plugging)), float(cash[:12].sum())
