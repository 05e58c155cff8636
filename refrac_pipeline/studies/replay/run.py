"""The moving horizon: plan, take each decision as done, move on, and plan again on what is known by then."""

import dataclasses
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from threadpoolctl import threadpool_limits

from refrac_models.arrays import Floats
from refrac_models.planning.job import refrac_gas_mcf
from refrac_models.planning.problem import Problem
from refrac_models.well import Performance, Well
from refrac_pipeline.base.digests import digest_of
from refrac_pipeline.base.errors import InputError
from refrac_pipeline.base.months import month_of, year_of
from refrac_pipeline.steps.curves.stored import SKIPPED
from refrac_pipeline.steps.decisions.question import Problems, Question
from refrac_pipeline.steps.decisions.step import WELL_FAULTS, failure_note
from refrac_pipeline.steps.decisions.verdict import decision_word
from refrac_pipeline.steps.plan import Plan, fingerprint_of
from refrac_pipeline.steps.project import Project, check_year
from refrac_pipeline.steps.settings.load import SETTINGS_FILE
from refrac_pipeline.steps.work import Progress, quietly
from refrac_pipeline.studies.replay.tables import REPLAY

Row = dict[str, Any]


@dataclass
class _Done:
    """What the replay has done to one well: when it drilled it, its cases then, and each case's refrac months."""

    drilled: int | None = None
    cases: tuple[Performance, ...] = ()
    refracs: dict[str, list[int]] = field(default_factory=dict)


@dataclass(frozen=True)
class _Step:
    """One plan of the replay, and the prices that came until the next."""

    plan: Plan
    question: Question
    problems: Problems
    prices: Floats
    months_on_forecast: int

    @classmethod
    def of(cls, plan: Plan) -> "_Step":
        history = plan.project.sources.price_history.set_index("month").price_usd_per_mmbtu
        came = history.reindex(plan.start + np.arange(plan.project.settings.horizon.replan_months)).to_numpy(float)
        given = plan.work.given(Problems.READS)
        question, problems = Question.of(given), Problems(given)
        expected = problems.scenarios.expected[: came.size]
        return cls(plan, question, problems, np.where(np.isnan(came), expected, came), int(np.isnan(came).sum()))

    def rows(self, well_id: str, overrides: dict[str, Any], done: _Done) -> Iterator[Row]:
        """Ask the well its question, and record in `done` what it does."""
        if done.drilled is None:
            wells = [self.problems.well(well_id)]
        else:
            age = self.plan.start - done.drilled - self.plan.project.settings.horizon.lead_months
            wells = [Well(performances=(dataclasses.replace(c, probability=1.0),), age_months=age) for c in done.cases]
        for well in wells:
            untouched = self.question.problem(well, overrides)
            yield from self._drill(untouched, done) if well.is_prospect else [self._refrac(untouched, done)]

    def _decide(self, problem: Problem) -> tuple[Row, int | None]:
        """The decision, and the window month of its job if that falls before the next plan."""
        question = self.question
        solution = question.solve_milp(problem) or question.value(problem).choice
        if solution.acts and solution.month is not None and solution.month <= self.prices.size:
            cells = {"decision": decision_word(problem, acts=True), "month": question.month(solution.month)}
            return cells | {"enpv_usd": solution.enpv_usd}, solution.month
        return {"decision": decision_word(problem, acts=False), "enpv_usd": solution.enpv_usd}, None

    def _outcome(self, problem: Problem, gas: Floats, capital_usd: float) -> tuple[float, float]:
        months = self.prices.size
        margins = problem.margins(np.pad(self.prices, (0, problem.horizon.months - months)))[:months]
        cash = gas[:months] * margins - problem.fixed_usd[:months]
        return float(gas[:months].sum()), float(cash.sum()) - capital_usd

    def _drill(self, problem: Problem, done: _Done) -> Iterator[Row]:
        cells, month = self._decide(problem)
        if month is not None:
            done.drilled, done.cases = self.plan.start, problem.well.performances
        for case in problem.well.performances:
            drilled = self._outcome(problem, problem.standing_mcf(case), problem.economics.well_cost_usd)
            outcome = (0.0, 0.0) if month is None else drilled
            yield {**_case_cells(case), "model": "development", **cells, **_outcome_cells(outcome, outcome)}

    def _refrac(self, untouched: Problem, done: _Done) -> Row:
        (case,) = untouched.well.performances
        branch = next((drilled for drilled in done.cases if drilled.name == case.name), case)
        refracs = done.refracs.setdefault(case.name, [])
        problem = _with_refracs(untouched, [untouched.age + month - self.plan.start + 1 for month in refracs])
        cells, month = self._decide(problem)
        if month is None:
            outcome = self._outcome(problem, problem.standing_mcf(case), 0.0)
        else:
            cost = problem.refrac_cost_usd(problem.past_count + 1)
            outcome = self._outcome(problem, refrac_gas_mcf(problem, case, month), cost)
            refracs.append(cells["month"])
        never = self._outcome(untouched, untouched.standing_mcf(case), 0.0)
        return {**_case_cells(branch), "model": "refracturing", **cells, **_outcome_cells(outcome, never)}


