from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from refrac_models.parameters import Economics, Horizon, Response, Rules
from refrac_models.planning.problem import Problem
from refrac_models.planning.two_stage import solve_two_stage
from refrac_models.prices.outlook import PriceScenarios
from refrac_models.well import Performance, Well
from tests.models.planning import reference

seeds = st.integers(0, 10**6)


@settings(max_examples=150)
@given(seeds, st.booleans())
def test_equals_brute_force_and_its_schedules_earn_what_it_says(seed, is_prospect):
    problem, scenarios = reference.random_problem(seed, is_prospect=is_prospect)
    acts, wait = reference.brute_force(problem, scenarios)
    solution = solve_two_stage(problem, scenarios)
    assert solution.enpv_wait_usd == pytest.approx(wait, abs=1e-4)
    assert solution.enpv_act_usd == pytest.approx(max(acts.values(), default=None), abs=1e-4)
    assert solution.month == max(acts, key=acts.get, default=None)
    if solution.acts or not is_prospect:
        earned = reference.enpv_of_schedules(problem, scenarios, solution.schedules) - problem.well_cost_usd
        assert earned == pytest.approx(solution.enpv_usd, abs=1e-4)


@given(seeds)
def test_one_scenario_gives_the_deterministic_optimum(seed):
    problem, scenarios = reference.random_problem(seed, is_prospect=False, commit_months=1)
    prices, (case,) = reference.paths(scenarios)[0], problem.well.performances
    best = max(reference.npv(problem, case, schedule, prices) for schedule in reference.all_schedules(problem))
    assert solve_two_stage(problem, PriceScenarios.certain(*prices.T)).enpv_usd == pytest.approx(best, abs=1e-4)


def flat_well(**changes):
    response = Response(peak=1, decline=0, steepening=0, terminal_decline_per_year=0)
    case = Performance(k_mcf=100.0, base_mcf=np.full(6, 10.0), response=response)
    return Problem(
        well=Well(performances=(replace(case, **changes),), age_months=2),
        horizon=Horizon(months=4, commit_months=2, well_life_months=6, tail=False),
        economics=Economics(
            discount_rate=0, refrac_cost_usd=50, royalty=0, opex_usd_per_mcf=0, opex_usd_per_month=0, mmbtu_per_mcf=1
        ),
        rules=Rules(max_count=1, min_age_months=0),
    )


def test_a_case_that_can_be_checked_by_hand():
    solution = solve_two_stage(flat_well(), PriceScenarios.certain(np.full(4, 2.0)))
    assert (solution.month, solution.enpv_act_usd) == (1, 3 * 110 * 2 - 50)
    assert solution.enpv_wait_usd == 2 * 10 * 2 + 110 * 2 - 50
    assert solution.schedules.tolist() == [[0, 0, 1, 1]]


def test_a_tie_goes_to_the_earliest_month():
    assert solve_two_stage(flat_well(), PriceScenarios.certain(np.array([0.0, 0.0, 2.0, 2.0]))).month == 1


@pytest.mark.parametrize("gas", [np.full(6, np.nan), np.full(6, -1.0), np.ones(3)])
def test_a_curve_that_cannot_be_right_is_refused(gas):
    with pytest.raises(ValueError, match="curve"):
        flat_well(base_mcf=gas)
