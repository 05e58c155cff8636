from dataclasses import replace

import highspy
import numpy as np
import pyomo.environ as pyo
import pytest
from hypothesis import given
from hypothesis import strategies as st

from refrac_models.milp import engine as engine_module
from refrac_models.milp.engine import BUILDERS, solve_milp, solve_model
from refrac_models.milp.highs import SolveError, solve_with_highs
from refrac_models.parameters import Rules
from refrac_models.planning.two_stage import solve_two_stage
from refrac_models.prices.outlook import PriceScenarios
from tests.models.planning import reference
from tests.models.planning.test_two_stage import flat_well

seeds = st.integers(0, 10**6)
each_engine = pytest.mark.parametrize("engine", BUILDERS)
FLAT = PriceScenarios.certain(np.full(4, 2.0))


def assert_agrees_with_dp(problem, scenarios, engine):
    solution, exact = solve_milp(problem, scenarios, engine=engine), solve_two_stage(problem, scenarios)
    assert (solution.enpv_act_usd, solution.enpv_wait_usd) == pytest.approx(
        (exact.enpv_act_usd, exact.enpv_wait_usd), abs=0.005
    )
    assert (solution.month, solution.status, solution.gap) == (exact.month, "optimal", pytest.approx(0, abs=1e-6))
    if solution.acts or not problem.well.is_prospect:
        earned = reference.enpv_of_schedules(problem, scenarios, solution.schedules) - problem.well_cost_usd
        assert earned == pytest.approx(exact.enpv_usd, abs=0.005)
    else:
        assert solution.schedules.shape == (0, 4)


@given(seeds, st.booleans())
def test_the_flow_model_agrees_with_dp(seed, is_prospect):
    assert_agrees_with_dp(*reference.random_problem(seed, is_prospect=is_prospect), "milp")


@given(seeds, st.booleans())
def test_the_papers_model_agrees_with_dp(seed, is_prospect):
    assert_agrees_with_dp(*reference.random_problem(seed, is_prospect=is_prospect, abandon=False), "paper")


@each_engine
@pytest.mark.parametrize("seed", range(8))
def test_engines_agree_after_a_past_refrac(engine, seed):
    problem, scenarios = reference.random_problem(seed, is_prospect=False, abandon=False, well_life_months=30)
    well = replace(problem.well, refrac_ages=(max(problem.well.age_months - 1, 1),))
    assert_agrees_with_dp(replace(problem, well=well, rules=replace(problem.rules, max_count=3)), scenarios, engine)


def paper_well():
    problem = flat_well()
    return replace(problem, horizon=replace(problem.horizon, abandon=False, commit_months=3))


@each_engine
def test_a_tie_goes_to_the_earliest_month(engine):
    assert solve_milp(paper_well(), PriceScenarios.certain(np.array([0.0, 0, 0, 2])), engine=engine).month == 1


@each_engine
def test_an_added_constraint_binds_and_can_bar_the_job(engine):
    model = BUILDERS[engine](paper_well(), FLAT)
    model.not_in_january = pyo.Constraint(expr=model.first[1] == 0)
    solution = solve_model(model, paper_well())
    assert (solution.month, solution.enpv_act_usd) == (2, pytest.approx(10 * 2 + 2 * 110 * 2 - 50))
    model.no_job = pyo.Constraint(expr=model.act == 0)
    assert solve_model(model, paper_well()).enpv_act_usd is None


@each_engine
@pytest.mark.parametrize("suffix", ["mps", "lp"])
def test_a_written_model_solves_elsewhere_to_the_same_value(engine, suffix, tmp_path):
    path, solver = tmp_path / f"well.{suffix}", highspy.Highs()
    solution = solve_milp(paper_well(), FLAT, engine=engine, write_to=path)
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("threads", 1)
    solver.readModel(str(path))
    solver.run()
    assert solver.getObjectiveValue() == pytest.approx(solution.enpv_usd) == 3 * 110 * 2 - 50


def test_the_papers_model_refuses_abandonment():
    with pytest.raises(ValueError, match="abandon = false"):
        solve_milp(flat_well(), FLAT, engine="paper")


def test_no_solution_in_time_is_an_error():
    problem, scenarios = reference.random_problem(1, is_prospect=True, abandon=False, months=24, lead_months=0)
    problem = replace(problem, rules=Rules(max_count=3, min_age_months=0, min_gap_months=0))
    with pytest.raises(SolveError, match="time_limit_seconds"):
        solve_milp(problem, scenarios, engine="paper", time_limit_seconds=1e-9)


def test_a_solution_cut_short_says_so(monkeypatch):
    def cut_short(model, **limits):
        return replace(solve_with_highs(model, **limits), status="time_limit", gap=0.2)

    monkeypatch.setattr(engine_module, "solve_with_highs", cut_short)
    solution = solve_milp(paper_well(), FLAT)
    assert (solution.status, solution.gap) == ("time_limit", 0.2)


@each_engine
def test_a_coefficient_beyond_the_solver_is_an_error(engine):
    with pytest.raises(SolveError, match="not finite"):
        solve_milp(paper_well(), PriceScenarios.certain(np.full(4, 1e30)), engine=engine)
