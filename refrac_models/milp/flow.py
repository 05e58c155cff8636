"""The `milp` engine: in each scenario one unit of flow runs from the well as it stands, through its refracs, to an end.

An arc leaves refrac (i, s) for refrac (i + 1, u), and carries the cash of the months between. The paper has no such
model; each function names the equations of the paper whose work it does.
"""

import pyomo.environ as pyo

from refrac_models.milp.coefficients import Coefficients, Refrac
from refrac_models.milp.first_stage import first_stage_model, maximise_enpv
from refrac_models.planning.problem import Problem
from refrac_models.prices.outlook import PriceScenarios

Arcs = dict[Refrac, list[int]]


def _leave_each_state(model: pyo.ConcreteModel, arcs: Arcs) -> None:
    """Flow out of (i, s) = x[i, s], or w for the well as it stands. This is equations 2, 3, 8, 19, 20 and 29."""

    def rule(m: pyo.ConcreteModel, p: int, f: int, i: int, s: int) -> pyo.Expression:
        return pyo.quicksum(m.arc[p, f, i, s, u] for u in arcs[i, s]) == (m.x[p, f, i, s] if s else m.w)

    model.leave = pyo.Constraint(model.scenarios, list(arcs), rule=rule)


def _enter_each_refrac(model: pyo.ConcreteModel, arcs: Arcs) -> None:
    """Flow into (i, u) = x[i, u]. This is equations 5 to 7 and 23 to 28."""
    sources: Arcs = {refrac: [] for refrac in model.refracs}
    for (i, s), months in arcs.items():
        for u in months[1:]:
            sources[i + 1, u].append(s)

    def rule(m: pyo.ConcreteModel, p: int, f: int, i: int, u: int) -> pyo.Expression:
        return m.x[p, f, i, u] == pyo.quicksum(m.arc[p, f, i - 1, s, u] for s in sources[i, u])

    model.enter = pyo.Constraint(model.scenarios, model.refracs, rule=rule)


def _cash(model: pyo.ConcreteModel, data: Coefficients, arcs: Arcs) -> None:
    """cash = sum of each arc's value times its flow. This is equations 10 to 17 and 30 to 36."""
    values = [{state: data.arc_values_usd(p, state) for state in arcs} for p in range(len(data.gas_mcf))]

    def rule(m: pyo.ConcreteModel, p: int, f: int) -> pyo.Expression:
        return pyo.quicksum(
            value * m.arc[p, f, i, s, u]
            for (i, s), months in arcs.items()
            for u, value in zip(months, values[p][i, s][f].tolist(), strict=True)
        )

    model.cash = pyo.Expression(model.scenarios, rule=rule)


def build_flow_model(problem: Problem, scenarios: PriceScenarios) -> pyo.ConcreteModel:
    """The development model of a prospect, or the refracturing model of a producing well, as a flow."""
    data = Coefficients(problem, scenarios)
    model, arcs = first_stage_model(data, "flow"), data.arcs
    model.arcs = pyo.Set(initialize=[(*state, u) for state, months in arcs.items() for u in months], dimen=3)
    model.arc = pyo.Var(model.scenarios, model.arcs, bounds=(0, 1))
    _leave_each_state(model, arcs)
    _enter_each_refrac(model, arcs)
    _cash(model, data, arcs)
    maximise_enpv(model, data)
    return model
