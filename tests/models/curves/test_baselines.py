import numpy as np
import pytest

from benchmarks.invented_wells import START, inputs_of
from refrac_models.curves.baselines import baselines
from refrac_models.curves.fitting import Options
from refrac_models.curves.holdout import forecast
from refrac_pipeline.steps.curves.history import history_of
from tests.pipeline.steps.curves.test_histories import WELL, arps, noisy, table_of


def of(gas, *jobs):
    inputs = inputs_of(table_of(gas), refracs=[{"well_id": WELL, "month": START - len(gas) + job} for job in jobs])
    return baselines(forecast(history_of(inputs, inputs.wells)[1], Options()), Options(), 24)


def test_each_job_is_set_against_the_well_as_it_stood_before_it():
    once = arps(120) + np.r_[np.zeros(49), 60_000 * np.arange(1.0, 72) ** -0.6]
    jobs = of(noisy(once + np.r_[np.zeros(91), np.full(29, 50_000)]), 48, 90)
    assert jobs.month.tolist() == [48, 90] and jobs.is_known.all()
    assert jobs.volumes.sum(axis=1) == pytest.approx([arps(72)[48:].sum(), once[90:114].sum()], rel=0.08)


def test_a_job_before_the_record_has_no_known_baseline():
    assert of(noisy(arps(96))[60:], -5).is_known.tolist() == [False]
