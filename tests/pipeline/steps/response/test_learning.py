"""What is learnt from invented jobs of known truth, and from real ones."""

import numpy as np
import pytest

from benchmarks import response_real
from benchmarks.invented_refracs import PLATEAUS, Field, coverage, lifetime_gain_mcf, predictions, usual_sizes

FIELD = Field.of(12, 1)
GOOD = usual_sizes(FIELD)


def next_job(learnt):
    return learnt.tables["refrac_response"].set_index("well_id").loc[FIELD.last]


@pytest.mark.parametrize("ending", ["gentle", "exponential"])
def test_six_months_on_a_plateau_predict_about_what_forty_do(ending):
    early, late = (lifetime_gain_mcf(FIELD.learn(GOOD, months, PLATEAUS[ending]), FIELD.last) for months in (6, 40))
    assert 1 / 1.6 < early / late < 1.6


def test_four_jobs_that_killed_their_wells_halve_what_four_good_ones_predict():
    good = next_job(FIELD.learn(GOOD, 24))
    mixed = next_job(FIELD.learn(np.append(GOOD, np.zeros(4)), 24, base_kept=np.repeat([1.0, 0.0], 4)))
    assert 0.4 < mixed.extra_mcf / good.extra_mcf < 0.6 and mixed.lost_base_mcf > 0
    assert 0.35 < mixed.dud_probability < 0.6 and mixed.extra_p90_mcf < 0 < good.extra_p90_mcf


def test_one_freak_job_moves_little():
    sizes = np.tile(GOOD, 2)
    usual, freak = (next_job(FIELD.learn(np.append(sizes, times * GOOD.mean()), 24)).extra_p50_mcf for times in (1, 15))
    assert 1 < freak / usual < 1.15


def test_the_shared_doubt_narrows_with_the_jobs_number_and_length():
    cases = [(GOOD[:0], 24), (GOOD[:1], 3), (GOOD[:1], 24), (np.tile(GOOD, 2), 24)]
    spreads = [next_job(FIELD.learn(sizes, months)).shared_spread for sizes, months in cases]
    assert spreads[0] == pytest.approx(0.6) and spreads == sorted(spreads, reverse=True) and spreads[-1] < 0.3


@pytest.mark.parametrize(("truth", "past_jobs"), [("as assumed", 0), ("as assumed", 10), ("unrelated to k", 3)])
def test_the_band_holds_about_four_jobs_in_five(truth, past_jobs):
    assert 0.7 <= coverage(predictions(truth, past_jobs, fields=12)) <= 0.9


@pytest.mark.shared
def test_each_bakken_job_is_predicted_blind_within_the_targets(shared):
    files = ("nd-dmr/production.csv", "nd-dmr/refracs-inferred.csv", "prices/wti-monthly.csv")
    inputs = response_real.read_inputs(*(shared / "data" / name for name in files))
    scores = response_real.scores(response_real.leave_one_out(inputs))
    assert scores["weighted error"] < 0.55 and abs(scores["bias"]) < 0.25
    assert 0.6 < scores["share between P90 and P10"] < 1 and scores["median P10 / P90"] < 8
