"""Locked files, I/O errors and unchanged reruns."""

import errno
import itertools
import shutil

import pytest

from refrac_pipeline.base.errors import RunError
from refrac_pipeline.base.storage.files import Files
from refrac_pipeline.base.storage.store import Store
from tests.pipeline.base.stores import JOBS, RATES, hold_open, publish
from tests.pipeline.projects import fingerprints, snapshot


class Killed(BaseException):
    pass


@pytest.fixture
def store(tmp_path):
    publish(store := Store.open(tmp_path, "out"), "old", version="1")
    return store


def kill_in_the_swap(store, moves=7):
    """Stop as a kill would, with every old file set aside and one new file in place."""
    count, real = itertools.count(), Files.move

    def move(*arguments):
        if next(count) >= moves:
            raise Killed
        real(*arguments)

    with pytest.MonkeyPatch.context() as patch, pytest.raises(Killed):
        patch.setattr(Files, "move", move)
        patch.setattr(Files, "remove", lambda *_: move(None))
        publish(store, "new")


def test_an_open_workbook_costs_only_the_workbook(store, tmp_path, monkeypatch, caplog):
    out = tmp_path / "out"
    with monkeypatch.context() as patch:
        hold_open(patch, "plan-2025.xlsx")
        publish(store, "newer", version="2")
        publish(store, "new", version="3")
    (dated,) = out.glob("plan-2025.stored-*.xlsx")
    assert fingerprints(out) == {"jobs": b"new", "rates": b"new"} and not (out / ".pending").exists()
    assert [path.read_text() for path in (out / "report-2025.html", dated, out / "plan-2025.xlsx")] == [
        "new",
        "new",
        "old",
    ]
    assert "plan-2025.xlsx is open in Excel" in caplog.messages[-1] and dated.name in caplog.messages[-1]
    publish(store, "new", version="3")
    assert [path.read_text() for path in out.glob("*.xlsx")] == ["new"] and not dated.exists()


def test_a_workbook_that_was_opened_after_a_kill_does_not_stop_recovery(store, tmp_path, monkeypatch, caplog):
    kill_in_the_swap(store, moves=8)
    hold_open(monkeypatch, "plan-2025.xlsx")
    store.recover()
    assert fingerprints(tmp_path / "out") == {"jobs": b"old", "rates": b"old"}
    (dated,) = tmp_path.glob("out/plan-2025.stored-*.xlsx")
    assert dated.read_text() == "old" and dated.name in caplog.text


def test_any_other_open_file_is_named_and_leaves_the_old_plan(store, tmp_path, monkeypatch):
    before = snapshot(tmp_path / "out")
    hold_open(monkeypatch, "report-2025.html")
    with pytest.raises(RunError, match=r"report-2025\.html: It is being used.*\nEarlier results are kept\. Close"):
        publish(store, "new")
    assert snapshot(tmp_path / "out") == before


@pytest.mark.parametrize("method", ["ls", "rm_file", "open", "move"])
def test_an_io_error_at_any_point_of_recovery_loses_nothing(store, tmp_path, monkeypatch, method):
    before, owner = snapshot(tmp_path / "out"), Files if method in ("open", "move") else store.fs
    for failing in itertools.count():
        kill_in_the_swap(store)
        assert not fingerprints(tmp_path / "out")
        calls = itertools.count()

        def flaky(*arguments, real=getattr(owner, method), calls=calls, failing=failing, **options):  # noqa: B008
            if next(calls) == failing:
                raise OSError(errno.EIO, "Input/output error")
            return real(*arguments, **options)

        with monkeypatch.context() as patch:
            patch.setattr(owner, method, flaky)
            try:
                store.recover()
                break
            except RunError as error:
                assert "Input/output error" in str(error)
        store.recover()
        assert snapshot(tmp_path / "out") == before
    assert failing > 0 and snapshot(tmp_path / "out") == before


def test_a_damaged_journal_stops_the_run_and_keeps_the_old_files(store, tmp_path):
    kill_in_the_swap(store)
    (tmp_path / "out/.pending/putting-in.json").write_text("{")
    before = snapshot(tmp_path / "out")
    with pytest.raises(RunError, match="Do not delete that folder"):
        publish(store, "newer")
    assert snapshot(tmp_path / "out") == before


def test_the_same_version_is_not_stored_twice(store):
    publish(store, "again", version="1")
    assert store.read([RATES, JOBS], 2025)[1] == "old"
    publish(store, "new", version="2")
    assert store.read([RATES, JOBS], 2025)[1] == "new"


@pytest.mark.parametrize(
    "harm",
    [
        lambda out: (out / "plan-2025.xlsx").unlink(),
        lambda out: (out / "report-2025.html").write_text("odd"),
        lambda out: (out / "rates/plan_year=2025/part-0.parquet").write_bytes(b"PAR1"),
        lambda out: (out / "jobs/plan_year=2025/stray.parquet").write_bytes(b"PAR1"),
        lambda out: shutil.rmtree(out / "jobs"),
        shutil.rmtree,
    ],
)
def test_the_same_version_restores_whatever_is_missing_or_damaged(store, tmp_path, harm):
    before = snapshot(tmp_path / "out")
    harm(tmp_path / "out")
    publish(store, "old", version="1")
    assert snapshot(tmp_path / "out") == before
