"""The kinds of history that real wells have."""

import numpy as np
import pandas as pd
import pytest

from benchmarks.invented_wells import START, inputs_of, production_of
from refrac_models.calendar import calendar_days
from refrac_pipeline.steps.curves.settings import CurveSettings
from refrac_pipeline.steps.settings.sections import Settings
from tests.pipeline.steps.curves.fitted import fitted

WELL = "W000000"


def arps(months, di=1.8, b=1.1, qi=200_000.0):
    return qi * (1 + b * di * (np.arange(months) + 0.5) / 12) ** (-1 / b)


def noisy(gas, sigma=0.03, seed=0):
    return gas * np.random.default_rng(seed).lognormal(0, sigma, gas.shape)


def table_of(gas, days_on=None):
    gas = np.atleast_2d(gas)
    return production_of(gas, START - gas.shape[1], days_on)


def fit(gas, days_on=None, settings=None, **listed):
    return fitted(inputs_of(table_of(gas, days_on), **listed), settings or Settings())


def row(curves, well=WELL):
    return curves.tables["curves"].set_index("well_id").fillna({"flags": ""}).loc[well]


def forecast(curves, well=WELL):
    return curves.tables["gas_forecast"].query("well_id == @well").gas_mcf.to_numpy()


def assert_follows(curves, truth, rel=0.07):
    assert forecast(curves)[:24].sum() == pytest.approx(truth[-24:].sum(), rel=rel)


@pytest.mark.parametrize(
    "lead_in, age", [([0, 0, 0], 36), ([20_000], 37), ([30_000, 90_000, 150_000], 39), ([185_000] * 9, 45)]
)
def test_zeros_a_part_month_a_ramp_and_a_plateau_do_not_bend_the_decline(lead_in, age):
    curves = fit(noisy(np.r_[lead_in, arps(36)]))
    assert (row(curves).age_months, row(curves).age_source) == (age, "seen")
    assert row(curves).k_mcf == pytest.approx(190_000, rel=0.05)
    assert_follows(curves, arps(60))


def test_a_shut_in_fits_alike_as_zeros_blanks_or_missing_rows_and_its_flush_is_no_refrac():
    gas = noisy(arps(60))
    gas[48:52], gas[52:55] = 0, gas[52:55] * [2.2, 1.5, 1.15]
    zeros = table_of(gas)
    forms = zeros, zeros.assign(gas_mcf=zeros.gas_mcf.replace(0, np.nan)), zeros[zeros.gas_mcf > 0]
    first, *others = (fitted(inputs_of(form), Settings()) for form in forms)
    for other in others:
        pd.testing.assert_frame_equal(first.tables["gas_forecast"], other.tables["gas_forecast"])
    assert "refrac" not in row(first)["flags"]
    assert_follows(first, arps(84), rel=0.1)


def test_part_months_are_fitted_at_their_daily_rate():
    calendar = calendar_days(np.arange(START - 48, START))
    days = np.where(np.arange(48) >= 46, 12, calendar)
    curves = fit(arps(48) * days / 30.4375, days)
    assert forecast(curves)[0] / row(curves).uptime == pytest.approx(arps(49)[-1], rel=0.01)


@pytest.mark.parametrize(
    "listed, source, slack",
    [({"first_month": START - 84}, "given", 0), ({"spud": START - 96}, "spud", 12), ({}, "shape", 30)],
)
def test_a_record_that_begins_late_has_its_true_age_and_k(listed, source, slack):
    curves = fit(noisy(arps(84))[60:], wells=[{"well_id": WELL} | listed])
    assert abs(row(curves).age_months - 84) <= slack
    assert (row(curves).age_source, row(curves).k_source) == (source, "estimated")
    assert ("age uncertain" in row(curves)["flags"]) == (source != "given")
    assert 0.6 < row(curves).k_mcf / arps(1)[0] < 1.2
    assert_follows(curves, arps(108))


def test_an_estimated_k_is_held_to_what_peers_really_made():
    gas = noisy(np.array([arps(120, di=0.4)[-24:], *[np.r_[0, 0, arps(22)]] * 4]))
    curves = fit(gas, wells=[{"well_id": WELL, "first_month": START - 120}])
    assert row(curves).k_source == "capped"
    assert row(curves).k_mcf <= gas.max()


