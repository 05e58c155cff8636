"""Past refracs: what they teach, and how a well is forecast after one."""

import numpy as np
import pytest

from benchmarks.invented_wells import START
from refrac_models.parameters import Response
from refrac_models.response.parameters import RefracSettings
from refrac_models.uplift import refractured_mcf
from refrac_pipeline.steps.curves.settings import CurveSettings
from refrac_pipeline.steps.settings.sections import Settings
from tests.pipeline.steps.curves.test_histories import WELL, arps, assert_follows, fit, forecast, noisy, row

MONTHS, AGE = 96, 66


def refractured(months=MONTHS, age=AGE, **response):
    base = arps(months)
    return np.where(
        np.arange(1, months + 1) < age, base, refractured_mcf(base, Response(**response), base[0], 1, age, 1)
    )


def listed(count, age=AGE):
    return [{"well_id": f"W{number:06}", "month": START - MONTHS + age - 1} for number in range(count)]


def test_learning_can_be_turned_off():
    curves = fit(
        refractured(peak=0.9), settings=Settings(curves=CurveSettings(learn_response=False)), refracs=listed(1)
    )
    assert (curves.well(WELL).performances[0].response.peak, row(curves).response_source) == (0.35, "assumed")


@pytest.mark.parametrize("peak", [0.0, 0.1, 0.9])
def test_a_refractured_well_is_forecast_from_what_it_did_since(peak):
    curves = fit(noisy(refractured(peak=peak)), refracs=listed(1))
    well = curves.well(WELL)
    assert well.refrac_ages == (AGE,)
    assert_follows(curves, refractured(MONTHS + 24, peak=peak))
    np.testing.assert_allclose(well.standing_mcf[MONTHS : MONTHS + 120], forecast(curves))
    assert well.performances[0].base_mcf[MONTHS] == pytest.approx(arps(MONTHS + 1)[-1], rel=0.15)


def test_retention_is_not_taken_twice():
    settings = Settings(refrac=RefracSettings(retention=0.6))
    curves = fit(noisy(refractured(retention=0.6)), settings=settings, refracs=listed(1))
    assert_follows(curves, refractured(MONTHS + 24, retention=0.6))
    assert curves.well(WELL).performances[0].base_mcf[MONTHS] == pytest.approx(arps(MONTHS + 1)[-1], rel=0.1)


def test_an_unlisted_refrac_is_flagged_and_followed_but_teaches_nothing():
    curves = fit(noisy(refractured(peak=0.6)))
    assert "unlisted refrac" in row(curves)["flags"]
    assert curves.issues.found.str.contains("after 2022-06").any()
    assert (row(curves).response_source, curves.well(WELL).refrac_ages) == ("assumed", ())
    assert_follows(curves, refractured(MONTHS + 24, peak=0.6))


def test_a_refrac_with_no_gas_since_takes_the_assumed_response():
    curves = fit(refractured(age=MONTHS), refracs=listed(1, MONTHS))
    assert row(curves).response_source == "assumed"
    assert_follows(curves, refractured(MONTHS + 24, age=MONTHS))


def test_a_refrac_before_the_record_begins_still_counts():
    curves = fit(noisy(refractured())[-24:], refracs=listed(1))
    assert len(curves.well(WELL).refrac_ages) == 1
    assert_follows(curves, refractured(MONTHS + 24), rel=0.1)


def test_a_refrac_before_first_gas_is_reported_and_left_out():
    curves = fit(arps(MONTHS), wells=[{"well_id": WELL, "first_month": START - MONTHS}], refracs=listed(1, -5))
    assert curves.well(WELL).refrac_ages == ()
    assert curves.issues.found.tolist() == ["The refrac of 2016-07 is not after the well's first production."]
