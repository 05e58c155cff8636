import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from refrac_models.milp.direct import solve_directly
from refrac_models.planning.two_stage import solve_two_stage
from tests.models.planning import reference


@settings(max_examples=60)
@given(st.integers(0, 10**6), st.booleans())
def test_highs_without_pyomo_agrees_with_dp_to_the_cent(seed, is_prospect):
    problem, scenarios = reference.random_problem(seed, is_prospect=is_prospect)
    solution = solve_two_stage(problem, scenarios)
    expected = solution.enpv_act_usd, solution.enpv_wait_usd
    assert solve_directly(problem, scenarios) == pytest.approx(expected, abs=0.005)
