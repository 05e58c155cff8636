import numpy as np
import pytest

from refrac_pipeline.base.errors import InputError
from tests.pipeline.steps.scenarios.prices import NOISY, build, flat, said

SHOCKS = np.random.default_rng(5).normal(0, 0.03, NOISY.size)
LIKE_GAS = 65 * (NOISY / 3) ** 0.5 * np.exp(SHOCKS)


def monthly_changes(paths):
    return np.diff(np.log(paths / paths.mean(axis=0))).ravel()


def test_paths_share_the_correlation_of_the_histories():
    model = build(NOISY, oil=LIKE_GAS, count=400).model
    in_history = np.corrcoef(np.diff(np.log([NOISY, LIKE_GAS])))[0, 1]
    changes = map(monthly_changes, (model.scenarios.prices, model.scenarios.oil_prices))
    assert in_history > 0.8 and np.corrcoef(*changes)[0, 1] == pytest.approx(in_history, abs=0.08)


def test_an_oil_price_leaves_the_gas_paths_alone():
    alone, both = build(NOISY).model.scenarios, build(NOISY, oil=LIKE_GAS).model.scenarios
    assert alone.oil_prices is None and np.array_equal(alone.prices, both.prices)


@pytest.mark.parametrize("product", ["gas", "oil"])
def test_each_products_lattice_averages_to_both_expected_paths(product):
    outlook = build(NOISY, oil=LIKE_GAS).model.outlook(product)
    first, second = outlook.lattice.stages
    chances = first.transition[outlook.lattice.root]
    assert second.prices @ chances == pytest.approx(outlook.scenarios.expected[12:])
    assert second.oil_prices @ chances == pytest.approx(outlook.scenarios.expected_oil[12:])
    assert np.corrcoef(second.prices[0], second.oil_prices[0])[0, 1] > 0.8
    assert outlook.spot == pytest.approx({"gas": NOISY, "oil": LIKE_GAS}[product][-1], rel=0.1)


def test_decks_are_paired_by_name_whatever_their_order_or_case():
    scenarios = build(decks=flat(low=2, high=5), oil_decks=flat(HIGH=90, LOW=50)).model.scenarios
    assert dict(zip(scenarios.prices[:, 0], scenarios.oil_prices[:, 0], strict=True)) == {2: 50, 5: 90}


def test_one_deck_serves_all_of_the_other_products():
    scenarios = build(decks=flat(strip=3), oil_decks=flat(low=(0.2, 50), high=(0.8, 90))).model.scenarios
    assert (scenarios.prices == 3).all() and scenarios.expected_oil == pytest.approx(np.full(24, 82))


@pytest.mark.parametrize(
    ("oil_decks", "cause"),
    [(flat(bear=50, bull=90), "paired by name"), (flat(low=(0.6, 50), high=(0.4, 90)), "has a probability of")],
)
def test_decks_that_cannot_be_paired_are_refused(oil_decks, cause):
    with pytest.raises(InputError, match=cause):
        build(decks=flat(low=(0.3, 2), high=(0.7, 5)), oil_decks=oil_decks)


def test_with_only_an_oil_price_gas_earns_nothing_and_the_plan_warns():
    prices = build(oil=LIKE_GAS)
    assert not prices.model.scenarios.prices.any()
    assert "gas earns nothing" in said(prices) and prices.notes.warning.any()
