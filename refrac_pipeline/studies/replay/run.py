"""The moving horizon: plan, take each decision as done, move on, and plan again on what is known by then."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from threadpoolctl import threadpool_limits

from refrac_models.arrays import Bools, Floats
from refrac_models.planning.job import refrac_gas_mcf
from refrac_models.planning.problem import Problem
from refrac_models.prices.outlook import PriceScenarios
from refrac_models.well import Performance, Well
from refrac_pipeline.base.digests import digest_of
from refrac_pipeline.base.errors import InputError
from refrac_pipeline.base.months import month_of, year_of
from refrac_pipeline.steps.curves.stored import SKIPPED
from refrac_pipeline.steps.decisions.figures import decision_word
from refrac_pipeline.steps.decisions.question import Problems, Question
from refrac_pipeline.steps.decisions.step import WELL_FAULTS, failure_note
from refrac_pipeline.steps.plan import Plan, fingerprint_of
from refrac_pipeline.steps.project import Project, check_year
from refrac_pipeline.steps.settings.load import SETTINGS_FILE
from refrac_pipeline.steps.work import Progress, quietly
from refrac_pipeline.studies.replay.tables import REPLAY

Row = dict[str, Any]
_AMOUNTS = ("gas_mcf", "oil_bbl", "cash_usd")
_AMOUNTS_NEVER = ("gas_never_refractured_mcf", "oil_never_refractured_bbl", "cash_never_refractured_usd")
Amounts = tuple[float, float, float]


@dataclass
class _Done:
    """What the replay has done to one well: the prospect that it drilled, and the months of each case's refracs."""

    drilled: Well | None = None
    first_sales: int = 0
    refracs: dict[str, list[int]] = field(default_factory=dict)


def _came(history: pd.DataFrame, expected: Floats, start: int, months: int) -> tuple[Floats, Bools]:
    """The expected prices with the history's in their first `months`, and which of those months the history lacks."""
    came = history.set_index("month").iloc[:, 0].reindex(start + np.arange(months)).to_numpy(float)
    return np.append(np.where(np.isnan(came), expected[:months], came), expected[months:]), np.isnan(came)


