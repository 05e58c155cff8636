"""The flat price, and the refrac peak, at which this year's best single job just pays."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache, cached_property, lru_cache

import numpy as np
from scipy.optimize import brentq

from refrac_models.arrays import Floats
from refrac_models.parameters import Response
from refrac_models.planning.graph import build_graph
from refrac_models.planning.problem import Problem, price_for_margin
from refrac_models.uplift import peak_share, repeat_factor, retained_share

HIGHEST_MARGIN_USD_PER_MCF = 1000.0


@dataclass(frozen=True)
class _Courses:
    """Ways to run a well, a row each: monthly gas, and discounted capital."""

    problem: Problem
    gas: Floats
    capital_usd: Floats

    def running(self, monthly: Floats) -> Floats:
        """Discounted totals on stopping after each month at which the well may stop."""
        problem = self.problem
        earliest = max(problem.committed_months, 1) if problem.horizon.abandon else problem.cash_months
        return np.cumsum(monthly * problem.discount, axis=-1)[..., earliest - 1 :]

    @cached_property
    def sold_mcf(self) -> Floats:
        return self.running(self.gas)

    @cached_property
    def spent_usd(self) -> Floats:
        return self.capital_usd[:, None] + self.running(self.problem.fixed_usd)

    def best_usd(self, margin: float) -> Floats:
        """Each row's NPV at a flat margin."""
        return (margin * self.sold_mcf - self.spent_usd).max(axis=1)


def _standing(problem: Problem) -> _Courses:
    """Each performance with no further refrac."""
    gas = np.array([problem.standing_mcf(case) for case in problem.well.performances])
    return _Courses(problem, gas, np.zeros(len(gas)))


def _single_refracs(problem: Problem) -> tuple[_Courses, Floats]:
    """One refrac in each allowed committed month: the courses if it added no gas, and the gas that a peak of 1 adds."""
    (case,) = problem.well.performances
    months = problem.start_months[problem.start_months <= problem.committed_months]
    alone = replace(case, base_mcf=np.zeros_like(case.base_mcf), response=_unit_peak(case.response))
    graph = build_graph(problem, alone, [months - 1])
    since = np.arange(1, problem.cash_months + 1) - months[:, None]
    kept = retained_share(case.response, problem.past_count + 1) * problem.by_month(case.base_mcf)
    gas = np.where(since < 0, problem.standing_mcf(case), kept * (since >= problem.rules.downtime_months))
    return _Courses(problem, gas, graph.cost[1:]), graph.gas[1:]


@lru_cache(maxsize=256)
def _unit_peak(response: Response) -> Response:
    return replace(response, peak=1.0, repeat=1.0)


def _flat_price(problem: Problem, gain_at: Callable[[float], float]) -> float | None:
    """The price at whose margin the gain turns positive."""
    gain_at = cache(gain_at)
    if gain_at(HIGHEST_MARGIN_USD_PER_MCF) <= 0:
        return None
    margin = brentq(gain_at, 0.0, HIGHEST_MARGIN_USD_PER_MCF, xtol=1e-9) if gain_at(0.0) < 0 else 0.0
    return price_for_margin(problem.economics, margin)


def drilling_breakeven_price(problem: Problem) -> float | None:
    """The flat price in $/MMBtu at which drilling now, with no refrac, has an expected NPV of 0."""
    courses, weights = _standing(problem), np.array([case.probability for case in problem.well.performances])
    stop_at_once = 0.0 if problem.horizon.abandon else -np.inf
    return _flat_price(
        problem, lambda margin: weights @ np.maximum(courses.best_usd(margin), stop_at_once) - problem.well_cost_usd
    )


def refrac_breakevens(problem: Problem, prices: Floats) -> tuple[float | None, float | None]:
    """Where the best single refrac of the committed months, of which one must be allowed, equals never refracturing.

    First the flat price in $/MMBtu. Then, on `prices`, the `peak` setting, to which `repeat` still applies.
    """
    response, number = problem.well.performances[0].response, problem.past_count + 1
    never, (dud, per_peak) = _standing(problem), _single_refracs(problem)
    actual = replace(dud, gas=dud.gas + peak_share(response, number) * per_peak)
    price = _flat_price(problem, lambda margin: actual.best_usd(margin).max() - never.best_usd(margin)[0])

    margins = problem.margins(prices)
    target = (never.running(never.gas * margins) - never.spent_usd).max()
    shortfall = target + actual.spent_usd - dud.running(dud.gas * margins)
    earned = dud.running(per_peak * (margins * repeat_factor(response, number)))
    peak = float(np.divide(shortfall, earned, out=np.full(earned.shape, np.inf), where=earned > 0).min())
    return price, max(peak, 0.0) if peak < np.inf else None
