"""The flow model handed straight to HiGHS, for the check in every run. Loading Pyomo would take longer than solving."""

from collections import defaultdict
from typing import Any

import highspy

from refrac_models.milp.coefficients import END, Coefficients, Refrac
from refrac_models.planning.problem import Problem
from refrac_models.prices.outlook import PriceScenarios


def _add_scenario(highs: highspy.Highs, data: Coefficients, p: int, first: dict[int, Any]) -> None:
    """For each price path of performance p: one unit of flow, which enters the committed refracs as `first` says."""
    values = {state: data.arc_values_usd(p, state).tolist() for state in data.arcs}
    for f in range(len(data.prices.names)):
        entering: dict[Refrac, list[Any]] = defaultdict(list)
        for (i, s), months in data.arcs.items():
            gains = [v - (u != END and data.cost_usd(i + 1, u)) for u, v in zip(months, values[i, s][f], strict=True)]
            flows = [highs.addVariable(0, 1, obj=data.probabilities[p, f] * gain) for gain in gains]
            highs.addConstr(highs.qsum(flows) == (highs.qsum(entering[i, s]) if s else 1))
            for u, flow in zip(months[1:], flows[1:], strict=True):
                entering[i + 1, u].append(flow)
                if u in first:
                    highs.addConstr(flow == first[u])


def solve_directly(problem: Problem, scenarios: PriceScenarios) -> tuple[float | None, float]:
    """The two-stage ENPVs of acting, or None if no job is allowed, and of waiting."""
    data, highs = Coefficients(problem, scenarios), highspy.Highs()
    highs.silent()
    highs.setOptionValue("threads", 1)
    highs.setOptionValue("mip_rel_gap", 0.0)
    first = {s: highs.addBinary() for _, s in data.refracs if s <= problem.committed_months}
    act = highs.addVariable(0, 1)
    highs.addConstr(act == highs.qsum(first.values()))
    for p in range(len(problem.well.performances)):
        _add_scenario(highs, data, p, first)

    def best_usd(acts: int) -> float:
        highs.changeColBounds(act.index, acts, acts)
        highs.maximize()
        if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            raise RuntimeError(f"HiGHS found no optimum: {highs.modelStatusToString(highs.getModelStatus())}")
        return float(highs.getObjectiveValue())

    if problem.well.is_prospect:
        return best_usd(0) - problem.well_cost_usd, 0.0
    return best_usd(1) if first else None, best_usd(0)
