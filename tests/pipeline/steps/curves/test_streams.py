"""Oil wells, the streams that follow by ratios, and the user's own forecasts."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from benchmarks.invented_wells import PLAYS, START, field, inputs_of
from refrac_pipeline.ingest.tables import PRODUCTION, WELL_FORECASTS
from refrac_pipeline.steps.settings.sections import Settings
from tests.pipeline.steps.curves.fitted import fitted

WELL = "W000000"
NEW = {"well_id": "new", "status": "prospect"}


@pytest.fixture(scope="module")
def gas():
    return field(PLAYS["gentle, some choked"], 12, 48, 0, seed=3, together=True)


@pytest.fixture(scope="module")
def as_gas(gas):
    return fitted(inputs_of(gas, [NEW]), Settings())


def volumes(curves, table, column, well_id=WELL):
    frame = curves.tables[table]
    return frame[frame.well_id == well_id][column].to_numpy()


def with_forecast(production, wells, **columns):
    return fitted(replace(inputs_of(production, wells), well_forecasts=WELL_FORECASTS.frame(columns)), Settings())


def test_oil_wells_are_fitted_like_gas_wells_and_apart_from_them(gas, as_gas):
    oil = gas.assign(
        well_id="O" + gas.well_id, oil_bbl=gas.gas_mcf / 20, gas_mcf=gas.gas_mcf / 10, water_bbl=gas.gas_mcf / 5
    )
    listed = [{"well_id": well_id, "product": "oil"} for well_id in oil.well_id.unique()]
    listed += [NEW, {"well_id": "Onew", "status": "prospect", "product": "oil", "is_duc": True}]
    both = fitted(inputs_of(pd.concat([oil, gas], ignore_index=True), listed), Settings())
    assert both.faults == []
    for case in ("", "p90_", "p10_"):
        expected = volumes(as_gas, "gas_forecast", f"gas_{case}mcf")
        np.testing.assert_array_equal(volumes(both, "gas_forecast", f"gas_{case}mcf"), expected)
        np.testing.assert_allclose(
            volumes(both, "oil_forecast", f"oil_{case}bbl", "O" + WELL), expected / 20, rtol=1e-4
        )
        np.testing.assert_allclose(
            volumes(both, "gas_forecast", f"gas_{case}mcf", "O" + WELL), expected / 10, rtol=1e-4
        )
    assert volumes(both, "oil_forecast", "oil_bbl").size == volumes(both, "water_forecast", "water_bbl").size == 0
    row = both.tables["curves"].set_index("well_id").loc["O" + WELL]
    assert (row.gor_mcf_per_bbl, row.water_oil_ratio) == pytest.approx((2, 4)) and np.isnan(row.k_mcf)
    assert volumes(both, "performance", "eur_bbl", "Onew") == pytest.approx(
        volumes(both, "performance", "eur_mcf", "new") / 20, rel=1e-4
    )
    new = both.well("Onew")
    assert (new.product, new.is_duc) == ("oil", True) and new.byproduct_ratio == pytest.approx(2)
    assert set(both.tables["type_curves"]["product"]) == {"gas", "oil"}


def test_a_ratio_in_the_list_of_wells_is_constant_and_beats_the_fitted_one(gas):
    wet = gas.assign(oil_bbl=gas.gas_mcf * 0.05)
    curves = fitted(inputs_of(wet, [{"well_id": WELL, "yield_bbl_per_mmcf": 12.0}]), Settings())
    for well_id, ratio in ((WELL, 0.012), ("W000001", 0.05)):
        expected = ratio * volumes(curves, "gas_forecast", "gas_mcf", well_id)
        np.testing.assert_allclose(volumes(curves, "oil_forecast", "oil_bbl", well_id), expected)


def test_an_own_forecast_stands_exactly_with_our_fit_beside_it(gas, as_gas):
    ours = volumes(as_gas, "gas_forecast", "gas_mcf")
    theirs, oil = np.linspace(2, 1.5, 24) * ours[:24], np.linspace(900, 100, 24)
    curves = with_forecast(gas, [], well_id=WELL, month=START + np.arange(24), gas_mcf=theirs, oil_bbl=oil)
    np.testing.assert_allclose(volumes(curves, "gas_forecast", "gas_mcf"), np.r_[theirs, 1.5 * ours[24:]])
    np.testing.assert_allclose(volumes(curves, "oil_forecast", "oil_bbl")[:24], oil)
    np.testing.assert_allclose(volumes(curves, "gas_forecast", "gas_fitted_mcf"), ours)
    row = curves.tables["curves"].set_index("well_id").loc[WELL]
    assert (row.model, row.curve_source) == ("table", "given") and 1.5 < row.given_over_fitted < 2
    assert "differs from our fit" in row["flags"] and "forecast extended" in row["flags"]
    assert "Your forecasts" in set(curves.tables["notes"].topic)


def test_a_forecast_that_ends_in_zero_ends_the_well(gas):
    curves = with_forecast(gas, [], well_id=WELL, month=START + np.arange(3), gas_mcf=[500.0, 400, 0])
    assert volumes(curves, "gas_forecast", "gas_mcf").sum() == 900


def test_a_prospects_forecast_begins_with_its_first_sales_and_goes_on_declining():
    theirs = 100_000 * 0.8 ** (np.arange(25) / 12)
    curves = with_forecast(
        PRODUCTION.frame([]), [NEW], well_id="new", month=START + np.arange(28), gas_mcf=np.r_[0, 0, 0, theirs]
    )
    mean = sum(case.probability * case.base_mcf for case in curves.well("new").performances)
    np.testing.assert_allclose(mean, 100_000 * 0.8 ** (np.arange(480) / 12))


def test_an_oil_well_that_has_turned_gassy_is_flagged(gas):
    oil = gas.assign(oil_bbl=gas.gas_mcf / 20, gas_mcf=gas.gas_mcf / np.where(gas.well_id == WELL, 2, 10))
    wells = [{"well_id": well_id, "product": "oil"} for well_id in oil.well_id.unique()]
    curves = fitted(inputs_of(PRODUCTION.frame(oil), wells), Settings()).tables["curves"]
    assert curves.well_id[curves["flags"].str.contains("gassy now", na=False)].tolist() == [WELL]
