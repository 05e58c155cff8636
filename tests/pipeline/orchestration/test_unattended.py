"""Failed, killed and simultaneous runs, and what the user is told of them."""

import os
import signal
import subprocess
import sys
import time

import dagster as dg
import pandas as pd
import pytest

from refrac_pipeline.base.errors import InputError, RunError
from refrac_pipeline.base.state import locked
from refrac_pipeline.definitions import build_definitions
from refrac_pipeline.orchestration import killed_runs, retries, ui
from refrac_pipeline.orchestration.instance import open_instance
from refrac_pipeline.orchestration.planner import plain_failures
from refrac_pipeline.report.publish import publish_plan
from tests.pipeline.base.stores import hold_open
from tests.pipeline.projects import COMMAND, given_project, plan_of, run, snapshot, write

resource = pytest.importorskip("resource", reason="these faults are made with the limits and signals of POSIX")

FULL = RunError("The disk is full.")


@pytest.fixture
def instance(tmp_path):
    with open_instance(given_project(tmp_path)) as opened:
        yield opened


@pytest.fixture
def tick(tmp_path, instance):
    """Tick the sensor, which has already seen the files once."""
    definitions, cursor = build_definitions(tmp_path), None

    def evaluate():
        nonlocal cursor
        with dg.build_sensor_context(instance, cursor=cursor, definitions=definitions) as context:
            result = definitions.resolve_sensor_def("inputs_changed").evaluate_tick(context)
        cursor = result.cursor
        return result

    evaluate()
    return evaluate


def finish(instance, requests, error=None):
    """Run a stand-in for each requested plan, which fails with `error`."""

    @dg.op
    def work():
        with plain_failures():
            if error:
                raise error

    for request in requests:
        job = dg.GraphDefinition("plan", node_defs=[work]).to_job()
        job.execute_in_process(instance=instance, tags=request.tags, raise_on_error=False)


def test_a_failed_run_is_tried_again_after_a_pause_until_it_succeeds(tick, instance, monkeypatch):
    finish(instance, tick().run_requests, FULL)
    assert "plan is stale, and will be tried again in 1 minute. The disk is full." in tick().skip_message
    monkeypatch.setattr(retries, "PAUSES_SECONDS", (0, 0))
    again = tick().run_requests
    assert len(again) == 2
    finish(instance, again)
    last = tick()
    assert not last.run_requests and "stale" not in last.skip_message


def test_the_tries_have_a_limit_and_begin_again_with_a_change(tick, instance, tmp_path, monkeypatch):
    monkeypatch.setattr(retries, "PAUSES_SECONDS", (0,))
    for _ in range(2):
        finish(instance, tick().run_requests, FULL)
    assert "plan is stale after 2 tries" in tick().skip_message
    write(tmp_path, {"refrac.toml": "[economics]\nroyalty = 0.2"})
    assert [len(tick().run_requests) for _ in range(2)] == [0, 2]


def test_bad_input_is_not_tried_again(tick, instance, monkeypatch):
    monkeypatch.setattr(retries, "PAUSES_SECONDS", (0,))
    finish(instance, tick().run_requests, InputError("wells.csv", "it is empty.", "Fill it in."))
    assert "when the input is corrected. wells.csv: it is empty." in tick().skip_message


def test_a_killed_run_is_marked_as_failed_and_a_waiting_one_is_not(tick, instance, tmp_path, monkeypatch):
    command = [*COMMAND, "plan", tmp_path, "--year", "2025"]
    with locked(tmp_path, "plan-2025-"), subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as waiting:
        try:
            assert "Waiting for another run\n" in iter(waiting.stderr.readline, "")
            with monkeypatch.context() as patch:
                patch.setattr(killed_runs, "SILENT_SECONDS", 0)
                tick()
            assert [each.status.value for each in instance.get_runs()] == ["STARTED"]
        finally:
            waiting.kill()
    tick()
    assert [each.status.value for each in instance.get_runs()] == ["FAILURE"]


def test_runs_that_an_older_refrac_left_started_are_failed_but_not_a_users_own_job(instance, tmp_path, monkeypatch):
    for name in [*["plan"] * 10, "theirs"]:
        instance.add_run(dg.DagsterRun(job_name=name, status=dg.DagsterRunStatus.STARTED))
    started = dg.RunsFilter(statuses=[dg.DagsterRunStatus.STARTED])
    killed_runs.fail_killed_runs(tmp_path, instance)
    assert instance.get_runs_count(started) == 11
    monkeypatch.setattr(killed_runs, "SILENT_SECONDS", 0)
    killed_runs.fail_killed_runs(tmp_path, instance)
    assert [each.job_name for each in instance.get_runs(started)] == ["theirs"]


