"""All that a method says of one well: the decision, its value by month, and the worth of information."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from refrac_models.arrays import Floats, Ints
from refrac_models.planning.graph import Family, families
from refrac_models.planning.price_table import PriceTable
from refrac_models.planning.problem import Problem
from refrac_models.planning.solution import Solution
from refrac_models.prices.outlook import Outlook

SPOT_RANGE = 4.0


@dataclass(frozen=True)
class Valuation(ABC):
    """One method's view of one well. Each figure is worked out when first asked for.

    `prices` are those of the outlook's scenarios.
    """

    problem: Problem
    outlook: Outlook
    prices: PriceTable

    @property
    @abstractmethod
    def choice(self) -> Solution:
        """The first-stage choice, without schedules."""

    @abstractmethod
    def schedules(self) -> Ints:
        """The refracs that follow from the choice in each scenario, as in `Solution.schedules`."""

    @abstractmethod
    def job_months(self, span: int) -> Ints:
        """The months up to `span` in which the well's next job may begin."""

    @abstractmethod
    def job_enpvs_usd(self, span: int) -> Floats:
        """The ENPV with the next job fixed today for each of `job_months`."""

    @abstractmethod
    def idle_usd(self, span: int) -> float:
        """The ENPV with no job up to month `span`, and a free hand after it."""

    @abstractmethod
    def never_usd(self) -> float:
        """The ENPV with no further job at all."""

    @abstractmethod
    def expected_price_month(self) -> int | None:
        """The committed month in which a planner sure of the expected prices would act, if any."""

    @abstractmethod
    def evpi_usd(self) -> float:
        """The value of perfect information: what knowing the scenario from the start would add, on average."""

    @abstractmethod
    def trigger_price(self) -> float | None:
        """The spot nearest to the real one at which the decision flips, if within a factor of `SPOT_RANGE`."""

    @cached_property
    def families(self) -> list[Family]:
        """The well's performances, grouped by the graph that they share."""
        return families(self.problem)

    @property
    def paths(self) -> PriceTable:
        """The scenarios' prices and, as one more path, the expected prices."""
        return self.prices.with_expected

    @property
    def weights(self) -> Floats:
        """The probability of each of `paths`."""
        return self.paths.weights

    @property
    def expected_only(self) -> Floats:
        """The weights of a planner who is sure of the expected prices."""
        return np.append(np.zeros(self.weights.size - 1), 1.0)

    def vss_usd(self) -> float:
        """The value of the stochastic solution: what the first-stage choice on expected prices alone would lose."""
        month = self.expected_price_month()
        if month is None:
            return self.choice.enpv_usd - self.choice.enpv_wait_usd
        return max(self.choice.enpv_usd - float(self.job_enpvs_usd(month)[-1]), 0.0)

    def programme_gains_usd(self, span: int) -> Floats:
        """The gain of a job in each of `job_months`, over the well having none up to `span`.

        Waiting is worth more than any later job fixed today, because it can react to prices. A deferred well keeps
        that extra, so with no limits a committed month wins exactly when it beats waiting.
        """
        values, idle = self.job_enpvs_usd(span), self.idle_usd(span)
        later = self.job_months(span) > self.problem.horizon.commit_months
        freedom = max(self.choice.enpv_wait_usd - values[later].max(initial=idle), 0.0)
        return values - idle - np.where(later, 0.0, freedom)
