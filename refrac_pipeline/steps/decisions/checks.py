"""What must hold of the decisions. Each check returns its faults, and none if it passes."""

import dataclasses

import numpy as np
import pandas as pd

from refrac_models.milp.direct import solve_directly
from refrac_models.planning.problem import Problem
from refrac_models.planning.recursion import solve_by_recursion
from refrac_models.planning.two_stage import solve_two_stage
from refrac_models.prices.outlook import PriceScenarios
from refrac_pipeline.base.schema import Frames
from refrac_pipeline.steps.curves.stored import WELL_CURVES
from refrac_pipeline.steps.decisions.question import Problems, Question
from refrac_pipeline.steps.step import Check, Given

SAMPLE_WELLS, SAMPLE_SCENARIOS, SAMPLE_SLOTS, SAMPLE_REFRACS = 3, 3, 10, 2
Values = tuple[float | None, float]
"""The ENPVs of acting and of waiting."""


def schedule_faults(given: Given, made: Frames) -> list[str]:
    """The rules that some refrac in `schedules` breaks, judged from the table and not by the solver."""
    if (schedules := made["schedules"]).empty:
        return []
    horizon = given.settings.horizon
    wells, ids = pd.factorize(schedules.well_id)
    limits = _limits(given, made["decisions"], ids)
    runs = pd.DataFrame(
        {"well": wells, **{key: pd.factorize(schedules[key])[0] for key in ("scenario", "performance")}}
    )
    run = runs.groupby(list(runs)).ngroup().to_numpy()
    number, month = schedules.refrac_number.to_numpy(int), schedules.month.to_numpy(int) - given.start + 1
    order = np.lexsort((number, run))
    wells, run, number, month = wells[order], run[order], number[order], month[order]
    of = {name: column.to_numpy()[wells] for name, column in limits.items()}
    is_first = np.diff(run, prepend=-1) != 0
    rules = {
        "is numbered out of turn": number != np.where(is_first, of["past"], np.roll(number, 1)) + 1,
        "exceeds max_count": number > of["max_count"],
        "follows the last too soon": month - np.where(is_first, of["last"], np.roll(month, 1)) < of["gap"],
        "is at an age that is not allowed": (of["age"] + month <= of["min_age"])
        | (of["age"] + month > horizon.well_life_months),
        "is off the grid": (month < 1) | (month > horizon.months) | ((month - 1) % horizon.step_months != 0),
        "departs from the decision": np.where(is_first & (of["act"] > 0), month != of["act"], month <= of["committed"]),
    }
    return [f"a refrac of well {ids[wells[broken][0]]} {rule}" for rule, broken in rules.items() if broken.any()]


def _limits(given: Given, decisions: pd.DataFrame, ids: pd.Index) -> pd.DataFrame:
    decisions = decisions.set_index("well_id").loc[ids]
    acts = (decisions.month - given.start + 1).where(decisions.decision == "refrac").fillna(0)
    problems, wells = Problems(given), given[WELL_CURVES].drop_duplicates("well_id").set_index("well_id").loc[ids]
    rules, horizon = [problems.refrac_settings(well_id) for well_id in ids], given.settings.horizon
    is_new = wells.is_prospect.to_numpy(bool)
    lead = np.where(wells.is_duc, min(horizon.duc_lead_months, horizon.lead_months), horizon.lead_months)
    age = np.where(is_new, -lead, wells.age_months)
    return pd.DataFrame(
        {
            "age": age,
            "past": [ages.size for ages in wells.refrac_ages],
            "last": np.array([ages[-1] if ages.size else -np.inf for ages in wells.refrac_ages]) - age,
            "max_count": [own.max_count for own in rules],
            "gap": [own.gap_months for own in rules],
            "min_age": [own.min_age_months for own in rules],
            "committed": np.where(is_new, 0, horizon.commit_months),
            "act": acts.to_numpy(int),
        }
    )


