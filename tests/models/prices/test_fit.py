import numpy as np
import pytest

from refrac_models.prices.fit import TYPICAL, TYPICAL_OIL, fit_correlation, fit_prices
from refrac_models.prices.markets import Markets
from refrac_models.prices.process import Market, Process

KNOWN = Process(reversion_per_year=3.0, volatility=0.3, lasting_share=0.3)


def history(months):
    market = Market(process=KNOWN, expected=3 * np.exp(0.1 * np.cos(np.arange(months) * np.pi / 6)), spot=3.0)
    return np.arange(months), market.prices(Markets(gas=market).draw(1, np.random.default_rng(1))["gas"])[0]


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


def expected_after(factor, months_ago, typical=TYPICAL):
    """Each year's expected price when the prices of `months_ago` are `factor` times as high, over what it was."""
    months, prices = history(120)
    changed = prices * np.where(np.isin(119 - months, months_ago), factor, 1)
    before, after = (fit_prices(months, own, typical).market(120, 120).expected for own in (prices, changed))
    return (after / before).reshape(10, 12).mean(axis=1)


@pytest.mark.parametrize("typical", [TYPICAL, TYPICAL_OIL])
@pytest.mark.parametrize("factor", [2.3, 0.4])
@pytest.mark.parametrize(
    ("months_ago", "most"), [([0], 0.05), ([0, 1], 0.05), ([1], 0.05), ([2], 0.05), ([2, 3], 0.11), ([11], 0.05)]
)
def test_a_spike_of_a_month_or_two_leaves_the_long_run_almost_alone(factor, months_ago, most, typical):
    assert expected_after(factor, months_ago, typical)[-1] == pytest.approx(1, abs=most)


def test_a_cold_december_raises_the_next_year_and_fades():
    years = expected_after(2.3, [0])
    assert 1.15 < years[0] < 1.5
    assert years[2] < 1.08


def test_a_rise_that_has_held_for_six_months_does_move_the_long_run():
    assert expected_after(2.0, range(6))[-1] > 1.15


def test_the_spot_is_the_last_price_less_any_spike():
    spots = [fit_prices(np.arange(60), np.append(np.full(59, 3.0), last)).spot for last in (3.5, 7.0)]
    assert spots == pytest.approx([3.5, 3 * np.exp(0.25)])


@pytest.mark.parametrize("correlation", [-0.4, 0.0, 0.7])
def test_a_known_correlation_is_recovered_from_the_months_in_common(correlation):
    market = Market(process=KNOWN, expected=np.full(600, 3.0), spot=3.0)
    states = Markets(gas=market, oil=market, correlation=correlation).draw(1, np.random.default_rng(3))
    gas, oil = (market.prices(own)[0] for own in states.values())
    months = np.arange(600)
    fitted = fit_correlation(fit_prices(months[:550], gas[:550]), fit_prices(months[50:], oil[50:]))
    assert fitted == pytest.approx(correlation, abs=0.1)
    assert fit_correlation(fit_prices(months[:60], gas[:60]), fit_prices(months[50:], oil[50:])) is None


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
