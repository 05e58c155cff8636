"""Results that an earlier refrac stored, with fewer columns and tables."""

import itertools
import shutil
from dataclasses import replace

import duckdb
import pandas as pd
import pyarrow.parquet as pq
import pytest

from refrac_pipeline.base.errors import InputError
from refrac_pipeline.base.months import month_of
from refrac_pipeline.base.schema import Column, Table
from refrac_pipeline.base.storage.files import Files
from refrac_pipeline.base.storage.store import Store
from refrac_pipeline.report.results import Results
from refrac_pipeline.steps.catalog import PLAN_TABLES
from tests.pipeline.base.stores import JOBS, RATES, publish
from tests.pipeline.projects import snapshot

ADDED = (
    *(Column(f"new_{kind}", kind, "", nullable=True) for kind in ("text", "month", "number", "integer", "flag")),
    Column("product", "text", "", nullable=True, in_older_plans="gas"),
)
WIDER = replace(RATES, columns=(RATES.columns[0], *ADDED, *RATES.columns[1:]))
NEW_TABLE = Table("reserves", "", JOBS.columns)
BRANCHES = ("", "what-if/dear", "as-of/2024-07", "what-if/dear/as-of/2024-07")


@pytest.fixture
def store(tmp_path):
    store = Store.open(tmp_path, "out")
    for branch in BRANCHES:
        publish(store.under(branch), "old", 2024)
    return store


def upgrade(store):
    publish(store, "new", 2025, (WIDER, NEW_TABLE, JOBS), version="1")


def widths(tmp_path):
    return {len(pq.ParquetFile(path).read().schema) for path in tmp_path.glob("out/**/rates/*/*.parquet")}


def test_older_years_what_ifs_and_reviews_read_as_one_data_set_with_a_new_year(store, tmp_path):
    old = pd.read_parquet(tmp_path / "out/rates").drop(columns="plan_year")
    upgrade(store)
    both = pd.read_parquet(tmp_path / "out/rates")
    assert list(both) == [*(column.name for column in WIDER.columns), "plan_year"]
    pd.testing.assert_frame_equal(both[both.plan_year == 2024][old.columns], old)
    query = f"select count(*), count(new_month), count(product) from '{tmp_path}/out/**/rates/*/*.parquet'"
    assert duckdb.sql(query).fetchall() == [(10, 0, 8)]
    assert {store.under(branch).read([WIDER, JOBS], 2024)[1] for branch in BRANCHES} == {"old"}


def test_an_older_year_is_read_with_new_columns_and_with_no_rows_of_new_tables(store, tmp_path):
    before = snapshot(tmp_path / "out")
    frames, _ = store.read([WIDER, NEW_TABLE], 2024, well_id="007")
    assert frames["rates"][["product", "gas_mcf"]].to_numpy().tolist() == [["gas", 1.5]]
    assert frames["rates"].new_number.isna().all() and frames["reserves"].shape == (0, 1)
    assert snapshot(tmp_path / "out") == before


def test_a_table_that_was_lost_is_not_taken_for_a_new_one(store, tmp_path):
    upgrade(store)
    shutil.rmtree(tmp_path / "out/reserves")
    with pytest.raises(InputError, match=r"reserves.*it is missing"):
        store.read([JOBS, NEW_TABLE], 2025)


def test_an_upgrade_that_is_stopped_anywhere_loses_nothing_and_the_next_run_finishes_it(store, tmp_path, monkeypatch):
    shutil.copytree(tmp_path / "out", tmp_path / "first")
    for stop in range(len(BRANCHES)):
        shutil.copytree(tmp_path / "first", tmp_path / "out", dirs_exist_ok=True)
        shutil.rmtree(tmp_path / ".refrac")
        rewrites = itertools.count()

        def move(files, source, target, real=Files.move, rewrites=rewrites, stop=stop):
            if "plan_year=2024" in target and next(rewrites) == stop:
                raise KeyboardInterrupt
            real(files, source, target)

        with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
            patch.setattr(Files, "move", move)
            upgrade(store)
        assert widths(tmp_path) == {3, 9}
        upgrade(store)
        assert widths(tmp_path) == {9} and not (tmp_path / "out/.pending").exists()


def test_a_damaged_older_file_is_named_and_left_while_the_others_are_upgraded(store, tmp_path, caplog):
    (damaged := tmp_path / "out/as-of/2024-07/rates/plan_year=2024/part-0.parquet").write_bytes(b"PAR1")
    upgrade(store)
    assert f"{damaged.as_posix()}: it is damaged" in caplog.text and damaged.read_bytes() == b"PAR1"
    damaged.unlink()
    assert widths(tmp_path) == {9}


def test_a_year_that_an_older_refrac_stores_later_is_upgraded_by_an_unchanged_rerun(store, tmp_path):
    shutil.copytree(tmp_path / "out/rates/plan_year=2024", tmp_path / "kept")
    upgrade(store)
    shutil.move(tmp_path / "kept", tmp_path / "out/rates/plan_year=2023")
    upgrade(store)
    assert widths(tmp_path) == {9}


@pytest.mark.shared
def test_every_table_of_the_first_release_is_read_and_each_is_missed_if_lost(shared, tmp_path):
    store = Store.open(shutil.copytree(shared / "released/290d08b/project", tmp_path / "project"), "out")
    tables = Results.read(store, month_of(2026), list(PLAN_TABLES)).tables
    assert set(tables["decisions"]["product"]) == {"gas"} and set(tables["field_plan"].stage) == {"firm"}
    faults = [fault for name, table in PLAN_TABLES.items() for fault in table.faults(tables[name])]
    assert faults == [], "a new column must be nullable, or say what it is `in_older_plans`"
    for name in set(PLAN_TABLES) - {"decisions"}:
        folder = tmp_path / "project/out" / name
        assert len(tables[name]) == (len(pd.read_parquet(folder)) if folder.exists() else 0)
        if folder.exists():
            shutil.rmtree(folder)
            with pytest.raises(InputError, match="it is missing"):
                Results.read(store, month_of(2026), ["decisions", name])
