import shutil

import pandas as pd
import pytest

from refrac_pipeline.base.errors import InputError
from refrac_pipeline.base.months import month_of
from refrac_pipeline.record.premises import Premises, given_settings
from refrac_pipeline.record.side import INPUTS, Side
from refrac_pipeline.record.variance import variance_between
from refrac_pipeline.report.publish import publish_plan, results_of
from refrac_pipeline.report.results import Results
from refrac_pipeline.report.variance import variance_grids, variance_sentences
from refrac_pipeline.steps.plan import Plan
from refrac_pipeline.steps.project import Project
from refrac_pipeline.steps.settings.load import settings_of
from refrac_pipeline.studies.examples.demo import write_demo
from tests.pipeline.projects import plan_of, prices, production, write
from tests.pipeline.record.plans import DEARER, HIGHER_PRICES, LESS_GAS, WELLS, causes, figures, npv

JULY = month_of(2025, 7)
TRACING = "Tracing the change in NPV"


def test_each_cause_is_what_planning_the_changed_files_gives_and_they_add_up(folder):
    values = [npv(Results.of(plan_of(write(folder, change)))) for change in ({}, HIGHER_PRICES, LESS_GAS, DEARER)]
    shutil.rmtree(folder / ".refrac")
    tables = publish_plan(plan_of(folder)).tables
    parts = causes(tables).npv_usd
    assert parts[["prices", "production", "settings"]].tolist() == pytest.approx(pd.Series(values).diff()[1:].tolist())
    assert parts["prices"] > 0 > parts["production"] and parts[["time", "method"]].abs().max() < 0.01
    for measure in ("npv_usd", "base_npv_usd", "jobs_npv_usd", "capex_usd"):
        assert causes(tables)[measure].sum() == pytest.approx(figures(tables).change["whole_plan", measure], abs=0.01)
    assert pd.read_parquet(folder / "out/variance_causes").npv_usd.tolist() == parts.tolist()
    assert "from prices, -$" in variance_sentences(tables)[1]


def test_the_plan_is_made_again_only_when_two_causes_must_be_told_apart_and_only_once(folder):
    def is_traced(change):
        done = set()
        results_of(plan_of(write(folder, change), progress=lambda doing, *_: done.add(doing)))
        return TRACING in done

    assert [is_traced(change) for change in ({}, DEARER, HIGHER_PRICES, {})] == [False, False, True, False]


def test_an_unchanged_plan_says_so(folder):
    (sentence,) = variance_sentences(results_of(plan_of(folder)).tables)
    assert sentence.startswith("This plan is the same as the 2025 plan approved on ")


def test_a_plan_of_an_earlier_year_or_two_years_on_has_no_variance(folder):
    for year in (2024, 2027):
        tables = results_of(Plan(Project(folder), year)).tables
        assert variance_sentences(tables) == variance_grids(tables) == []


def test_a_wells_own_setting_counts_as_a_setting(folder):
    tables = results_of(plan_of(write(folder, {"wells.csv": WELLS.replace("0.7,0.5,", "0.7,0.25,")}))).tables
    assert causes(tables).changed.dropna().to_dict() == {"settings": "wells' own settings in wells.csv"}


def test_what_other_code_made_of_the_same_inputs_is_put_down_to_the_method(folder):
    before = Side.read("before", Project(folder).store, month_of(2025))
    decisions = before["decisions"].assign(base_npv_usd=lambda rows: rows.base_npv_usd + 1000)
    older = Side("older", before.start, before.tables | {"decisions": decisions}, "of another release")
    now = Results.of(plan_of(write(folder, DEARER)))
    parts = causes(
        variance_between(Project(folder), older, Side("now", now.start, now.tables, now.fingerprint))
    ).npv_usd
    assert parts["method"] == pytest.approx(-1000 * decisions.base_npv_usd.count())
    assert parts["settings"] == pytest.approx(npv(now) - npv(before))


def test_a_cause_that_cannot_be_planned_alone_is_valued_with_the_next(folder, monkeypatch):
    def refuse(*_):
        raise InputError("prices/", "there are none.", "Add some.")

    monkeypatch.setattr(Premises, "work", refuse)
    tables = results_of(plan_of(write(folder, HIGHER_PRICES | LESS_GAS))).tables
    assert pd.isna(causes(tables).npv_usd["prices"])
    assert causes(tables).npv_usd["production"] == pytest.approx(figures(tables).change["whole_plan", "npv_usd"])
    assert variance_sentences(tables)[1] == "All of that change is due to prices with production and work done."


