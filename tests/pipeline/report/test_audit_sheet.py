import subprocess

import openpyxl
import pytest
import xlsxwriter

from refrac_pipeline.report.audit_sheet import write_audit_sheet
from refrac_pipeline.steps.economics.audit import AUDIT_MONTHS, AUDIT_TERMS
from tests.pipeline.projects import decisions_of, given_project, plan_of
from tests.pipeline.steps.economics.by_hand import totals, worked_project


def written(plan, file):
    with xlsxwriter.Workbook(file, {"constant_memory": True}) as book:
        write_audit_sheet(book, {name: plan.work.table(name) for name in (AUDIT_TERMS, AUDIT_MONTHS)})
    return file


def values(file):
    return {row[0]: row[1] for row in openpyxl.load_workbook(file, data_only=True)["audit"].values}


@pytest.mark.parametrize("well", ["007", "rich", "weak"])
def test_the_formulas_give_the_npv_of_a_job_under_many_price_paths(tmp_path, well):
    settings = f'[audit]\nwell = "{well}"\n[economics]\nplugging_cost_usd = 90_000\ncost_escalation = 0.02\n'
    plan = plan_of(given_project(tmp_path, settings))
    sheet = values(written(plan, tmp_path / "audit.xlsx"))
    assert sheet["NPV from this sheet, $"] == pytest.approx(decisions_of(plan).npv_mean_usd[well], abs=1)


@pytest.mark.spreadsheet
def test_a_spreadsheet_program_follows_a_changed_input(tmp_path):
    plan = plan_of(worked_project(tmp_path, '[audit]\nwell = "oily"\n'))
    book = openpyxl.load_workbook(written(plan, tmp_path / "audit.xlsx"))
    (rate,) = (row[1] for row in book["audit"] if row[0].value == "Discount rate, a year")
    rate.value = 0.2
    book.save(tmp_path / "changed.xlsx")
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", "calculated", "changed.xlsx"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True, timeout=300)
    sheet = values(tmp_path / "calculated/changed.xlsx")
    month = sheet["Month of the job (1 is the plan's first)"]
    by_hand = totals("oily", month, rate=0.2)["discounted_usd"] - totals("oily", rate=0.2)["discounted_usd"]
    assert sheet["NPV from this sheet, $"] == pytest.approx(by_hand, abs=1)
