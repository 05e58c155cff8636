"""One odd row, or one other well, must not make a job look good."""

import numpy as np
import pandas as pd
import pytest

from tests.pipeline.projects import decisions_of, given_project, plan_of, write

MONTHS = pd.period_range("2018-01", "2024-12", freq="M")
SMOOTH = 250_000 / (1 + 0.13 * np.arange(MONTHS.size)) * MONTHS.days_in_month.to_numpy() / 30.44


def field(folder, wells, refracs="", listed="well_id\n"):
    rows = pd.concat(pd.DataFrame({"well_id": w, "month": MONTHS, "gas_mcf": gas}).dropna() for w, gas in wells.items())
    files = {"production/field.csv": rows.to_csv(index=False), "refracs.csv": f"well_id,month\n{refracs}"}
    return plan_of(write(given_project(folder, wells=listed), files))


def curves_of(plan):
    return plan.work.table("curves").set_index("well_id")


@pytest.mark.parametrize("refracs", ["B,2021-01\n", "B,2021-01\nB,2021-02\n"])
def test_a_refrac_that_added_nothing_lowers_its_neighbours_hopes(tmp_path, refracs):
    wells = {"A": SMOOTH, "B": SMOOTH}
    before, after = (decisions_of(field(tmp_path, wells, listed)).added_gas_mcf["A"] for listed in ("", refracs))
    assert after < 0.7 * before


def test_a_slipped_digit_is_flagged_and_is_not_the_best_month(tmp_path):
    curves = curves_of(field(tmp_path, {"A": SMOOTH, "B": SMOOTH * np.where(np.arange(MONTHS.size) == 12, 10, 1)}))
    assert curves.k_mcf["B"] == curves.k_mcf["A"]
    assert curves["flags"].dropna().to_dict() == {"B": "spike"}


def test_a_lone_old_wells_best_month_is_cautious_and_ignores_one_newcomer(tmp_path):
    old, new = np.where(MONTHS >= "2023-01", SMOOTH, np.nan), np.where(MONTHS >= "2024-11", 5000, np.nan)
    plans = [
        field(tmp_path / str(len(w)), w, listed="well_id,first_month\nA,2018-01\n")
        for w in ({"A": old}, {"A": old, "B": new})
    ]
    alone, together = (curves_of(plan).k_mcf["A"] for plan in plans)
    assert 0.5 * SMOOTH[0] < alone < SMOOTH[0]
    assert together == pytest.approx(alone, rel=0.2)
    assert "Best month" in set(plans[0].work.table("assumptions").query("warning").topic)


def test_a_flat_well_is_flagged_and_goes_on_from_where_it_is(tmp_path):
    plan = field(
        tmp_path, {"A": SMOOTH, "flat": np.full(MONTHS.size, 30_000)}, listed="well_id,first_month\nflat,2018-01\n"
    )
    assert "not declining" in curves_of(plan)["flags"]["flat"]
    forecast = plan.work.table("gas_forecast").query("well_id == 'flat'").gas_mcf
    assert 27_500 < forecast.iloc[0] < 30_000 and forecast.is_monotonic_decreasing


@pytest.mark.parametrize(
    ("setting", "expected"), [({"refrac.peak": 35}, "0.35 is 35%"), ({"economics.refrac_cost_usd": 1.65}, "in dollars")]
)
def test_a_slipped_unit_is_the_first_warning(tmp_path, setting, expected):
    first = plan_of(given_project(tmp_path), setting).work.table("assumptions").iloc[0]
    assert first.warning and expected in first.text


def test_a_length_that_cannot_be_used_is_flagged(tmp_path):
    plan = field(tmp_path, {"A": SMOOTH}, listed="well_id,status,lateral_ft\nP,prospect,12000\n")
    assert curves_of(plan)["flags"]["P"] == "length not used"
