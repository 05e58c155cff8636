import numpy as np
import pytest

from refrac_models.curves.arps import Declines
from refrac_models.curves.young import b_doubt, choked_chance, restarted


def test_only_a_young_well_that_has_barely_fallen_is_choked():
    curves = Declines.of(np.ones(3), di_nominal=[0.1, 1.6, 0.1], b=1.0)
    assert choked_chance(curves, np.array([12, 12, 60])).tolist() == [1, 0, 0]


def test_a_restart_keeps_the_rate_and_steepens_only_what_is_released():
    curves, age = Declines.of(np.ones(2), di_nominal=0.2, b=1.0), np.array([12, 12])
    fresh = restarted(curves, age, np.array([0.0, 1.0]), curves.b, np.array([True, True]))
    np.testing.assert_allclose(fresh.base_mcf(13, 60)[0], curves.base_mcf(13, 60)[0])
    assert fresh.qi_mcf[1] == pytest.approx(1 / 1.2)
    assert fresh.di_nominal[1] == pytest.approx(1.6 / 1.8)


def test_old_neighbours_settle_a_young_wells_b():
    doubt = b_doubt(np.array([10, 10, 70, 80]), np.array([0, 1, 1, 1]))
    assert doubt == pytest.approx([0.7, 0, 0, 0])
