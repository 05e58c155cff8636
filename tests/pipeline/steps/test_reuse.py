import errno
import itertools
import shutil
from pathlib import Path

import pandas as pd
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from refrac_pipeline.base.errors import RunError
from refrac_pipeline.report.publish import publish_plan
from refrac_pipeline.report.results import Results
from refrac_pipeline.steps import project
from refrac_pipeline.steps.catalog import MAKERS, PLAN_TABLES, STEPS
from refrac_pipeline.steps.settings.load import SECTIONS
from refrac_pipeline.steps.settings.sections import Settings
from tests.pipeline.projects import GIVEN_WELLS, fitted_project, plan_of, prices, production, snapshot, write

SMALL = {"horizon.months": 36, "prices.count": 4, "field.explain_seconds": 0}
FILES = {
    "production/field.csv": production(wells=7).to_csv(index=False),
    "prices/history.csv": prices().assign(price=lambda rows: rows.price * 1.2).to_csv(index=False),
    "forecasts/deck.csv": "month,price\n2025-01,5\n2026-01,4\n",
    "wells.csv": GIVEN_WELLS.replace("curve_a\n", "curve_a,royalty\n").replace("600000,0.7", "500000,0.7,0.25"),
    "refracs.csv": "well_id,month\nF1,2022-03\n",
    "prices/oil/history.csv": prices().assign(price=lambda rows: rows.price * 20).to_csv(index=False),
    "basis/hub.csv": "month,basis_usd_per_mmbtu\n2025-01,-0.8\n2025-02,-0.6\n",
    "well_forecasts/own.csv": "well_id,month,gas_mcf\n"
    + "".join(f"F2,{2025 + age // 12}-{age % 12 + 1:02},{30_000 - 300 * age}\n" for age in range(36)),
    "production/notes.docx": "not data",
}
SETTINGS = {
    "horizon.commit_months": 6,
    "horizon.well_life_months": 360,
    "economics.refrac_cost_usd": 900_000,
    "economics.royalty": 0.15,
    "economics.working_interest": 0.6,
    "economics.plugging_cost_usd": 80_000,
    "refrac.peak": 0.5,
    "refrac.shared_spread": 0.3,
    "pilot.read_months": 3,
    "audit.well": "007",
    "curves.model": "arps",
    "prices.seed": 1,
    "performance.scales": {"poor": 0.5, "good": 1.5},
    "solver.method": "two_stage",
    "field.years": 2,
    "field.budget_usd": 2e6,
    "field.takeaway_mcf_per_day": 30_000,
    "columns.group": "days_on",
    "reading.gas_unit": "thousand_m3",
}


@pytest.fixture(scope="module")
def planned(tmp_path_factory):
    folder = fitted_project(tmp_path_factory.mktemp("planned"))
    Results.of(plan_of(folder, SMALL))
    return folder


@pytest.fixture
def folder(planned, tmp_path):
    return shutil.copytree(planned, tmp_path / "project")


def work_done(folder, overrides=None):
    """What a run says that it does, and its tables."""
    done = set()
    results = Results.of(plan_of(folder, SMALL | (overrides or {}), progress=lambda doing, *_: done.add(doing)))
    return done, results


def doing(*tables):
    return {MAKERS[name].doing for name in tables}


def assert_same(one, other):
    assert one.fingerprint == other.fingerprint
    for name in PLAN_TABLES:
        pd.testing.assert_frame_equal(one.tables[name], other.tables[name], check_exact=True, obj=name)


def test_an_unchanged_project_runs_no_step(folder):
    assert work_done(folder)[0] == set()


def test_a_new_price_file_refits_nothing(folder):
    done, _ = work_done(write(folder, {"prices/history.csv": FILES["prices/history.csv"]}))
    assert done >= doing("price_scenarios", "decisions") and done.isdisjoint(doing("gas_forecast", "curves"))


