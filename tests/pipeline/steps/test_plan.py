import numpy as np
import pandas as pd
import pytest

from refrac_pipeline.base.errors import InputError
from refrac_pipeline.base.months import month_of
from refrac_pipeline.report.publish import publish_plan
from refrac_pipeline.report.results import Results
from refrac_pipeline.steps.catalog import PLAN_TABLES, STEPS
from refrac_pipeline.steps.decisions import step as stage
from tests.pipeline.projects import (
    GIVEN_WELLS,
    YEAR,
    decisions_of,
    fitted_project,
    given_project,
    plan_of,
    prices,
    production,
    write,
)

YEARLY = "[horizon]\nmonths = 48\nstep_months = 12\nabandon = false\n[prices]\ncount = 2\n"


@pytest.fixture(scope="module")
def plan(tmp_path_factory):
    return plan_of(fitted_project(tmp_path_factory.mktemp("project")))


def faults_of(plan):
    given = plan.work.given(name for step in STEPS for name in step.makes)
    return [fault for step in STEPS for check in step.all_checks for fault in check.find(given, given.tables)]


def assert_same_plan(one, other, ignoring=()):
    for name in set(PLAN_TABLES) - set(ignoring):
        pd.testing.assert_frame_equal(one.work.table(name), other.work.table(name), check_exact=True, obj=name)
    assert Results.of(one).fingerprint == Results.of(other).fingerprint


def test_every_well_gets_a_decision_with_its_reason(plan):
    decisions = decisions_of(plan)
    expected = {"007": "refrac", "young": "hold", "weak": "hold", "rich": "drill", "poor": "wait"}
    assert decisions.decision[list(expected)].to_dict() == expected
    assert len(decisions) == 13
    assert (decisions.method == "multistage").all()
    assert "for screening only" in decisions.note["007"]
    assert decisions.screening_only["007"]
    assert "The earliest month is January 2029" in decisions.note["young"]
    assert "With no refrac the well loses" in decisions.note["weak"]
    assert decisions.economic_limit["weak"] == month_of(YEAR) - 1


def test_the_money_columns_agree_with_each_other(plan):
    jobs = decisions_of(plan).dropna(subset="enpv_act_usd")
    np.testing.assert_allclose(jobs.gain_usd, jobs.enpv_act_usd - jobs.enpv_wait_usd)
    np.testing.assert_allclose(jobs.enpv_usd, np.maximum(jobs.enpv_act_usd, jobs.enpv_wait_usd))
    assert (jobs.job_value_usd >= jobs.gain_usd - 1e-6).all()
    assert (jobs.npv_cvar_usd <= jobs.npv_p90_usd).all() and (jobs.npv_p90_usd <= jobs.npv_p10_usd).all()
    assert (jobs.month.notna() == (jobs.gain_usd > 0)).all()
    best = plan.work.table("job_values").groupby("well_id").enpv_usd.max()
    refracs = jobs[jobs.model == "refracturing"]
    np.testing.assert_allclose(best[refracs.index], refracs.enpv_act_usd)


def test_with_no_limits_the_programme_has_the_wells_own_refracs(plan):
    ours, theirs = (plan.work.table(name).query("decision == 'refrac'") for name in ("field_plan", "decisions"))
    assert len(theirs) > 0
    assert dict(zip(ours.well_id, ours.month, strict=True)) == dict(zip(theirs.well_id, theirs.month, strict=True))


def test_each_recommended_job_is_tested_against_four_assumptions(plan):
    rows = plan.work.table("sensitivity")
    assert set(rows.well_id) >= set(decisions_of(plan).dropna(subset="month").index)
    helps = (rows.change > 0) == rows.factor.isin(["price", "response"])
    assert ((rows.npv_usd > rows.base_npv_usd) == helps).all()
    cheaper = rows.query("well_id == 'rich' and factor == 'cost' and change < 0").iloc[0]
    assert cheaper.npv_usd - cheaper.base_npv_usd == pytest.approx(0.2 * 6_100_000)


def test_defaults_that_decide_the_result_are_named_until_they_are_set(plan, tmp_path):
    warned = plan.work.table("assumptions").query("warning")
    assert set(warned.topic) == {"Refrac response", "Basis", "Costs"}
    settled = plan_of(given_project(tmp_path, "[economics]\nbasis_usd_per_mmbtu = 0\nwell_cost_usd = 5e6"))
    lines = settled.work.table("assumptions").set_index("topic").text
    assert "Basis" not in lines and "new gas well" not in lines["Costs"] and "$1.65M to refracture" in lines["Costs"]


def test_a_well_that_pays_only_by_assumed_refracs_says_so(tmp_path):
    wells = "well_id,status,curve_k,curve_a,well_cost_usd,peak\nP,prospect,400000,0.7,13.5e6,0.6\n"
    plan = plan_of(given_project(tmp_path, "[prices]\nmodel = 'cone'", wells))
    well, lines = decisions_of(plan).loc["P"], plan.work.table("assumptions").set_index("topic")
    assert (well.decision, well.screening_only) == ("drill", True) and well.npv_mean_usd < 0
    assert "with later refracs (-$" in well.note
    assert "The choice of 1 new well counts later refracs" in lines.text["Refrac response"]
    assert "to refracture a gas well" in lines.text["Costs"]


