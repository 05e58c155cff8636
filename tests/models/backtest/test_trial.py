from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from refrac_models.backtest.course import run_well
from refrac_models.backtest.methods import PLANNERS
from refrac_models.backtest.trial import METHODS, future_of, margin_of_error, score, unseen_paths
from refrac_models.planning.methods import value_well
from refrac_models.prices.fit import TYPICAL
from refrac_models.prices.markets import Markets
from refrac_models.prices.outlook import PriceScenarios
from tests.models.backtest.wells import GAS, MARKET, problem_of, small_problem


@settings(max_examples=20)
@given(st.integers(0, 10**6), st.booleans())
def test_hindsight_bounds_every_method(seed, is_prospect):
    future = future_of(MARKET, unseen_paths(MARKET, 1, seed)[0], count=6, seed=0, density=0.5)
    gains, _ = score(small_problem(seed, is_prospect=is_prospect), future)
    assert gains[METHODS.index("hindsight")] >= gains.max() - 1e-4
    assert gains[METHODS.index("never")] == 0


@pytest.mark.parametrize("is_prospect", [False, True])
def test_with_certain_prices_the_models_earn_what_hindsight_does(is_prospect):
    certain = Markets(gas=replace(GAS, process=replace(TYPICAL, volatility=0.0)))
    path = PriceScenarios.certain(GAS.expected)
    gains, _ = score(problem_of(6e5, is_prospect=is_prospect), future_of(certain, path, count=2, seed=0))
    gains = dict(zip(METHODS, gains, strict=True))
    assert gains["hindsight"] > 1e6
    assert [gains[m] for m in ("multistage", "two_stage", "expected_price")] == pytest.approx([gains["hindsight"]] * 3)


def test_replanning_earns_what_the_first_multistage_plan_promised():
    problem = problem_of(3e5)
    futures = [future_of(MARKET, path, count=2, seed=0, density=0.5) for path in unseen_paths(MARKET, 100, 0)]

    def earned(method):
        return np.array([run_well(problem, PLANNERS[method], f.outlooks)[0].earned_usd(f.path) for f in futures])

    gains = earned("multistage") - earned("never")
    first = value_well(problem, futures[0].outlooks[0], "multistage")
    promised, error = first.choice.enpv_usd - first.never_usd(), margin_of_error(gains)
    assert gains.mean() == pytest.approx(promised, abs=error)
    assert error < promised / 2


def test_the_paths_are_not_the_planners_own():
    planned = GAS.prices(MARKET.draw(3, np.random.default_rng(0))["gas"])
    assert not np.isclose([path.expected for path in unseen_paths(MARKET, 3, 0)], planned).all(axis=1).any()


def test_the_margin_of_error_is_students():
    assert margin_of_error(np.array([[1.0], [2.0], [3.0]])) == pytest.approx([4.3027 / np.sqrt(3)], rel=1e-4)
