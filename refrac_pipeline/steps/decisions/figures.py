"""A well's cells of `decisions`: those of the choice, those of its best job, and those at which either would change."""

from typing import Any

from refrac_models.planning.breakeven import breakevens
from refrac_models.planning.job import Job
from refrac_models.planning.problem import Problem
from refrac_models.planning.risk import job_risk
from refrac_models.planning.solution import Solution
from refrac_models.planning.valuation import Valuation
from refrac_pipeline.steps.decisions.question import Question

Cells = dict[str, Any]
DAYS_A_YEAR = 365.25
TOSS_UP_SHARE = 0.02
"""Of the job's capex. A finer price lattice moves the gain by about a tenth of this."""
ONE_PATH_SHARE = 0.3
"""On drawn price paths, another seed moves the two-stage gain by up to this over the square root of their count."""
PRICE_UNITS = {"gas": "usd_per_mmbtu", "oil": "usd_per_bbl"}
RATE_UNITS = {"gas": "mcf_per_day", "oil": "bbl_per_day"}


def decision_word(problem: Problem, *, acts: bool) -> str:
    """drill, wait, refrac or hold."""
    idle, act = ("wait", "drill") if problem.well.is_prospect else ("hold", "refrac")
    return act if acts else idle


def choice_cells(question: Question, valuation: Valuation, solution: Solution) -> Cells:
    """The decision, and the worth of each choice."""
    best = None if solution.month is None else question.month(solution.month)
    act = solution.enpv_act_usd
    return {
        "decision": decision_word(valuation.problem, acts=solution.acts),
        "confidence": "toss_up" if _is_toss_up(question, valuation.problem, solution) else "clear",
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


def _is_toss_up(question: Question, problem: Problem, solution: Solution) -> bool:
    """Whether the gain is too small to resolve. A MILP that stopped short adds its gap to the doubt."""
    if solution.month is None or solution.gain_usd is None:
        return False
    share, outlook = TOSS_UP_SHARE, question.outlook
    if question.method == "two_stage" and outlook.lattice is not None:
        share = max(share, ONE_PATH_SHARE / len(outlook.scenarios.names) ** 0.5)
    return abs(solution.gain_usd) < share * problem.capital_usd(solution.month) + solution.gap * abs(solution.enpv_usd)


def job_cells(job: Job, outcome_spread: float) -> Cells:
    """The economics and the risk of the job on its own."""
    risk, lines, well = job_risk(job, outcome_spread), job.lines(), job.problem.well
    affordable = job.cost_usd + risk.mean_usd / job.capital_discount
    return {
        "cost_usd": job.cost_usd,
        "added_gas_mcf": float(lines.gas_mcf.sum()),
        "added_oil_bbl": float(lines.oil_bbl.sum()),
        f"uplift_{RATE_UNITS[well.product]}": job.first_year_uplift() / DAYS_A_YEAR,
        "payback_months": job.payback_months(),
        "irr": job.irr(),
        "profit_to_investment": risk.mean_usd / job.cost_usd if job.cost_usd else None,
        "npv_mean_usd": risk.mean_usd,
        "npv_p90_usd": risk.p90_usd,
        "npv_p50_usd": risk.p50_usd,
        "npv_p10_usd": risk.p10_usd,
        "npv_cvar_usd": risk.cvar_usd,
        "npv_low_response_usd": risk.low_response_usd,
        "loss_probability": risk.loss_probability,
        "breakeven_cost_usd": affordable if affordable > 0 else None,
    }


def threshold_cells(valuation: Valuation) -> Cells:
    """The break-evens and the trigger price, in the units of the well's product."""
    product = valuation.problem.well.product
    price, peak, uplift = breakevens(valuation.problem, valuation.prices)
    return {
        f"breakeven_price_{PRICE_UNITS[product]}": price,
        "breakeven_peak": peak,
        f"breakeven_uplift_{RATE_UNITS[product]}": None if uplift is None else uplift / DAYS_A_YEAR,
        f"trigger_price_{PRICE_UNITS[product]}": valuation.trigger_price(),
    }
