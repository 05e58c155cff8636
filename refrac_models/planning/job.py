"""The economics of one job on its own: a single refrac against none ever, or a new well with no refrac."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from refrac_models.arrays import Floats
from refrac_models.planning.cash import CashLines, Run, base_run, lines_table
from refrac_models.planning.money import CONSTANT
from refrac_models.planning.price_table import Prices, PriceTable, price_table
from refrac_models.planning.problem import Problem
from refrac_models.planning.returns import internal_rate_of_return
from refrac_models.uplift import retained_share, uplift_mcf
from refrac_models.well import Performance

_BEFORE, _BASE_AFTER, UPLIFT = range(3)


class NpvParts(NamedTuple):
    """A job's NPV by performance and price scenario, in parts that are uncertain for different reasons.

    `uplift_usd` is the margin on a refrac's own uplift. `base_after_usd` is the margin on the base curve from then
    on, and `base_rest_usd` the rest of the change in margin: all of a new well's, or less the margin that a producing
    well would have made from the refrac on. `spent_usd` is the capital, and the added fixed opex and plugging.
    """

    uplift_usd: Floats
    base_after_usd: Floats
    base_rest_usd: Floats
    spent_usd: Floats

    @property
    def npv_usd(self) -> Floats:
        """The whole NPV."""
        return self.uplift_usd + self.base_after_usd + self.base_rest_usd - self.spent_usd


def refrac_gas_mcf(problem: Problem, case: Performance, month: int) -> Floats:
    """Each month's volume with one new refrac, in `month`."""
    volume = problem.refractured_mcf(case, problem.past_count + 1, month)
    volume[: month - 1] = problem.standing_mcf(case)[: month - 1]
    return volume


def _volume_parts(problem: Problem, case: Performance, month: int) -> Floats:
    """The volume with the job, as three rows: before any refrac, the base curve after it, and its uplift."""
    parts = np.zeros((3, problem.cash_months))
    if problem.well.is_prospect:
        parts[_BEFORE] = problem.standing_mcf(case)
        return parts
    number, back = problem.past_count + 1, month - 1 + problem.rules.downtime_months
    parts[_BEFORE, : month - 1] = problem.standing_mcf(case)[: month - 1]
    parts[_BASE_AFTER, back:] = retained_share(case.response, number) * problem.by_month(case.base_mcf)[back:]
    parts[UPLIFT] = problem.refractured_mcf(case, number, month) - parts[_BASE_AFTER]
    return parts


@dataclass(frozen=True)
class Job:
    """The well's next job, in window `month`, and no job after it.

    With and without the job, the well runs to its own best stop in each price scenario. `base` is the `base_run`
    of the same well and prices, if that is already at hand.
    """

    problem: Problem
    scenarios: Prices
    month: int
    base: Run | None = None

    @cached_property
    def timed(self) -> Problem:
        """The problem with a prospect drilled in the job's month."""
        is_moved = self.problem.well.is_prospect and self.month != self.problem.drill_month
        return replace(self.problem, drill_month=self.month) if is_moved else self.problem

    @cached_property
    def prices(self) -> PriceTable:
        """The scenarios' prices and probabilities."""
        return price_table(self.scenarios, self.problem.horizon.months)

    @cached_property
    def case_weights(self) -> Floats:
        """The probability of each performance."""
        return np.array([case.probability for case in self.problem.well.performances])

    @cached_property
    def with_job(self) -> list[Run]:
        """The well with the job done, for each performance."""
        problem = self.timed
        earliest = 0 if problem.well.is_prospect else max(self.month, problem.committed_months)
        cases = problem.well.performances
        return [Run(problem, self.prices, _volume_parts(problem, case, self.month), earliest) for case in cases]

    @cached_property
    def without_job(self) -> Run | None:
        """The well as it would be with no job; None for a prospect."""
        return self.base or base_run(self.problem, self.prices)

    @cached_property
    def cost_usd(self) -> float:
        """The owner's share of the capital, undiscounted."""
        return self.problem.capital_usd(self.month)

    @property
    def capital_discount(self) -> float:
        """The discount factor of the capital. A new well is paid for as its month opens."""
        return (1 + self.problem.economics.discount_rate) ** ((self.problem.well.is_prospect - self.month) / 12)

    @cached_property
    def parts(self) -> NpvParts:
        """The NPV's parts, each as an array by performance and price scenario."""
        rest, base_after, uplift = np.array([run.earned_usd for run in self.with_job]).transpose(1, 0, 2)
        spent, without = np.array([run.running_usd for run in self.with_job]), self.without_job
        if without is None:
            return NpvParts(uplift, base_after, rest, spent + self.timed.upfront_usd)
        spent += self.cost_usd * self.capital_discount - without.running_usd
        return NpvParts(uplift, base_after, rest - without.earned_usd, spent)

    def npv_usd(self) -> Floats:
        """The NPV in each price scenario, averaged over all else."""
        return self.case_weights @ self.parts.npv_usd

    def expected_usd(self, amounts: Floats) -> float:
        """The mean of an array by performance and price scenario, such as one of `parts`."""
        return float(self.case_weights @ amounts @ self.prices.weights)

    @cached_property
    def flows(self) -> Floats:
        """The change that the job makes to the well's `Run.flows`."""
        flows = -self.without_job.flows if self.without_job else np.zeros(1)
        for weight, run in zip(self.case_weights.tolist(), self.with_job, strict=True):
            flows = flows + weight * run.flows
        return flows

    @property
    def added_volume(self) -> Floats:
        """The expected change in the well's product in each cash month."""
        return self.flows[CONSTANT]

    @cached_property
    def table(self) -> Floats:
        """The `lines`, as the rows of one array."""
        lines = CashLines(*(table := lines_table(self.timed, self.flows)))
        lines.capex_usd[self.month - 1] = self.cost_usd
        lines.discounted_usd[self.month - 1] -= self.cost_usd * self.capital_discount
        return table

    def lines(self) -> CashLines:
        """The expected change in volumes and cash by line, whose discounted sum is the expected NPV."""
        return CashLines(*self.table)

    def added_mcf(self) -> Floats:
        """The expected change in gross gas in each cash month."""
        return self.lines().gas_mcf

    def first_year_uplift(self) -> float:
        """A refrac's own uplift, or a new well's volume, over its first 12 months on line, in the product's unit."""
        problem = self.timed
        if problem.well.is_prospect:
            return float(self.case_weights @ [case.base_mcf[:12].sum() for case in problem.well.performances])
        (case,), months_on = problem.well.performances, np.arange(1, min(12, problem.horizon.well_life_months) + 1)
        number, age = problem.past_count + 1, problem.age + self.month
        return float(uplift_mcf(case.response, case.k_mcf, number, age, months_on, case.uplift_shape).sum())

    @cached_property
    def _added_cash_usd(self) -> Floats:
        """The expected change in undiscounted cash before capital, from the job's month on."""
        lines = self.lines()
        return (lines.net_cash_usd + lines.capex_usd)[self.month - 1 :]

    def payback_months(self) -> int | None:
        """Months from the job's start until its expected undiscounted cash has repaid it, if it ever does."""
        repaid = np.flatnonzero(self._added_cash_usd.cumsum() >= self.cost_usd)
        return int(repaid[0]) + 1 if repaid.size else None

    def irr(self) -> float | None:
        """The yearly rate at which the job's expected cash has an NPV of 0, if there is one."""
        cash = np.append(0.0, self._added_cash_usd) if self.problem.well.is_prospect else self._added_cash_usd.copy()
        cash[0] -= self.cost_usd
        return internal_rate_of_return(cash)
