"""The economics of one job on its own: a single refrac against none ever, or a new well with no refrac."""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np
from scipy.special import ndtri

from refrac_models.arrays import Floats, Ints, weighted_quantiles, worst_mean
from refrac_models.planning.problem import Problem
from refrac_models.planning.stops import best_stops, sums_by_month, sums_by_row
from refrac_models.prices.outlook import PriceScenarios
from refrac_models.uplift import retained_share
from refrac_models.well import Performance

CVAR_SHARE = 0.10
OUTCOMES = 2000


@dataclass(frozen=True, kw_only=True)
class Risk:
    """A job's NPV over price, forecast error and outcome. P90 is the low case; CVaR is the mean of the worst tenth."""

    mean_usd: float
    p90_usd: float
    p50_usd: float
    p10_usd: float
    cvar_usd: float
    loss_probability: float


def stop_months(problem: Problem, gas: Floats, worth: Floats, earliest: int) -> Ints:
    """After how many months, and at least `earliest`, `gas` best stops for each row of discounted margins."""
    if not problem.horizon.abandon:
        return np.full(len(worth), problem.cash_months)
    return best_stops(gas, worth, problem.fixed_usd * problem.discount, earliest)


def refrac_gas_mcf(problem: Problem, case: Performance, month: int) -> Floats:
    """Each month's gas with one new refrac, in `month`."""
    gas = problem.refractured_mcf(case, problem.past_count + 1, month)
    gas[: month - 1] = problem.standing_mcf(case)[: month - 1]
    return gas


@dataclass(frozen=True)
class _Change:
    """What a job changes in one performance. Each side runs to its own best stop in each price scenario."""

    problem: Problem
    case: Performance
    month: int
    margins: Floats

    @cached_property
    def _worth(self) -> Floats:
        return self.margins * self.problem.discount

    @cached_property
    def gas(self) -> Floats:
        if self.problem.well.is_prospect:
            return self.problem.standing_mcf(self.case)
        return refrac_gas_mcf(self.problem, self.case, self.month)

    @cached_property
    def gas_without(self) -> Floats:
        return np.zeros_like(self.gas) if self.problem.well.is_prospect else self.problem.standing_mcf(self.case)

    @cached_property
    def uplift(self) -> Floats:
        """The part of `gas` that is the new refrac's own term."""
        if self.problem.well.is_prospect:
            return np.zeros_like(self.gas)
        kept = retained_share(self.case.response, self.problem.past_count + 1)
        extra = self.gas - kept * self.problem.by_month(self.case.base_mcf)
        extra[: self.month - 1 + self.problem.rules.downtime_months] = 0.0
        return extra

    @cached_property
    def stops(self) -> Ints:
        earliest = 0 if self.problem.well.is_prospect else max(self.month, self.problem.committed_months)
        return stop_months(self.problem, self.gas, self._worth, earliest)

    @cached_property
    def stops_without(self) -> Ints:
        if self.problem.well.is_prospect:
            return np.zeros_like(self.stops)
        return stop_months(self.problem, self.gas_without, self._worth, self.problem.committed_months)

    def expected_change(self, weights: Floats, amounts: Floats, amounts_without: Floats) -> Floats:
        """By month: what the job adds to an amount, under `weights[scenario, month]`, while each side runs."""
        running, without = sums_by_month(weights, self.stops), sums_by_month(weights, self.stops_without)
        return running * amounts - without * amounts_without

    @cached_property
    def added_fixed_usd(self) -> Floats:
        """By scenario, discounted."""
        spent = np.append(0.0, np.cumsum(self.problem.fixed_usd * self.problem.discount))
        return spent[self.stops] - spent[self.stops_without]

    def revenues_usd(self) -> tuple[Floats, Floats]:
        """By scenario: the discounted margin on the refrac's own term, and on the rest of the change in gas."""
        rest = sums_by_row(self._worth, self.gas - self.uplift, self.stops)
        rest -= sums_by_row(self._worth, self.gas_without, self.stops_without)
        return sums_by_row(self._worth, self.uplift, self.stops), rest


@lru_cache(maxsize=16)
def _normal_pairs(count: int) -> tuple[Floats, Floats]:
    """Evenly spread pairs of independent standard normal values: strata of one, golden-ratio steps of the other."""
    strata = ndtri((np.arange(count) + 0.5) / count)
    return strata, strata[np.argsort(np.argsort(np.arange(1, count + 1) * (5**0.5 - 1) / 2 % 1))]


