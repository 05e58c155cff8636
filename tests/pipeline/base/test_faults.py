"""Kills, a full disk and races, each in real processes."""

import itertools
import os
import shutil
import signal
import subprocess
import sys

import pandas as pd
import pytest

from refrac_pipeline.base.errors import RunError
from refrac_pipeline.base.storage.store import Store
from refrac_pipeline.report.publish import publish_plan
from refrac_pipeline.report.results import Results
from refrac_pipeline.steps.catalog import PLAN_TABLES
from tests.pipeline.projects import COMMAND, fingerprints, given_project, plan_of, snapshot, write

resource = pytest.importorskip("resource", reason="these faults are made with the limits and signals of POSIX")

# The process kills itself just before its nth change to a file in out/.
DIE = """
import itertools, os, signal, sys
def die_at(step, events=("open", "os.rename", "os.remove", "os.rmdir", "os.mkdir")):
    steps = itertools.count()
    def hook(event, arguments):
        changes = event in events and (event != "open" or arguments[1] == "w")
        if changes and "/out/" in str(arguments[0]) and next(steps) == step:
            os.kill(os.getpid(), signal.SIGKILL)
    sys.addaudithook(hook)
"""
# For each step that it reads, it forks a run that stores three small tables and dies at that step.
PUBLISHER = f"""{DIE}
from pathlib import Path
from refrac_pipeline.base.storage.store import Store
from refrac_pipeline.steps.catalog import PLAN_TABLES
parts = [(PLAN_TABLES[name], 2025, PLAN_TABLES[name].frame([])) for name in ("prices", "curves", "decisions")]
for line in sys.stdin:
    fingerprint, step = line.split()
    if os.fork() == 0:
        die_at(int(step))
        Store.open(Path(sys.argv[1]), "out").publish(parts, fingerprint, {{}})
        os._exit(0)
    print(os.waitstatus_to_exitcode(os.wait()[1]), flush=True)
"""
DEARER = {"refrac.toml": "[economics]\nroyalty = 0.3"}


@pytest.fixture
def publish(tmp_path):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, "-W", "ignore", "-c", PUBLISHER, tmp_path], **pipes) as publisher:

        def until(fingerprint, step):
            print(fingerprint, step, file=publisher.stdin, flush=True)
            return int(publisher.stdout.readline())

        yield until


def assert_one_plan(out, count):
    stored = fingerprints(out)
    assert len(set(stored.values())) <= 1
    assert "decisions" not in stored or len(stored) == count


def test_a_kill_at_any_step_of_storing_or_recovering_never_mixes_two_runs(tmp_path, publish):
    out = tmp_path / "out"
    for step in itertools.count():
        shutil.rmtree(out, ignore_errors=True)
        assert publish("old", -1) == 0
        if publish("new", step) == 0:
            break
        assert_one_plan(out, 3)
        assert publish("third", step % 7) == -signal.SIGKILL
        assert_one_plan(out, 3)
        Store.open(tmp_path, "out").recover()
        assert list(fingerprints(out).values()) in ([b"old"] * 3, [b"new"] * 3)
        assert len(snapshot(out)) == 3
    assert step > 15 and set(fingerprints(out).values()) == {b"new"}


def test_the_run_after_a_kill_recovers_even_if_it_then_fails(refrac, tmp_path):
    publish_plan(plan_of(given_project(tmp_path)))
    before = snapshot(tmp_path / "out")
    among_the_new = len(before) * 3 // 2
    script = f"{DIE}\ndie_at({among_the_new}, ['os.rename'])\nfrom refrac_pipeline.cli import main\nmain()"
    killed = subprocess.run([sys.executable, "-c", script, "plan", write(tmp_path, DEARER), "--year", "2025"])
    assert killed.returncode == -signal.SIGKILL
    assert len(fingerprints(tmp_path / "out")) < len(PLAN_TABLES), "the kill should fall in the swap"
    assert_one_plan(tmp_path / "out", len(PLAN_TABLES))
    assert refrac("plan", tmp_path, "--year", 1990).code == 2
    assert snapshot(tmp_path / "out") == before


def test_a_full_disk_is_named_and_leaves_the_last_results(tmp_path):
    publish_plan(plan_of(given_project(tmp_path / "project")))
    before = snapshot(tmp_path / "project/out")
    room = max(map(len, before.values())) // 2
    write(tmp_path / "project", {"refrac.toml": "[prices]\nseed = 1"})
    Results.of(plan_of(tmp_path / "project"))
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (room, limits[1]))
    try:
        with pytest.raises(RunError, match="could not be stored"):
            publish_plan(plan_of(tmp_path / "project"))
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert snapshot(tmp_path / "project/out") == before


def test_two_runs_of_one_year_at_once_leave_one_plan_of_the_later_files(tmp_path):
    command = [*COMMAND, "plan", os.fspath(given_project(tmp_path)), "--year", "2025"]
    options = {"stdout": subprocess.DEVNULL, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, **options) as one:
        assert "Fitting curves\n" in iter(one.stderr.readline, "")
        write(tmp_path, DEARER)
        with subprocess.Popen(command, **options) as other, subprocess.Popen(command, **options) as late:
            assert [process.wait(600) for process in (one, other, late)] == [0, 0, 0]
    assert len(fingerprints(tmp_path / "out")) == len(PLAN_TABLES)
    assert_one_plan(tmp_path / "out", len(PLAN_TABLES))
    assert pd.read_parquet(tmp_path / "out/settings").set_index("setting").value["economics.royalty"] == "0.3"
