"""The product on the known cases and real data in ../shared."""

import shutil

import pandas as pd
import pytest

from refrac_pipeline.studies.examples.paper import write_paper

pytestmark = pytest.mark.shared


def to_the_cent(values):
    return pytest.approx(list(values), abs=0.01, rel=1e-9, nan_ok=True)


@pytest.mark.parametrize("case", ["as-printed", "yearly-grid", "net-economics", "many-jobs", "no-gap"])
def test_a_plan_case_matches_to_the_cent(refrac, shared, tmp_path, case):
    folder = shutil.copytree(shared / "cases" / case, tmp_path / case, copy_function=shutil.copyfile)
    folder.chmod(0o755)
    assert refrac("plan", folder, "--year", 2025).code == 0
    expected = pd.read_csv(folder / "expected.csv", dtype={"month": str}).sort_values("well_id")
    found = pd.read_parquet(folder / "out/decisions")
    assert list(found.well_id) == list(expected.well_id)
    assert list(found.decision) == list(expected.decision)
    assert [f"{month:%Y-%m}" if month else "" for month in found.month] == list(expected.month.fillna(""))
    assert list(found.enpv_act_usd) == to_the_cent(expected.enpv_act_usd)
    assert list(found.enpv_wait_usd) == to_the_cent(expected.enpv_wait_usd)


@pytest.mark.parametrize("source", ["case", "shipped example"])
def test_the_paper_case_matches_to_the_cent(refrac, shared, tmp_path, source):
    if source == "case":
        shutil.copytree(shared / "cases/paper", tmp_path, copy_function=shutil.copyfile, dirs_exist_ok=True)
        tmp_path.chmod(0o755)
    else:
        write_paper(tmp_path)
    assert refrac("replay", tmp_path, "--from", 2021, "--to", 2026).code == 0
    expected = pd.read_csv(shared / "cases/paper/expected.csv").sort_values(["performance", "plan_year"])
    found = pd.read_parquet(tmp_path / "out/replay").sort_values(["performance", "plan_month"])
    assert list(found.decision) == list(expected.decision)
    assert list(found.enpv_usd) == to_the_cent(expected.enpv_usd)
    assert list(found.gas_mcf) == to_the_cent(expected.gas_mcf)


def test_the_untouched_pennsylvania_export_gives_believable_decisions(refrac, shared, tmp_path):
    for folder, name in (("production", "pa-dep/southwest.csv"), ("prices", "prices/RNGWHHDm.xls")):
        (tmp_path / folder).mkdir()
        shutil.copy(shared / "data" / name, tmp_path / folder)
    ran = refrac("plan", tmp_path, "--year", 2021)
    assert ran.code == 0 and all(topic in ran.out for topic in ("Refrac response", "Basis", "long run"))
    decisions, curves, gas = (
        pd.read_parquet(tmp_path / "out" / name) for name in ("decisions", "curves", "production")
    )
    assert set(decisions.well_id) == set(gas.well_id)
    assert curves.k_mcf.max() <= 1.1 * gas.gas_mcf.max()
    assert 0.3e6 < decisions.added_gas_mcf.median() < 2e6
    planned = decisions.query("decision != 'skipped'")
    assert (planned.decision == "refrac").mean() < 0.2
    assert (planned.job_value_usd > 0).mean() < 0.5 and planned.breakeven_price_usd_per_mmbtu.min() < 4
