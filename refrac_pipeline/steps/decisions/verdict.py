"""All that is worked out for one well."""

import math
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from refrac_models.arrays import Floats, Ints
from refrac_models.field.offer import Offer
from refrac_models.planning.breakeven import breakevens
from refrac_models.planning.cash import standing_outlook
from refrac_models.planning.job import Job, refrac_gas_mcf
from refrac_models.planning.problem import Problem
from refrac_models.planning.risk import job_risk
from refrac_models.planning.solution import Solution
from refrac_models.planning.valuation import Valuation
from refrac_models.well import Well
from refrac_pipeline.steps.decisions.notes import loss_warning, reason
from refrac_pipeline.steps.decisions.question import Question
from refrac_pipeline.steps.field.settings import span_months


@dataclass(frozen=True, kw_only=True)
class Case:
    """A well to decide on. It has no id, so that identical prospects are solved once."""

    well: Well
    overrides: dict[str, Any]
    model_file: Path | None = None


@dataclass(frozen=True, kw_only=True)
class Verdict:
    """The well's cells of `decisions`, its value by committed month, its schedules and its offer to the field.

    `job_curves` holds, for each performance, its gas over the window with the job done.
    """

    cells: dict[str, Any]
    job_months: Ints
    job_enpvs_usd: Floats
    schedules: Ints
    performances: tuple[str, ...]
    offer: Offer | None
    job_curves: dict[str, Floats]


def decision_word(problem: Problem, *, acts: bool) -> str:
    """drill, wait, refrac or hold."""
    idle, act = ("wait", "drill") if problem.well.is_prospect else ("hold", "refrac")
    return act if acts else idle


def decide(question: Question, case: Case) -> Verdict:
    """Solve one well. A MILP engine gives the decision and the schedules; dp gives the figures around them."""
    problem = question.problem(case.well, case.overrides)
    valuation = question.value(problem)
    solution = question.solve_milp(problem, case.model_file)
    solution = solution or replace(valuation.choice, schedules=valuation.schedules())
    last_month, year_cash_usd = standing_outlook(problem, question.outlook.scenarios)
    cells = _choice_cells(question, valuation, solution) | {"economic_limit": question.month(last_month)}
    if solution.month is not None:
        spread = question.settings.for_well(case.overrides)[1].outcome_spread
        cells |= _job_cells(Job(problem, question.outlook.scenarios, solution.month), spread)
        cells |= _flip_cells(valuation)
    if any(isinstance(cell, float) and not math.isfinite(cell) for cell in cells.values()):
        raise ArithmeticError("its value is not a finite number; check its curve and costs")
    cells["note"] = reason(question, valuation, solution, cells) + loss_warning(problem, last_month, year_cash_usd)
    committed = problem.horizon.commit_months
    return Verdict(
        cells=cells,
        job_months=valuation.job_months(committed),
        job_enpvs_usd=valuation.job_enpvs_usd(committed),
        schedules=solution.schedules,
        performances=tuple(performance.name for performance in case.well.performances),
        offer=_offer(question, valuation),
        job_curves=_job_curves(problem, solution.month),
    )


def _choice_cells(question: Question, valuation: Valuation, solution: Solution) -> dict[str, Any]:
    best = None if solution.month is None else question.month(solution.month)
    act = solution.enpv_act_usd
    return {
        "decision": decision_word(valuation.problem, acts=solution.acts),
        "month": best if solution.acts else None,
        "best_month": best,
        "enpv_usd": solution.enpv_usd,
        "enpv_act_usd": act,
        "enpv_wait_usd": solution.enpv_wait_usd,
        "gain_usd": solution.gain_usd,
        "job_value_usd": None if act is None else act - valuation.never_usd(),
        "vss_usd": valuation.vss_usd(),
        "evpi_usd": valuation.evpi_usd(),
        "status": solution.status,
        "gap": solution.gap,
    }


def _job_cells(job: Job, outcome_spread: float) -> dict[str, Any]:
    risk = job_risk(job, outcome_spread)
    return {
        "cost_usd": job.cost_usd,
        "added_gas_mcf": float(job.added_mcf().sum()),
        "payback_months": job.payback_months(),
        "npv_mean_usd": risk.mean_usd,
        "npv_p90_usd": risk.p90_usd,
        "npv_p50_usd": risk.p50_usd,
        "npv_p10_usd": risk.p10_usd,
        "npv_cvar_usd": risk.cvar_usd,
        "loss_probability": risk.loss_probability,
    }


def _flip_cells(valuation: Valuation) -> dict[str, Any]:
    price, peak, _ = breakevens(valuation.problem, valuation.outlook.scenarios)
    return {
        "breakeven_price_usd_per_mmbtu": price,
        "breakeven_peak": peak,
        "trigger_price_usd_per_mmbtu": valuation.trigger_price(),
    }


def _offer(question: Question, valuation: Valuation) -> Offer | None:
    problem = valuation.problem
    span = span_months(problem.horizon, question.settings.field.years)
    months = valuation.job_months(span)
    if not months.size:
        return None
    return Offer(
        well_id="",
        is_drilling=problem.well.is_prospect,
        months=months,
        gains_usd=valuation.programme_gains_usd(span),
        cost_usd=Job(problem, question.outlook.scenarios, int(months[0])).cost_usd,
        lead_months=problem.lead_months,
    )


def _job_curves(problem: Problem, month: int | None) -> dict[str, Floats]:
    window, cases = problem.horizon.months, problem.well.performances
    if problem.well.is_prospect:
        return {case.name: problem.standing_mcf(case)[:window].copy() for case in cases}
    return {} if month is None else {cases[0].name: refrac_gas_mcf(problem, cases[0], month)[:window].copy()}
