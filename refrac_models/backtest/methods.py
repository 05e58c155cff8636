"""What each method does with a well in the coming year, given the outlook of the day."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from refrac_models.planning.methods import Method, value_well
from refrac_models.planning.problem import Problem
from refrac_models.planning.solution import Solution
from refrac_models.planning.stops import best_cash
from refrac_models.planning.two_stage import case_weights
from refrac_models.prices.outlook import Outlook, PriceScenarios

YEAR = 12
RULE_DECLINE_PER_YEAR = 0.125

Planner = Callable[[Problem, Outlook], Solution]


def untouched_usd(problem: Problem, outlook: Outlook) -> float:
    """The NPV with no further refrac on the expected prices, less a prospect's cost. No method expects less."""
    volumes = np.array([problem.standing_mcf(case) for case in problem.well.performances])
    (worth,) = problem.margins(_expected(outlook)) * problem.discount
    earliest = max(problem.committed_months, 1) if problem.horizon.abandon else problem.cash_months
    return float(case_weights(problem) @ best_cash(volumes, worth, problem.running_usd, earliest)) - problem.upfront_usd


def _expected(outlook: Outlook) -> PriceScenarios:
    return PriceScenarios.certain(outlook.scenarios.expected, outlook.scenarios.expected_oil)


def _model(method: Method, problem: Problem, outlook: Outlook) -> Solution:
    return value_well(problem, outlook, method).choice


def _paper(problem: Problem, outlook: Outlook) -> Solution:
    return _model("two_stage", replace(problem, horizon=replace(problem.horizon, commit_months=1)), outlook)


def _expected_price(problem: Problem, outlook: Outlook) -> Solution:
    return _model("two_stage", problem, replace(outlook.of(problem.well.product), scenarios=_expected(outlook)))


def _never(problem: Problem, outlook: Outlook) -> Solution:
    kept = 0.0 if problem.well.is_prospect else untouched_usd(problem, outlook)
    return Solution(enpv_act_usd=None, month=None, enpv_wait_usd=kept)


def _has_flattened(problem: Problem) -> bool:
    gas = problem.standing_by_age_mcf(problem.well.performances[0])[max(problem.age, 0) :]
    return bool(gas[YEAR : 2 * YEAR].sum() > (1 - RULE_DECLINE_PER_YEAR) * gas[:YEAR].sum())


def _rule_of_thumb(problem: Problem, outlook: Outlook) -> Solution:
    """Drill what pays with no refrac. Refracture once the decline has flattened, whatever the price."""
    if problem.well.is_prospect:
        return Solution(enpv_act_usd=untouched_usd(problem, outlook), month=1, enpv_wait_usd=0.0)
    holding, months = _never(problem, outlook), problem.start_months[problem.start_months <= YEAR]
    if months.size and _has_flattened(problem):
        return replace(holding, enpv_act_usd=np.inf, month=int(months[0]))
    return holding


PLANNERS: dict[str, Planner] = {
    "multistage": partial(_model, "multistage"),
    "two_stage": partial(_model, "two_stage"),
    "paper": _paper,
    "expected_price": _expected_price,
    "rule_of_thumb": _rule_of_thumb,
    "never": _never,
}
