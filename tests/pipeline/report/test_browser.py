"""The report and the Dagster UI in a real browser."""

import datetime as dt
import shutil
import subprocess
import time
import urllib.request
from contextlib import contextmanager, suppress

import pandas as pd
import pytest

from refrac_pipeline.orchestration.serve import free_port
from refrac_pipeline.report.publish import publish_plan
from refrac_pipeline.steps.plan import Plan
from refrac_pipeline.steps.project import Project
from refrac_pipeline.studies.examples.demo import write_demo
from tests.pipeline.projects import COMMAND, given_project, plan_of, production, write
from tests.pipeline.report.test_report import ODD_IDS, odd_project

pytestmark = pytest.mark.browser
THIS_YEAR = dt.datetime.now(dt.UTC).year


@pytest.fixture
def page():
    """A page that can reach only files and loopback, and records script errors and what it tried to fetch."""
    from playwright.sync_api import sync_playwright

    path = shutil.which("chromium") or shutil.which("chromium-browser")
    assert path, "tests marked `browser` need chromium on PATH"
    with sync_playwright() as playwright:
        offline = ["--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]
        browser = playwright.chromium.launch(executable_path=path, args=offline)
        page = browser.new_page(viewport={"width": 1280, "height": 800})
        page.set_default_timeout(120_000)
        page.faults, page.fetched = [], []
        page.on("pageerror", lambda error: page.faults.append(str(error)))
        page.on("dialog", lambda dialog: (page.faults.append("a script ran"), dialog.dismiss()))
        page.on("request", lambda request: page.fetched.append(request.url))
        yield page
        browser.close()


def first_cells(page):
    return page.locator("#ranking tbody td:first-child").all_inner_texts()


def test_the_demo_report_answers_first_and_then_sorts_searches_and_draws(page, tmp_path):
    write_demo(tmp_path)
    plan = Plan(Project(tmp_path), 2027)
    publish_plan(plan)
    page.goto(link := (tmp_path / "out/report-2027.html").as_uri())
    assert "refracture" in page.inner_text("h1")
    for part in (".tiles", "#answer table", "#answer dl"):
        box = page.locator(part).bounding_box()
        assert box["y"] + box["height"] <= 800
    decisions = plan.work.table("decisions")
    page.get_by_role("button", name="Worth").click()
    assert first_cells(page)[0] == decisions.well_id[decisions.job_value_usd.idxmin()]
    page.fill("#ranking input", "cedar")
    assert sorted(first_cells(page)) == [f"CEDAR-{n}H" for n in range(1, 5)]
    page.locator("#ranking").get_by_role("button", name="CEDAR-1H").click()
    assert page.locator("#panel svg").count() == 3 and page.locator("#panel circle").count() > 80
    assert "Peak needed" in page.inner_text("#panel")
    assert page.locator("#calendar .well").count() == len(plan.work.table("field_plan"))
    assert page.locator("#limit-charts svg").count() == 3 and page.locator("#price-chart polygon").count() == 1
    for well_id in decisions.well_id:
        assert "NaN" not in page.evaluate("id => { openWell(id); return byId('panel').innerHTML }", well_id)
    assert (page.faults, page.fetched) == ([], [link])


def test_ids_are_shown_as_they_were_typed(page, tmp_path):
    publish_plan(plan_of(odd_project(tmp_path)))
    page.goto((tmp_path / "out/report-2025.html").as_uri())
    assert sorted(first_cells(page)) == sorted(ODD_IDS)
    for button in page.locator("#ranking button.well").all():
        button.click()
        assert page.inner_text("#panel h2").startswith(button.inner_text())
        page.keyboard.press("Escape")
    assert page.locator("img").count() == 0 and page.faults == []


def eventually(find):
    for _ in range(600):
        with suppress(OSError):
            if found := find():
                return found
        time.sleep(1)
    pytest.fail("it never happened")


@contextmanager
def serving(folder):
    port = free_port()
    with subprocess.Popen([*COMMAND, "ui", folder, "--port", str(port)]) as ui:
        try:
            opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
            eventually(lambda: opener.open(f"http://127.0.0.1:{port}/server_info").read())
            yield f"http://127.0.0.1:{port}"
        finally:
            ui.terminate()


def test_a_dropped_file_starts_a_run_that_changes_the_parquet(page, tmp_path):
    def wells(year):
        return len(pd.read_parquet(tmp_path / f"out/decisions/plan_year={year}/part-0.parquet"))

    publish_plan(plan_of(given_project(tmp_path)))
    past = (tmp_path / "out/decisions/plan_year=2025/part-0.parquet").stat().st_mtime_ns
    with serving(tmp_path) as address:
        eventually(lambda: wells(THIS_YEAR) == wells(THIS_YEAR + 1) == 5)
        write(tmp_path, {"production/dropped.csv": production(THIS_YEAR).to_csv(index=False)})
        eventually(lambda: wells(THIS_YEAR) == wells(THIS_YEAR + 1) == 13)
        page.goto(f"{address}/assets/decisions")
        page.get_by_text("breakeven_peak").first.wait_for()
        page.goto(f"{address}/assets/report?view=events")
        page.goto(page.locator("a[href*='/report-']").first.get_attribute("href"))
        assert "Plan for" in page.title()
    assert (tmp_path / "out/decisions/plan_year=2025/part-0.parquet").stat().st_mtime_ns == past