def test_a_new_budget_solves_only_the_field_again(folder):
    done, _ = work_done(folder, {"field.budget_usd": 2e6})
    assert done >= doing("field_plan") and done.isdisjoint(doing("gas_forecast", "price_scenarios", "decisions"))


def test_new_code_reuses_nothing(folder, monkeypatch):
    monkeypatch.setattr("refrac_pipeline.steps.work.code_digest", lambda: "another")
    assert work_done(folder)[0] == {step.doing for step in STEPS}


def each_file_alone(test):
    for name in FILES:
        test = example(changes={name})(test)
    return test


@settings(max_examples=8)
@each_file_alone
@given(changes=st.sets(st.sampled_from([*FILES, *SETTINGS]), min_size=1, max_size=4))
def test_reuse_gives_what_a_fresh_folder_gives(planned, tmp_path_factory, changes):
    folder = shutil.copytree(planned, tmp_path_factory.mktemp("changed") / "project")
    write(folder, {name: text for name, text in FILES.items() if name in changes})
    overrides = {key: value for key, value in SETTINGS.items() if key in changes}
    _, reused = work_done(folder, overrides)
    shutil.rmtree(folder / ".refrac")
    assert_same(reused, work_done(folder, overrides)[1])


def test_the_changes_above_cover_every_section_of_the_settings():
    assert {key.partition(".")[0] for key in SETTINGS} == set(SECTIONS) - {"run"}


@pytest.mark.parametrize("harm", ["cut short", "one byte", "misplaced", "deleted"])
def test_a_damaged_work_area_costs_only_time(folder, harm):
    _, whole = work_done(folder)
    files = sorted(path for path in (folder / ".refrac/work").glob("*/*") if path.name != "passed")
    for path, other in list(itertools.pairwise(files))[::2]:
        stored = path.read_bytes()
        flipped = stored[:-20] + bytes([stored[-20] ^ 1]) + stored[-19:]
        path.unlink()
        if harm != "deleted":
            path.write_bytes({"cut short": stored[:-9], "one byte": flipped, "misplaced": other.read_bytes()}[harm])
    done, mended = work_done(folder)
    assert done >= doing("decisions")
    assert_same(whole, mended)
    assert work_done(folder)[0] == set()


def test_the_work_area_is_pruned_but_keeps_the_newest_plan(folder):
    tight = {"run.work_area_mb": 0}
    work_done(folder, tight | {"economics.royalty": 0.3})
    assert work_done(folder, tight | {"economics.royalty": 0.3})[0] == set()
    assert work_done(folder, tight)[0] >= doing("decisions")


def test_a_full_disk_in_the_work_area_is_named_and_leaves_the_last_results(folder, monkeypatch):
    publish_plan(plan_of(folder, SMALL, what_if="kept"))
    before = snapshot(folder / "out")

    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    with monkeypatch.context() as patch, pytest.raises(RunError, match="work area could not be written: No space"):
        patch.setattr(Path, "replace", full)
        publish_plan(plan_of(folder, SMALL | {"economics.royalty": 0.3}, what_if="kept"))
    assert snapshot(folder / "out") == before
    assert not list((folder / ".refrac/work").glob("*/*.*"))


def test_a_file_that_changes_while_it_is_read_stops_the_run(folder, monkeypatch):
    def read_and_change(*arguments, real=project.read_project):
        write(folder, {"refracs.csv": FILES["refracs.csv"]})
        return real(*arguments)

    monkeypatch.setattr(project, "read_project", read_and_change)
    with pytest.raises(RunError, match="changed while it was being read"):
        work_done(folder, {"economics.royalty": 0.3})


def test_a_step_cannot_see_a_setting_that_it_did_not_declare():
    narrow = Settings(given=frozenset({"field.years", "field.rigs"})).only(["horizon", "field.years"])
    assert (narrow.horizon.months, narrow.field.years, narrow.given) == (120, 1, {"field.years"})
    assert not hasattr(narrow, "economics") and not hasattr(narrow.field, "rigs")
