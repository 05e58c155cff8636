"""What the flow model and the paper's model share: the first-stage choice and the objective."""

import pyomo.environ as pyo

from refrac_models.milp.coefficients import Coefficients


def first_stage_model(data: Coefficients, name: str) -> pyo.ConcreteModel:
    """The variables of both models. `act` is the first-stage job, and `w` is 1 if the well exists."""
    problem, model = data.problem, pyo.ConcreteModel(name=name)
    model.scenarios = pyo.Set(initialize=list(data.probabilities), dimen=2)
    model.refracs = pyo.Set(initialize=data.refracs, dimen=2)
    model.committed = pyo.Set(initialize=[s for _, s in data.refracs if s <= problem.committed_months])
    model.act = pyo.Var(within=pyo.Binary)
    model.first = pyo.Var(model.committed, within=pyo.Binary)
    model.x = pyo.Var(model.scenarios, model.refracs, within=pyo.Binary)
    model.w = pyo.Expression(expr=model.act if problem.well.is_prospect else 1)
    if not problem.well.is_prospect:
        _commit_before_prices_are_known(model, problem.past_count + 1)
    return model


def _commit_before_prices_are_known(model: pyo.ConcreteModel, i: int) -> None:
    """x[i, s] = first[s] in every scenario for each committed month, and act = sum of first[s]."""
    model.one_month = pyo.Constraint(expr=model.act == sum(model.first.values()))
    model.shared = pyo.Constraint(
        model.scenarios, model.committed, rule=lambda m, p, f, s: m.x[p, f, i, s] == m.first[s]
    )


def maximise_enpv(model: pyo.ConcreteModel, data: Coefficients) -> None:
    """Equations 18 and 37: the mean of each scenario's `cash` less its refracs' cost, less the well's cost."""
    costs = {refrac: data.cost_usd(*refrac) for refrac in data.refracs}

    def npv(m: pyo.ConcreteModel, p: int, f: int) -> pyo.Expression:
        spent = pyo.quicksum(cost * m.x[p, f, i, s] for (i, s), cost in costs.items())
        return m.cash[p, f] - spent - data.problem.well_cost_usd * m.w

    model.npv = pyo.Expression(model.scenarios, rule=npv)
    expected = pyo.quicksum(chance * model.npv[scenario] for scenario, chance in data.probabilities.items())
    model.enpv = pyo.Objective(expr=expected, sense=pyo.maximize)
