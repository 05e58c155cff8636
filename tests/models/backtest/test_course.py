from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from refrac_models.backtest.course import Course, run_well
from refrac_models.backtest.methods import PLANNERS
from refrac_models.backtest.trial import future_of
from refrac_models.parameters import Economics, Horizon
from refrac_models.prices.outlook import PriceScenarios
from tests.models.backtest.wells import GAS, MARKET, problem_of, small_problem
from tests.models.planning import reference


@given(st.integers(0, 10**6), st.booleans())
def test_a_course_earns_what_the_models_text_says(seed, is_prospect):
    problem, scenarios = reference.random_problem(seed, is_prospect=is_prospect, abandon=False)
    case, path = problem.well.performances[0], reference.paths(scenarios)[0]
    schedule = reference.all_schedules(problem)[-1]
    earned = Course(problem=problem, case=case, refrac_months=schedule).earned_usd(PriceScenarios.certain(*path.T))
    assert earned + problem.well_cost_usd == pytest.approx(reference.npv(problem, case, schedule, path), abs=1e-4)


def done_by(month, courses):
    return [
        (c.problem.drill_month, [m for m in c.refrac_months if m <= month], (c.stop_month or month) < month)
        for c in courses
        if c.problem.drill_month <= month
    ]


@pytest.mark.parametrize("method", ["multistage", "two_stage", "paper", "expected_price"])
@pytest.mark.parametrize("is_prospect", [False, True])
def test_a_boom_changes_nothing_until_the_plan_after_it_begins(method, is_prospect):
    problem = problem_of(1.5e5, is_prospect=is_prospect)
    boom = GAS.expected * np.where(np.arange(48) < 12, 1, 10)
    calm, lucky = (
        run_well(
            problem, PLANNERS[method], future_of(MARKET, PriceScenarios.certain(prices), count=10, seed=0).outlooks
        )
        for prices in (GAS.expected, boom)
    )
    assert done_by(24, calm) == done_by(24, lucky)
    assert done_by(36, calm) != done_by(36, lucky)


@pytest.mark.parametrize("seed", range(6))
def test_every_course_keeps_the_rules(seed):
    problem = small_problem(seed, is_prospect=bool(seed % 2))
    outlooks = future_of(MARKET, PriceScenarios.certain(GAS.expected * 2), count=6, seed=0).outlooks
    courses = [course for planner in PLANNERS.values() for course in run_well(problem, planner, outlooks)]
    assert courses
    assert all(reference.is_allowed(course.problem, course.refrac_months) for course in courses)


@pytest.fixture(scope="module")
def outlooks():
    return future_of(MARKET, PriceScenarios.certain(GAS.expected), count=6, seed=0).outlooks


@pytest.mark.parametrize(("age", "months"), [(70, (1,)), (50, (11,)), (40, (37,))])
def test_the_rule_of_thumb_waits_for_the_decline_to_flatten(age, months, outlooks):
    problem = problem_of(1e5, age=age, decline=0.9 if age == 40 else 0.6)
    problem = replace(problem, rules=replace(problem.rules, max_count=1, min_age_months=60 if age == 50 else 0))
    (course,) = run_well(problem, PLANNERS["rule_of_thumb"], outlooks)
    assert course.refrac_months == months


@pytest.mark.parametrize(("abandon", "stop_month"), [(True, 12), (False, None)])
def test_a_well_that_loses_money_stops_at_the_second_plan(abandon, stop_month, outlooks):
    losing = Economics(opex_usd_per_month=1e6)
    problem = replace(problem_of(1e5), economics=losing, horizon=Horizon(months=48, abandon=abandon))
    assert run_well(problem, PLANNERS["multistage"], outlooks)[0].stop_month == stop_month
