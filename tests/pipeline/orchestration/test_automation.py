import datetime as dt

import dagster as dg
import pandas as pd
import pytest

from refrac_pipeline.definitions import build_definitions
from tests.pipeline.projects import GIVEN_WELLS, given_project, write

THIS_YEAR = dt.datetime.now(dt.UTC).year
BOTH = [str(THIS_YEAR), str(THIS_YEAR + 1)]


@pytest.fixture
def look(tmp_path):
    """Tick the sensor, and give the years that each tick asked for."""
    definitions, cursor = build_definitions(given_project(tmp_path)), None

    def tick():
        nonlocal cursor
        with dg.build_sensor_context(cursor=cursor, definitions=definitions) as context:
            result = definitions.resolve_sensor_def("inputs_changed").evaluate_tick(context)
        cursor = result.cursor
        return [request.partition_key for request in result.run_requests]

    return lambda times: [tick() for _ in range(times)]


def test_the_sensor_fires_once_for_each_change_and_for_a_change_back(look, tmp_path):
    assert look(3) == [[], BOTH, []]
    for settings in ("[economics]\nroyalty = 0.2", "", "not toml", ""):
        write(tmp_path, {"refrac.toml": settings})
        assert look(3) == [[], BOTH, []]
    (tmp_path / "wells.csv").unlink()
    assert look(3) == [[], BOTH, []]


def test_the_sensor_waits_while_a_file_grows(look, tmp_path):
    look(2)
    for rows in range(1, 4):
        write(tmp_path, {"production/big.csv": "well_id,month,gas_mcf\n" + "A,2024-01,5\n" * rows})
        assert look(1) == [[]]
    assert look(1) == [BOTH]


def test_the_sensor_ignores_results_lock_files_and_a_save_with_no_change(look, tmp_path):
    look(2)
    write(tmp_path, {"out/x.csv": "1", "prices/~$book.xlsx": "1", "prices/.DS_Store": "1", "wells.csv": GIVEN_WELLS})
    assert look(3) == [[], [], []]


def test_the_schedule_plans_the_year_that_begins(tmp_path):
    definitions = build_definitions(tmp_path)
    when = dt.datetime(THIS_YEAR, 1, 1, 6, tzinfo=dt.UTC)
    with dg.build_schedule_context(
        scheduled_execution_time=when, repository_def=definitions.get_repository_def()
    ) as context:
        (request,) = definitions.resolve_schedule_def("new_year").evaluate_tick(context).run_requests
    assert request.partition_key == str(THIS_YEAR)


def test_a_replay_can_be_launched_from_the_ui(tmp_path):
    job = build_definitions(given_project(tmp_path)).resolve_job_def("replay")
    job.execute_in_process(run_config={"ops": {"replay_years": {"config": {"first_year": 2025, "last_year": 2025}}}})
    assert set(pd.read_parquet(tmp_path / "out/replay").decision) == {"drill", "wait", "refrac", "hold"}
