import fsspec
import pandas as pd
import pytest

from refrac_pipeline.base.errors import InputError, RunError
from refrac_pipeline.base.storage import parquet
from refrac_pipeline.base.storage.files import Files
from refrac_pipeline.base.storage.store import Store
from refrac_pipeline.ingest.tables import PRICES, REFRACS
from refrac_pipeline.report.publish import publish_plan
from refrac_pipeline.report.results import Results
from refrac_pipeline.steps.catalog import PLAN_TABLES
from refrac_pipeline.steps.decisions.tables import DECISIONS
from tests.pipeline.projects import given_project, plan_of, snapshot


def publish(store, fingerprint):
    parts = [
        (PRICES, 2025, PRICES.frame({"month": [-1, 660], "price_usd_per_mmbtu": [1.5, 2.5]})),
        (REFRACS, 2025, REFRACS.frame({"well_id": ["007"], "month": [650]})),
    ]
    store.publish(parts, fingerprint, {"page.html": lambda file: file.write(fingerprint.encode())})


def test_every_table_is_read_back_as_it_was_written(tmp_path):
    plan = plan_of(given_project(tmp_path / "odd [name] ü"))
    publish_plan(plan)
    stored = Results.read(plan.store, plan.start, list(PLAN_TABLES))
    assert stored.fingerprint == Results.of(plan).fingerprint
    for name, frame in stored.tables.items():
        pd.testing.assert_frame_equal(frame, plan.work.table(name), obj=name)


def test_a_stray_part_of_the_same_year_is_removed_and_other_years_stay(tmp_path):
    store = Store.open(tmp_path, "out")
    store.publish([(PRICES, 2024, PRICES.frame([]))], "other", {})
    publish(store, "old")
    (tmp_path / "out/prices/plan_year=2025/part-0.parquet").rename(tmp_path / "out/prices/plan_year=2025/x.parquet")
    publish(store, "new")
    assert len(pd.read_parquet(tmp_path / "out/prices")) == 2
    assert store.years(PRICES) == [2024, 2025]


@pytest.mark.parametrize("failing_move", range(8))
def test_a_move_that_fails_leaves_the_old_results(tmp_path, monkeypatch, failing_move):
    store = Store.open(tmp_path, "out")
    publish(store, "old")
    before, moves = snapshot(tmp_path / "out"), iter(range(100))

    def move(*paths, real=Files.move):
        if next(moves) == failing_move:
            raise PermissionError(13, "The file is in use")
        real(*paths)

    monkeypatch.setattr(Files, "move", move)
    with pytest.raises(RunError, match="in use"):
        publish(store, "new")
    assert snapshot(tmp_path / "out") == before


def test_tables_of_different_runs_or_a_newer_format_are_refused(tmp_path, monkeypatch):
    store = Store.open(tmp_path, "out")
    publish(store, "one")
    store.publish([(PRICES, 2025, PRICES.frame([]))], "another", {})
    with pytest.raises(InputError, match="different runs"):
        store.read([PRICES, REFRACS], 2025)
    monkeypatch.setattr(parquet, "FORMAT_VERSION", 0)
    with pytest.raises(InputError, match="Upgrade refrac"):
        store.read([PRICES], 2025)


def test_a_damaged_earlier_plan_does_not_stop_the_next(tmp_path):
    plan = plan_of(given_project(tmp_path))
    publish_plan(plan)
    (tmp_path / "out/decisions/plan_year=2025/part-0.parquet").write_bytes(b"PAR1")
    with pytest.raises(InputError, match="damaged"):
        plan.store.read([DECISIONS], 2025)
    publish_plan(plan)
    assert len(pd.read_parquet(tmp_path / "out/decisions")) == 5


def test_results_can_go_to_an_object_store(refrac, tmp_path):
    url = f"memory://{tmp_path.name}/plans"
    given_project(tmp_path, f"[run]\nout = '{url}'")
    publish_plan(plan_of(tmp_path))
    assert refrac("plan", tmp_path, "--year", 2025).code == 0
    assert "007: refrac" in refrac("well", tmp_path, "007").out
    fs, root = fsspec.core.url_to_fs(url)
    assert fs.exists(f"{root}/report-2025.html") and not fs.exists(f"{root}/.pending")
    assert not (tmp_path / "out").exists()


def test_an_unknown_store_is_a_bad_setting(tmp_path):
    with pytest.raises(InputError, match="cannot be opened"):
        Store.open(tmp_path, "nonesuch://bucket")
