"""The spread of one job about its mean response."""

import numpy as np
import pytest

from refrac_models.response.outcomes import Outcomes

OUTCOMES = Outcomes(shared_sigma=0.6, common_sigma=0.5, luck_sigma=0.5, dud_share=0.2, dud_base_loss=0.25)


def test_own_luck_has_a_mean_of_one_and_the_stated_duds_and_spread():
    extra, base = OUTCOMES.own(np.random.default_rng(1).random(200_000))
    assert (extra.mean(), base.mean()) == pytest.approx((1, 1), abs=0.01)
    assert ((extra == 0).mean(), (base == 0).mean()) == pytest.approx((0.2, 0.05), abs=0.005)
    assert np.log(extra[extra > 0]).std() == pytest.approx(0.5, abs=0.01)


def test_groups_share_only_the_common_part_of_the_doubt():
    common, first, second = np.random.default_rng(2).normal(size=(3, 200_000))
    factors = np.array([OUTCOMES.shared_factor(common, group) for group in (first, second)])
    assert factors.mean() == pytest.approx(1, abs=0.01)
    np.testing.assert_allclose(np.cov(np.log(factors)), [[0.36, 0.25], [0.25, 0.36]], atol=0.01)
    assert (factors < OUTCOMES.low_factor).mean() == pytest.approx(0.05, abs=0.005)


def test_evenly_spread_outcomes_match_random_ones():
    random = np.random.default_rng(3)
    drawn = OUTCOMES.own(random.random(200_000)).extra * OUTCOMES.shared_factor(*random.normal(size=(2, 200_000)))
    even = OUTCOMES.evenly(400)
    assert (even.extra.mean(), even.base.mean()) == pytest.approx((1, 1))
    np.testing.assert_allclose(np.quantile(even.extra, [0.3, 0.5, 0.9]), np.quantile(drawn, [0.3, 0.5, 0.9]), rtol=0.06)