def test_an_open_workbook_is_warned_of_in_the_terminal_and_the_runs_log(refrac, instance, tmp_path, monkeypatch):
    write(tmp_path, {"out/plan-2025.xlsx": "old"})
    hold_open(monkeypatch, "plan-2025.xlsx")
    ran = refrac("plan", tmp_path, "--year", 2025)
    assert ran.code == 0 and ran.err.count("plan-2025.xlsx is open in Excel") == 1
    assert any("is open in Excel" in entry.user_message for entry in instance.all_logs(instance.get_runs()[0].run_id))


def test_an_unchanged_rerun_writes_nothing_but_a_changed_one_does(tmp_path):
    def times():
        publish_plan(plan_of(tmp_path))
        return {path.stat().st_mtime_ns for path in tmp_path.glob("out/**/*.*")}

    given_project(tmp_path)
    first = times()
    assert first == times()
    write(tmp_path, {"refrac.toml": "[economics]\nroyalty = 0.2"})
    assert first.isdisjoint(times())


def test_a_backfill_runs_several_years_at_once_on_one_record(tmp_path):
    years = [2023, 2024, 2025]
    given_project(tmp_path)
    commands = [[*COMMAND, "plan", tmp_path, "--year", str(year)] for year in years]
    runs = [subprocess.Popen(command, stdout=subprocess.DEVNULL) for command in commands]
    assert [each.wait(600) for each in runs] == [0, 0, 0]
    wells = pd.read_parquet(tmp_path / "out/decisions").plan_year.value_counts()
    assert wells.to_dict() == {2023: 4, 2024: 4, 2025: 5}, "one well comes on line in 2024"
    with open_instance(tmp_path) as instance:
        assert instance.get_materialized_partitions(dg.AssetKey("report")) == set(map(str, years))


@pytest.mark.parametrize("room", [1000, 200_000], ids=["as it is opened", "during the run"])
def test_a_full_disk_under_dagsters_record_is_named_and_the_next_run_works(refrac, tmp_path, room):
    publish_plan(plan_of(given_project(tmp_path)))
    plan_of(tmp_path).project.default_year()
    before = snapshot(tmp_path / "out")
    ran = run(
        "plan", tmp_path, "--year", 2025, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room))
    )
    assert ran.returncode == 1 and "record of runs cannot be used" in ran.stderr and "Traceback" not in ran.stderr
    assert snapshot(tmp_path / "out") == before
    assert refrac("plan", tmp_path, "--year", 2025).code == 0


def test_a_full_disk_under_the_work_area_is_named_and_the_next_run_works(tmp_path):
    publish_plan(plan_of(given_project(tmp_path)))
    before, limits = snapshot(tmp_path / "out"), resource.getrlimit(resource.RLIMIT_FSIZE)
    write(tmp_path, {"refrac.toml": "[economics]\nroyalty = 0.2"})
    resource.setrlimit(resource.RLIMIT_FSIZE, (100, limits[1]))
    try:
        with pytest.raises(RunError, match="the work area could not be written"):
            publish_plan(plan_of(tmp_path))
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert snapshot(tmp_path / "out") == before
    publish_plan(plan_of(tmp_path))
    assert snapshot(tmp_path / "out") != before


def test_on_windows_dagster_is_sent_ctrl_break_and_given_time_to_stop(tmp_path, monkeypatch):
    """SIGUSR1 stands in for Ctrl+Break, and a small program for Dagster."""
    program = (
        "import pathlib, signal, time; signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGUSR1]);"
        "pathlib.Path('ready').touch(); signal.sigwait([signal.SIGUSR1]);"
        "time.sleep(0.3); pathlib.Path('stopped').touch()"
    )
    flags, real_popen, real_sleep = [], subprocess.Popen, time.sleep

    def popen(*arguments, creationflags, **options):
        flags.append(creationflags)
        return real_popen(*arguments, **options)

    def ctrl_c(seconds):
        while not (tmp_path / "ready").exists():
            real_sleep(0.01)
        patch.setattr(time, "sleep", real_sleep)
        raise KeyboardInterrupt

    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", "win32")
        patch.setattr(signal, "CTRL_BREAK_EVENT", signal.SIGUSR1, raising=False)
        patch.setattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 512, raising=False)
        patch.setattr(subprocess, "Popen", popen)
        patch.setattr(time, "sleep", ctrl_c)
        code = ui._run_until_interrupted([sys.executable, "-c", program], dict(os.environ), tmp_path)
    assert (code, flags) == (0, [512]) and (tmp_path / "stopped").exists()
