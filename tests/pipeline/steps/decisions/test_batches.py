import os
import shutil
import signal
import sys

import pandas as pd
import pytest
from distributed import Client, LocalCluster

from refrac_pipeline.base.errors import InputError
from refrac_pipeline.orchestration.serve import free_port
from refrac_pipeline.steps.catalog import PLAN_TABLES
from refrac_pipeline.steps.decisions import batches
from refrac_pipeline.steps.decisions import step as stage
from tests.pipeline.projects import decisions_of, fitted_project, given_project, plan_of


def assert_same_tables(one, other):
    expected = {name: one.work.table(name) for name in PLAN_TABLES}
    shutil.rmtree(one.project.work_area.folder)
    for name, frame in expected.items():
        pd.testing.assert_frame_equal(frame, other.work.table(name), check_exact=True, obj=name)


def test_a_cluster_that_loses_a_worker_gives_the_serial_result(tmp_path, monkeypatch):
    monkeypatch.setattr(stage, "MIN_BATCH_WELLS", 1)
    serial = plan_of(fitted_project(tmp_path))
    options = {"host": "127.0.0.1", "dashboard_address": None, "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"}}
    with LocalCluster(n_workers=2, threads_per_worker=1, **options) as cluster, Client(cluster) as client:
        victims = list(client.run(os.getpid).values())[:1]

        def kill_a_worker(work, done, total):
            if victims and 0 < done < total:
                os.kill(victims.pop(), getattr(signal, "SIGKILL", signal.SIGTERM))

        assert_same_tables(serial, plan_of(tmp_path, {"run.dask": cluster.scheduler_address}, progress=kill_a_worker))
    assert not victims


def test_several_processes_give_the_serial_result(tmp_path):
    assert_same_tables(plan_of(fitted_project(tmp_path)), plan_of(tmp_path, {"run.processes": 2}))


def test_a_local_cluster_needs_one_setting(tmp_path):
    assert_same_tables(plan_of(given_project(tmp_path)), plan_of(tmp_path, {"run.dask": "local"}))


def test_a_scheduler_that_does_not_answer_is_a_bad_setting(tmp_path, monkeypatch):
    monkeypatch.setattr(batches, "CONNECT_SECONDS", 1)
    with pytest.raises(InputError, match="no cluster with a worker answers"):
        decisions_of(plan_of(given_project(tmp_path), {"run.dask": f"tcp://127.0.0.1:{free_port()}"}))


def test_the_missing_extra_is_named(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(InputError, match="dask extra"):
        decisions_of(plan_of(given_project(tmp_path), {"run.dask": "local"}))