@dataclass(frozen=True)
class _Step:
    """One plan of the replay, and the prices that came in the `months` until the next."""

    plan: Plan
    question: Question
    problems: Problems
    months: int
    prices: PriceScenarios
    months_on_forecast: int

    @classmethod
    def of(cls, plan: Plan) -> "_Step":
        given, sources = plan.work.given(Problems.READS), plan.project.sources
        problems, months = Problems(given), plan.project.settings.horizon.replan_months
        (gas, lacking), oil = _came(sources.price_history, problems.scenarios.expected, plan.start, months), None
        lacking &= bool(gas.any())
        if problems.scenarios.expected_oil is not None:
            oil, lacking_oil = _came(sources.oil_prices.whole(), problems.scenarios.expected_oil, plan.start, months)
            lacking |= lacking_oil
        return cls(plan, Question.of(given), problems, months, PriceScenarios.certain(gas, oil), int(lacking.sum()))

    @property
    def prices_that_came(self) -> list[list[float]]:
        """Of gas, and of oil if it is priced, until the next plan."""
        both = self.prices.prices, self.prices.oil_prices
        return [prices[0, : self.months].tolist() for prices in both if prices is not None]

    def rows(self, well_id: str, done: _Done) -> Iterator[Row]:
        """Ask the well its question, and record in `done` what it does."""
        if done.drilled is None:
            problem = self.problems.problem(well_id)
            yield from self._drill(problem, done) if problem.well.is_prospect else [self._refrac(problem, done)]
            return
        for case in done.drilled.performances:
            known, age = (replace(case, probability=1.0),), self.plan.start - done.first_sales
            well = replace(done.drilled, performances=known, age_months=age, is_prospect=False, is_duc=False)
            yield self._refrac(self.problems.problem(well_id, well), done) | _case_cells(case)

    def _decide(self, problem: Problem) -> tuple[Row, int | None]:
        """The decision, and the window month of its job if that falls before the next plan."""
        question = self.question
        solution = question.solve_milp(problem) or question.value(problem).choice
        if solution.acts and solution.month is not None and solution.month <= self.months:
            cells = {"decision": decision_word(problem, acts=True), "month": question.month(solution.month)}
            return cells | {"enpv_usd": solution.enpv_usd}, solution.month
        return {"decision": decision_word(problem, acts=False), "enpv_usd": solution.enpv_usd}, None

    def _amounts(self, problem: Problem, volume: Floats, capital_usd: float) -> Amounts:
        """The gas, the oil and the cash until the next plan."""
        monthly = volume * problem.unit.gas_mcf, volume * problem.unit.oil_bbl
        cash = volume * problem.margins(self.prices)[0] - problem.fixed_usd
        plugging_usd = problem.plugging_usd[problem.life_end - 1] if 0 < problem.life_end <= self.months else 0.0
        gas, oil, earned = (float(series[: self.months].sum()) for series in (*monthly, cash))
        return gas, oil, earned - capital_usd - plugging_usd

    def _drill(self, problem: Problem, done: _Done) -> Iterator[Row]:
        cells, month = self._decide(problem)
        if month is not None:
            done.drilled, done.first_sales = problem.well, self.plan.start + problem.lead_months
        for case in problem.well.performances:
            drilled = self._amounts(problem, problem.standing_mcf(case), problem.capital_usd(1))
            amounts = (0.0, 0.0, 0.0) if month is None else drilled
            yield {**_case_cells(case), "model": "development", **cells, **_amount_cells(amounts, amounts)}

    def _refrac(self, untouched: Problem, done: _Done) -> Row:
        (case,) = untouched.well.performances
        refracs = done.refracs.setdefault(case.name, [])
        problem = _with_refracs(untouched, [untouched.age + month - self.plan.start + 1 for month in refracs])
        cells, month = self._decide(problem)
        if month is None:
            amounts = self._amounts(problem, problem.standing_mcf(case), 0.0)
        else:
            amounts = self._amounts(problem, refrac_gas_mcf(problem, case, month), problem.capital_usd(month))
            refracs.append(cells["month"])
        never = self._amounts(untouched, untouched.standing_mcf(case), 0.0)
        return {**_case_cells(case), "model": "refracturing", **cells, **_amount_cells(amounts, never)}


def _case_cells(case: Performance) -> Row:
    return {"performance": case.name, "probability": case.probability}


def _amount_cells(amounts: Amounts, never: Amounts) -> Row:
    return dict(zip((*_AMOUNTS, *_AMOUNTS_NEVER), (*amounts, *never), strict=True))


def _with_refracs(problem: Problem, ages: list[int]) -> Problem:
    """The well with the replay's refracs too. A real one within the gap of such a refrac is the same job."""
    real = problem.well.refrac_ages
    ages = [max(age, 1) for age in ages if all(abs(age - other) >= problem.rules.gap_months for other in real)]
    if not ages:
        return problem
    standing = problem.well.standing_mcf if real and real[-1] > ages[-1] else None
    well = replace(problem.well, refrac_ages=tuple(sorted({*real, *ages})), standing_mcf=standing)
    return replace(problem, well=well)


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
            known.append(fingerprint_of(step.plan.work, step.prices_that_came))
        return REPLAY.frame(rows).sort_values(list(REPLAY.key), ignore_index=True), digest_of(*known)

    def _rows(self, step: _Step, done: dict[str, _Done]) -> Iterator[Row]:
        plan, wells = step.plan, step.problems.wells
        reasons = dict(plan.work.table(SKIPPED).itertuples(index=False))
        for number, well in enumerate(wells.itertuples(), start=1):
            history = done.setdefault(well.well_id, _Done())
            shared = {"well_id": well.well_id, "plan_month": plan.start, "months_on_forecast": step.months_on_forecast}
            note = reasons.get(well.well_id) if history.drilled is None else None
            try:
                rows = [] if note else list(step.rows(well.well_id, history))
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
