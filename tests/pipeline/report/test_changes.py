import openpyxl

from refrac_pipeline.report.changes import changes_since
from refrac_pipeline.report.publish import previous_plan, publish_plan
from refrac_pipeline.report.results import Results
from tests.pipeline.projects import given_project, plan_of


def test_changes_name_the_setting_and_the_wells(tmp_path):
    publish_plan(plan_of(given_project(tmp_path, "[refrac]\npeak = 0.35")))
    same, dearer = plan_of(tmp_path), plan_of(tmp_path, {"economics.refrac_cost_usd": 9e7})
    assert "are the same" in changes_since(previous_plan(same), Results.of(same)).sentence
    settings, wells = changes_since(previous_plan(dearer), Results.of(dearer)).listings
    assert settings.texts() == [["economics.refrac_cost_usd", "1_650_000", "90_000_000"]]
    assert wells.texts() == [["007", "refrac 2025-01", "hold"]]


def test_the_variance_from_an_approved_plan_is_in_every_view(tmp_path, refrac):
    publish_plan(plan_of(given_project(tmp_path)))
    assert refrac("approve", tmp_path, "--year", 2025).code == 0
    ran = refrac("plan", tmp_path, "--year", 2025, "--what-if", "dear", "--set", "economics.royalty=0.3")
    assert "Against the approved plan" in ran.out
    page = (tmp_path / "out/what-if/dear/report-2025.html").read_text(encoding="utf-8")
    assert 'id="variance"' in page and "Why the NPV changed" in page
    assert "variance_causes" in openpyxl.load_workbook(tmp_path / "out/what-if/dear/plan-2025.xlsx").sheetnames
