"""Solving a Pyomo model with HiGHS, so that a failure can never pass for a solution."""

import math
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

import pyomo.environ as pyo
from pyomo.contrib.solver.common.results import TerminationCondition
from pyomo.contrib.solver.solvers.highs import Highs
from pyomo.repn import generate_standard_repn

HIGHS_INFINITY = 1e20
_NO_SOLUTION_EXISTS = (TerminationCondition.provenInfeasible, TerminationCondition.infeasibleOrUnbounded)


class SolveError(RuntimeError):
    """The solver gave no usable solution."""


class Infeasible(SolveError):
    """No solution meets every constraint."""


@dataclass(frozen=True, kw_only=True)
class Solved:
    """How a solve ended. `gap` is |bound - objective| over max(|objective|, 1), or None if no bound was proved."""

    status: Literal["optimal", "time_limit"]
    objective: float
    gap: float | None


def solve_with_highs(model: pyo.ConcreteModel, *, time_limit_seconds: float = 600.0, gap: float = 0.0) -> Solved:
    """Solve on one thread, to within the relative `gap`, and load the solution into the model's variables.

    A binary may come back as 0.9999991, so compare it with 0.5. A variable that nothing uses keeps the value None.
    """
    check_finite(model)
    results = Highs().solve(
        model,
        threads=1,
        time_limit=time_limit_seconds,
        rel_gap=gap,
        load_solutions=False,
        raise_exception_on_nonoptimal_result=False,
    )
    status = _status(results, time_limit_seconds)
    results.solution_loader.load_vars()
    objective, bound = float(results.incumbent_objective), results.objective_bound
    proved = bound is not None and math.isfinite(bound)
    reached = abs(bound - objective) / max(abs(objective), 1.0) if proved else None
    return Solved(status=status, objective=objective, gap=reached)


def _status(results: Any, time_limit_seconds: float) -> Literal["optimal", "time_limit"]:
    ended = results.termination_condition
    found = results.incumbent_objective is not None and math.isfinite(results.incumbent_objective)
    if ended in _NO_SOLUTION_EXISTS:
        raise Infeasible("No solution meets every constraint, or the objective has no bound.")
    if ended == TerminationCondition.maxTimeLimit and not found:
        raise SolveError(f"HiGHS found no solution in {time_limit_seconds:g} seconds. Raise time_limit_seconds.")
    if ended == TerminationCondition.maxTimeLimit:
        return "time_limit"
    if ended == TerminationCondition.convergenceCriteriaSatisfied and found:
        return "optimal"
    raise SolveError(f"HiGHS stopped with no solution: {ended.name}.")


def check_finite(model: pyo.ConcreteModel) -> None:
    """Refuse a coefficient or limit that is not a finite number, since HiGHS would call such a model optimal."""
    for objective in model.component_data_objects(pyo.Objective, active=True):
        _check_terms(objective, objective.expr, [])
    for constraint in model.component_data_objects(pyo.Constraint, active=True):
        lower, body, upper = constraint.to_bounded_expression()
        limits = [(pyo.value(lower), -math.inf)] if lower is not None else []
        limits += [(pyo.value(upper), math.inf)] if upper is not None else []
        _check_terms(constraint, body, [limit for limit, no_limit in limits if limit != no_limit])


def _check_terms(owner: Any, expression: Any, limits: list[float]) -> None:
    terms = generate_standard_repn(expression, quadratic=False)
    for number in (terms.constant, *terms.linear_coefs, *limits):
        if not abs(number) < HIGHS_INFINITY:
            raise SolveError(f"{owner.name} holds {number}, which is not finite. Check the prices, costs and curves.")


def write_model(model: pyo.ConcreteModel, path: Path | str) -> None:
    """Write the model for another solver, as MPS or LP by the suffix of `path`, with its own names."""
    suffix = Path(path).suffix.lower()
    if suffix not in (".mps", ".lp"):
        raise ValueError(f"Cannot tell the format of {path}. End its name with .mps or .lp.")
    check_finite(model)
    model.write(str(path), format=suffix[1:], io_options={"symbolic_solver_labels": True})
