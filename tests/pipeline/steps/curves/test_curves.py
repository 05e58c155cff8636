"""Given curves, prospects, the tables, and accuracy on whole fields."""

import pickle
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from petbox import dca

from benchmarks.forecast_holdout import in_band, scores, totals
from benchmarks.invented_wells import PLAYS, START, field, inputs_of
from benchmarks.real_wells import holdout_of
from refrac_models.planning.problem import Problem
from refrac_pipeline.ingest.tables import PRODUCTION
from refrac_pipeline.steps.curves.settings import PerformanceSettings
from refrac_pipeline.steps.settings.sections import Settings
from tests.pipeline.steps.curves.fitted import fitted
from tests.pipeline.steps.curves.test_histories import WELL, arps, fit, forecast, noisy, row, table_of

NEW = {"well_id": "new", "status": "prospect"}
POWER = {"curve_k": 90_000.0, "curve_a": 0.7}


def given(wells, settings=None, refracs=None):
    return fitted(inputs_of(PRODUCTION.frame([]), wells, refracs), settings or Settings())


def mean_mcf(well):
    return sum(case.probability * case.base_mcf for case in well.performances)


@pytest.fixture(scope="module")
def mixed():
    return inputs_of(
        field(PLAYS["gentle, some choked"], 120, 48, 0, seed=3),
        [NEW, {"well_id": "old", "first_month": START - 470} | POWER, {"well_id": "bad", "fault": "No such status."}],
        [{"well_id": "old", "month": START - 30}],
    )


@pytest.fixture(scope="module")
def mixed_curves(mixed):
    return fitted(mixed, Settings())


def test_a_given_power_law_stands_exactly_and_needs_no_production():
    curves = given([{"well_id": WELL, "first_month": START - 30} | POWER])
    np.testing.assert_allclose(forecast(curves), 90_000 * np.arange(31.0, 151) ** -0.7, rtol=1e-14)
    assert (curves.well(WELL).age_months, curves.well(WELL).performances[0].k_mcf) == (30, 90_000)
    assert (row(curves).curve_source, row(curves).forecast_sigma) == ("given", 0)


@pytest.mark.parametrize("b", [0.0, 0.5, 1.0, 1.6])
def test_given_arps_parameters_agree_with_petbox(b):
    own = {"arps_qi_mcf_per_day": 8000.0, "arps_b": b, "arps_di_secant_per_year": 0.65, "arps_terminal_per_year": 0.08}
    curves = given([{"well_id": WELL, "first_month": START - 30} | own])
    expected = np.diff(dca.MH(qi=8000, Di=0.65, bi=b, Dterm=0.08 if b else 0).cum(np.arange(241) * 365.25 / 12))
    np.testing.assert_allclose(curves.well(WELL).performances[0].base_mcf[:240], expected, rtol=1e-6, atol=1e-3)
    assert row(curves).arps_di_nominal_per_year == pytest.approx(dca.MH.nominal_from_secant(0.65, b))


@pytest.mark.parametrize("months", [10, 60])
def test_the_tabled_parameters_give_the_same_forecast_as_overrides(months):
    fitted = fit(noisy(arps(months)))
    own = row(fitted).filter(like="arps").drop("arps_di_nominal_per_year").to_dict()
    again = fit(noisy(arps(months)), wells=[{"well_id": WELL} | own])
    assert row(again).curve_source == "given"
    np.testing.assert_allclose(forecast(again), forecast(fitted), rtol=1e-6)
    assert row(again).k_mcf == pytest.approx(row(fitted).k_mcf, rel=0.05)


@pytest.mark.parametrize(
    "well, reason",
    [
        (POWER, "no age"),
        ({"curve_k": 1.0}, "incomplete"),
        ({"status": "prospect"}, "No gas well has production"),
        ({"first_month": START + 3} | POWER, "after the window opens"),
        ({"fault": "Its row is broken."} | POWER, "Its row is broken."),
    ],
)
def test_a_well_that_cannot_be_planned_says_why(well, reason):
    curves = given([{"well_id": WELL} | well])
    assert reason in curves.skipped[WELL]
    assert all(curves.tables[name].empty for name in ("curves", "gas_forecast", "performance"))


def test_performance_cases_have_their_own_scale_decline_and_response():
    cases = PerformanceSettings(
        scales={"low": 0.5, "high": 2},
        probabilities={"low": 25, "high": 75},
        curve_a={"high": 0.9},
        refrac={"high": {"peak": 0.05}},
    )
    low, high = (
        given([NEW | POWER | {"overrides": {"peak": 0.5}}], Settings(performance=cases)).well("new").performances
    )
    assert (low.probability, low.k_mcf, low.response.peak) == (0.25, 45_000, 0.5)
    assert (high.probability, high.k_mcf, high.response.peak) == (0.75, 180_000, 0.05)
    assert (low.base_mcf[9], high.base_mcf[9]) == pytest.approx((45_000 * 10**-0.7, 180_000 * 10**-0.9))


