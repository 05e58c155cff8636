import shutil

import pytest

from refrac_pipeline.record.approvals import approve
from refrac_pipeline.report.publish import publish_plan
from tests.pipeline.projects import fitted_project, plan_of
from tests.pipeline.record.plans import SETTINGS, WELLS


@pytest.fixture(scope="session")
def approved_project(tmp_path_factory):
    folder = fitted_project(tmp_path_factory.mktemp("approved"), SETTINGS)
    (folder / "wells.csv").write_text(WELLS, encoding="utf-8")
    publish_plan(plan_of(folder))
    approve(plan_of(folder), "A. Manager", "Board of 12 December")
    return folder


@pytest.fixture
def folder(approved_project, tmp_path):
    """A project whose plan for 2025 is stored and approved."""
    return shutil.copytree(approved_project, tmp_path / "project")
