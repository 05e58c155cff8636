import numpy as np

from refrac_models.curves.swings import shared_swings

MONTHS = np.arange(36)
CURTAILED = -0.1 * np.isin(MONTHS, [20, 21, 22])


def swings(wells, age):
    log_rate = 10 - np.log(MONTHS + age + 8) + CURTAILED + np.random.default_rng(0).normal(0, 0.03, (wells, 36))
    return shared_swings(log_rate, np.ones_like(log_rate), np.full(wells, -age))


def test_a_curtailment_of_the_whole_field_is_found():
    np.testing.assert_allclose(swings(200, age=60), CURTAILED, atol=0.03)


def test_two_wells_or_young_ones_show_no_swing():
    assert not swings(2, age=60).any()
    assert not swings(200, age=0)[:24].any()
