from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from refrac_models.parameters import Economics
from refrac_models.planning.methods import value_well
from refrac_pipeline.base.errors import InputError
from refrac_pipeline.steps.field.checks import plan_faults
from refrac_pipeline.steps.field.planning import describe_plan, solve_field
from refrac_pipeline.steps.field.tables import FIELD_TABLES
from tests.models.field.fields import DAYS, HORIZON, START, case, offer, random_case
from tests.models.planning.reference import random_problem
from tests.models.planning.trees import random_outlook

FORCE = {"job": "force"}
GAS_MONTHS = 26


def jobs_of(result):
    assert result.faults == []
    assert [fault for table in FIELD_TABLES for fault in table.faults(result.tables[table.name])] == []
    return {row.well_id: row.month - START + 1 for row in result.tables["field_plan"].itertuples()}


def gassy(well_id, gains, rate):
    added = np.array([np.arange(1, GAS_MONTHS + 1) > month for month in gains]) * rate * DAYS
    return offer(well_id, gains, added_mcf=added)


def test_with_no_limits_each_well_takes_its_best_paying_month_and_no_solver_runs(monkeypatch):
    monkeypatch.delattr("refrac_models.field.solve.build_model")
    result = case([offer("A", {1: 5, 2: 9, 3: 9}), offer("B", {1: -1, 2: 0}), offer("C", {4: 1})]).plan()
    assert jobs_of(result) == {"A": 2, "C": 4}
    assert result.tables["field_summary"].iloc[0][["status", "gap", "gain_usd"]].tolist() == ["no_limits", 0, 10]


@pytest.mark.parametrize("offers", [[], [offer("A", {1: -5})]])
def test_a_field_in_which_nothing_pays_has_an_empty_plan_under_every_limit(offers):
    limits = {"budget_usd": 0, "rigs": 1, "takeaway_mcf_per_day": 9, "water_bbl_per_month": 5, "max_cvar_loss_usd": 0}
    assert jobs_of(case(offers, frac_jobs_per_month=1, mobilisation_usd=1, **limits).plan()) == {}
    assert jobs_of(case(offers).plan()) == {}


def test_the_programme_beats_the_ranking_and_says_why_a_job_is_out():
    offers = [offer("A", {1: 7e5}, 3e6), offer("B", {1: 5e5}, 2.5e6), offer("C", {1: 5e5}, 2.5e6)]
    result = case(offers, budget_usd=5e6).plan()
    assert jobs_of(result) == {"B": 1, "C": 1}
    assert result.tables["field_summary"].iloc[0][["gain_usd", "ranking_gain_usd"]].tolist() == [1e6, 7e5]
    assert result.tables["field_left_out"].reason.tolist() == [
        "There is no room for it in any month in which it pays: it needs $3.00M of the budget from 2027-01 to 2027-12, "
        "and the other jobs leave $0."
    ]
    assert result.tables["field_budget_curve"].gain_usd.tolist() == [5e5, 7e5, 1e6, 1.2e6, 1.7e6]


def test_a_deferred_job_must_find_room_and_is_not_committed():
    offers = [offer(well, {1: 9e5, 13: later}) for well, later in zip("ABC", (1e5, 8e5, 7e5), strict=True)]
    result = case(offers, budget_usd=1e6, years=2).plan()
    assert jobs_of(result) == {"A": 1, "B": 13}
    assert result.tables["field_plan"].committed.tolist() == [True, False]
    assert result.tables["field_plan"].note[1].startswith("It would gain $100,000 more in 2027-01, but it needs $1.00M")
    assert result.tables["field_limits"][["used", "available"]].to_numpy().tolist() == [[1e6, 1e6]] * 2


def test_a_new_well_takes_a_crew_in_the_month_before_first_gas():
    offers = [offer("new", {1: 9e5}, is_drilling=True, lead_months=6), offer("old", {1: 1e5, 6: 5e5})]
    result = case(offers, frac_jobs_per_month=1).plan()
    assert jobs_of(result) == {"new": 1, "old": 1}
    assert result.tables["field_plan"].frac_month.tolist() == [START + 5, START]


def test_neighbours_share_a_visit_and_a_lone_job_may_not_earn_one():
    offers = [offer("A", {1: 3e5, 2: 2.9e5}), offer("B", {2: 3e5, 3: 3.1e5}), offer("C", {2: 5e4})]
    result = case(offers, {"A": {"pad": "p"}, "B": {"pad": "p"}}, mobilisation_usd=1e5).plan()
    assert jobs_of(result) == {"A": 2, "B": 2}
    assert result.tables["field_summary"].iloc[0][["cost_usd", "mobilisation_usd"]].tolist() == [2.1e6, 1e5]
    assert result.tables["field_left_out"]["limit"].tolist() == ["mobilisation_usd"]


