"""The reason for a decision, in a few sentences."""

import numpy as np

from refrac_models.planning.problem import Problem
from refrac_models.planning.solution import TIE_USD, Solution, earliest_best
from refrac_models.planning.valuation import Valuation
from refrac_pipeline.base.months import first_day, year_of
from refrac_pipeline.base.wording import counted, usd, usd_to_the_cent
from refrac_pipeline.steps.decisions.figures import PRICE_UNITS, RATE_UNITS, Cells
from refrac_pipeline.steps.decisions.question import Question

NOTABLE_SHARE = 0.05
"""Later refracs are worth a mention once they add this share of a job's value."""
_UNITS = {"gas": ("MMBtu", "Mcf/d"), "oil": ("bbl", "bbl/d")}


def reason(question: Question, valuation: Valuation, solution: Solution, cells: Cells) -> str:
    """Why the well should act or wait, from its `cells` of the decisions table."""
    problem = valuation.problem
    if solution.month is None:
        return _why_barred(question, problem)
    job = f"{_job_name(problem)} in {_month_name(question, solution.month)}"
    if cells["confidence"] == "toss_up":
        text = _toss_up(job, cells)
    elif solution.acts:
        text = _acting(job, cells)
    elif cells["job_value_usd"] > 0:
        more = f"{usd(-cells['gain_usd'])} more{_typical_year(question, solution)}"
        text = f"{job} has an expected NPV of {_value(cells)}, but waiting is worth {more}."
    else:
        loss = f"{usd(-cells['job_value_usd'])}{_why_it_adds_nothing(problem, cells)}"
        text = f"{job} would lose {loss}.{_to_break_even(problem, cells)}"
    if not solution.acts:
        text += _later_this_year(question, valuation)
    return text + " The solver ran out of time, so this is only the best plan found." * (solution.status != "optimal")


def _job_name(problem: Problem) -> str:
    return "Completing it" if problem.well.is_duc else "Drilling it" if problem.well.is_prospect else "A refrac"


def _month_name(question: Question, window_month: int) -> str:
    return f"{first_day(question.month(window_month)):%B %Y}"


def _acting(job: str, cells: Cells) -> str:
    text = f"{job} has an expected NPV of {_value(cells)}, with a {cells['loss_probability']:.0%} chance of a loss."
    gains_by_timing = cells["job_value_usd"] - cells["gain_usd"] >= 1
    return text + f" Doing it then is worth {usd(cells['gain_usd'])} more than waiting." * gains_by_timing


def _toss_up(job: str, cells: Cells) -> str:
    """It names no winner, since the difference may be the model's own error."""
    return (
        f"Too close to call: acting and waiting differ by only {usd(abs(cells['gain_usd']))}, which is less than the "
        f"model can resolve, so decide on other grounds. {job} has an expected NPV of {_value(cells)}, with a "
        f"{cells['loss_probability']:.0%} chance of a loss."
    )


def _value(cells: Cells) -> str:
    """The job's worth, and its own NPV where later refracs make much of that."""
    value, alone = cells["job_value_usd"], cells["npv_mean_usd"]
    is_mixed = value - alone > NOTABLE_SHARE * max(value, cells["cost_usd"])
    return f"{usd(value)} with later refracs ({usd(alone)} alone)" if is_mixed else usd(alone if alone > 0 else value)


def _typical_year(question: Question, solution: Solution) -> str:
    """When the scenarios that do refracture typically first do so."""
    numbers, months = solution.schedules[:, 2], solution.schedules[:, 3]
    if not months.size:
        return ""
    first = np.sort(months[numbers == numbers.min()])
    return f", typically with the job in {year_of(question.month(int(first[first.size // 2])))}"


def _why_it_adds_nothing(problem: Problem, cells: Cells) -> str:
    """A loss far above the capex needs its cause."""
    added = cells["added_oil_bbl" if problem.well.product == "oil" else "added_gas_mcf"]
    is_replacing = problem.past_count > 0 and added < 0
    return ", because it is taken to replace the last refrac, which still adds more than a new one would" * is_replacing


def _to_break_even(problem: Problem, cells: Cells) -> str:
    product = problem.well.product
    (priced_unit, rate_unit), price = _UNITS[product], cells[f"breakeven_price_{PRICE_UNITS[product]}"]
    rate, needed = (cells[f"{name}_{RATE_UNITS[product]}"] for name in ("uplift", "breakeven_uplift"))
    ways = [] if price is None else [f"with {product} at a flat {usd_to_the_cent(price)}/{priced_unit}"]
    if cells["breakeven_cost_usd"] is not None:
        ways.append(f"at a capex of {usd(cells['breakeven_cost_usd'])}")
    if needed is not None:
        verb = "made" if problem.well.is_prospect else "added"
        ways.append(f"if it {verb} {needed:,.0f} {rate_unit} in its first year instead of {rate:,.0f}")
    return f" It would break even {', or '.join(ways)}." if ways else ""


def _later_this_year(question: Question, valuation: Valuation) -> str:
    """A prospect is asked only about the first month, but a later committed one may beat waiting."""
    problem = valuation.problem
    if not problem.well.is_prospect:
        return ""
    gains = valuation.job_enpvs_usd(problem.horizon.commit_months) - valuation.choice.enpv_wait_usd
    if gains.max() <= TIE_USD:
        return ""
    month = _month_name(question, earliest_best(gains) + 1)
    return f" {_job_name(problem)} in {month} instead is worth {usd(gains.max())} more than waiting."


def loss_warning(problem: Problem, last_month: int, year_cash_usd: float) -> str:
    """A further sentence for a producing well that costs more than it earns."""
    if problem.well.is_prospect or problem.life_end <= 0:
        return ""
    if year_cash_usd < 0:
        return f" With no refrac the well loses {usd(-year_cash_usd)} over the next 12 months."
    return " With no refrac the well is past its economic limit." if last_month == 0 else ""


def _why_barred(question: Question, problem: Problem) -> str:
    rules, ages = problem.rules, problem.well.refrac_ages
    if problem.life_end <= 0:
        return f"The well is past the end of its life, since well_life_months is {problem.horizon.well_life_months}."
    if problem.past_count >= rules.max_count:
        return f"No refrac is allowed: the well has had {problem.past_count}, and max_count is {rules.max_count}."
    if ages and ages[-1] + rules.gap_months > rules.min_age_months:
        cause = f"the last one was in {_month_name(question, ages[-1] - problem.age)}"
    else:
        cause = f"the well is {counted(problem.age, 'month')} old"
    later = problem.start_months
    earliest = f" The earliest month is {_month_name(question, later[0])}." if later.size else ""
    return f"No refrac is allowed yet, because {cause}.{earliest}"
