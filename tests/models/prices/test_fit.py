import numpy as np
import pytest

from refrac_models.prices.fit import TYPICAL, fit_prices
from refrac_models.prices.process import Market, Process

KNOWN = Process(reversion_per_year=3.0, volatility=0.3, lasting_share=0.3)


def history(months):
    market = Market(process=KNOWN, expected=3 * np.exp(0.1 * np.cos(np.arange(months) * np.pi / 6)), spot=3.0)
    return np.arange(months), market.prices(market.draw(1, np.random.default_rng(1)))[0]


@pytest.mark.parametrize("kept", [1.0, 0.6])
def test_known_parameters_are_recovered_with_or_without_gaps(kept):
    months, prices = history(1200)
    rows = np.random.default_rng(2).random(months.size) < kept
    fit = fit_prices(months[rows], prices[rows], widening=1.0)
    assert fit.process.reversion_per_year == pytest.approx(3.0, rel=0.3)
    assert fit.process.volatility == pytest.approx(0.3, rel=0.08)
    last_year = fit.market(1200, 120).expected[-12:]
    assert np.log(last_year[0] / last_year[6]) == pytest.approx(0.2, abs=0.04)


def test_a_constant_history_is_a_certain_future():
    market = fit_prices(np.arange(60), np.full(60, 3.0)).market(60, 120)
    assert market.expected == pytest.approx(3.0)
    assert market.process.volatility == pytest.approx(0, abs=1e-9)


def test_a_spike_mostly_fades():
    expected = fit_prices(np.arange(120), np.append(np.full(119, 3.0), 6.0)).market(120, 120).expected
    assert expected[0] > 5
    assert expected[-12:].mean() == pytest.approx(3 * 2**0.3, rel=0.05)


def test_a_later_window_is_bridged():
    fit = fit_prices(*history(120))
    assert fit.market(125, 24).bridged_months == 5
    assert fit.market(125, 24).expected == pytest.approx(fit.market(120, 29).expected[5:])


def test_a_few_prices_get_the_typical_risk():
    assert fit_prices(np.arange(1), np.array([3.0])).process == TYPICAL


@pytest.mark.parametrize("price", [0.0, np.nan, np.inf])
def test_a_price_with_no_logarithm_is_refused(price):
    with pytest.raises(ValueError, match="above 0"):
        fit_prices(np.arange(2), np.array([3.0, price]))
