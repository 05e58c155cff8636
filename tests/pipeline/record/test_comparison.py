import shutil

import pandas as pd
import pytest

from refrac_pipeline.base.months import month_of
from refrac_pipeline.record.comparison import compare
from refrac_pipeline.report.publish import publish_plan
from refrac_pipeline.steps.project import Project
from tests.pipeline.projects import plan_of, write
from tests.pipeline.record.plans import HIGHER_PRICES, WELLS, causes, figures, npv


@pytest.fixture(scope="module")
def stored(approved_project, tmp_path_factory):
    """The what-if `dear` was made before prices rose, and all the others after."""
    folder = shutil.copytree(approved_project, tmp_path_factory.mktemp("stored") / "project")
    dear = publish_plan(plan_of(folder, {"economics.royalty": 0.3}, what_if="dear"))
    own = publish_plan(plan_of(write(folder, HIGHER_PRICES)))
    publish_plan(plan_of(folder, as_of=month_of(2025, 7)))
    return folder, npv(own), npv(dear)


def test_two_plans_are_compared_from_what_they_stored_though_the_files_are_gone(stored, tmp_path):
    folder, own, dear = stored
    shutil.copytree(folder / "out", tmp_path / "out")
    tables, _ = compare(Project(tmp_path), "dear", "plan")
    assert figures(tables).loc["whole_plan", "npv_usd"][["before", "after"]].tolist() == pytest.approx([dear, own])
    assert list(causes(tables).changed.dropna().index) == ["prices", "settings"]
    assert len(pd.read_parquet(tmp_path / "out/compare/what-if-dear-vs-2025/variance")) == len(tables["variance"])


@pytest.mark.parametrize(
    ("names", "key"),
    [
        ([], "approved-2025-1-vs-2025"),
        (["dear"], "2025-vs-what-if-dear"),
        (["approved/2025-1", "what-if/dear", "--year", 2025], "approved-2025-1-vs-what-if-dear"),
        (["2025-07", "2025"], "2025-vs-as-of-2025-07"),
    ],
)
def test_the_command_takes_each_kind_of_name(refrac, stored, names, key):
    ran = refrac("compare", stored[0], *names)
    assert ran.code == 0 and "Why the NPV changed" in ran.out and ran.out.strip().endswith(f"out/compare/{key}")


@pytest.mark.parametrize(
    ("names", "message"),
    [
        (["daer"], "These are stored: 2025, approved/2025-1, as-of/2025-07, what-if/dear."),
        (["../dear"], "no such plan is stored"),
        (["dear", "--year", 2024], "no such plan is stored for 2024"),
        (["--year", 2024], "no approved plan for 2024"),
        (["plan", "2025"], "they are the same plan"),
        (["plan", "dear", "approved"], "Name two at most"),
    ],
)
def test_a_bad_name_is_refused(refrac, stored, names, message):
    ran = refrac("compare", stored[0], *names)
    assert ran.code == 2 and message in ran.err


def test_a_project_with_no_plan_is_told_to_make_one(refrac, tmp_path):
    assert "Run `refrac plan` first" in refrac("compare", tmp_path).err


def test_a_wells_name_stays_text(refrac, folder):
    wells = WELLS.replace("Bond 7H", "[red]x\x1b[2J").replace("0.5,force,2025-02", "0.5,force,2025-05")
    publish_plan(plan_of(write(folder, {"wells.csv": wells})))
    out = refrac("compare", folder).out
    assert "[red]x" in out and "\x1b" not in out


@pytest.mark.shared
def test_plans_of_the_first_release_are_compared(shared, tmp_path):
    folder = shutil.copytree(shared / "released/290d08b/project", tmp_path / "project")
    tables, _ = compare(Project(folder), "plan", "royalty")
    assert causes(tables).npv_usd["settings"] < 0 and "economics.royalty" in causes(tables).changed["settings"]
    assert causes(tables).npv_usd.sum() == pytest.approx(figures(tables).change["whole_plan", "npv_usd"])
