"""The ratios by which a well's other streams follow its product."""

import numpy as np
import pytest

from refrac_models.curves.ratios import StreamHistory

AGES = np.arange(1.0, 61)


def history(ratios, months_known):
    product = np.tile(10_000 * AGES**-0.7, (len(ratios), 1))
    return StreamHistory(
        product=product,
        stream=product * np.array(ratios),
        age=np.tile(AGES, (len(ratios), 1)),
        known=np.array(months_known)[:, None] >= AGES,
        group=np.zeros(len(ratios), int),
    )


def test_a_known_trend_is_recovered_and_a_young_well_takes_its_groups():
    wells = history([0.5 * AGES**0.3] * 30 + [0.9 * AGES**0.3], [60] * 30 + [3])
    later = wells.forecast().at(np.array([24, 120]))
    assert later[0, 1] == pytest.approx(0.5 * 120**0.3, rel=0.01)
    assert later[-1, 0] == pytest.approx(0.9 * 24**0.3, rel=0.03)


@pytest.mark.parametrize(("exponent", "limit"), [(2.0, 3), (-2.0, 1 / 3)])
def test_no_ratio_runs_away(exponent, limit):
    ratios = history([AGES**exponent] * 5, [60] * 5).forecast()
    assert ratios.at(np.array([480]))[0, 0] == pytest.approx(limit * ratios.level[0])


def test_a_new_well_starts_as_its_peers_did_and_not_as_they_are_now():
    new = history([40 * AGES**-0.3] * 30, [60] * 30).of_new_well()
    assert new.at(np.array([3, 48]))[0] == pytest.approx([40 * 3**-0.3, 40 * 48**-0.3], rel=0.06)


def test_a_well_with_none_of_a_stream_is_forecast_none():
    assert history([AGES * 0, AGES], [60, 60]).forecast().at(AGES)[0].tolist() == [0] * 60
