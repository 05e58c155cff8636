import pandas as pd
import pytest

from refrac_pipeline.base.months import month_of
from refrac_pipeline.steps.project import Project
from refrac_pipeline.studies.examples.paper import PUBLISHED_DECISIONS, write_paper
from refrac_pipeline.studies.replay.run import Replay
from tests.pipeline.projects import fitted_project, given_project, prices, production, write


def test_the_paper_command_gives_the_published_decisions(refrac, tmp_path):
    ran = refrac("paper", tmp_path)
    assert ran.code == 0 and "calibrated" in ran.out and "$195,482" in ran.out
    stored = pd.read_parquet(tmp_path / "out/replay").sort_values("plan_month")
    assert stored.groupby("performance").decision.agg(tuple).to_dict() == PUBLISHED_DECISIONS


def test_cash_is_at_the_prices_that_came_and_after_capital(tmp_path):
    write_paper(tmp_path)
    rows = Replay(Project(tmp_path), 2021, 2023).frame.query("performance == 'average'").to_dict("records")
    gas = [49633 * age**-0.58 for age in range(1, 25)]
    assert (rows[0]["gas_mcf"], rows[0]["cash_usd"]) == (0, 0)
    assert rows[1]["cash_usd"] == pytest.approx(4.0 * sum(gas[:11]) + 3.2 * gas[11] - 3_000_000)
    assert rows[2]["cash_never_refractured_usd"] == pytest.approx(3.2 * sum(gas[12:23]) + 2.1 * gas[23])
    assert rows[2]["gas_mcf"] > rows[2]["gas_never_refractured_mcf"]


def test_a_refrac_is_carried_forward_and_months_with_no_price_are_counted(tmp_path):
    rows = Replay(Project(given_project(tmp_path)), 2025, 2027).frame.query("well_id == '007'")
    assert list(rows.decision) == ["refrac", "hold", "hold"]
    assert (rows.gas_mcf > rows.gas_never_refractured_mcf).all()
    assert list(rows.months_on_forecast) == [12, 12, 12]


def test_later_files_change_the_cash_but_no_earlier_decision(tmp_path):
    before = Replay(Project(fitted_project(tmp_path)), 2024, 2025).frame
    later = {"prices/history.csv": prices(2028), "production/field.csv": production(2028)}
    write(tmp_path, {name: frame.to_csv(index=False) for name, frame in later.items()})
    after = Replay(Project(tmp_path), 2024, 2025).frame
    decided = ["well_id", "performance", "plan_month", "decision", "month", "enpv_usd", "gas_mcf"]
    pd.testing.assert_frame_equal(before[decided], after[decided])
    assert not before.cash_usd.equals(after.cash_usd)


def test_a_drilled_prospects_cases_keep_their_probabilities(tmp_path):
    cases = "[performance]\nscales = { low = 0.5, high = 3 }\nprobabilities = { low = 0.9, high = 0.1 }"
    rows = Replay(Project(given_project(tmp_path, cases)), 2025, 2026).frame.query("well_id == 'rich'")
    assert list(rows.model) == ["development", "refracturing"] * 2
    assert list(rows.probability) == pytest.approx([0.1, 0.1, 0.9, 0.9])


def test_it_moves_on_by_replan_months(tmp_path):
    project = Project(given_project(tmp_path, "[horizon]\nmonths = 36\ncommit_months = 6\nreplan_months = 6"))
    assert set(Replay(project, 2025, 2025).frame.plan_month) == {month_of(2025), month_of(2025, 7)}


def test_a_shorter_replay_leaves_no_year_of_a_longer_one(tmp_path):
    write_paper(tmp_path)
    for last in (2026, 2022):
        Replay(Project(tmp_path), 2021, last).publish()
    assert sorted(path.name for path in (tmp_path / "out/replay").iterdir()) == ["plan_year=2021", "plan_year=2022"]


def test_an_oil_wells_cash_is_the_owners_share_at_the_oil_price_that_came(tmp_path):
    months = [f"{year}-{month:02}" for year in range(2022, 2026) for month in range(1, 13)]
    files = {
        "wells.csv": "well_id,product,first_month,curve_k,curve_a,gor_mcf_per_bbl\nW,oil,2022-01,20000,0.8,2\n",
        "prices/gas.csv": "month,price\n" + "".join(f"{month},3\n" for month in months),
        "prices/oil/wti.csv": "month,price\n" + "".join(f"{m},{50 if m < '2025' else 80}\n" for m in months),
        "refrac.toml": "[economics]\nworking_interest = 0.5\nnet_revenue_interest = 0.4\nopex_usd_per_bbl = 10",
    }
    (row,) = Replay(Project(write(tmp_path, files)), 2025, 2025).frame.itertuples()
    oil = sum(20_000 * age**-0.8 for age in range(37, 49))
    assert (row.oil_bbl, row.gas_mcf, row.months_on_forecast) == pytest.approx((oil, 2 * oil, 0))
    assert row.cash_usd == pytest.approx(0.4 * oil * (80 + 2 * 1.036 * 3) - 0.5 * (oil * (10 + 2 * 0.55) + 24_000))
