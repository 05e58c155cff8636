"""All that is worked out for one well."""

import math
from dataclasses import dataclass, replace
from pathlib import Path

from refrac_models.arrays import Floats, Ints
from refrac_models.field.offer import Offer
from refrac_models.field.stake import stake_of
from refrac_models.planning.cash import base_run, standing_outlook
from refrac_models.planning.job import Job
from refrac_models.planning.problem import Problem
from refrac_models.planning.valuation import Valuation
from refrac_pipeline.steps.decisions.cash import WellCash, well_cash
from refrac_pipeline.steps.decisions.cautions import screening_reason
from refrac_pipeline.steps.decisions.costs import Source
from refrac_pipeline.steps.decisions.figures import Cells, choice_cells, job_cells, threshold_cells
from refrac_pipeline.steps.decisions.notes import loss_warning, reason
from refrac_pipeline.steps.decisions.question import Question
from refrac_pipeline.steps.field.settings import span_months


@dataclass(frozen=True, kw_only=True)
class Case:
    """A well to decide on. It has no id, so that identical prospects are solved once."""

    problem: Problem
    outcome_spread: float
    cost_source: Source
    model_file: Path | None = None


@dataclass(frozen=True, kw_only=True)
class Verdict:
    """The well's cells of `decisions`, its value by committed month, its schedules, cash and offer to the field.

    `job_curves` holds, for each performance, its volumes over the window with the job done.
    """

    cells: Cells
    job_months: Ints
    job_enpvs_usd: Floats
    schedules: Ints
    performances: tuple[str, ...]
    offer: Offer | None
    job_curves: dict[str, Floats]
    cash: WellCash


def decide(question: Question, case: Case) -> Verdict:
    """Solve one well. A MILP engine gives the decision and the schedules; dp gives the figures around them."""
    problem = replace(case.problem)  # A copy, so that the arrays that it caches do not stay with the batch.
    valuation = question.value(problem)
    solution = question.solve_milp(problem, case.model_file)
    solution = solution or replace(valuation.choice, schedules=valuation.schedules())
    base = base_run(problem, valuation.prices)
    job = None if solution.month is None else Job(problem, valuation.prices, solution.month, base)
    cash = well_cash(question, problem, base, job)
    last_month, year_cash_usd = standing_outlook(problem, valuation.prices)
    cells = choice_cells(question, valuation, solution)
    cells |= {"economic_limit": question.month(last_month), "base_npv_usd": cash.base_npv_usd}
    if job is not None:
        cells |= job_cells(job, case.outcome_spread) | threshold_cells(valuation) | {"cost_source": case.cost_source}
        cells["screening_reason"] = screening_reason(problem.well, cells)
    if any(isinstance(cell, float) and not math.isfinite(cell) for cell in cells.values()):
        raise ArithmeticError("its value is not a finite number; check its curve and costs")
    cells["note"] = reason(question, valuation, solution, cells) + loss_warning(problem, last_month, year_cash_usd)
    committed = problem.horizon.commit_months
    return Verdict(
        cells=cells,
        job_months=valuation.job_months(committed),
        job_enpvs_usd=valuation.job_enpvs_usd(committed),
        schedules=solution.schedules,
        performances=tuple(performance.name for performance in problem.well.performances),
        offer=_offer(question, valuation, job, case.outcome_spread),
        job_curves={} if job is None else _job_curves(job),
        cash=cash,
    )


def _offer(question: Question, valuation: Valuation, job: Job | None, outcome_spread: float) -> Offer | None:
    problem = valuation.problem
    span = span_months(problem.horizon, question.settings.field.years)
    months = valuation.job_months(span)
    if not months.size:
        return None
    gains_usd = valuation.programme_gains_usd(span)
    job = job or Job(problem, valuation.prices, int(months[gains_usd.argmax()]))
    return Offer(
        well_id="",
        is_drilling=problem.well.is_prospect,
        months=months,
        gains_usd=gains_usd,
        cost_usd=problem.capital_usd(int(months[0])),
        cost_escalation=problem.economics.cost_escalation,
        lead_months=problem.lead_months,
        is_duc=problem.well.is_duc,
        stake=stake_of(job, outcome_spread),
    )


def _job_curves(job: Job) -> dict[str, Floats]:
    window, cases = job.problem.horizon.months, job.problem.well.performances
    return {case.name: run.volume[:window].copy() for case, run in zip(cases, job.with_job, strict=True)}
