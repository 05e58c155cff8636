"""The one-line reason for a decision."""

from typing import Any

import numpy as np

from refrac_models.planning.problem import Problem
from refrac_models.planning.solution import Solution
from refrac_pipeline.months import month_text, year_of
from refrac_pipeline.stages.question import Question
from refrac_pipeline.wording import counted, usd

SCREENING = " Screening only: the refrac response is assumed."


def reason(question: Question, problem: Problem, solution: Solution, cells: dict[str, Any]) -> str:
    """Why the well should act or wait, from its `cells` of the decisions table."""
    if solution.month is None:
        return f"No refrac is allowed yet: {_bar(question, problem)}." if _may_yet(problem) else _never(problem)
    value, gain = cells["job_value_usd"], cells["gain_usd"]
    unproved = " The solver ran out of time, so this is only the best found." * (solution.status != "optimal")
    if solution.acts:
        sooner = f", {usd(gain)} more than if it waits" if value - gain >= 1 else ""
        return f"Worth {usd(value)}{sooner}; {cells['loss_probability']:.0%} chance of a loss.{unproved}"
    if value > 0:
        return f"Pays today ({usd(value)}), but is worth {usd(-gain)} more {_later(question, solution)}.{unproved}"
    return f"Would lose {usd(-value)} today{_needs(cells)}.{unproved}"


def loss_warning(problem: Problem, last_month: int, year_cash_usd: float) -> str:
    """A further sentence for a producing well that costs more than it earns."""
    if problem.well.is_prospect or problem.age >= problem.horizon.well_life_months:
        return ""
    if year_cash_usd < 0:
        return f" It loses money as it stands: {usd(-year_cash_usd)} over the next 12 months."
    return " It loses money as it stands." if last_month == 0 else ""


def _may_yet(problem: Problem) -> bool:
    return problem.past_count < problem.rules.max_count and problem.age < problem.horizon.well_life_months


def _never(problem: Problem) -> str:
    if problem.age >= problem.horizon.well_life_months:
        return f"Past the end of its life: well_life_months is {problem.horizon.well_life_months}."
    return f"No refrac is allowed: it has had {problem.past_count}, and max_count is {problem.rules.max_count}."


def _bar(question: Question, problem: Problem) -> str:
    rules, ages = problem.rules, problem.well.refrac_ages
    if ages and ages[-1] + rules.gap_months > rules.min_age_months:
        cause = f"its last was in {month_text(question.month(ages[-1] - problem.age))}"
    else:
        cause = f"it is {counted(problem.age, 'month')} old"
    later = problem.start_months
    return f"{cause}, so the earliest is {month_text(question.month(later[0]))}" if later.size else cause


def _later(question: Question, solution: Solution) -> str:
    """When the scenarios that do refracture typically first do so."""
    numbers, months = solution.schedules[:, 2], solution.schedules[:, 3]
    if not months.size:
        return "if it waits"
    typical = int(np.median(months[numbers == numbers.min()]))
    return f"if it waits, typically until {year_of(question.month(typical))}"


def _needs(cells: dict[str, Any]) -> str:
    price, peak = cells["breakeven_price_usd_per_mmbtu"], cells["breakeven_peak"]
    needs = [f"a flat ${price:,.2f}/MMBtu"] if price is not None else []
    needs += [f"a peak of {peak:,.2f}"] if peak is not None else []
    return f"; it needs {' or '.join(needs)}" if needs else ""