def _mean_one(sigma: float, normal: Floats) -> Floats:
    factors = np.exp(sigma * normal)
    return factors / factors.mean()


@dataclass(frozen=True)
class Job:
    """The well's next job, in window `month`, and no job after it."""

    problem: Problem
    scenarios: PriceScenarios
    month: int

    @cached_property
    def _timed(self) -> Problem:
        return replace(self.problem, drill_month=self.month) if self.problem.well.is_prospect else self.problem

    @cached_property
    def _changes(self) -> list[_Change]:
        margins = self._timed.margins(self.scenarios.prices)
        return [_Change(self._timed, case, self.month, margins) for case in self.problem.well.performances]

    @cached_property
    def _chances(self) -> Floats:
        """The scenarios' probabilities, in every cash month."""
        return np.repeat(self.scenarios.probabilities[:, None], self._timed.cash_months, axis=1)

    @property
    def cost_usd(self) -> float:
        """The capital, undiscounted."""
        if self.problem.well.is_prospect:
            return self.problem.economics.well_cost_usd
        return self.problem.refrac_cost_usd(self.problem.past_count + 1)

    def _spent_usd(self, change: _Change) -> Floats:
        """By scenario: the discounted capital and added fixed cost."""
        timed = self._timed
        capital = timed.well_cost_usd if timed.well.is_prospect else self.cost_usd * timed.discount[self.month - 1]
        return capital + change.added_fixed_usd

    def npv_usd(self) -> Floats:
        """The NPV in each price scenario, averaged over all else."""
        return np.sum([c.case.probability * (sum(c.revenues_usd()) - self._spent_usd(c)) for c in self._changes], 0)

    def added_mcf(self) -> Floats:
        """The expected change in gas in each cash month."""
        gas = [c.case.probability * c.expected_change(self._chances, c.gas, c.gas_without) for c in self._changes]
        return np.sum(gas, axis=0)

    def payback_months(self) -> int | None:
        """Months from the job's start until its expected undiscounted cash has repaid it, if it ever does."""
        cash, fixed = np.zeros(self._timed.cash_months), self._timed.fixed_usd
        for change in self._changes:
            earned = change.expected_change(self._chances * change.margins, change.gas, change.gas_without)
            cash += change.case.probability * (earned - change.expected_change(self._chances, fixed, fixed))
        repaid = np.flatnonzero(np.cumsum(cash)[self.month - 1 :] >= self.cost_usd)
        return int(repaid[0]) + 1 if repaid.size else None

    def risk(self, outcome_spread: float) -> Risk:
        """The spread of the NPV. The refrac's own gas, and the rest, each carry a lognormal factor of mean 1."""
        well, weights = self.problem.well, self.scenarios.probabilities
        first, second = _normal_pairs(max(40, OUTCOMES // (len(weights) * len(self._changes))))
        outcome = _mean_one(float(np.hypot(outcome_spread, well.k_sigma)), first)
        error = _mean_one(well.forecast_sigma, second)
        parts = [(*change.revenues_usd(), self._spent_usd(change)) for change in self._changes]
        npvs = np.ravel([np.outer(up, outcome) + np.outer(rest, error) - spent[:, None] for up, rest, spent in parts])
        chances = np.repeat(np.outer([c.case.probability for c in self._changes], weights), first.size) / first.size
        order = np.argsort(npvs)  # Once sorted, they sort again at no cost.
        npvs, chances = npvs[order], chances[order]
        low, middle, high = weighted_quantiles(npvs, chances, (0.1, 0.5, 0.9))
        return Risk(
            mean_usd=float(npvs @ chances),
            p90_usd=float(low),
            p50_usd=float(middle),
            p10_usd=float(high),
            cvar_usd=worst_mean(npvs, chances, CVAR_SHARE),
            loss_probability=min(float(chances[npvs < 0].sum()), 1.0),
        )


def standing_outlook(problem: Problem, prices: Floats) -> tuple[int, float]:
    """With no further refrac: the last month worth producing (0 if none is), and the first 12 months' cash."""
    if not (problem.horizon.tail and problem.horizon.abandon):
        problem = replace(problem, horizon=replace(problem.horizon, tail=True, abandon=True))
    gas = np.sum([case.probability * problem.standing_mcf(case) for case in problem.well.performances], axis=0)
    margins = problem.margins(prices)
    last_month = stop_months(problem, gas, (margins * problem.discount)[None, :], 0)[0]
    return int(last_month), float((gas * margins - problem.fixed_usd)[:12].sum())
