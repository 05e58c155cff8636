import numpy as np
import pytest
from petbox import dca

from refrac_models.calendar import DAYS_PER_MONTH
from refrac_models.curves.arps import Declines, log_shape, nominal_from_secant, secant_from_nominal


def test_the_decline_conventions_convert_both_ways():
    assert secant_from_nominal(1.0, 1.0) == pytest.approx(0.5)
    assert secant_from_nominal(np.log(2), 0.0) == pytest.approx(0.5)
    assert nominal_from_secant(0.5, 2.0) == pytest.approx(1.5)


@pytest.mark.parametrize("secant, b", [(0.7, 0.3), (0.6, 1.0), (0.8, 2.0), (0.2, 1.4)])
def test_monthly_gas_agrees_with_petbox_through_the_terminal_decline(secant, b):
    curves = Declines.of(
        np.array([1000 * DAYS_PER_MONTH]),
        di_nominal=nominal_from_secant(secant, b),
        b=b,
        terminal_nominal=-np.log(0.94),
    )
    expected = np.diff(dca.MH(qi=1000, Di=secant, bi=b, Dterm=0.06).cum(np.arange(481) * DAYS_PER_MONTH))
    np.testing.assert_allclose(curves.base_mcf(1, 480)[0], expected, rtol=1e-6)


def test_a_plateau_delays_the_decline():
    plain, choked = Declines.of(np.full(2, 100.0), di_nominal=1.5, b=1.0, flat_months=[0, 4]).base_mcf(1, 24)
    np.testing.assert_allclose(choked, np.r_[[100] * 4, plain[:20]])


def test_the_derivatives_of_the_log_shape_match_differences():
    months = np.array([12.5, 60.5, 200.5])
    value, by_di, by_b = log_shape(0.4, 0.1, months)
    np.testing.assert_allclose((log_shape(0.4 + 1e-6, 0.1, months)[0] - value) / 1e-6, by_di, rtol=1e-2)
    np.testing.assert_allclose((log_shape(0.4, 0.1 + 1e-6, months)[0] - value) / 1e-6, by_b, rtol=1e-2)