def test_a_fault_in_a_wells_row_changes_the_fingerprint(tmp_path):
    sound = Results.of(plan_of(given_project(tmp_path))).fingerprint
    faulty = plan_of(write(tmp_path, {"refracs.csv": "well_id,month\n007,\n"}))
    assert decisions_of(faulty).decision["007"] == "skipped" and Results.of(faulty).fingerprint != sound


def test_a_sound_plan_passes_every_check(plan):
    assert faults_of(plan) == []


def test_nothing_dated_in_or_after_the_year_changes_its_plan(plan, tmp_path):
    newcomer = production(2027, wells=1).query("month >= '2025'").assign(well_id="NEW")
    later = {
        "production/field.csv": production(2028).to_csv(index=False),
        "production/new.csv": newcomer.to_csv(index=False),
        "prices/history.csv": prices(2028).to_csv(index=False),
        "refracs.csv": "well_id,month\nF0,2025-01\n007,2026-03\n",
        "forecasts/deck.csv": "issued,month,price\n2025-01,2025-01,9\n2025-01,2025-02,9\n",
    }
    assert_same_plan(plan, plan_of(write(fitted_project(tmp_path), later)))


def test_the_order_of_rows_and_files_does_not_matter(plan, tmp_path):
    rows, (header, *wells) = production().sample(frac=1, random_state=0), GIVEN_WELLS.splitlines()
    files = {
        "production/z.csv": rows[:200].to_csv(index=False),
        "production/a.csv": rows[200:].to_csv(index=False),
        "prices/history.csv": prices()[::-1].to_csv(index=False),
        "wells.csv": "\n".join([header, *reversed(wells)]),
    }
    assert_same_plan(plan, plan_of(write(tmp_path, files)), ignoring=["data_issues"])


def test_an_earlier_row_or_a_setting_changes_the_fingerprint(plan, tmp_path):
    fitted_project(tmp_path)
    changed = Results.of(plan_of(tmp_path, {"economics.royalty": 0.16})).fingerprint
    write(tmp_path, {"production/field.csv": production()[1:].to_csv(index=False)})
    assert len({Results.of(plan).fingerprint, changed, Results.of(plan_of(tmp_path)).fingerprint}) == 3


def test_a_wells_own_value_changes_only_that_well(plan, tmp_path):
    wells = GIVEN_WELLS.replace("curve_a\n", "curve_a,refrac_cost_usd\n").replace("600000,0.7", "600000,0.7,9e7")
    write(fitted_project(tmp_path), {"wells.csv": wells})
    ours, theirs = decisions_of(plan_of(tmp_path)), decisions_of(plan)
    assert ours.decision["007"] == "hold"
    pd.testing.assert_frame_equal(ours.drop("007"), theirs.drop("007"))


def test_a_well_that_cannot_be_solved_does_not_stop_the_others(tmp_path, monkeypatch):
    def decide(question, case, real=stage.decide):
        if case.problem.well.age_months == 12:
            raise ArithmeticError("overflow")
        return real(question, case)

    monkeypatch.setattr(stage, "decide", decide)
    plan = plan_of(given_project(tmp_path))
    decisions = decisions_of(plan)
    assert decisions.query("decision == 'skipped'").note.to_dict() == {"young": "Could not be solved: overflow"}
    assert decisions.decision["007"] == "refrac"
    assert "young" in set(plan.work.table("data_issues").well_id)


def test_a_field_with_nothing_to_plan_still_has_every_table(tmp_path):
    write(tmp_path, {"production/dry.csv": "well_id,month,gas_mcf\nA,2024-01,0\nA,2024-02,0\n"})
    plan = plan_of(write(tmp_path, {"prices/history.csv": prices().to_csv(index=False)}))
    assert decisions_of(plan).decision.to_dict() == {"A": "skipped"}
    assert faults_of(plan) == []
    publish_plan(plan)
    assert "do no job yet" in (tmp_path / "out/report-2025.html").read_text(encoding="utf-8")


@pytest.mark.parametrize("engine", ["milp", "paper"])
def test_a_milp_engine_gives_the_same_decisions_and_writes_its_models(tmp_path, engine):
    given_project(tmp_path, YEARLY)
    fast = decisions_of(plan_of(tmp_path, {"solver.method": "two_stage"}))
    plan = plan_of(tmp_path, {"solver.engine": engine, "solver.write_models": "mps"}, what_if="slow")
    slow = decisions_of(plan)
    assert slow.decision.to_dict() == fast.decision.to_dict()
    np.testing.assert_allclose(slow.enpv_act_usd, fast.enpv_act_usd, atol=0.01)
    assert (slow.engine == engine).all() and (slow.status == "optimal").all()
    assert (tmp_path / "models/what-if/slow/2025/007.mps").is_file()
    assert faults_of(plan) == []


def test_multistage_needs_a_price_model(tmp_path):
    with pytest.raises(InputError, match="needs mean-reverting prices"):
        decisions_of(plan_of(given_project(tmp_path, "[prices]\nmodel = 'cone'\n[solver]\nmethod = 'multistage'")))


def test_a_review_starts_in_its_month_and_knows_the_jobs_done(tmp_path):
    files = {"refracs.csv": "well_id,month\n007,2025-03\n", "prices/history.csv": prices(2026).to_csv(index=False)}
    review = plan_of(write(given_project(tmp_path), files), as_of=month_of(YEAR, 7))
    assert review.work.table("gas_forecast").month.min() == month_of(YEAR, 7)
    assert "the last one was in March 2025" in decisions_of(review).note["007"]
    assert decisions_of(plan_of(tmp_path)).decision["007"] == "refrac"
