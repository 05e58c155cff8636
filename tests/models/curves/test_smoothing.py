import numpy as np
import pytest

from refrac_models.curves.smoothing import Method, Normal, smooth

MONTHS = np.arange(48.0)
FREE = ((-10, -10), (10, 10))
VAGUE = Normal(mean=np.zeros((1, 2)), covariance=np.eye(2)[None])


def parabola(slope, bend):
    by_slope, by_bend = (MONTHS / 48)[None], (MONTHS / 48)[None] ** 2
    return slope * by_slope + bend * by_bend, by_slope, by_bend


def fit(log_rate, weights=None, drift=0.0):
    weights = np.ones_like(log_rate) if weights is None else weights
    return smooth(log_rate, weights, parabola, VAGUE, Method(drift=drift, bounds=FREE, steps=15))


def test_outliers_barely_move_the_parameters():
    log_rate = 5 + parabola(-1.5, 0.4)[0]
    log_rate[0, [7, 30, 46]] -= 1
    fitted = fit(log_rate)
    assert fitted.parameters.mean[0] == pytest.approx([-1.5, 0.4], abs=0.15)
    assert fitted.level[0] == pytest.approx(5, abs=0.03)


def test_months_with_no_weight_do_not_count():
    log_rate, weights = 5 + parabola(-1.5, 0.4)[0], (MONTHS % 5 > 0)[None] * 1.0
    np.testing.assert_array_equal(fit(log_rate, weights).log_rate, fit(log_rate * weights, weights).log_rate)


def test_a_drifting_level_follows_a_lasting_step():
    log_rate = 5 + parabola(-1.5, 0.4)[0] - 0.4 * (MONTHS >= 36)
    assert fit(log_rate, drift=0.5).log_rate[0, -4] == pytest.approx(log_rate[0, -4], abs=0.02)
