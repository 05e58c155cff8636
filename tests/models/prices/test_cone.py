import pytest

from refrac_models.prices.cone import cone_scenarios


def test_three_trends_by_three_cycles_from_the_spot():
    cone = cone_scenarios(4.0, 13, trend=0.1, swing=0.25, period_months=48)
    assert cone.prices[:, 0].tolist() == [4.0] * 9
    assert cone.prices[:, 12] == pytest.approx([2.7, 3.6, 4.5, 3.0, 4.0, 5.0, 3.3, 4.4, 5.5])
    assert cone.probabilities == pytest.approx([1 / 9] * 9)


def test_a_falling_trend_stops_at_zero():
    assert cone_scenarios(4.0, 60, trend=0.5, swing=0.1, period_months=48).prices[:3, 24:].max() == 0
