"""Wells that an engineer sees through at a glance, and what the plan says of its own forecasts."""

import numpy as np

from benchmarks.invented_wells import START
from refrac_pipeline.steps.step import NOTES
from tests.pipeline.steps.curves.test_histories import WELL, arps, assert_follows, fit, noisy, row


def with_peers(gas, months):
    return noisy(np.vstack([gas, *(arps(months + 60)[60:] for _ in range(5))]))


def test_a_trickle_and_then_a_twentyfold_rise_is_a_late_start():
    curves = fit(with_peers(np.concatenate([np.zeros(10), np.full(6, 9000), arps(14)]), 30))
    assert curves.tables["possible_refracs"].empty
    assert_follows(curves, arps(14 + 24), rel=0.15)


def test_an_old_well_that_is_shut_in_for_the_exports_first_month_stays_old():
    spud = [{"well_id": f"W{n:06}", "spud": START - 100} for n in range(6)]
    curves = fit(with_peers(np.append(0, arps(90)[61:]), 30), wells=spud)
    assert row(curves).age_months > 55


def test_like_wells_of_one_vintage_have_like_eurs():
    eur = fit(noisy(np.tile(arps(30), (6, 1)), 0.08)).tables["curves"].eur_mcf
    assert eur.max() / eur.min() < 1.25


def test_a_rise_when_a_neighbour_is_fractured_is_less_likely_a_refrac():
    risen, new = arps(72) * np.where(np.arange(72) >= 50, 6, 1), np.append(np.zeros(50), arps(22))

    def rise(pad):
        wells = [{"well_id": WELL, "pad": "A"}, {"well_id": "W000001", "pad": pad}]
        return fit(noisy(np.vstack([risen, new])), wells=wells).tables["possible_refracs"].iloc[0]

    assert rise("B").likelihood == "likely"
    assert rise("A").likelihood == "possible" and "W000001" in rise("A").reason


def test_a_bias_in_the_plans_own_holdout_is_a_warning():
    usual = noisy(np.tile(arps(60), (12, 1)))
    notes = [fit(gas).tables[NOTES] for gas in (usual, usual * np.where(np.arange(60) >= 48, 0.8, 1))]
    assert notes[0].empty
    assert notes[1].warning.all() and "too high in total" in notes[1].text[0]
