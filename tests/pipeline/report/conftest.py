import pytest

from refrac_pipeline.report.publish import publish_plan
from refrac_pipeline.steps.plan import Plan
from refrac_pipeline.steps.project import Project
from refrac_pipeline.studies.examples.demo import write_demo
from tests.pipeline.projects import plan_of
from tests.pipeline.report.odd import odd_project


@pytest.fixture(scope="session")
def odd(tmp_path_factory):
    folder = odd_project(tmp_path_factory.mktemp("odd"))
    publish_plan(plan_of(folder))
    return folder


@pytest.fixture(scope="session")
def demo(tmp_path_factory):
    """The demo's folder and its results."""
    write_demo(folder := tmp_path_factory.mktemp("demo"))
    return folder, publish_plan(Plan(Project(folder), 2027))
