"""Small price trees, and the multistage model solved on them by plain recursion over whole histories."""

import itertools
from dataclasses import replace

import numpy as np

from refrac_models.prices.outlook import Lattice, Outlook, PriceScenarios, Stage
from tests.models.planning import reference


def random_outlook(seed, horizon, *, branches=2):
    """A tree with a node for each history, whose every path is a scenario. With one branch, prices are certain."""
    rng = np.random.default_rng(seed)
    bounds = [0, *range(horizon.commit_months, horizon.months, horizon.replan_months), horizon.months]
    depth = len(bounds) - 1
    stages = []
    for k, (first, end) in enumerate(itertools.pairwise(bounds)):
        prices = rng.uniform(0.5, 6, branches**k) * rng.uniform(0.7, 1.3, (end - first, branches**k))
        transition = np.kron(np.eye(branches**k), rng.dirichlet(np.ones(branches))) if k + 1 < depth else None
        oil = rng.uniform(15, 100, branches**k) * rng.uniform(0.8, 1.2, prices.shape)
        stages.append(Stage(prices=prices, oil_prices=oil, transition=transition))
    leaves = np.arange(branches ** (depth - 1))
    nodes = np.column_stack([leaves // branches ** (depth - 1 - k) for k in range(depth)])
    paths = np.hstack([stage.prices.T[nodes[:, k]] for k, stage in enumerate(stages)])
    oil = np.hstack([stage.oil_prices.T[nodes[:, k]] for k, stage in enumerate(stages)])
    chances = np.ones(leaves.size)
    for k, stage in enumerate(stages[:-1]):
        chances *= stage.transition[nodes[:, k], nodes[:, k + 1]]
    return Outlook(
        scenarios=PriceScenarios(names=tuple(map(str, leaves)), probabilities=chances, prices=paths, oil_prices=oil),
        spot=3.0,
        spot_elasticity=np.ones(horizon.months),
        lattice=Lattice(
            stages=tuple(stages),
            tail_prices=paths[:, -12:].mean(axis=1),
            oil_tail_prices=oil[:, -12:].mean(axis=1),
            spots=np.array([3.0]),
        ),
        nodes=nodes,
    )


def months_of(lattice, k):
    first = sum(len(stage.prices) for stage in lattice.stages[:k])
    return range(first + 1, first + len(lattice.stages[k].prices) + 1)


def choices(problem, case, lattice, k, node, schedule, *, blind=False):
    """{refrac month or None: value} as stage k opens. A blind stage can neither refracture nor stop."""
    months, stage, h = months_of(lattice, k), lattice.stages[k], problem.horizon
    values = {}
    for month in [None] if blind else [None, *months]:
        plan = schedule if month is None else (*schedule, month)
        if not reference.is_allowed(problem, plan):
            continue
        prices = zip(months, stage.prices[:, node], stage.oil_prices[:, node], strict=True)
        cash = [reference.cash(problem, case, plan, t, price) for t, *price in prices]
        floor = max([0 if problem.well.is_prospect else h.commit_months, *plan])
        ends = range(max(months[0] - 1, floor), months[-1] + 1)
        stops = [sum(cash[: u - months[0] + 1]) - reference.plugging(problem, u) for u in ends]
        values[month] = max([sum(cash) + after(problem, case, lattice, k, node, plan)] + stops * (h.abandon > blind))
    return values


def after(problem, case, lattice, k, node, plan):
    transition = lattice.stages[k].transition
    if transition is not None:
        following = [(p, j) for j, p in enumerate(transition[node]) if p]
        return sum(p * max(choices(problem, case, lattice, k + 1, j, plan).values()) for p, j in following)
    months = range(problem.horizon.months + 1, reference.last_month(problem) + 1)
    price = lattice.tail_prices[node], lattice.oil_tail_prices[node]
    tail = [0, *itertools.accumulate(reference.cash(problem, case, plan, t, price) for t in months)]
    tail = [total - reference.plugging(problem, u) for u, total in enumerate(tail, start=problem.horizon.months)]
    return max(tail) if problem.horizon.abandon else tail[-1]


def drill_or_keep(problem, lattice, k=0, node=0):
    """(value of drilling as stage k opens, value of keeping the right)."""
    drilled = replace(problem, drill_month=months_of(lattice, k)[0])
    cost = reference.well_cost(drilled)
    cases = problem.well.performances
    drill = sum(c.probability * choices(drilled, c, lattice, k, node, (), blind=True)[None] for c in cases) - cost
    transition = lattice.stages[k].transition
    following = [] if transition is None else [(p, j) for j, p in enumerate(transition[node]) if p]
    return drill, sum(p * max(drill_or_keep(problem, lattice, k + 1, j)) for p, j in following)