def test_capex_and_mobilisation_are_the_owners_share_and_rise_with_time():
    owned = {"A": 0.4, "B": 0.6, "C": 0.25}
    offers = [offer(w, {1: 1, 13: 9e5}, cost_escalation=0.1, working_interest=share) for w, share in owned.items()]
    field = case(offers, {"A": {"pad": "p"}, "B": {"pad": "p"}}, mobilisation_usd=1e5, years=2, budget_usd=3_382_500)
    field = replace(field, settings=replace(field.settings, economics=Economics(cost_escalation=0.1)))
    plan, summary = (field.plan().tables[name] for name in ("field_plan", "field_summary"))
    assert jobs_of(field.plan()) == dict.fromkeys("ABC", 13)
    assert plan.cost_usd.tolist() == pytest.approx([1.1e6] * 3)
    assert plan.mobilisation_usd.tolist() == pytest.approx([27_500] * 3)
    assert [summary.mobilisation_usd[0], summary.cost_usd[0]] == pytest.approx([82_500, 3_382_500])
    assert len(jobs_of(field.with_limits(budget_usd=3_382_499).plan())) == 2
    assert "the plan spends 3,382,500" in plan_faults(plan, field.with_limits(budget_usd=3_382_499).field())[0]


def test_a_duc_takes_a_crew_but_no_rig():
    offers = [offer(w, {1: 9e5, 2: 8e5}, is_drilling=True, is_duc=w != "new", lead_months=2) for w in ("a", "b", "new")]
    assert sorted(jobs_of(case(offers, rigs=0, frac_jobs_per_month=1).plan()).items()) in (
        [("a", 1), ("b", 2)],
        [("a", 2), ("b", 1)],
    )


def test_nothing_is_added_where_existing_gas_is_over_takeaway():
    offers = [gassy("A", {1: 9e5, 6: 1e5}, 100), gassy("B", {1: 9e5}, 100), gassy("C", {1: 9e5}, 100)]
    rows = {"A": {"group": "north"}, "B": {"group": "north"}, "C": {"group": "south"}}
    existing = {"A": np.where(np.arange(HORIZON.months) < 6, 1250.0, 700.0)}
    result = case(offers, rows, existing, group_takeaway_mcf_per_day={"north": 1000}).plan()
    assert jobs_of(result) == {"A": 6, "C": 1}
    assert result.issues.found.tolist() == [
        "Existing production is over group_takeaway_mcf_per_day.north in 6 months between 2027-01 and 2027-06, "
        "by up to 250."
    ]
    assert "existing production is already over" in result.tables["field_left_out"].reason[0]


def test_a_producing_well_with_no_forecast_is_reported_under_takeaway():
    field = case([], {"X": {}}, takeaway_mcf_per_day=10).field()
    production = pd.DataFrame({"well_id": ["X"], "month": [START - 1], "gas_mcf": [5.0]})
    field = replace(field, inputs=replace(field.inputs, production=production))
    assert describe_plan(solve_field(field)).issues.well_id.tolist() == ["X"]


def test_wells_csv_forces_a_loss_and_forbids_a_gain():
    offers = [offer("A", {1: -9, 2: -5, 13: -1}), offer("B", {1: 7}), offer("C", {1: 9, 2: 3})]
    rows = {"A": FORCE, "B": {"job": "forbid"}, "C": FORCE | {"job_month": START + 1}}
    result = case(offers, rows, years=2).plan()
    assert jobs_of(result) == {"A": 2, "C": 2}
    assert result.tables["field_left_out"].reason.tolist() == ["wells.csv forbids it."]


def test_a_force_that_cannot_be_planned_is_reported_and_stops_nothing():
    months = {"early": START - 1, "late": START + 30, "off": START + 2}
    rows = {well: FORCE | {"job_month": month} for well, month in months.items()} | {"skipped": FORCE}
    result = case([offer(well, {1: 5}) for well in months], rows).plan()
    assert jobs_of(result) == {"early": 1}
    assert result.tables["field_left_out"].well_id.tolist() == ["late", "off", "skipped"]
    assert result.tables["field_summary"].forced_jobs_missing[0] == 3
    assert result.issues.well_id.tolist() == ["early", "late", "off", "skipped"]


def test_forced_jobs_that_cannot_fit_name_the_limit_and_the_jobs():
    offers = [offer("A", {3: 1}), offer("B", {1: 1, 2: 1}), offer("C", {3: 1}), offer("D", {3: 1})]
    with pytest.raises(InputError) as raised:
        case(offers, dict.fromkeys("ABC", FORCE), budget_usd=9e6, frac_jobs_per_month=1).plan()
    assert raised.value.cause == "these forced jobs cannot fit within frac_jobs_per_month: A, C. Also forced: B."


def test_forced_jobs_fit_even_where_the_ranking_finds_no_room():
    offers = [offer("A", {1: 9, 2: 1}), offer("B", {1: 5, 3: 6}), offer("C", {1: 4, 3: 1})]
    result = case(offers, dict.fromkeys("ABC", FORCE), frac_jobs_per_month=1).plan()
    assert jobs_of(result) == {"A": 2, "B": 3, "C": 1}
    assert result.tables["field_summary"].ranking_gain_usd.isna().all()
    with pytest.raises(InputError, match="time_limit_seconds: no plan"):
        case(offers, dict.fromkeys("ABC", FORCE), frac_jobs_per_month=1, time_limit_seconds=1e-9).plan()