def test_a_prospect_takes_its_groups_mean_and_spread_per_foot():
    sizes = np.exp(np.linspace(-0.8, 0.8, 12))
    gas = noisy(np.array([arps(48) * size for size in (*sizes, 9, 9, 9)]))
    wells = [{"well_id": f"W{n:06}", "group": "north", "lateral_ft": 5000.0} for n in range(12)]
    wells += [NEW | {"group": "north"}, NEW | {"well_id": "long", "group": "north", "lateral_ft": 10_000.0}]
    curves = fit(gas, wells=[*wells, NEW | {"well_id": "far", "group": "south"}])
    low, _, high = curves.well("new").performances
    assert mean_mcf(curves.well("new"))[:96].sum() == pytest.approx(arps(96).sum() * sizes.mean(), rel=0.03)
    assert high.k_mcf / low.k_mcf == pytest.approx(np.exp(2 * 1.2816 * 0.5), rel=0.1)
    np.testing.assert_allclose(mean_mcf(curves.well("long")), 2 * mean_mcf(curves.well("new")))
    assert row(curves, "far")["flags"] == "field's type curve"


def test_type_curves_are_not_fooled_by_survivors_or_missing_early_months():
    born = [np.r_[0, arps(47)]] * 4 + [np.r_[0, arps(12) / 4, np.zeros(35)]] * 4
    curves = fit(noisy(np.array([*born, *[arps(120)[-48:]] * 8])), wells=[NEW])
    gas = mean_mcf(curves.well("new"))
    assert gas[:12].sum() == pytest.approx(arps(12).sum() * 1.25 / 2, rel=0.08)
    assert gas[12:47].sum() == pytest.approx(arps(47)[12:].sum() / 2, rel=0.08)
    tabled = curves.tables["type_curves"].query("vintage == 2021").set_index("age_months")
    assert tabled.wells_observed[[1, 13, 60]].tolist() == [8, 4, 0]


def test_a_type_curve_from_late_records_alone_restores_the_early_months_with_caution():
    wells = [{"well_id": f"W{n:06}", "first_month": START - 36} for n in range(5)]
    curves = fit(noisy(np.array([arps(36)[18:]] * 5)), wells=[*wells, NEW])
    assert 0.8 < mean_mcf(curves.well("new"))[:18].sum() / arps(18).sum() < 1


def test_months_between_the_data_and_the_window_are_bridged():
    curves = fitted(inputs_of(table_of(arps(48)), start=START + 17), Settings())
    assert curves.tables["notes"].text[0].startswith("Production ends in 2024-12, so the forecast begins 17 months")
    assert curves.well(WELL).age_months == 65
    assert forecast(curves)[0] == pytest.approx(arps(66)[-1], rel=0.03)
    first, volumes = curves.history_fit(WELL)
    assert first == START - 48
    np.testing.assert_allclose(volumes, arps(48), rtol=0.03)


def test_every_well_is_skipped_or_planned_on_the_gas_that_is_tabled(mixed, mixed_curves):
    assert sorted([*mixed_curves.skipped, *mixed_curves.planned]) == mixed.wells.well_id.tolist()
    assert mixed_curves.faults == []
    for well_id, rows in mixed_curves.tables["gas_forecast"].groupby("well_id"):
        well = pickle.loads(pickle.dumps(mixed_curves.well(well_id)))
        np.testing.assert_allclose(Problem(well=well).standing_mcf(well.performances[0])[:120], rows.gas_mcf)
        assert (rows.gas_p90_mcf <= rows.gas_p50_mcf).all() and (rows.gas_p50_mcf <= rows.gas_p10_mcf).all()


def test_row_order_changes_nothing(mixed, mixed_curves):
    shuffled = {name: getattr(mixed, name).sample(frac=1, random_state=0) for name in ("production", "wells")}
    for name, frame in fitted(replace(mixed, **shuffled), Settings()).tables.items():
        if name != "production":
            pd.testing.assert_frame_equal(frame, mixed_curves.tables[name], check_exact=True)


def test_the_quality_table_is_what_planning_a_year_earlier_would_have_scored(mixed, mixed_curves):
    earlier = inputs_of(mixed.production, start=START - 12)
    scored = scores(totals(holdout_of("", "gas_mcf", earlier, mixed.production, 12), with_arps=False))
    quality = mixed_curves.tables["forecast_quality"].set_index("wells_scored").loc["all"]
    assert quality.held_out_months == 12
    assert (quality.weighted_error, quality.bias) == pytest.approx((scored["weighted"], scored["bias"]), abs=0.03)


@pytest.mark.parametrize("play", PLAYS)
def test_young_wells_with_plateaus_and_a_changing_b_beat_least_squares_over_30_months(play):
    production = field(PLAYS[play], 50, 18, 30, seed=7, together=True)
    wells = totals(holdout_of("", "gas_mcf", inputs_of(production), production, 30))
    ours = scores(wells)
    assert ours["weighted"] < scores(wells, "arps")["weighted"]
    assert abs(ours["bias"]) < 0.12
    assert in_band(wells) > 0.7