def test_a_stored_plans_premises_are_those_that_it_was_made_from(tmp_path):
    write_demo(tmp_path / "demo")
    plan = Plan(Project(tmp_path / "demo", {"performance.scales": {"poor": 0.5, "good": 1.5}}), 2027)
    wells, settings = plan.work.given(["well_details"]).inputs().wells, plan.work.table("settings")
    names = [table.name for table in INPUTS.tables]
    side = Side("demo", plan.start, {name: plan.work.table(name) for name in ("settings", *names)}, "")
    pd.testing.assert_frame_equal(Premises.of(side).wells.drop(columns="row"), wells.drop(columns="row"))
    assert settings_of(given_settings(settings)) == plan.project.settings


@pytest.fixture(scope="module")
def half_a_year_on(approved_project, tmp_path_factory):
    """007 was done on time and F0 late. F1 slipped, F2 was called off, F3 was done instead, and F4 is new."""
    folder = shutil.copytree(approved_project, tmp_path_factory.mktemp("july") / "project")
    wells = WELLS.replace("force,2025-03", "force,2025-09").replace("force,2025-10", "forbid,")
    wells = wells.replace("F4,,,,,,,forbid,", "F4,,,,,,,force,2025-11").replace("force,2025-02", "forbid,")
    rows = production(2026).query("month < '2025-07' and (well_id != 'F7' or month < '2025-04')")
    files = {
        "wells.csv": wells.replace("force,2025-01,", ",,2025-01"),
        "refracs.csv": "well_id,month,cost_usd\n007,2025-02,2000000\nF0,2025-04,\nF3,2025-05,900000\nF5,2025-08,\n",
        "production/field.csv": rows.to_csv(index=False),
        "prices/history.csv": prices(2026).to_csv(index=False),
    }
    approved = Side.read("approved", Project(folder).store, month_of(2025))
    return approved, results_of(plan_of(write(folder, files), as_of=JULY)).tables, rows


def test_a_review_says_what_became_of_each_job(half_a_year_on):
    jobs = half_a_year_on[1]["variance_jobs"].set_index("well_id")
    assert jobs.status.to_dict() == {
        "rich": "done",
        "007": "done",
        "F0": "done_late",
        "F1": "late",
        "F2": "dropped",
        "F4": "added",
        "F3": "done_unplanned",
    }
    assert jobs.loc["007", ["name", "cost_after_usd"]].tolist() == ["Bond 7H", 1_000_000]
    assert (jobs.month_after - jobs.month_before)[["F0", "F1"]].tolist() == [2, 6]
    assert "list it in refracs.csv" in jobs.note["F1"]


def test_a_review_sets_what_happened_beside_what_was_approved(half_a_year_on):
    approved, tables, rows = half_a_year_on
    to_date, costs = figures(tables).loc["to_date"], approved["field_plan"].set_index("well_id").cost_usd
    forecast = approved["gas_forecast"].query("well_id != '007' and month < @JULY")
    forecast = forecast[(forecast.well_id != "F7") | (forecast.month < month_of(2025, 4))]
    of_jobs = approved["budget"].query("category != 'base' and month < @JULY").gas_mcf.sum()
    assert to_date.before["gas_mcf"] == pytest.approx(forecast.gas_mcf.sum() + of_jobs)
    assert to_date.after["gas_mcf"] == pytest.approx(rows.query("month >= '2025'").gas_mcf.sum())
    assert "no report: 9 of 54 well-months" in to_date.note["gas_mcf"] and "oil_bbl" not in to_date.index
    assert to_date.after["price_usd_per_mmbtu"] == pytest.approx(4.5)
    assert to_date.before["capex_usd"] == pytest.approx(costs.drop("F2").sum())
    assert to_date.after["capex_usd"] == pytest.approx(1_900_000 + costs["F0"] + costs["rich"])
    ahead = figures(tables).loc["ahead", "gas_mcf"]
    assert (ahead.first_month, ahead.last_month) == (JULY, JULY + 5)
    assert ahead.before == pytest.approx(approved["budget"].query("@JULY <= month < @JULY + 6").gas_mcf.sum())
    assert causes(tables).changed.notna().tolist() == [True, True, True, True, False]
    assert "For January to June 2025, gross gas was" in " ".join(variance_sentences(tables))


def test_next_years_plan_does_not_call_a_job_late_when_nothing_is_known_of_it(folder):
    tables = results_of(Plan(Project(folder), 2026)).tables
    assert set(tables["variance_jobs"].dropna(subset="month_before").status) == {"not_reported"}
    assert "to_date" not in set(tables["variance"].period)
    assert causes(tables).changed.dropna().to_dict() == {"time": "a start 12 months later"}
