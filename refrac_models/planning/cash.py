"""A well's volumes and cash, month by month and line by line, when it runs until the best month to stop."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from refrac_models.arrays import Floats, Ints
from refrac_models.planning.money import CONSTANT
from refrac_models.planning.price_table import Prices, PriceTable, price_table
from refrac_models.planning.problem import Problem
from refrac_models.planning.stops import best_stops, sums_until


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

    @cached_property
    def stops(self) -> Ints:
        """The months that it runs for on each path."""
        problem, prices = self.problem, self.prices
        earliest = self.earliest if problem.horizon.abandon else problem.cash_months
        return best_stops(self.volume, problem.worth_terms, problem.running_usd, prices.window, prices.tail, earliest)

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

    @property
    def chance_running(self) -> Floats:
        """The probability that the well still runs in each month."""
        return self._sums[1][CONSTANT]

    def expected_usd(self, terms: Floats) -> Floats:
        """Each month's expected amount of money, given its terms for one unit."""
        return self.volume * (terms * self._sums[1]).sum(axis=0)

    @cached_property
    def plugging_usd(self) -> Floats:
        """Each month's expected cost of plugging."""
        problem = self.problem
        chances = np.bincount(problem.last_months(self.stops) - 1, self.prices.weights, problem.cash_months)
        return chances * problem.plugging_usd

    @cached_property
    def net_cash_usd(self) -> Floats:
        """Each month's expected cash, undiscounted."""
        problem = self.problem
        return (
            self.expected_usd(problem.unit.margin_terms) - self.chance_running * problem.fixed_usd - self.plugging_usd
        )

    def lines(self) -> CashLines:
        """The expected volumes and cash by line."""
        problem, unit, volume = self.problem, self.problem.unit, self.volume * self.chance_running
        return CashLines(
            gas_mcf=volume * unit.gas_mcf,
            oil_bbl=volume * unit.oil_bbl,
            ngl_bbl=volume * unit.ngl_bbl,
            water_bbl=volume * unit.water_bbl,
            revenue_usd=self.expected_usd(unit.sales_terms()),
            tax_usd=self.expected_usd(unit.tax_terms()),
            opex_usd=volume * unit.opex_usd + self.chance_running * problem.fixed_usd,
            capex_usd=np.zeros_like(volume),
            plugging_usd=self.plugging_usd,
            discounted_usd=self.net_cash_usd * problem.discount,
        )


def combined_lines(runs: Iterable[tuple[float, Run]]) -> CashLines:
    """The sum of the runs' lines, each times its weight."""
    return CashLines(*sum(weight * np.array(run.lines()) for weight, run in runs))  # type: ignore[misc]


def base_lines(problem: Problem, prices: Prices) -> CashLines:
    """The expected volumes and cash with no further job. A prospect has none, since it is then never drilled."""
    if problem.well.is_prospect:
        return CashLines(*np.zeros((len(CashLines._fields), problem.cash_months)))
    volumes = problem.standing_mcf(problem.well.performances[0])[None, :]
    return Run(problem, price_table(prices, problem.horizon.months), volumes, problem.committed_months).lines()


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
