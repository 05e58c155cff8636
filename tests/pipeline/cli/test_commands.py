import datetime as dt

import duckdb
import pandas as pd
import pytest

from refrac_pipeline.orchestration.runner import open_instance
from refrac_pipeline.report.publish import publish_plan
from refrac_pipeline.steps.catalog import PLAN_TABLES
from tests.pipeline.projects import fingerprints, fitted_project, given_project, plan_of, snapshot, write


@pytest.fixture
def planned(tmp_path):
    publish_plan(plan_of(given_project(tmp_path)))
    return tmp_path


def test_the_demo_has_every_decision_and_limits_that_bind(refrac, tmp_path):
    ran = refrac("demo", tmp_path)
    assert ran.code == 0 and "invented" in ran.out and "report-2027.html" in ran.out
    out = tmp_path / "out"
    assert set(pd.read_parquet(out / "decisions").decision) == {"drill", "wait", "refrac", "hold", "skipped"}
    assert set(pd.read_parquet(out / "field_plan").query("committed").decision) == {"drill", "refrac"}
    assert (pd.read_parquet(out / "field_relaxations").worth_usd > 0).all()
    assert set(fingerprints(out)) == set(PLAN_TABLES) and len(set(fingerprints(out).values())) == 1


def test_the_demo_will_not_join_another_project(refrac, tmp_path):
    before = snapshot(given_project(tmp_path))
    ran = refrac("demo", tmp_path)
    assert ran.code == 2 and "another project" in ran.err
    assert snapshot(tmp_path) == before


def test_init_overwrites_nothing(refrac, tmp_path):
    assert refrac("init", tmp_path / "new").code == 0
    assert {path.name for path in (tmp_path / "new").iterdir()} >= {"refrac.toml", "production", "prices", "forecasts"}
    write(tmp_path / "new", {"refrac.toml": "# mine"})
    assert refrac("init", tmp_path / "new").code == 0
    assert (tmp_path / "new/refrac.toml").read_text() == "# mine"


def test_years_are_one_data_set_and_runs_are_recorded_for_the_ui(refrac, tmp_path):
    fitted_project(tmp_path)
    assert "Plan for 2025" in refrac("plan", tmp_path).out
    assert refrac("plan", tmp_path, "--year", 2040).code == 0
    query = f"select plan_year, month from '{tmp_path}/out/decisions/*/*.parquet' where well_id = '007' order by 1"
    first, second = duckdb.sql(query).fetchall()
    assert first == (2025, dt.date(2025, 1, 1)) and second[0] == 2040
    with open_instance(tmp_path) as instance:
        runs = {(run.job_name, run.tags["dagster/partition"], run.status.value) for run in instance.get_runs()}
        assert runs == {("plan", "2025", "SUCCESS"), ("plan", "2040", "SUCCESS")}
        assert not instance.telemetry_enabled


def test_a_what_if_and_a_review_leave_the_plan_of_record_alone(refrac, planned):
    before = snapshot(planned / "out")
    assert refrac("plan", planned, "--year", 2025, "--set", "economics.royalty=0.9", "--what-if", "dear").code == 0
    assert "Review as of 2025-07" in refrac("plan", planned, "--as-of", "2025-07").out
    after = snapshot(planned / "out")
    assert {name: after[name] for name in before} == before
    assert {"/".join(name.split("/")[:2]) for name in after.keys() - before} == {"what-if/dear", "as-of/2025-07"}
    assert "007: hold" in refrac("well", planned, "007", "--what-if", "dear").out


@pytest.mark.parametrize(
    ("files", "options", "expected"),
    [
        ({"refrac.toml": "[economics]\nroyality = 0.1"}, [], "Did you mean royalty"),
        ({"production/bad.csv": "well_id,month,gas_mcf\n4.25012E+13,2024-01,5\n"}, [], "production/bad.csv"),
        ({"prices/history.csv": "month,price\n"}, [], "prices/"),
        ({}, ["--as-of", "July"], "Write it as 2027-07"),
        ({}, ["--as-of", "2024-07"], "not in 2025"),
        ({}, ["--what-if", "../up"], "cannot be the name"),
        ({}, ["--set", "royalty=0.2"], "under [economics]"),
        ({}, ["--year", "25"], "Give a year from"),
    ],
)
def test_bad_input_exits_2_and_leaves_earlier_results_whole(refrac, planned, files, options, expected):
    before = snapshot(planned / "out")
    ran = refrac("plan", write(planned, files), "--year", 2025, *options)
    assert ran.code == 2 and expected in ran.err and "Traceback" not in ran.err
    assert snapshot(planned / "out") == before


@pytest.mark.parametrize(
    "command", [["plan"], ["check"], ["ui"], ["well", "A"], ["replay", "--from=2020", "--to=2021"]]
)
def test_a_missing_folder_is_named_and_not_made(refrac, tmp_path, command):
    ran = refrac(command[0], tmp_path / "nowhere", *command[1:])
    assert ran.code == 2 and "no such folder" in ran.err and not (tmp_path / "nowhere").exists()


def test_check_shows_the_files_and_plans_nothing(refrac, tmp_path):
    ran = refrac("check", fitted_project(tmp_path))
    assert ran.code == 0 and "production/field.csv" in ran.out and not (tmp_path / "out").exists()


def test_well_explains_a_stored_decision(refrac, planned):
    shown = refrac("well", planned, "007").out
    assert all(text in shown for text in ("007: refracture in January 2025", "screening only", "Prices 20% lower"))
    ran = refrac("well", planned, "ricch")
    assert ran.code == 2 and "Did you mean rich" in ran.err


def test_replay_prints_each_year(refrac, tmp_path):
    ran = refrac("replay", given_project(tmp_path), "--from", 2025, "--to", 2026)
    assert ran.code == 0 and "refrac 2025-01" in ran.out and "no price for 24 months" in ran.out
    assert refrac("replay", tmp_path, "--from", 2026, "--to", 2025).code == 2
