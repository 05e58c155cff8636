import hashlib
import shutil

import pandas as pd
import pytest

from refrac_pipeline.base.errors import InputError
from refrac_pipeline.base.storage.files import Files
from refrac_pipeline.record.approvals import approvals_of, approve
from refrac_pipeline.report.publish import publish_plan
from refrac_pipeline.steps.plan import Plan
from refrac_pipeline.steps.project import Project
from tests.pipeline.base.stores import hold_open
from tests.pipeline.projects import plan_of, snapshot, write
from tests.pipeline.record.plans import DEARER, HIGHER_PRICES, SETTINGS, causes

FIRST = "out/approved/2025-1"


def revisions(folder):
    return [each.revision for each in approvals_of(Project(folder).store)]


def test_an_approval_is_the_stored_plan_byte_for_byte_with_its_inputs_digests(folder):
    frozen = snapshot(folder / FIRST)
    stored = {name: body for name, body in snapshot(folder / "out").items() if not name.startswith("approved/")}
    assert stored.items() <= frozen.items() and "plan-2025.xlsx" in stored
    files = pd.read_parquet(folder / FIRST / "approved_files").query("kind == 'input'").set_index("file").sha256
    assert set(files.index) == {"wells.csv", "refrac.toml", "prices/history.csv", "production/field.csv"}
    assert files["wells.csv"] == hashlib.sha256((folder / "wells.csv").read_bytes()).hexdigest()
    assert pd.read_parquet(folder / FIRST / "approval").approved_by.tolist() == ["A. Manager"]


def test_no_later_run_or_approval_changes_it(refrac, folder):
    frozen = snapshot(folder / FIRST)
    publish_plan(plan_of(write(folder, DEARER)))
    publish_plan(Plan(Project(folder), 2026))
    ran = refrac("approve", folder)
    assert ran.code == 0 and "(revision 2)" in ran.out
    assert snapshot(folder / FIRST) == frozen and revisions(folder) == [1, 2]
    assert causes(publish_plan(plan_of(folder)).tables).changed.isna().all(), "later plans follow the new approval"


def test_approving_the_same_plan_again_adds_nothing(refrac, folder):
    publish_plan(plan_of(folder))
    assert "already is the 2025 plan approved on" in refrac("approve", folder).out
    assert revisions(folder) == [1]


@pytest.mark.parametrize("change", [DEARER, HIGHER_PRICES], ids=["setting", "file"])
def test_a_plan_that_is_out_of_date_is_not_approved(refrac, folder, change):
    ran = refrac("approve", write(folder, change))
    assert ran.code == 2 and "the 2025 plan is out of date" in ran.err and revisions(folder) == [1]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--year", 2024], "holds no plan for 2024"),
        (["--what-if", "typo"], "Check the what-if's name"),
        (["--what-if", "../.."], "cannot be the name of a folder"),
    ],
)
def test_a_plan_that_is_not_stored_is_not_approved(refrac, folder, options, message):
    ran = refrac("approve", folder, *options)
    assert ran.code == 2 and message in ran.err and revisions(folder) == [1]


def test_a_what_if_can_be_approved(folder):
    publish_plan(plan_of(folder, {"economics.royalty": 0.3}, what_if="dear"))
    approve(plan_of(folder, what_if="dear"))
    changed = causes(publish_plan(plan_of(folder)).tables).changed.dropna()
    assert list(changed.index) == ["settings"] and changed.iloc[0].startswith("economics.royalty from 0.3 to")


@pytest.mark.parametrize("harm", ["replaced", "deleted", "unlisted"])
def test_a_harmed_approval_costs_only_the_variance_and_can_be_followed_by_another(folder, harm, caplog):
    publish_plan(plan_of(write(folder, DEARER)))
    part = "decisions/plan_year=2025/part-0.parquet"
    if harm == "replaced":
        shutil.copy(folder / "out" / part, folder / FIRST / part)
    else:
        shutil.rmtree(folder / FIRST / ("decisions" if harm == "deleted" else "approval"))
    assert "variance" not in publish_plan(plan_of(folder)).tables and not list(folder.glob("out/variance*/*"))
    assert "is not compared with the approved plan" in caplog.text and "from a backup" in caplog.text
    assert approve(plan_of(folder))[0].revision == 2


def test_an_approval_that_is_interrupted_leaves_none(folder, monkeypatch):
    def move(files, source, target, real=Files.move):
        if "/approval/" in target:
            raise KeyboardInterrupt
        real(files, source, target)

    publish_plan(plan_of(write(folder, DEARER)))
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(Files, "move", move)
        approve(plan_of(folder))
    assert revisions(folder) == [1] and approve(plan_of(folder))[0].revision == 2


def test_a_workbook_that_was_open_and_is_out_of_date_is_not_the_one_frozen(folder, monkeypatch):
    with monkeypatch.context() as patch:
        hold_open(patch, "plan-2025.xlsx")
        publish_plan(plan_of(write(folder, DEARER)))
    approve(plan_of(folder))
    (right,) = folder.glob("out/plan-2025.stored-*.xlsx")
    assert (folder / "out/approved/2025-2/plan-2025.xlsx").read_bytes() == right.read_bytes()


def test_a_plan_with_a_lost_table_is_not_approved(folder):
    publish_plan(plan_of(write(folder, DEARER)))
    shutil.rmtree(folder / "out/curves")
    with pytest.raises(InputError, match=r"curves.*it is missing"):
        approve(plan_of(folder))


def test_a_plan_on_an_object_store_is_approved_and_compared_with(folder):
    store = f"[run]\nout = 'memory://{folder.parent.name}'\n"
    publish_plan(plan_of(write(folder, {"refrac.toml": store + SETTINGS})))
    approve(plan_of(folder))
    later = publish_plan(plan_of(write(folder, {"refrac.toml": store + DEARER["refrac.toml"]})))
    assert causes(later.tables).npv_usd["settings"] < 0
