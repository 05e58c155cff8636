"""A well run by one planner, year by year, to a fixed end. The window shrinks as that end comes nearer.

Nothing here sees a price that came, except `earned_usd`, which only keeps the score.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from refrac_models.backtest.methods import YEAR, Planner, untouched_usd
from refrac_models.planning.price_table import Prices
from refrac_models.planning.problem import Problem
from refrac_models.prices.outlook import Outlook
from refrac_models.well import Performance

COST_SETTINGS = (
    "well_cost_usd", "refrac_cost_usd", "plugging_cost_usd",
    "opex_usd_per_mcf", "opex_usd_per_bbl", "water_usd_per_bbl", "opex_usd_per_month",
)  # fmt: skip


@dataclass(frozen=True, kw_only=True)
class Course:
    """What was done to one performance of a well. Months count from the first plan, and so does `problem`.

    A prospect's `problem` holds the month in which it was drilled. A well that stopped did so after `stop_month`.
    """

    problem: Problem
    case: Performance
    refrac_months: tuple[int, ...] = ()
    stop_month: int | None = None

    def seen_in(self, year: int) -> Problem:
        """The producing well, as the plan of `year` (0 is the first) finds it."""
        problem, new_ages = self.problem, tuple(self.problem.age + month for month in self.refrac_months)
        well = replace(
            problem.well,
            is_prospect=False,
            is_duc=False,
            performances=(replace(self.case, probability=1.0),),
            age_months=problem.age + YEAR * year,
            refrac_ages=problem.well.refrac_ages + new_ages,
            standing_mcf=None if new_ages else problem.well.standing_mcf,
        )
        return replace(_years_later(problem, year), well=well, drill_month=1)

    def earned_usd(self, prices: Prices) -> float:
        """The NPV, as of the first plan, on the one path of prices that came."""
        problem = self.problem
        volume, refracs = problem.standing_mcf(self.case), np.zeros(problem.cash_months)
        for number, month in enumerate(self.refrac_months, start=problem.past_count + 1):
            volume[month - 1 :] = problem.refractured_mcf(self.case, number, month)[month - 1 :]
            refracs[month - 1] = problem.refrac_cost_usd(number, month)
        cash = (volume * problem.margins(prices).ravel() - refracs) * problem.discount - problem.running_usd
        totals = np.cumsum(cash) - problem.upfront_usd
        if self.stop_month is not None:
            return float(totals[self.stop_month - 1])
        return float(totals[problem.horizon.months - 1 :].max() if problem.horizon.abandon else totals[-1])


def _years_later(problem: Problem, years: int) -> Problem:
    """The problem with the window that is left, and the costs and basis that have come by then."""
    economics, basis = problem.economics, problem.basis
    if economics.cost_escalation:
        rise = (1 + economics.cost_escalation) ** years
        costs = {name: np.multiply(getattr(economics, name), rise).tolist() for name in COST_SETTINGS}
        economics = replace(economics, **costs)
    if basis is not None:
        basis = basis[YEAR * years :] if basis.size > YEAR * years else basis[-YEAR:].mean(keepdims=True)
    horizon = replace(problem.horizon, months=problem.horizon.months - YEAR * years)
    return replace(problem, horizon=horizon, economics=economics, basis=basis)


def _produce(course: Course, planner: Planner, outlooks: Sequence[Outlook], first_year: int) -> Course:
    """Take each plan's refrac as done. From the second plan on, a well whose planner expects a loss is stopped."""
    for year in range(first_year, len(outlooks)):
        problem, outlook = course.seen_in(year), outlooks[year]
        if not (problem.start_months <= YEAR).any() and untouched_usd(problem, outlook) >= -problem.plugging_usd[0]:
            continue
        choice = planner(problem, outlook)
        if year and problem.horizon.abandon and choice.enpv_usd < -problem.plugging_usd[0]:
            return replace(course, stop_month=YEAR * year)
        if choice.acts and choice.month is not None:
            course = replace(course, refrac_months=(*course.refrac_months, YEAR * year + choice.month))
    return course


def run_well(problem: Problem, planner: Planner, outlooks: Sequence[Outlook]) -> list[Course]:
    """The course of each performance under one outlook a year; none for a prospect that is never drilled.

    A prospect's performance is learnt at the plan after the one that drills it.
    """
    cases = problem.well.performances
    if not problem.well.is_prospect:
        return [_produce(Course(problem=problem, case=cases[0]), planner, outlooks, 0)]
    for year, outlook in enumerate(outlooks):
        if planner(_years_later(problem, year), outlook).acts:
            drilled = replace(problem, drill_month=YEAR * year + 1)
            return [_produce(Course(problem=drilled, case=case), planner, outlooks, year + 1) for case in cases]
    return []
