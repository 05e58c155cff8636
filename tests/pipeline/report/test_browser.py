"""The report and the Dagster UI in a real browser."""

import datetime as dt
import re
import shutil
import subprocess
import time
import urllib.request
from contextlib import contextmanager, suppress

import pandas as pd
import pytest

from refrac_models.calendar import DAYS_PER_MONTH
from refrac_pipeline.orchestration.serve import free_port
from refrac_pipeline.report.contents import Contents
from refrac_pipeline.report.forms import written
from refrac_pipeline.report.publish import publish_plan
from tests.pipeline.projects import COMMAND, fitted_project, given_project, plan_of, production, write
from tests.pipeline.report.odd import ODD_IDS
from tests.pipeline.report.test_forms import EXAMPLES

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


def opened(page, file):
    page.goto(file.as_uri())
    page.evaluate("chartsDrawn")


def first_cells(page):
    return page.locator("#ranking tbody button.well").all_inner_texts()


def drawn(page, within):
    """Each chart's series by their labels: the data that Bokeh was given, for the series that have a label."""
    return page.eval_on_selector_all(
        f"{within} figure",
        """figures => figures.map(figure => Object.fromEntries([...figure.querySelectorAll(".legend span")].map(
            (label, i) => [label.textContent, Array.from(figure.plot.renderers[i].data_source.data.y)])))""",
    )


def test_the_demo_report_answers_first_and_then_sorts_searches_and_draws(page, demo):
    folder, results = demo
    opened(page, link := folder / "out/report-2027.html")
    assert page.inner_text("h1") == Contents(results).screen.headline
    box = page.locator("#answer table").bounding_box()
    assert box["y"] + box["height"] <= 800
    decisions = results["decisions"]
    page.locator("#ranking").get_by_role("button", name="Job NPV").click()
    assert first_cells(page)[0] == decisions.well_id[decisions.npv_mean_usd.idxmin()]
    page.fill("#ranking input", "cedar")
    assert sorted(first_cells(page)) == [f"CEDAR-{n}H" for n in range(1, 5)]
    assert page.locator("#calendar .well").count() == len(results["field_plan"])
    (places,), (types,) = drawn(page, "#map"), drawn(page, "#type-curves")
    assert sum(map(len, places.values())) == len(decisions) and len(places) > 3 and len(types) == 2
    predicted, uplift = drawn(page, "#lookback")
    assert predicted["A past job"] == pytest.approx(results["refrac_results"].predicted_mcf.tolist(), abs=1)
    assert len(uplift["Measured"]) == len(results["refrac_results"]) and len(drawn(page, "#prices")) == 2
    assert "not booked reserves" in page.inner_text("#money")
    for well_id in ("HAZEL-4H", "JUNIPER-1H", "PINE-1H", "ROWAN-1H", "SAGE-1H", "OAK-1H"):
        text = page.evaluate("async id => { await openWell(id); return byId('panel').textContent }", well_id)
        assert not re.search("NaN|undefined|null", text + page.inner_text("main"))
    assert (page.faults, page.fetched) == ([], [link.as_uri()])


def test_a_wells_chart_shows_its_daily_rates_on_either_scale(page, demo):
    folder, results = demo
    opened(page, folder / "out/report-2027.html")
    page.evaluate("openWell('SAGE-2H')")
    made, curve, reserves, fit, forecast = (
        results[name].query("well_id == 'SAGE-2H'")
        for name in ("production", "curves", "reserves", "history_fits", "oil_forecast")
    )
    rate, cumulative, *_ = drawn(page, "#panel")
    rates, is_left_out = made.oil_bbl / made.days_on, made.month.isin(fit.left_out.iloc[0])
    assert rate["Left out of the fit"] == pytest.approx(rates[is_left_out].tolist(), rel=2e-3)
    assert rate["Actual, per producing day"] == pytest.approx(rates[~is_left_out].tolist(), rel=2e-3, nan_ok=True)
    assert rate["Forecast"] == pytest.approx((forecast.oil_bbl / DAYS_PER_MONTH).tolist(), rel=1e-3)
    assert cumulative["Forecast"][-1] == pytest.approx(
        reserves.cumulative_oil_bbl.sum() + forecast.oil_bbl.sum(), rel=1e-3
    )
    stated = page.inner_text("#panel .arps")
    assert f"Qi {curve.arps_qi_bbl_per_day.iloc[0]:,.0f} bbl/d" in stated and f"b {curve.arps_b.iloc[0]:.2f}" in stated
    assert f"EUR {written('oil', reserves.ultimate_oil_bbl.iloc[0])}" in stated
    scale = "document.querySelector('#rate figure').plot.y_scale.type"
    assert page.evaluate(scale) == "LogScale"
    page.locator("#rate").get_by_label("Log scale").uncheck()
    assert page.evaluate(scale) == "LinearScale" and page.faults == []


def test_the_page_writes_figures_as_python_does(page, odd):
    page.goto((odd / "out/report-2025.html").as_uri())
    texts = page.evaluate(
        "examples => examples.map(([form, value]) => FORMS[form](value))", [list(e) for e in EXAMPLES]
    )
    assert texts == [text for _, _, text in EXAMPLES]


def test_a_well_is_found_by_name_and_ours_stands_beside_a_forecast_that_differs(page, tmp_path, monkeypatch):
    for module in ("panels", "write"):
        monkeypatch.setattr(f"refrac_pipeline.report.page.{module}.MOST_PANELS", 7)
    wells = "well_id,name,arps_month,arps_qi_mcf_per_day,arps_b,arps_di_secant_per_year\n"
    wells += "F1,Big Creek #1,2025-01,9000,1,0.2\n"
    write(fitted_project(tmp_path), {"wells.csv": wells})
    publish_plan(plan_of(tmp_path))
    opened(page, tmp_path / "out/report-2025.html")
    page.locator("#ranking").get_by_role("button", name="Big Creek #1").click()
    page.locator("#rate canvas").first.wait_for()
    rate = drawn(page, "#panel")[0]
    assert rate["Your forecast"][0] == pytest.approx(9000, rel=0.02) and rate["Our forecast"][0] < 4500
    texts = [
        page.evaluate("async id => { await openWell(id); return byId('panel').textContent }", f"F{n}") for n in range(8)
    ]
    assert sum("Only 7 wells have charts" in text for text in texts) == 1 and page.faults == []


def test_ids_are_shown_as_they_were_typed(page, odd):
    opened(page, odd / "out/report-2025.html")
    assert sorted(first_cells(page)) == sorted(ODD_IDS)
    for well_id in ODD_IDS:
        page.evaluate("id => openWell(id)", well_id)
        assert page.inner_text("#panel h2").startswith(well_id)
    page.keyboard.press("Escape")
    page.locator("#map figure").scroll_into_view_if_needed()
    x, y = page.evaluate(
        """() => {
            const { view } = document.querySelector("#map figure"), { left, top } = view.el.getBoundingClientRect();
            return [left + view.frame.x_scale.compute(-80), top + view.frame.y_scale.compute(40.02)];
        }"""
    )
    page.mouse.move(x, y, steps=3)
    page.get_by_text(f"{ODD_IDS[2]}: ").wait_for()
    page.mouse.click(x, y)
    page.locator("dialog[open] h2").filter(has_text=ODD_IDS[2]).wait_for()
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
