import numpy as np
import pytest

from refrac_models.prices.fit import TYPICAL
from refrac_models.prices.markets import Markets
from refrac_models.prices.process import Market


def drawn(bridged_months, count, disagreement=None):
    market = Market(
        process=TYPICAL,
        expected=np.linspace(3, 4, 36),
        spot=3.0,
        bridged_months=bridged_months,
        disagreement=disagreement,
    )
    return market, market.prices(Markets(gas=market).draw(count, np.random.default_rng(0))["gas"])


@pytest.mark.parametrize(("bridged_months", "disagreement"), [(0, None), (7, None), (2, np.linspace(0.05, 0.1, 36))])
def test_paths_have_the_stated_mean_and_variance(bridged_months, disagreement):
    market, prices = drawn(bridged_months, 20_000, disagreement)
    assert prices.mean(axis=0) == pytest.approx(market.expected, rel=0.015)
    assert np.log(prices).var(axis=0) == pytest.approx(market.log_variances, rel=0.04)


@pytest.mark.parametrize(("bridged_months", "disagreement"), [(0, None), (7, None), (2, np.linspace(0.05, 0.1, 36))])
def test_what_is_expected_after_some_prices_is_right_on_average_whether_high_or_low(bridged_months, disagreement):
    market, prices = drawn(bridged_months, 4000, disagreement)
    expected = np.array([market.after(path[:6]).expected for path in prices])
    for half in np.split(np.argsort(prices[:, 5]), 2):
        assert (prices[half, 6:] / expected[half]).mean(axis=0) == pytest.approx(1, abs=0.04)


def test_seeing_prices_in_two_lots_is_seeing_them_at_once():
    market, (path,) = drawn(3, 1)
    assert market.after(path[:5]).after(path[5:17]).expected == pytest.approx(
        market.after(path[:17]).expected, rel=1e-3
    )
