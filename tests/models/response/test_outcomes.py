"""The spread of one job about its mean response."""

import numpy as np
import pytest

from refrac_models.response.outcomes import Outcomes

OUTCOMES = Outcomes(shared_sigma=0.6, common_sigma=0.5, luck_sigma=0.5, dud_share=0.2, dud_base_loss=0.25)


def shared_factors(random):
    return random.lognormal(-(0.6**2) / 2, 0.6, 200_000)


def test_own_luck_has_a_mean_of_one_and_the_stated_duds_and_spread():
    extra, base = OUTCOMES.own(np.random.default_rng(1).random(200_000))
    assert (extra.mean(), base.mean()) == pytest.approx((1, 1), abs=0.01)
    assert ((extra == 0).mean(), (base == 0).mean()) == pytest.approx((0.2, 0.05), abs=0.005)
    assert np.log(extra[extra > 0]).std() == pytest.approx(0.5, abs=0.01)


def test_the_low_factor_is_beaten_nineteen_times_in_twenty():
    assert (shared_factors(np.random.default_rng(2)) < OUTCOMES.low_factor).mean() == pytest.approx(0.05, abs=0.005)


def test_evenly_spread_outcomes_match_random_ones():
    random = np.random.default_rng(3)
    drawn = OUTCOMES.own(random.random(200_000)).extra * shared_factors(random)
    even = OUTCOMES.evenly(400)
    assert (even.extra.mean(), even.base.mean()) == pytest.approx((1, 1))
    np.testing.assert_allclose(np.quantile(even.extra, [0.3, 0.5, 0.9]), np.quantile(drawn, [0.3, 0.5, 0.9]), rtol=0.06)