@pytest.mark.parametrize(
    "gas", [np.full(30, 5e4), np.linspace(4e4, 6e4, 30), [9e4, 8e4], [9e4], np.full((2, 30), 5e4)], ids=str
)
def test_a_history_with_no_decline_in_it_leans_on_the_group_and_declines(gas):
    curves = fit(np.array(gas))
    assert row(curves).curve_source == "group"
    assert "not declining" in row(curves)["flags"]
    assert (np.diff(forecast(curves)) <= 1e-6).all()
    assert 0 < forecast(curves)[-1] < 0.6 * forecast(curves)[0] < np.max(gas)
    assert curves.faults == []


def test_wells_with_no_gas_ever_or_none_for_a_year_are_skipped():
    curves = fit(np.array([arps(36), np.zeros(36), np.r_[arps(24), np.zeros(12)], np.r_[arps(25), np.zeros(11)]]))
    assert curves.skipped["W000001"].startswith("No gas ever")
    assert curves.skipped["W000002"] == "No gas in the export's last year; its last was in 2023-12."
    assert list(curves.planned) == [WELL, "W000003"]
    assert "shut in" in row(curves, "W000003")["flags"]


def test_gas_and_days_that_disagree_do_not_bend_the_decline():
    gas, days = arps(36), calendar_days(np.arange(START - 36, START))
    gas[20], gas[25], days[30] = 0, -500, 0
    assert_follows(fit(gas, days), arps(60), rel=0.1)


@pytest.mark.parametrize("factor", [1000, 0.001])
def test_the_unit_of_volume_does_not_change_the_shape(factor):
    gas = noisy(np.array([arps(72)[-36:], arps(36), np.r_[np.zeros(28), arps(8)]]))
    plain, scaled = (fit(gas * times).tables["gas_forecast"].filter(like="mcf") for times in (1, factor))
    np.testing.assert_allclose(scaled, plain * factor, rtol=1e-6)


def test_b_above_one_ends_in_the_terminal_decline_and_a_bound_is_flagged():
    alone = Settings(curves=CurveSettings(model="arps"))
    curves = fit(arps(96, di=4, b=3), settings=alone, wells=[{"well_id": WELL, "first_month": START - 96}])
    gas = curves.well(WELL).performances[0].base_mcf
    assert row(curves).arps_b == pytest.approx(2)
    assert "parameter at bound" in row(curves)["flags"]
    assert gas[-1] / gas[-13] == pytest.approx(0.94)


def test_a_lasting_drop_is_followed_and_a_fresh_one_is_flagged():
    lasting, fresh = noisy(arps(72)), noisy(arps(72))
    lasting[-9:] *= 0.5
    fresh[-1:] *= 0.2
    assert_follows(fit(lasting), arps(96) * 0.5, rel=0.12)
    assert "below its curve" in row(fit(fresh))["flags"]


def test_the_papers_power_law_is_recovered():
    curves = fit(150_000 * np.arange(1.0, 49) ** -0.65, settings=Settings(curves=CurveSettings(model="power_law")))
    assert row(curves).model == "power_law"
    assert row(curves).curve_a == pytest.approx(0.65, abs=0.005)
    assert row(curves).curve_k == pytest.approx(150_000, rel=0.02)


@pytest.mark.parametrize("di, b", [(1.0, 0.6), (2.5, 1.4)])
def test_known_parameters_are_recovered_from_noisy_wells(di, b):
    rng = np.random.default_rng(1)
    true_di = di * rng.lognormal(0, 0.25, 40)
    truth = np.array([arps(48 + 120, own, b) for own in true_di])
    curves = fit(noisy(truth[:, :48], 0.05))
    table, totals = curves.tables["curves"], curves.tables["gas_forecast"].groupby("well_id").gas_mcf.sum()
    assert table.arps_b.median() == pytest.approx(b, abs=0.1)
    assert np.median(np.abs(table.arps_di_nominal_per_year / true_di - 1)) < 0.2
    assert np.median(np.abs(totals / truth[:, 48:].sum(axis=1) - 1)) < 0.06