def _sample(given: Given, decisions: pd.DataFrame) -> pd.DataFrame:
    """Some solved wells, drawn by the seed. Those with a job to weigh come first, and each kind of well in turn."""
    solved = decisions[decisions.decision != "skipped"].sample(frac=1, random_state=given.settings.prices.seed)
    solved = solved.sort_values("best_month", key=pd.Series.isna, kind="stable")
    turns = solved.groupby(["model", "product"]).cumcount().to_numpy()
    return solved.iloc[np.lexsort((turns, solved.best_month.isna()))[:SAMPLE_WELLS]]


def _differ(ours: Values, theirs: Values) -> bool:
    return not np.allclose(np.array(ours, float), np.array(theirs, float), rtol=1e-6, atol=1.0, equal_nan=True)


def engine_faults(given: Given, made: Frames) -> list[str]:
    """Where HiGHS and the dp engine disagree on the two-stage model, cut down to a few scenarios and months."""
    problems, faults = Problems(given), []
    scenarios = _few(problems.scenarios)
    for well_id in _sample(given, made["decisions"]).well_id:
        problem = _coarse(problems.problem(well_id))
        solution = solve_two_stage(problem, scenarios)
        ours, theirs = (solution.enpv_act_usd, solution.enpv_wait_usd), solve_directly(problem, scenarios)
        if _differ(ours, theirs):
            faults.append(f"well {well_id}: acting and waiting are worth {ours} by dp and {theirs} by HiGHS")
    return faults


def policy_faults(given: Given, made: Frames) -> list[str]:
    """Where a plain recursion disagrees with the multistage values.

    A producing well is solved in full and held to its row of `decisions`. A prospect, which must be solved for each
    performance and each year of drilling, is cut down and solved both ways.
    """
    decisions = made["decisions"]
    if not decisions.method.eq("multistage").any():
        return []
    question, problems, faults = Question.of(given), Problems(given), []
    for row in _sample(given, decisions).itertuples():
        problem, solution = problems.problem(row.well_id), row
        if problem.well.is_prospect:
            solution = question.value(problem := _coarse(problem)).choice
        lattice = question.outlook.of(problem.well.product).lattice
        assert lattice is not None
        ours, theirs = (solution.enpv_act_usd, solution.enpv_wait_usd), solve_by_recursion(problem, lattice)
        if _differ(ours, theirs):
            faults.append(f"well {row.well_id}: acting and waiting are worth {ours}, but {theirs} by plain recursion")
    return faults


def _few(scenarios: PriceScenarios) -> PriceScenarios:
    """Equally likely paths from the lowest to the highest."""
    order = np.argsort(scenarios.prices.mean(axis=1), kind="stable")
    picks = np.unique(order[np.linspace(0, order.size - 1, SAMPLE_SCENARIOS).astype(int)])
    return PriceScenarios(
        names=tuple(scenarios.names[pick] for pick in picks),
        probabilities=np.full(picks.size, 1 / picks.size),
        prices=scenarios.prices[picks],
        oil_prices=None if scenarios.oil_prices is None else scenarios.oil_prices[picks],
    )


def _coarse(problem: Problem) -> Problem:
    step = max(problem.horizon.step_months, problem.horizon.months // SAMPLE_SLOTS)
    most = min(problem.rules.max_count, problem.past_count + SAMPLE_REFRACS)
    horizon, rules = dataclasses.replace(problem.horizon, step_months=step), problem.rules
    return dataclasses.replace(problem, horizon=horizon, rules=dataclasses.replace(rules, max_count=most))


CHECKS = (
    Check(
        "schedules",
        "feasible",
        "Every refrac keeps the rules on age, gap, count and grid, and follows from the decision.",
        schedule_faults,
    ),
    Check("decisions", "engines_agree", "HiGHS and the dp engine agree on a seeded sample of wells.", engine_faults),
    Check(
        "decisions",
        "policy_agrees",
        "An independent recursion gives the same multistage values on a seeded sample of wells.",
        policy_faults,
    ),
)
