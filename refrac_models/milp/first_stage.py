"""What the flow model and the paper's model share: the refracs that are allowed, and the first-stage choice.

A scenario is a performance p and a price path f. A refrac is its number i in the well's life and its window month s.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pyomo.environ as pyo

from refrac_models.arrays import Floats
from refrac_models.planning.problem import Problem
from refrac_models.prices.outlook import PriceScenarios

Refrac = tuple[int, int]


@dataclass(frozen=True)
class Coefficients:
    """A problem as the index sets and numbers of a MILP. They share no code with the dp engine's kernels."""

    problem: Problem
    prices: PriceScenarios

    @cached_property
    def probabilities(self) -> dict[tuple[int, int], float]:
        """Of each scenario (p, f)."""
        return {
            (p, f): case.probability * float(chance)
            for p, case in enumerate(self.problem.well.performances)
            for f, chance in enumerate(self.prices.probabilities)
        }

    @cached_property
    def starts(self) -> dict[int, list[int]]:
        """The months in which each new refrac may begin. Only the first may fall in the committed months."""
        problem, first = self.problem, self.problem.past_count + 1
        months = problem.start_months.tolist()
        later = [s for s in months if s > problem.committed_months]
        return {i: months if i == first else later for i in range(first, problem.rules.max_count + 1)}

    @cached_property
    def refracs(self) -> list[Refrac]:
        """Every (i, s)."""
        return [(i, s) for i, months in self.starts.items() for s in months]

    @property
    def standing(self) -> Refrac:
        """The well as it stands, as if its latest refrac were in month 0."""
        return self.problem.past_count, 0

    @cached_property
    def gas_mcf(self) -> list[dict[Refrac, Floats]]:
        """For each performance and latest refrac, the gas of every cash month."""
        problem = self.problem
        return [
            {self.standing: problem.standing_mcf(case)}
            | {refrac: problem.refractured_mcf(case, *refrac) for refrac in self.refracs}
            for case in problem.well.performances
        ]

    @cached_property
    def worth_usd_per_mcf(self) -> Floats:
        """The discounted margin, by price path and cash month."""
        return self.problem.margins(self.prices) * self.problem.discount

    @cached_property
    def plugging_usd(self) -> Floats:
        """The discounted cost of plugging, if cash stops after 0, 1, 2, ... months."""
        problem = self.problem
        last_months = problem.last_months(np.arange(problem.cash_months + 1))
        return (problem.plugging_usd * problem.discount)[last_months - 1]

    def cost_usd(self, i: int, s: int) -> float:
        """A refrac's discounted cost."""
        return self.problem.refrac_cost_usd(i, s) * float(self.problem.discount[s - 1])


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
