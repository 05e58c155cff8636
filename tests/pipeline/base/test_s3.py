"""Results on S3, through s3fs, against a mock server that the tests start on this machine."""

import itertools
import os
import socket
import subprocess
import sys
import time
from dataclasses import replace

import pandas as pd
import pytest
import s3fs

from refrac_pipeline.base.errors import InputError, RunError
from refrac_pipeline.base.schema import optional_number
from refrac_pipeline.base.storage.files import Files
from refrac_pipeline.base.storage.store import Store
from tests.pipeline.base.stores import JOBS, RATES, publish
from tests.pipeline.projects import given_project

_BUCKETS = (f"plans-{number}" for number in itertools.count())


@pytest.fixture(scope="module")
def endpoint():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    command = [sys.executable, "-m", "moto.server", "-H", "127.0.0.1", "-p", str(port)]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as server:
        try:
            while True:
                assert server.poll() is None, "the mock server did not start"
                with socket.socket() as client:
                    if client.connect_ex(("127.0.0.1", port)) == 0:
                        break
                time.sleep(0.1)
            yield f"http://127.0.0.1:{port}"
        finally:
            server.kill()


@pytest.fixture(autouse=True)
def only_the_mock(endpoint, tmp_path, monkeypatch):
    """No real account, proxy or metadata service can be reached."""
    for name in list(os.environ):
        if name.upper().startswith(("AWS_", "FSSPEC_")) or name.upper().endswith("_PROXY"):
            monkeypatch.delenv(name)
    no_file = os.fspath(tmp_path / "none")
    for name, value in {
        "AWS_ENDPOINT_URL": endpoint,
        "AWS_ACCESS_KEY_ID": "dummy",
        "AWS_SECRET_ACCESS_KEY": "dummy",
        "AWS_DEFAULT_REGION": "us-east-1",
        "AWS_EC2_METADATA_DISABLED": "true",
        "AWS_MAX_ATTEMPTS": "1",
        **dict.fromkeys(("AWS_CONFIG_FILE", "AWS_SHARED_CREDENTIALS_FILE", "BOTO_CONFIG"), no_file),
    }.items():
        monkeypatch.setenv(name, value)
    monkeypatch.setattr(s3fs.S3FileSystem, "cachable", False)
    monkeypatch.setattr(s3fs.S3FileSystem, "retries", 1)


@pytest.fixture
def s3(only_the_mock, endpoint):
    # Older libraries ignore AWS_ENDPOINT_URL, and must then fail here before any request is made.
    fs = s3fs.S3FileSystem(use_listings_cache=False)
    assert fs.connect().meta.endpoint_url == endpoint
    return fs


@pytest.fixture
def bucket(s3):
    s3.mkdir(name := next(_BUCKETS))
    return name


def stored(s3, bucket):
    return {name: s3.cat_file(name) for name in s3.find(bucket)}


def test_a_plan_is_stored_left_alone_by_a_rerun_and_restored(refrac, s3, bucket, tmp_path, monkeypatch):
    given_project(tmp_path, f"[run]\nout = 's3://{bucket}/field'")
    assert f"s3://{bucket}/field/report-2025.html" in refrac("plan", tmp_path, "--year", 2025).out
    first = stored(s3, bucket)
    assert len(pd.read_parquet(f"s3://{bucket}/field/decisions", storage_options={"anon": False})) == 5
    assert "007: refrac" in refrac("well", tmp_path, "007").out
    with monkeypatch.context() as patch:
        patch.delattr(Files, "write")
        assert refrac("plan", tmp_path, "--year", 2025).code == 0
    s3.pipe_file(damaged := f"{bucket}/field/curves/plan_year=2025/part-0.parquet", b"PAR1")
    assert refrac("plan", tmp_path, "--year", 2025).code == 0
    assert set(s3.find(bucket)) == set(first) and s3.cat_file(damaged) == first[damaged]
    assert not (tmp_path / "out").exists()


def test_a_connection_that_is_lost_at_any_step_leaves_one_whole_plan(s3, bucket, tmp_path, monkeypatch):
    store, seen = Store.open(tmp_path, f"s3://{bucket}"), set()
    publish(store, "old", tables=[JOBS])
    before = stored(s3, bucket)
    for lost_at in itertools.count():
        changes = itertools.count()

        def call(files, method, *arguments, real=Files._call, changes=changes, lost_at=lost_at, **options):
            if method in ("cp_file", "rm_file") and next(changes) >= lost_at:
                raise ConnectionError("the connection was lost")
            return real(files, method, *arguments, **options)

        with monkeypatch.context() as patch:
            patch.setattr(Files, "_call", call)
            try:
                publish(store, "new", tables=[JOBS])
                break
            except RunError as error:
                seen.add("set aside" in str(error))
        store.recover()
        assert stored(s3, bucket) == before
    store.recover()
    assert seen == {False, True} and set(s3.find(bucket)) == set(before) and store.read([JOBS], 2025)[1] == "new"


def test_older_years_gain_new_columns(s3, bucket, tmp_path):
    store = Store.open(tmp_path, f"s3://{bucket}/field")
    publish(store.under("what-if/dear"), "old", 2024)
    publish(store, "new", tables=[replace(RATES, columns=(*RATES.columns, optional_number("oil_bbl", "")))])
    with s3.open(f"{bucket}/field/what-if/dear/rates/plan_year=2024/part-0.parquet") as file:
        assert list(pd.read_parquet(file)) == ["well_id", "month", "gas_mcf", "oil_bbl"]


def test_a_mistyped_bucket_is_bad_input_and_is_not_created(s3, tmp_path):
    with pytest.raises(InputError, match='"plnas", and there is no such bucket'):
        publish(Store.open(tmp_path, "s3://plnas/field"), "new")
    assert "plnas" not in s3.ls("")


def test_missing_credentials_are_named(refrac, bucket, tmp_path, monkeypatch):
    monkeypatch.delenv("AWS_ACCESS_KEY_ID")
    monkeypatch.delenv("AWS_SECRET_ACCESS_KEY")
    ran = refrac("plan", given_project(tmp_path, f"[run]\nout = 's3://{bucket}'"), "--year", 2025)
    assert ran.code == 1 and "Unable to locate credentials" in ran.err and "Solving" not in ran.err


def test_a_dead_endpoint_is_named(bucket, tmp_path, monkeypatch):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        monkeypatch.setenv("AWS_ENDPOINT_URL", f"http://127.0.0.1:{deaf.getsockname()[1]}")
        with pytest.raises(RunError, match=r"Could not connect to the endpoint.*\n.*Check the store's address"):
            Store.open(tmp_path, f"s3://{bucket}").recover()
