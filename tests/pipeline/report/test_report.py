import csv
import datetime as dt
import io
import urllib.error
import urllib.request

import openpyxl
import pytest

from refrac_pipeline.base.wording import usd
from refrac_pipeline.orchestration.serve import report_url, serving_reports
from refrac_pipeline.report.changes import changes_since
from refrac_pipeline.report.headline import Headline
from refrac_pipeline.report.publish import previous_plan, publish_plan
from refrac_pipeline.report.results import Results
from tests.pipeline.projects import decisions_of, given_project, plan_of, write

ODD_IDS = [
    "007",
    "=1+1",
    "<img src=x onerror=alert(1)>",
    "</script><b>",
    "[red]x[/red]",
    "<r>&</r>",
    "http://x.example",
]


def odd_project(folder):
    wells = io.StringIO()
    header = ["well_id", "name", "group", "first_month", "curve_k", "curve_a"]
    csv.writer(wells).writerows([header, *([text, text, text, "2016-01", 600000, 0.7] for text in ODD_IDS)])
    return given_project(folder, "[field]\nfrac_jobs_per_month = 1\nbudget_usd = 9e6", wells.getvalue())


@pytest.fixture(scope="module")
def odd(tmp_path_factory):
    folder = odd_project(tmp_path_factory.mktemp("odd"))
    publish_plan(plan_of(folder))
    return folder


@pytest.mark.parametrize(
    ("amount", "text"), [(950, "$950"), (180_400, "$180k"), (999_700, "$1.00M"), (-1_650_000, "-$1.65M"), (-0.1, "$0")]
)
def test_money_has_about_three_figures(amount, text):
    assert usd(amount) == text


def test_the_headline_adds_up_the_committed_jobs(tmp_path):
    plan = plan_of(given_project(tmp_path, "[field]\nbudget_usd = 2e6\nmobilisation_usd = 1000"))
    headline = Headline(Results.of(plan))
    assert (headline.action, headline.cost_usd) == ("Refracture 1 well", 1_651_000)
    assert headline.net_usd("value_usd") == pytest.approx(decisions_of(plan).job_value_usd["007"] - 1000)
    assert headline.net_usd("npv_usd") == pytest.approx(decisions_of(plan).npv_mean_usd["007"] - 1000)
    assert "Left out: 1 job" in headline.limits
    cheaper = plan.work.table("assumptions").set_index("topic").text["Sensitivity"]
    assert "$327k if capex is 20% higher" in cheaper


def test_changes_name_the_setting_and_the_wells(tmp_path):
    publish_plan(plan_of(given_project(tmp_path)))
    same, dearer = plan_of(tmp_path), plan_of(tmp_path, {"economics.refrac_cost_usd": 9e7})
    assert "are the same" in changes_since(previous_plan(same), Results.of(same)).sentence
    changes = changes_since(previous_plan(dearer), Results.of(dearer))
    assert changes.settings == [("economics.refrac_cost_usd", "1_650_000", "90_000_000")]
    assert changes.wells == [("007", "refrac 2025-01", "hold")]


def test_ids_and_names_stay_text_in_the_workbook(odd):
    sheet = openpyxl.load_workbook(odd / "out/plan-2025.xlsx")["decisions"]
    columns = {cells[0].value: cells[1:] for cells in sheet.columns}
    for name in ("well_id", "name", "group"):
        assert {(cell.value, cell.data_type, cell.hyperlink) for cell in columns[name]} == {
            (t, "s", None) for t in ODD_IDS
        }
    assert columns["month"][0].value == dt.datetime(2025, 1, 1)
    assert columns["cost_usd"][0].value == 1_650_000


def test_ids_stay_text_in_the_page_and_the_terminal(odd, refrac):
    page = (odd / "out/report-2025.html").read_text(encoding="utf-8")
    assert "<img src=x" not in page and "</script><b>" not in page and "\\u003cimg src=x" in page
    assert "[red]x[/red]: refrac" in refrac("well", odd, "[red]x[/red]").out


def test_the_report_server_gives_reports_and_nothing_else(odd):
    fetch = urllib.request.build_opener(urllib.request.ProxyHandler({})).open
    write(odd, {"out/notes.html": "mine"})
    with serving_reports(odd):
        link = report_url(odd, "report-2025.html")
        with fetch(link) as response:
            assert response.read() == (odd / "out/report-2025.html").read_bytes()
        without_secret = "/".join([*link.split("/")[:3], "report-2025.html"])
        for other in (report_url(odd, "notes.html"), report_url(odd, "../wells.csv"), without_secret):
            with pytest.raises(urllib.error.HTTPError, match="404") as refused:
                fetch(other)
            refused.value.close()