@pytest.mark.parametrize(("budget_usd", "count"), [(3_300_000, 2), (3_299_999, 1), (3_299_999.9, 1), (0, 0)])
def test_the_budget_holds_to_the_dollar(budget_usd, count):
    offers = [offer(f"W{i}", {1: 5e5 + i, 2: 4e5}, 1_650_000) for i in range(6)]
    result = case(offers, budget_usd=budget_usd, frac_jobs_per_month=1, explain_seconds=0).plan()
    assert len(jobs_of(result)) == count
    assert result.tables["field_summary"].status[0] == "optimal"


def test_a_time_limit_returns_a_labelled_plan_and_labelled_explanations():
    offers = [offer("A", {1: 7e5}, 3e6), offer("B", {1: 5e5}, 2.5e6), offer("C", {1: 5e5}, 2.5e6)]
    result = case(offers, budget_usd=5e6, time_limit_seconds=1e-9, explain_seconds=1e-9).plan()
    assert jobs_of(result) == {"A": 1}
    summary = result.tables["field_summary"].iloc[0]
    assert (summary.status, summary.bound_usd, summary.gap) == ("time_limit", 1.7e6, pytest.approx(1 / 1.7))
    assert "time_limit_seconds" in result.issues.found[0]
    assert result.tables["field_relaxations"].status.tolist() == ["time_limit"]


def test_a_table_by_period_closes_a_month_and_reports_the_months_it_leaves_open():
    result = case([offer("A", {3: 9, 4: 5})], frac_jobs_per_month={"2027-03": 0}).plan()
    assert jobs_of(result) == {"A": 4}
    assert result.issues.found[0] == "frac_jobs_per_month gives no amount for 11 months between 2027-01 and 2027-12."


def test_a_budget_table_follows_calendar_years_in_a_mid_year_plan():
    offers = [offer(well, {6: gain, 7: gain - 1}) for well, gain in zip("ABCD", (9, 8, 7, 6), strict=True)]
    result = replace(case(offers, budget_usd={"2027": 1e6, "default": 2e6}, gap=0), start=START + 6).plan()
    assert sorted(jobs_of(result).values()) == [12, 13, 13]
    assert result.tables["field_limits"].period_months.tolist() == [6, 6]


@pytest.mark.parametrize(
    ("limits", "words"),
    [
        ({"water_bbl_per_month": 9}, "how much these jobs take: A.\nSet refrac_water_bbl"),
        ({"group_takeaway_mcf_per_day": {"nort": 9}}, r'no well is in the group "nort".\n.*\(north\)'),
    ],
)
def test_a_limit_that_cannot_be_applied_is_refused(limits, words):
    with pytest.raises(InputError, match=words):
        case([gassy("A", {1: 5}, 1)], {"A": {"group": "north"}}, **limits).plan()


def test_the_same_inputs_give_the_same_tables():
    first, second = (random_case(6).with_limits(budget_usd=3e6, explain_seconds=600).plan().tables for _ in range(2))
    for name, table in first.items():
        pd.testing.assert_frame_equal(table, second[name], check_exact=True)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda plan: plan.assign(month=START + 7), "may have no job in 2027-08"),
        (lambda plan: plan.assign(gain_usd=6.0), "not its own"),
        (lambda plan: pd.concat([plan, plan]), "more than one job"),
        (lambda plan: plan[:0], "does not have the job that wells.csv forces"),
        (lambda plan: plan.assign(well_id="B"), "wells.csv forbids"),
    ],
)
def test_the_check_finds_a_plan_that_was_tampered_with(change, words):
    field = case([offer("A", {1: 5}), offer("B", {1: 5})], {"A": FORCE, "B": {"job": "forbid"}})
    assert words in plan_faults(change(field.plan().tables["field_plan"]), field.field())[0]


@pytest.mark.parametrize("method", ["two_stage", "multistage"])
def test_with_no_limits_the_committed_refracs_are_the_wells_own_decisions(method):
    offers, decided = [], {}
    for seed in range(40):
        problem, _ = random_problem(seed, is_prospect=False, commit_months=2, replan_months=2)
        valuation, span = value_well(problem, random_outlook(seed, problem.horizon), method), problem.horizon.months
        if (months := valuation.job_months(span)).size:
            offers.append(offer(f"W{seed:02}", dict(zip(months, valuation.programme_gains_usd(span), strict=True))))
        if valuation.choice.acts:
            decided[f"W{seed:02}"] = valuation.choice.month
    assert {well: month for well, month in jobs_of(case(offers).plan()).items() if month <= 2} == decided
    assert 0 < len(decided) < len(offers)
