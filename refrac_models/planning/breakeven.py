"""The flat price, and the refrac uplift, at which this year's best single job just pays.

The price is that of the well's own product. The other product sells at its expected price.
"""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np

from refrac_models.arrays import Floats, Ints
from refrac_models.parameters import by_number
from refrac_models.planning.graph import fill_refracs
from refrac_models.planning.money import CONSTANT
from refrac_models.planning.price_table import Prices, price_table
from refrac_models.planning.problem import Problem
from refrac_models.planning.roots import root_between
from refrac_models.planning.stops import best_cash, least_multiples
from refrac_models.uplift import peak_share, repeat_factor, retained_share

PRICE_RANGE = {"gas": 1000.0, "oil": 10_000.0}
"""How far above the price that just covers the opex a break-even is sought."""
MOST_SCALE = 1000.0
"""Up to what multiple of its curve a new well's break-even volume is sought."""


class Breakevens(NamedTuple):
    """Each is None where no value would make the job pay.

    `peak` is the setting, to which `repeat` still applies. `first_year_uplift` is the same break-even as the volume
    that the refrac must add, or the new well make, in its first 12 months on line.
    """

    price: float | None
    peak: float | None = None
    first_year_uplift: float | None = None


class _Worth(NamedTuple):
    """The discounted margin by month: `per_price` times the price of the well's product, and the `rest`."""

    per_price: Floats
    rest: Floats
    expected_prices: Floats

    @property
    def expected(self) -> Floats:
        """The margin at the expected prices."""
        return self.per_price * self.expected_prices + self.rest


def _worth(problem: Problem, prices: Prices) -> _Worth:
    expected = price_table(prices, problem.horizon.months).expected.by_month(problem.cash_months)[:, 0]
    terms, own = problem.worth_terms, int(problem.well.product == "oil")
    return _Worth(terms[own], terms[1 - own] * expected[1 - own] + terms[CONSTANT], expected[own])


def _earliest_stop(problem: Problem) -> int:
    return problem.committed_months if problem.horizon.abandon else problem.cash_months


def _flat_price(problem: Problem, worth: _Worth, volumes: Floats, gain_of: Callable[[Floats], float]) -> float | None:
    """The price at which `gain_of` the best cash of each row of `volumes` turns positive."""

    @cache
    def gain_at(price: float) -> float:
        margins = worth.per_price * price + worth.rest
        return gain_of(best_cash(volumes, margins, problem.running_usd, _earliest_stop(problem)))

    low = float((-worth.rest / worth.per_price).min())
    if gain_at(low) >= 0:
        return low
    for share in (0.01, 1.0):
        if gain_at(high := low + share * PRICE_RANGE[problem.well.product]) > 0:
            return root_between(gain_at, low, high, 1e-9)
    return None


def _drilling_breakevens(problem: Problem, worth: _Worth) -> Breakevens:
    cases = problem.well.performances
    volumes, weights = np.array([problem.standing_mcf(c) for c in cases]), np.array([c.probability for c in cases])
    price = _flat_price(problem, worth, volumes, lambda cash: float(weights @ cash) - problem.upfront_usd)

    def gain_at(scale: float) -> float:
        cash = best_cash(volumes, scale * worth.expected, problem.running_usd, _earliest_stop(problem))
        return float(weights @ cash) - problem.upfront_usd

    if gain_at(MOST_SCALE) <= 0:
        return Breakevens(price)
    scale = 0.0 if gain_at(0.0) > 0 else root_between(gain_at, 0.0, MOST_SCALE, 1e-9)
    return Breakevens(price, None, scale * float(weights @ [case.base_mcf[:12].sum() for case in cases]))


def _refrac_volumes(problem: Problem, months: Ints) -> tuple[Floats, Floats, Floats]:
    """The standing volume and, with a refrac in each of `months`, the volume with no uplift and that of a peak of 1."""
    (case,), number, downtime = problem.well.performances, problem.past_count + 1, problem.rules.downtime_months
    standing, no_uplift = problem.standing_mcf(case), np.empty((months.size, problem.cash_months))
    no_uplift[:] = retained_share(case.response, number) * problem.by_month(case.base_mcf)
    for row, before in zip(no_uplift, (months - 1).tolist(), strict=True):
        row[:before], row[before : before + downtime] = standing[:before], 0.0
    per_peak = np.zeros(no_uplift.shape)
    fill_refracs(problem, case, number, months - 1, 1.0, np.zeros(standing.size), per_peak, np.arange(months.size))
    return standing, no_uplift, per_peak


def _refrac_breakevens(problem: Problem, worth: _Worth) -> Breakevens:
    response, number = problem.well.performances[0].response, problem.past_count + 1
    months = problem.start_months[problem.start_months <= problem.committed_months]
    costs = by_number(problem.economics.refrac_cost_usd, number) * (problem.cost_factors * problem.discount)[months - 1]
    standing, no_uplift, per_peak = _refrac_volumes(problem, months)
    volumes = np.concatenate((standing[None], no_uplift + peak_share(response, number) * per_peak))
    price = _flat_price(problem, worth, volumes, lambda cash: float((cash[1:] - costs).max() - cash[0]))

    margins, earliest, repeat = worth.expected, _earliest_stop(problem), repeat_factor(response, number)
    needed = best_cash(volumes[:1], margins, problem.running_usd, earliest) + costs
    shares = least_multiples(no_uplift, per_peak, margins, problem.running_usd, needed, earliest)
    best = int(shares.argmin())
    if shares[best] == np.inf:
        return Breakevens(price)
    share, back = max(float(shares[best]), 0.0), months[best] - 1 + problem.rules.downtime_months
    return Breakevens(price, share / repeat if repeat else None, share * float(per_peak[best, back:][:12].sum()))


def breakevens(problem: Problem, prices: Prices) -> Breakevens:
    """Where drilling now with no refrac has an NPV of 0, or the best single refrac equals never refracturing.

    A producing well must be allowed a refrac in the committed months.
    """
    find = _drilling_breakevens if problem.well.is_prospect else _refrac_breakevens
    return find(problem, _worth(problem, prices))
