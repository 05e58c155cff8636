import dataclasses

import numpy as np
import pytest

from refrac_pipeline.base.errors import RunError
from refrac_pipeline.orchestration.runner import run_plan
from refrac_pipeline.steps.decisions import checks
from refrac_pipeline.steps.decisions.question import Problems
from refrac_pipeline.steps.decisions.tables import DECISIONS
from refrac_pipeline.steps.step import probability_check
from tests.pipeline.projects import given_project, plan_of


@pytest.fixture(scope="module")
def plan(tmp_path_factory):
    return plan_of(given_project(tmp_path_factory.mktemp("project"), "[refrac]\nrepeat = 1.0"))


@pytest.mark.parametrize(
    ("well", "number", "column", "change", "expected"),
    [
        ("007", 1, "month", 1, "departs from the decision"),
        ("007", 2, "month", -500, "follows the last too soon"),
        ("007", 2, "month", 500, "is off the grid"),
        ("007", 2, "refrac_number", 1, "exceeds max_count"),
        ("rich", 1, "month", -60, "is at an age that is not allowed"),
        ("rich", 1, "refrac_number", -1, "is numbered out of turn"),
    ],
)
def test_a_schedule_that_breaks_a_rule_is_caught(plan, well, number, column, change, expected):
    given, schedules = plan.work.given(Problems.READS), plan.work.table("schedules").copy()
    made = {"schedules": schedules, "decisions": plan.work.table("decisions")}
    assert checks.schedule_faults(given, made) == []
    schedules.loc[schedules.query("well_id == @well and refrac_number == @number").index[0], column] += change
    assert f"a refrac of well {well} {expected}" in checks.schedule_faults(given, made)


def test_probabilities_must_sum_to_one(plan):
    scenarios = plan.work.table("price_scenarios")
    find = probability_check("price_scenarios", "month").find
    assert find(None, {"price_scenarios": scenarios}) == []
    assert "sum to 0.98" in find(None, {"price_scenarios": scenarios[1:]})[0]


@pytest.mark.parametrize(("column", "value"), [("enpv_usd", np.inf), ("decision", "maybe"), ("well_id", "007")])
def test_a_table_that_breaks_its_schema_is_caught(plan, column, value):
    assert DECISIONS.faults(plan.work.table("decisions").assign(**{column: value}))


def test_a_multistage_value_that_is_wrong_is_caught(plan):
    given, decisions = plan.work.given(Problems.READS), plan.work.table("decisions")
    assert checks.policy_faults(given, {"decisions": decisions}) == []
    wrong = decisions.assign(enpv_wait_usd=decisions.enpv_wait_usd + 100)
    assert "by plain recursion" in checks.policy_faults(given, {"decisions": wrong})[0]


def test_engines_that_disagree_block_the_run(tmp_path, monkeypatch):
    def off_by_a_little(problem, scenarios, real=checks.solve_two_stage):
        solution = real(problem, scenarios)
        return dataclasses.replace(solution, enpv_wait_usd=solution.enpv_wait_usd + 100)

    monkeypatch.setattr(checks, "solve_two_stage", off_by_a_little)
    with pytest.raises(RunError, match="by HiGHS"):
        run_plan(plan_of(given_project(tmp_path)))
    assert not (tmp_path / "out").exists()
