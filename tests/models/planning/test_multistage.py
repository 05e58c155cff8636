from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from refrac_models.planning.methods import value_well
from refrac_models.planning.recursion import solve_by_recursion
from refrac_models.planning.two_stage import drilled_usd, foresee, solve_two_stage
from tests.models.planning import reference, trees

seeds = st.integers(0, 10**6)
SHORT_YEARS = {"months": 9, "commit_months": 3, "replan_months": 3}


def on_a_tree(seed, *, is_prospect, branches=2, **rules):
    problem, _ = reference.random_problem(seed, is_prospect=is_prospect, **SHORT_YEARS)
    problem = replace(problem, rules=replace(problem.rules, **rules))
    return problem, trees.random_outlook(seed, problem.horizon, branches=branches)


@settings(max_examples=80)
@given(seeds)
def test_a_producing_well_equals_brute_force(seed):
    problem, outlook = on_a_tree(seed, is_prospect=False)
    values = trees.choices(problem, problem.well.performances[0], outlook.lattice, 0, 0, ())
    solution = value_well(problem, outlook, "multistage").choice
    assert solution.enpv_wait_usd == pytest.approx(values.pop(None), abs=1e-4)
    assert solution.enpv_act_usd == pytest.approx(max(values.values(), default=None), abs=1e-4)
    assert value_well(problem, outlook, "multistage").job_enpvs_usd(3) == pytest.approx(list(values.values()), abs=1e-4)


@given(seeds)
def test_a_prospect_equals_brute_force(seed):
    problem, outlook = on_a_tree(seed, is_prospect=True)
    solution = value_well(problem, outlook, "multistage").choice
    expected = trees.drill_or_keep(problem, outlook.lattice)
    assert (solution.enpv_act_usd, solution.enpv_wait_usd) == pytest.approx(expected, abs=1e-4)
    assert solution.enpv_wait_usd >= 0


@settings(max_examples=150)
@given(seeds, st.booleans())
def test_the_recursion_that_checks_each_run_gives_the_same_values(seed, is_prospect):
    problem, outlook = on_a_tree(seed, is_prospect=is_prospect)
    solution = value_well(problem, outlook, "multistage").choice
    expected = solution.enpv_act_usd, solution.enpv_wait_usd
    assert solve_by_recursion(problem, outlook.lattice) == pytest.approx(expected, abs=1e-4)


@given(seeds)
def test_with_certain_prices_it_is_the_deterministic_plan(seed):
    problem, outlook = on_a_tree(seed, is_prospect=False, branches=1, min_gap_months=3)
    multi, two = value_well(problem, outlook, "multistage").choice, solve_two_stage(problem, outlook.scenarios)
    assert (multi.enpv_act_usd, multi.enpv_wait_usd) == pytest.approx((two.enpv_act_usd, two.enpv_wait_usd), abs=1e-4)
    assert multi.month == two.month


@given(seeds)
def test_it_never_exceeds_two_stage_on_the_same_tree(seed):
    problem, outlook = on_a_tree(seed, is_prospect=False)
    two_stage = solve_two_stage(problem, outlook.scenarios)
    assert value_well(problem, outlook, "multistage").choice.enpv_usd <= two_stage.enpv_usd + 1e-4


@given(seeds)
def test_following_the_policy_earns_its_value(seed):
    problem, outlook = on_a_tree(seed, is_prospect=False)
    valuation = value_well(problem, outlook, "multistage")
    hindsight = foresee(problem, outlook.scenarios)[0].best_usd @ outlook.scenarios.probabilities
    assert hindsight - valuation.evpi_usd() == pytest.approx(valuation.choice.enpv_usd, abs=1e-3)
    earned = reference.enpv_of_schedules(problem, outlook.scenarios, valuation.schedules())
    assert valuation.choice.enpv_usd - 1e-3 <= earned <= hindsight + 1e-3


@given(seeds)
def test_following_a_prospects_policy_earns_its_value(seed):
    problem, outlook = on_a_tree(seed, is_prospect=True)
    valuation = value_well(problem, outlook, "multistage")
    drilled = [drilled_usd(foresee(replace(problem, drill_month=m), outlook.scenarios)) for m in (1, 4, 7)]
    hindsight = np.array([0.3, 0.7]) @ np.max(drilled, axis=0, initial=0) @ outlook.scenarios.probabilities
    assert hindsight - valuation.evpi_usd() == pytest.approx(valuation.choice.enpv_usd, abs=1e-3)


@given(seeds, st.booleans(), st.sampled_from(["two_stage", "multistage"]), st.sampled_from([3, 6, 9]))
def test_a_programme_with_no_limits_acts_now_when_the_well_alone_would(seed, is_prospect, method, span):
    problem, outlook = on_a_tree(seed, is_prospect=is_prospect)
    valuation = value_well(problem, outlook, method)
    gains, months = valuation.programme_gains_usd(span), valuation.job_months(span)
    assert valuation.never_usd() - 1e-4 <= valuation.idle_usd(span) <= valuation.choice.enpv_wait_usd + 1e-4
    if not is_prospect and valuation.choice.month:
        lead = gains[months <= 3].max() - gains[months > 3].max(initial=0)
        assert lead == pytest.approx(valuation.choice.gain_usd, abs=1e-4)
