"""The `paper` engine: the MILPs of Drouven, Cafaro and Grossmann (2017).

In each scenario (p, f): x[i, s] = 1 if refrac i begins in month s; y[i, t] = 1 if i is the latest refrac in month t;
z[i, s, t] is their product; P[t] is the gas. The well as it stands is state i0, and its z0[t] is z[i0, 0, t].
Equation numbers are those of the development model and then, after a semicolon, of the refracturing model.
"""

from typing import TypeAlias

import pyomo.environ as pyo

from refrac_models.milp.coefficients import Coefficients
from refrac_models.milp.first_stage import first_stage_model, maximise_enpv
from refrac_models.planning.problem import Problem
from refrac_models.prices.outlook import PriceScenarios

Model: TypeAlias = pyo.ConcreteModel


def _refracture_only_if_drilled(model: Model, data: Coefficients) -> None:
    """Equation 2: x[i, s] <= w."""
    if data.problem.well.is_prospect:
        model.drilled = pyo.Constraint(model.scenarios, model.refracs, rule=lambda m, *index: m.x[index] <= m.w)


def _each_refrac_once(model: Model, data: Coefficients) -> None:
    """Equations 3; 19, 20: the sum over s of x[i, s] <= 1."""

    def rule(m: Model, p: int, f: int, i: int) -> pyo.Expression:
        return sum(m.x[p, f, i, s] for s in data.starts[i]) <= 1 if data.starts[i] else pyo.Constraint.Skip

    model.once = pyo.Constraint(model.scenarios, model.numbers, rule=rule)


def _refracs_in_order(model: Model, data: Coefficients) -> None:
    """Equations 4; 21, 22: x[i, s] <= the sum of x[i - 1, u] over u at least the gap before s."""

    def rule(m: Model, p: int, f: int, i: int, s: int) -> pyo.Expression:
        if i - 1 not in data.starts:
            return pyo.Constraint.Skip
        latest = s - data.problem.rules.gap_months
        return m.x[p, f, i, s] <= sum(m.x[p, f, i - 1, u] for u in data.starts[i - 1] if u <= latest)

    model.in_order = pyo.Constraint(model.scenarios, model.refracs, rule=rule)


def _refrac_becomes_latest(model: Model, data: Coefficients) -> None:
    """Equations 5; 23, 24: x[i, s] <= y[i, s]."""
    model.becomes_latest = pyo.Constraint(model.scenarios, model.refracs, rule=lambda m, *at: m.x[at] <= m.y[at])


def _latest_only_once_begun(model: Model, data: Coefficients) -> None:
    """Equations 6; 25, 26: y[i, t] <= the sum of x[i, s] over s <= t."""

    def rule(m: Model, p: int, f: int, i: int, t: int) -> pyo.Expression:
        return m.y[p, f, i, t] <= sum(m.x[p, f, i, s] for s in data.starts[i] if s <= t)

    model.begun = pyo.Constraint(model.scenarios, model.numbers, model.months, rule=rule)


def _latest_until_the_next(model: Model, data: Coefficients) -> None:
    """Equations 7; 27, 28: y[i, t] >= y[i, t - 1] - x[i + 1, t], with y[i0, 0] = w."""

    def rule(m: Model, p: int, f: int, i: int, t: int) -> pyo.Expression:
        before = m.y[p, f, i, t - 1] if t > 1 else 0 if i in data.starts else m.w
        return m.y[p, f, i, t] >= before - (m.x[p, f, i + 1, t] if (i + 1, t) in m.refracs else 0)

    model.stays_latest = pyo.Constraint(model.scenarios, model.states, model.months, rule=rule)


def _one_latest(model: Model, data: Coefficients) -> None:
    """Equations 8; 29: the sum over i of y[i, t] = w."""
    model.one_latest = pyo.Constraint(
        model.scenarios, model.months, rule=lambda m, p, f, t: sum(m.y[p, f, i, t] for i in m.states) == m.w
    )


def _products(model: Model, data: Coefficients) -> None:
    """Equations 10 to 12; 30 to 34: z >= y + x - 1, z <= y, z <= x. Equations 13 to 15: z0 likewise, with w for x."""
    model.products = pyo.ConstraintList()
    for (p, f, i, s, t), z in model.z.items():
        x, y = model.x[p, f, i, s] if s else model.w, model.y[p, f, i, t]
        for bound in (z >= y + x - 1, z <= y, z <= x):
            model.products.add(bound)


def _begun_by(data: Coefficients, t: int) -> list[tuple[int, int]]:
    return [(i, s) for i, s in (data.standing, *data.refracs) if s <= t]


def _production(model: Model, data: Coefficients) -> None:
    """Equations 16; 36: P[t] = the sum of Q z, and Q0 z0."""

    def rule(m: Model, p: int, f: int, t: int) -> pyo.Expression:
        gas = data.gas_mcf[p]
        return m.P[p, f, t] == sum(float(gas[i, s][t - 1]) * m.z[p, f, i, s, t] for i, s in _begun_by(data, t))

    model.production = pyo.Constraint(model.scenarios, model.months, rule=rule)


def _one_product(model: Model, data: Coefficients) -> None:
    """Equations 17; 35: the sum of z, and z0, = w."""

    def rule(m: Model, p: int, f: int, t: int) -> pyo.Expression:
        return sum(m.z[p, f, i, s, t] for i, s in _begun_by(data, t)) == m.w

    model.one_product = pyo.Constraint(model.scenarios, model.months, rule=rule)


def _cash(model: Model, data: Coefficients) -> None:
    """The revenue in equations 18; 37, less fixed opex and plugging. The tail's value rides on the last z."""
    last = data.problem.horizon.months
    fixed_usd = float(data.problem.fixed_usd @ data.problem.discount + data.plugging_usd[-1])

    def rule(m: Model, p: int, f: int) -> pyo.Expression:
        worth = data.worth_usd_per_mcf[f]
        tail = sum(float(gas[last:] @ worth[last:]) * m.z[p, f, i, s, last] for (i, s), gas in data.gas_mcf[p].items())
        return sum(float(worth[t - 1]) * m.P[p, f, t] for t in m.months) + tail - fixed_usd * m.w

    model.cash = pyo.Expression(model.scenarios, rule=rule)


_FAMILIES = (
    _refracture_only_if_drilled,
    _each_refrac_once,
    _refracs_in_order,
    _refrac_becomes_latest,
    _latest_only_once_begun,
    _latest_until_the_next,
    _one_latest,
    _products,
    _production,
    _one_product,
    _cash,
    maximise_enpv,
)


def build_paper_model(problem: Problem, scenarios: PriceScenarios) -> Model:
    """The development model of a prospect, or the refracturing model of a producing well, as the paper writes it."""
    if problem.horizon.abandon:
        raise ValueError('The paper\'s model cannot abandon a well. Set abandon = false, or use engine = "milp".')
    data = Coefficients(problem, scenarios)
    model = first_stage_model(data, "paper")
    model.months = pyo.RangeSet(problem.horizon.months)
    model.numbers = pyo.Set(initialize=list(data.starts))
    model.states = pyo.Set(initialize=[problem.past_count, *data.starts])
    model.spells = pyo.Set(initialize=[(i, s, t) for t in model.months for i, s in _begun_by(data, t)], dimen=3)
    model.y = pyo.Var(model.scenarios, model.states, model.months, within=pyo.Binary)
    model.z = pyo.Var(model.scenarios, model.spells, bounds=(0, 1))
    model.P = pyo.Var(model.scenarios, model.months, within=pyo.NonNegativeReals)
    for add in _FAMILIES:
        add(model, data)
    return model
