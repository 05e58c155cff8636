"""The programme as a mixed-integer model for HiGHS. Money is in thousands; each row is scaled to its largest term."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from refrac_models.arrays import Floats, Ints
from refrac_models.field.limits import BUDGET
from refrac_models.field.matrix import Matrix
from refrac_models.field.programme import Programme

UNIT_USD = 1000.0


@dataclass(frozen=True)
class Model:
    """`x[option]` is 1 for a chosen job, and `visit[v]` for each of the `visits` to a pad that a crew makes.

    Both hold the numbers of columns of the `matrix`.
    """

    programme: Programme
    matrix: Matrix
    x: Ints
    visit: Ints
    visits: Ints


def build_model(programme: Programme, *, whole_jobs: bool = True) -> Model:
    """Without `whole_jobs` only counts are whole. That solves far sooner, gives a bound, and often has whole x."""
    matrix, visits = Matrix(), programme.visited(np.arange(len(programme.options)))
    x = matrix.add_columns(programme.options.gain_usd / UNIT_USD, is_whole=whole_jobs)
    visit = matrix.add_columns(-_visits_usd(programme, visits) / UNIT_USD, is_whole=True)
    model = Model(programme, matrix, x, visit, visits)
    for family in (one_job_a_well, shared_limits, whole_counts, mobilisation, risk_cap):
        family(model)
    return model


def one_job_a_well(model: Model) -> None:
    """Σ x over a well's months <= 1, and = 1 if its job is forced."""
    options = model.programme.options
    lower = np.where(options.is_forced[options.starts], 1.0, -np.inf)
    model.matrix.add_rows(_sums(list(options.by_well()), len(options)), model.x, lower, 1.0)


def shared_limits(model: Model) -> None:
    """use @ x + visit_use @ visit <= room, for each period of each limit. What can never fit is fixed at 0."""
    programme, columns = model.programme, np.append(model.x, model.visit)
    use = sparse.hstack([programme.use, programme.visit_use[:, model.visits]]).toarray()
    too_big = (use + np.minimum(use, 0).sum(axis=1, keepdims=True) > programme.ceiling[:, None]) & (use > 0)
    model.matrix.upper[columns[too_big.any(axis=0)]] = 0.0
    use[:, too_big.any(axis=0)] = 0.0
    can_bind = (np.maximum(use, 0).sum(axis=1) > programme.room) & use.any(axis=1)
    scale = np.abs(use[can_bind]).max(axis=1, initial=0.0)
    model.matrix.add_rows(use[can_bind] / scale[:, None], columns, -np.inf, programme.room[can_bind] / scale)


def whole_counts(model: Model) -> None:
    """Σ x over the jobs of one cost in one period of the budget is a whole number, and so is that over new wells.

    Whole jobs imply this, but the solver proves much more by branching on a count than on one well's month.
    """
    options, sets = model.programme.options, counted_sets(model.programme)
    most = np.array([np.unique(options.well[members]).size for members in sets], dtype=float)
    count = model.matrix.add_columns(np.zeros(len(sets)), is_whole=True, upper=most)
    rows = sparse.hstack([_sums(sets, len(options)), -sparse.eye_array(len(sets))])
    model.matrix.add_rows(rows, np.append(model.x, count), 0.0, 0.0)


def counted_sets(programme: Programme) -> list[Ints]:
    """The sets of options whose count is whole. A job's cost is taken as in its first month, before it escalates."""
    options, sets = programme.options, []
    budget = next((limit.periods for limit in programme.limits if limit.name == BUDGET), None)
    for first, last in [] if budget is None else zip(budget.first, budget.last, strict=True):
        inside = np.flatnonzero((first <= options.month) & (options.month <= last))
        costs, kinds = options.first_cost_usd[inside], options.is_drilling[inside]
        sets += [inside[costs == cost] for cost in np.unique(costs)]
        sets += [inside[kinds == kind] for kind in (False, True) if np.unique(costs[kinds == kind]).size > 1]
    return sets


def mobilisation(model: Model) -> None:
    """x <= the visit to its pad in its month."""
    if visits := model.programme.visits:
        count, place = model.x.size, np.searchsorted(model.visits, visits.of_option)
        own = sparse.csr_array((np.ones(count), (np.arange(count), place)), shape=(count, model.visits.size))
        rows = sparse.hstack([sparse.eye_array(count), -own])
        model.matrix.add_rows(rows, np.append(model.x, model.visit), -np.inf, 0.0)


def risk_cap(model: Model) -> None:
    """threshold + Σ probability · excess / share <= cap, where excess >= a scenario's loss - threshold, and >= 0."""
    if (risk := model.programme.risk) is None:
        return
    matrix, count = model.matrix, risk.probabilities.size
    threshold = matrix.add_columns(np.zeros(1), lower=-np.inf, upper=np.inf)
    excess = matrix.add_columns(np.zeros(count), upper=np.inf)
    visits_usd = np.tile(_visits_usd(model.programme, model.visits), (count, 1))
    rows = np.hstack([risk.npv_usd.T / UNIT_USD, -visits_usd / UNIT_USD, np.ones((count, 1)), np.eye(count)])
    matrix.add_rows(rows, np.concatenate([model.x, model.visit, threshold, excess]), 0.0, np.inf)
    weights = np.append(1.0, risk.probabilities / risk.probabilities.sum() / risk.share)
    matrix.add_rows(weights[None], np.append(threshold, excess), -np.inf, risk.max_loss_usd / UNIT_USD)


def _visits_usd(programme: Programme, visits: Ints) -> Floats:
    return programme.visits.present_usd[visits] if programme.visits else np.zeros(0)


def _sums(sets: list[Ints], columns: int) -> sparse.csr_array:
    """A row for each set, with a 1 in each of its columns."""
    members, ends = np.concatenate([np.zeros(0, np.int64), *sets]), np.cumsum([0, *map(len, sets)])
    return sparse.csr_array((np.ones(members.size), members, ends), shape=(len(sets), columns))
