"""The programme as a Pyomo model. Money is in thousands, and each row is scaled to its largest term."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import pyomo.environ as pyo
from pyomo.core.expr import LinearExpression, MonomialTermExpression
from scipy import sparse

from refrac_models.arrays import Floats, Ints
from refrac_models.field.limits import BUDGET
from refrac_models.field.programme import Programme

UNIT_USD = 1000.0


def build_model(programme: Programme, *, whole_jobs: bool = True) -> pyo.ConcreteModel:
    """x[option] is 1 for a chosen job, and visit[v] for a pad and month that a crew goes to.

    Without `whole_jobs` only the counts are whole. That solves far sooner, gives a bound, and often has whole x anyway.
    """
    model = pyo.ConcreteModel()
    model.x = pyo.Var(range(len(programme.options)), domain=pyo.Binary if whole_jobs else pyo.UnitInterval)
    model.visit = pyo.Var(_visits(programme).tolist(), domain=pyo.Binary)
    model.gain = pyo.Objective(expr=_net(model, programme, programme.options.gain_usd), sense=pyo.maximize)
    one_job_a_well(model, programme)
    shared_limits(model, programme)
    whole_counts(model, programme)
    mobilisation(model, programme)
    risk_cap(model, programme)
    return model


def chosen_shares(model: pyo.ConcreteModel) -> Floats:
    """The x of a solved model."""
    return np.array([x.value or 0.0 for x in model.x.values()])


def one_job_a_well(model: pyo.ConcreteModel, programme: Programme) -> None:
    """Σ x over a well's months <= 1, and = 1 if its job is forced."""
    model.one_job = pyo.ConstraintList()
    for own in programme.options.by_well():
        jobs = _dot(np.ones(own.size), (model.x[option] for option in own.tolist()))
        model.one_job.add(jobs == 1 if programme.options.is_forced[own[0]] else jobs <= 1)


def shared_limits(model: pyo.ConcreteModel, programme: Programme) -> None:
    """use @ x + visit_use @ visit <= room, for each period of each limit. What can never fit is fixed at 0."""
    model.limits = pyo.ConstraintList()
    variables = [*model.x.values(), *model.visit.values()]
    use = sparse.csr_array(sparse.hstack([programme.use, programme.visit_use[:, _visits(programme)]]))
    for row, room in enumerate(programme.room):
        entries = slice(use.indptr[row], use.indptr[row + 1])
        amounts, users = use.data[entries], use.indices[entries]
        too_big = amounts + amounts[amounts < 0].sum() > programme.ceiling[row]
        for index in users[too_big]:
            variables[index].setub(0)
        amounts, users = amounts[~too_big], users[~too_big]
        if amounts.size and amounts[amounts > 0].sum() > room:
            scale = np.abs(amounts).max()
            model.limits.add(_dot(amounts / scale, (variables[index] for index in users)) <= room / scale)


def whole_counts(model: pyo.ConcreteModel, programme: Programme) -> None:
    """Σ x over the jobs of one cost in one period of the budget is a whole number, and so is that over new wells.

    Whole jobs imply this, but the solver proves much more by branching on a count than on one well's month.
    """
    sets = counted_sets(programme)
    model.count = pyo.Var(range(len(sets)), domain=pyo.NonNegativeIntegers)
    model.counts = pyo.ConstraintList()
    for count, members in zip(model.count.values(), sets, strict=True):
        count.setub(np.unique(programme.options.well[members]).size)
        model.counts.add(_dot(np.ones(members.size), (model.x[option] for option in members.tolist())) == count)


def counted_sets(programme: Programme) -> list[Ints]:
    """The sets of options whose count is whole."""
    options, sets = programme.options, []
    budget = next((limit.periods for limit in programme.limits if limit.name == BUDGET), None)
    for first, last in [] if budget is None else zip(budget.first, budget.last, strict=True):
        inside = np.flatnonzero((first <= options.month) & (options.month <= last))
        costs, kinds = options.cost_usd[inside], options.is_drilling[inside]
        sets += [inside[costs == cost] for cost in np.unique(costs)]
        sets += [inside[kinds == kind] for kind in (False, True) if np.unique(costs[kinds == kind]).size > 1]
    return sets


def mobilisation(model: pyo.ConcreteModel, programme: Programme) -> None:
    """x <= the visit to its pad in its month."""
    if visits := programme.visits:
        model.mobilisation = pyo.ConstraintList()
        for option, visit in enumerate(visits.of_option.tolist()):
            model.mobilisation.add(model.x[option] <= model.visit[visit])


def risk_cap(model: pyo.ConcreteModel, programme: Programme) -> None:
    """threshold + Σ probability · excess / share <= cap, where excess >= a scenario's loss - threshold, and >= 0."""
    if (risk := programme.risk) is None:
        return
    model.threshold = pyo.Var()
    model.excess = pyo.Var(range(risk.probabilities.size), domain=pyo.NonNegativeReals)
    model.risk = pyo.ConstraintList()
    for scenario, npv_usd in enumerate(risk.npv_usd.T):
        model.risk.add(_net(model, programme, npv_usd) + model.threshold + model.excess[scenario] >= 0)
    weights = risk.probabilities / risk.probabilities.sum() / risk.share
    model.risk.add(model.threshold + _dot(weights, model.excess.values()) <= risk.max_loss_usd / UNIT_USD)


def _visits(programme: Programme) -> Ints:
    return programme.visited(np.arange(len(programme.options)))


def _net(model: pyo.ConcreteModel, programme: Programme, by_option_usd: Floats) -> Any:
    """Σ value · x, less discounted mobilisation."""
    visits_usd = programme.visits.present_usd[_visits(programme)] if programme.visits else np.zeros(0)
    return _dot(np.append(by_option_usd, -visits_usd) / UNIT_USD, [*model.x.values(), *model.visit.values()])


def _dot(coefficients: Floats, variables: Iterable[Any]) -> Any:
    terms = zip(coefficients.tolist(), variables, strict=True)
    return LinearExpression([MonomialTermExpression(term) for term in terms])
