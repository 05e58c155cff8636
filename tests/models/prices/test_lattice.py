from dataclasses import replace

import numpy as np
import pytest

from refrac_models.parameters import Horizon, Response
from refrac_models.planning.methods import value_well
from refrac_models.planning.multistage import node_probabilities
from refrac_models.planning.problem import Problem
from refrac_models.planning.two_stage import solve_two_stage
from refrac_models.prices.fit import TYPICAL
from refrac_models.prices.lattice import build_lattice
from refrac_models.prices.markets import Markets
from refrac_models.prices.models import RevertingPrices
from refrac_models.prices.outlook import PriceScenarios
from refrac_models.prices.process import Market
from refrac_models.well import Performance, Well


def market(months=120, bridged_months=0, **process):
    expected = np.linspace(2.5, 3.2, months) * (1 + 0.05 * np.cos(np.arange(months) * np.pi / 6))
    return Market(process=replace(TYPICAL, **process), expected=expected, spot=2.4, bridged_months=bridged_months)


def market_outlook(gas, horizon, count, seed):
    return RevertingPrices(Markets(gas=gas), horizon, count, seed).outlook("gas")


def problem(k_mcf, is_prospect=False):
    case = Performance(k_mcf=k_mcf, base_mcf=k_mcf * np.arange(1, 481) ** -0.7, response=Response())
    return Problem(well=Well(performances=(case,), age_months=70, is_prospect=is_prospect))


@pytest.mark.parametrize("process", [{}, {"volatility": 0.0}, {"volatility": 3.0}, {"lasting_share": 0.0}])
@pytest.mark.parametrize(
    ("months", "commit", "replan", "lengths"),
    [(36, 12, 12, [12, 12, 12]), (30, 1, 12, [1, 12, 12, 5]), (12, 12, 12, [12]), (4, 2, 1, [2, 1, 1])],
)
def test_paths_and_lattice_average_to_the_expected_path(months, commit, replan, lengths, process):
    known = market(months, 3, **process)
    outlook = market_outlook(known, Horizon(months=months, commit_months=commit, replan_months=replan), count=7, seed=0)
    lattice, chances = outlook.lattice, node_probabilities(outlook.lattice)
    assert [len(stage.prices) for stage in lattice.stages] == lengths
    assert outlook.nodes.shape == (7, len(lengths))
    assert outlook.scenarios.expected == pytest.approx(known.expected)
    means = [stage.prices @ chance for stage, chance in zip(lattice.stages, chances, strict=True)]
    assert np.concatenate(means) == pytest.approx(known.expected)
    assert lattice.tail_prices @ chances[-1] == pytest.approx(known.expected[-12:].mean())
    assert lattice.spots[[0, lattice.root, -1]] == pytest.approx([0.6, 2.4, 9.6])


def test_another_spot_moves_later_stages_by_its_elasticity():
    known = market()
    lattice, _ = build_lattice(Markets(gas=known), Horizon())
    for node in (3, 11):
        ratio = lattice.spots[node] / 2.4
        chances = node_probabilities(replace(lattice, root=node))
        means = np.concatenate([stage.prices @ chance for stage, chance in zip(lattice.stages, chances, strict=True)])
        assert means == pytest.approx(known.expected * ratio**known.spot_elasticity, rel=0.02)


def test_the_seed_settles_the_paths():
    first, again, other = (market_outlook(market(), Horizon(), count=4, seed=seed).scenarios for seed in (1, 1, 2))
    assert (first.prices == again.prices).all()
    assert (first.prices != other.prices).all()


def on_lattice(well, lattice):
    outlook = market_outlook(market(), Horizon(), count=2, seed=0)
    return value_well(well, replace(outlook, lattice=lattice), "multistage").choice


def test_with_no_volatility_multistage_is_the_deterministic_plan():
    known = market(volatility=0.0)
    certain = solve_two_stage(problem(4e5), PriceScenarios.certain(known.expected))
    solution = on_lattice(problem(4e5), build_lattice(Markets(gas=known), Horizon())[0])
    assert (solution.enpv_act_usd, solution.enpv_wait_usd) == pytest.approx(
        (certain.enpv_act_usd, certain.enpv_wait_usd)
    )


WELLS = [problem(5e4), problem(2e5), problem(4e5), problem(3e5, True), problem(5e5, True)]


def test_values_move_under_half_a_percent_when_the_lattice_is_doubled():
    usual, doubled = (build_lattice(Markets(gas=market()), Horizon(), density)[0] for density in (1, 2))
    assert len(doubled.tail_prices) > 4 * len(usual.tail_prices)
    for well in WELLS:
        assert on_lattice(well, usual).enpv_usd == pytest.approx(on_lattice(well, doubled).enpv_usd, rel=5e-3)


@pytest.fixture(scope="module")
def many_paths():
    return market_outlook(market(), Horizon(), count=4000, seed=5)


@pytest.mark.parametrize("well", WELLS[1:3])
def test_a_wells_policy_earns_its_value_on_simulated_paths(well, many_paths):
    valuation = value_well(well, many_paths, "multistage")
    earned = valuation.walk.npv_usd(valuation.hindsight.leg).mean()
    assert earned == pytest.approx(valuation.choice.enpv_usd, rel=0.01)
    assert valuation.never_usd() < 0.95 * earned


def test_a_prospects_policy_earns_its_value_on_simulated_paths(many_paths):
    valuation = value_well(WELLS[3], many_paths, "multistage")
    stages, earned = valuation.lease.drill_stages(many_paths.nodes), np.zeros(4000)
    for k in np.unique(stages[stages >= 0]):
        (policy,), (case,) = valuation.lease.drillings[k].policies, valuation.hindsight[k]
        earned += (stages == k) * (policy.walk(many_paths.nodes, None).npv_usd(case.leg) - policy.problem.well_cost_usd)
    assert earned.mean() == pytest.approx(valuation.choice.enpv_usd, abs=2 * earned.std() / np.sqrt(earned.size))
