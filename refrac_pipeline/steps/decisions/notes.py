"""The one-line reason for a decision."""

from typing import Any

import numpy as np
import pandas as pd

from refrac_models.planning.problem import Problem
from refrac_models.planning.solution import TIE_USD, Solution, earliest_best
from refrac_models.planning.valuation import Valuation
from refrac_pipeline.base.months import month_text, year_of
from refrac_pipeline.base.wording import counted, usd, usd_to_the_cent
from refrac_pipeline.steps.decisions.question import Question

SCREENING = " Screening only: the refrac response is assumed."
NOTABLE_SHARE = 0.05


def rests_on_assumption(rows: pd.DataFrame) -> pd.Series:
    """For rows of `decisions`: whether a refrac, or a well that pays only by them, has an assumed response."""
    return rows.response_source.eq("assumed") & (rows.model.eq("refracturing") | (rows.npv_mean_usd <= 0))


def reason(question: Question, valuation: Valuation, solution: Solution, cells: dict[str, Any]) -> str:
    """Why the well should act or wait, from its `cells` of the decisions table."""
    problem = valuation.problem
    if solution.month is None:
        return f"No refrac is allowed yet: {_bar(question, problem)}." if _may_yet(problem) else _never(problem)
    value, gain = cells["job_value_usd"], cells["gain_usd"]
    unproved = " The solver ran out of time, so this is only the best found." * (solution.status != "optimal")
    if solution.acts:
        sooner = f", {usd(gain)} more than if it waits" if value - gain >= 1 else ""
        return f"Worth {_worth(cells)}{sooner}; {cells['loss_probability']:.0%} chance of a loss.{unproved}"
    if value > 0:
        line = f"Pays today, at {_worth(cells)}, but is worth {usd(-gain)} more {_later(question, solution)}."
    else:
        line = f"Would lose {usd(-value)} today{_needs(cells)}."
    return line + _later_this_year(question, valuation) + unproved


def _worth(cells: dict[str, Any]) -> str:
    """The job's worth, and its own NPV where later refracs make much of that."""
    value, alone = cells["job_value_usd"], cells["npv_mean_usd"]
    is_mixed = value - alone > NOTABLE_SHARE * max(value, cells["cost_usd"])
    return f"{usd(value)} with later refracs ({usd(alone)} alone)" if is_mixed else usd(value)


def _later_this_year(question: Question, valuation: Valuation) -> str:
    """A prospect is asked only about the first month, but a later committed one may beat waiting."""
    if not valuation.problem.well.is_prospect:
        return ""
    gains = valuation.job_enpvs_usd(valuation.problem.horizon.commit_months) - valuation.choice.enpv_wait_usd
    if gains.max() <= TIE_USD:
        return ""
    return f" Drilling in {month_text(question.month(earliest_best(gains) + 1))} beats waiting, by {usd(gains.max())}."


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
    needs = [f"a flat {usd_to_the_cent(price)}/MMBtu"] if price is not None else []
    needs += [f"a peak of {peak:,.2f}"] if peak is not None else []
    return f"; it needs {' or '.join(needs)}" if needs else ""
