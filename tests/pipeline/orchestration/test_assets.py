import shutil
import subprocess
import sys

import dagster as dg
import pandas as pd
import pytest

from refrac_pipeline.definitions import build_definitions
from refrac_pipeline.steps.catalog import PLAN_TABLES
from tests.pipeline.projects import fitted_project, given_project, prices, write

DEAR = {"planner": {"config": {"settings": {"economics": {"royalty": 0.2}}, "what_if": "dear"}}}


def materialise(folder, *names, year="2025", instance=None):
    job = build_definitions(folder).resolve_job_def("plan")
    selection = [dg.AssetKey(name) for name in names] or None
    return job.execute_in_process(partition_key=year, asset_selection=selection, instance=instance)


def shown(result):
    return {event.asset_key.path[0]: event.materialization for event in result.get_asset_materialization_events()}


def test_a_whole_run_materialises_and_checks_every_table(tmp_path):
    result = materialise(given_project(tmp_path))
    stored, metadata = pd.read_parquet(tmp_path / "out/decisions"), shown(result)["decisions"].metadata
    assert set(shown(result)) == {*PLAN_TABLES, "report"}
    assert metadata["enpv_usd"].value == pytest.approx(stored.enpv_usd.sum())
    assert metadata["dagster/row_count"].value == len(metadata["preview"].records) == 5
    checks = result.get_asset_check_evaluations()
    assert all(check.passed for check in checks)
    assert {check.check_name for check in checks} >= {"schema", "probabilities", "feasible", "engines_agree"}


def test_one_asset_runs_alone_and_a_later_process_goes_on_from_it(tmp_path):
    assert set(shown(materialise(fitted_project(tmp_path), "curves"))) == {"curves"}
    assert not (tmp_path / "out").exists()
    curves = build_definitions(tmp_path).load_asset_value("curves", partition_key="2025")
    command = [sys.executable, "-m", "refrac_pipeline", "plan", tmp_path, "--year", "2025"]
    later = subprocess.run(command, capture_output=True, text=True, check=True)
    assert "Solving wells" in later.stderr and "Fitting curves" not in later.stderr
    pd.testing.assert_frame_equal(curves, pd.read_parquet(tmp_path / "out/curves").drop(columns="plan_year"))


def test_loading_gives_the_last_materialisation_or_else_works_the_table_out(tmp_path):
    materialise(given_project(tmp_path), "prices")
    write(tmp_path, {"prices/history.csv": prices().assign(price=9.0).to_csv(index=False)})

    def highest():
        return build_definitions(tmp_path).load_asset_value("prices", partition_key="2025").price_usd_per_mmbtu.max()

    assert highest() < 9
    shutil.rmtree(tmp_path / ".refrac/work")
    assert highest() == 9


def test_a_users_own_assets_take_one_year_or_all_that_were_planned(tmp_path):
    ours = build_definitions(given_project(tmp_path))

    @dg.asset(partitions_def=ours.resolve_assets_def("decisions").partitions_def)
    def refracs_due(decisions: pd.DataFrame) -> list:
        return decisions.well_id[decisions.decision == "refrac"].tolist()

    @dg.asset
    def years_planned(decisions: pd.DataFrame) -> list:
        return decisions.plan_year.unique().tolist()

    merged = dg.Definitions.merge(ours, dg.Definitions(assets=[refracs_due, years_planned]))
    materialise(tmp_path, "decisions", year="2024")
    result = merged.resolve_job_def("plan").execute_in_process(partition_key="2025")
    assert result.asset_value("refracs_due") == ["007"]
    assert result.asset_value("years_planned") == [2024, 2025]


def test_data_versions_change_only_downstream_of_a_change(tmp_path):
    def versions():
        made = shown(materialise(tmp_path))
        return {name: event.tags["dagster/data_version"] for name, event in made.items()}

    given_project(tmp_path)
    before = versions()
    write(tmp_path, {"prices/history.csv": prices().assign(price=lambda rows: rows.price * 1.1).to_csv(index=False)})
    changed = {name for name, version in versions().items() if version != before[name]}
    assert changed >= {"prices", "price_scenarios", "decisions", "field_plan", "report"}
    assert changed.isdisjoint({"production", "wells", "settings", "gas_forecast", "curves"})


@pytest.mark.parametrize("job", ["plan", "what_if"])
def test_a_what_if_from_the_ui_is_stored_apart_and_materialises_nothing(tmp_path, job):
    definition = build_definitions(given_project(tmp_path)).resolve_job_def(job)
    if job == "plan":
        result = definition.execute_in_process(run_config={"resources": DEAR}, partition_key="2025")
    else:
        result = definition.execute_in_process({"resources": DEAR, "ops": {"plan_apart": {"config": {"year": 2025}}}})
    assert result.success and shown(result) == {}
    assert [path.name for path in (tmp_path / "out").iterdir()] == ["what-if"]
    assert len(pd.read_parquet(tmp_path / "out/what-if/dear/decisions")) == 5


def test_the_what_if_job_never_writes_the_years_own_plan(tmp_path):
    job = build_definitions(given_project(tmp_path)).resolve_job_def("what_if")
    with pytest.raises(dg.Failure, match="describes no what-if"):
        job.execute_in_process({"ops": {"plan_apart": {"config": {"year": 2025}}}})
    assert not (tmp_path / "out").exists()