def _case_cells(case: Performance) -> Row:
    return {"performance": case.name, "probability": case.probability}


def _outcome_cells(outcome: tuple[float, float], never: tuple[float, float]) -> Row:
    names = ("gas_mcf", "cash_usd", "gas_never_refractured_mcf", "cash_never_refractured_usd")
    return dict(zip(names, (*outcome, *never), strict=True))


def _with_refracs(problem: Problem, ages: list[int]) -> Problem:
    """The well with the replay's refracs too. A real one within the gap of such a refrac is the same job."""
    real = problem.well.refrac_ages
    ages = [max(age, 1) for age in ages if all(abs(age - other) >= problem.rules.gap_months for other in real)]
    if not ages:
        return problem
    standing = problem.well.standing_mcf if real and real[-1] > ages[-1] else None
    well = dataclasses.replace(problem.well, refrac_ages=tuple(sorted({*real, *ages})), standing_mcf=standing)
    return dataclasses.replace(problem, well=well)


@dataclass(frozen=True)
class Replay:
    """The plans from January of `first_year` to the end of `last_year`, one every `replan_months`."""

    project: Project
    first_year: int
    last_year: int
    progress: Progress = quietly

    def __post_init__(self) -> None:
        if check_year(self.first_year) > check_year(self.last_year):
            raise InputError("replay", f"{self.first_year} is after {self.last_year}.", "Give the earlier year first.")

    @cached_property
    def _run(self) -> tuple[pd.DataFrame, str]:
        horizon = self.project.settings.horizon
        if horizon.replan_months > horizon.months:
            cause = f"replan_months = {horizon.replan_months} is longer than the window, months = {horizon.months}."
            raise InputError(SETTINGS_FILE, cause, "Lower the first or raise the second.")
        done: dict[str, _Done] = {}
        rows: list[Row] = []
        known = []
        for start in range(month_of(self.first_year), month_of(self.last_year + 1), horizon.replan_months):
            step = _Step.of(Plan(self.project, year_of(start), as_of=start))
            with threadpool_limits(1):
                rows += self._rows(step, done)
            known.append(fingerprint_of(step.plan.work, step.prices.tolist()))
        return REPLAY.frame(rows).sort_values(list(REPLAY.key), ignore_index=True), digest_of(*known)

    def _rows(self, step: _Step, done: dict[str, _Done]) -> Iterator[Row]:
        plan, wells = step.plan, step.problems.wells
        reasons = dict(plan.work.table(SKIPPED).itertuples(index=False))
        for number, well in enumerate(wells.itertuples(), start=1):
            history = done.setdefault(well.well_id, _Done())
            shared = {"well_id": well.well_id, "plan_month": plan.start, "months_on_forecast": step.months_on_forecast}
            note = reasons.get(well.well_id) if history.drilled is None else None
            try:
                rows = [] if note else list(step.rows(well.well_id, well.overrides, history))
            except WELL_FAULTS as error:
                rows, note = [], failure_note(error)
            model = "development" if well.status == "prospect" else "refracturing"
            skipped = {"performance": "known", "probability": 1.0, "model": model, "decision": "skipped", "note": note}
            yield from (shared | row for row in rows or [skipped])
            self.progress(f"Replaying {plan.year}", number, len(wells))

    @property
    def frame(self) -> pd.DataFrame:
        """The replay table."""
        return self._run[0]

    def publish(self) -> None:
        """Store it in place of any earlier replay."""
        years = self.frame.plan_month.map(year_of)
        parts = [(REPLAY, int(year), rows) for year, rows in self.frame.groupby(years)]
        self.project.store.publish(parts, self._run[1], {}, all_years=True)
