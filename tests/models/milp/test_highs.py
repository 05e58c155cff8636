import math

import highspy
import numpy as np
import pyomo.environ as pyo
import pytest

from refrac_models.milp.highs import Infeasible, SolveError, solve_with_highs, write_model


def knapsack(values=(6.0, 5.0, 4.0), weights=(3.0, 2.0, 2.0), limit=4.0):
    model = pyo.ConcreteModel()
    model.take = pyo.Var(range(len(values)), domain=pyo.Binary)
    model.fits = pyo.Constraint(expr=sum(w * model.take[i] for i, w in enumerate(weights)) <= limit)
    model.worth = pyo.Objective(expr=10 + sum(v * model.take[i] for i, v in enumerate(values)), sense=pyo.maximize)
    return model


def test_the_solution_is_loaded():
    model = knapsack()
    solved = solve_with_highs(model)
    assert (solved.status, solved.objective, solved.gap) == ("optimal", pytest.approx(19), pytest.approx(0))
    assert [round(take.value) for take in model.take.values()] == [0, 1, 1]


@pytest.mark.parametrize("bad", [math.nan, math.inf, 1e25])
def test_a_coefficient_that_is_not_finite_is_refused_by_name(bad):
    with pytest.raises(SolveError, match="worth holds"):
        solve_with_highs(knapsack(values=(bad, 5.0, 4.0)))
    with pytest.raises(SolveError, match="fits holds"):
        solve_with_highs(knapsack(weights=(bad, 2.0, 2.0)))


def test_a_limit_that_is_not_a_number_is_refused():
    with pytest.raises(SolveError, match="fits holds nan"):
        solve_with_highs(knapsack(limit=math.nan))


def test_an_infeasible_model_is_told_apart():
    with pytest.raises(Infeasible):
        solve_with_highs(knapsack(limit=-1.0))


def test_a_time_out_with_no_solution_is_an_error():
    weights = np.random.default_rng(0).uniform(1, 2, 60).tolist()
    model = knapsack(weights, weights, limit=40.0)
    model.full = pyo.Constraint(expr=sum(w * model.take[i] for i, w in enumerate(weights)) >= 39.9999)
    with pytest.raises(SolveError, match="no solution in 1e-09 seconds"):
        solve_with_highs(model, time_limit_seconds=1e-9)


@pytest.mark.parametrize("name", ["model.mps", "model.lp"])
def test_a_written_model_gives_another_reader_the_same_optimum(tmp_path, name):
    write_model(knapsack(), tmp_path / name)
    reader = highspy.Highs()
    reader.silent()
    reader.setOptionValue("threads", 1)
    reader.readModel(str(tmp_path / name))
    reader.run()
    assert reader.getObjectiveValue() == pytest.approx(19)


def test_an_unknown_format_is_refused(tmp_path):
    with pytest.raises(ValueError, match=r"\.mps or \.lp"):
        write_model(knapsack(), tmp_path / "model.txt")
