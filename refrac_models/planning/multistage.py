"""The multistage policy: each plan knows only the prices so far. Solved by backward induction on a price lattice.

As a stage opens, the planner sees the price node and picks one month of that stage for a refrac, or none, and whether
and when to stop. Cash is linear in price, so the prices expected from the node are all that is needed.
"""

from bisect import bisect_left
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from refrac_models.arrays import Floats, Ints
from refrac_models.parameters import Economics
from refrac_models.planning.graph import (
    NEVER,
    Walk,
    build_graph,
    discounted_margins,
    standing_cash,
    stop_floor,
    tail_values,
)
from refrac_models.planning.kernels import Graph, Leg, follow, sweep
from refrac_models.planning.problem import Problem, margin_usd_per_mcf
from refrac_models.planning.solution import Solution
from refrac_models.planning.two_stage import case_weights, choose_month
from refrac_models.prices.outlook import Lattice


def stage_bounds(lattice: Lattice) -> list[int]:
    """The months before each stage, and then the window's length."""
    bounds = [0]
    for stage in lattice.stages:
        bounds.append(bounds[-1] + len(stage.prices))
    return bounds


def stage_of(lattice: Lattice, month: int) -> int:
    """The stage that holds a window month."""
    return bisect_left(stage_bounds(lattice), month) - 1


@lru_cache(maxsize=4)
def node_probabilities(lattice: Lattice) -> list[Floats]:
    """For each stage, the chance of each of its nodes."""
    chances = [np.eye(len(lattice.spots))[lattice.root]]
    for stage in lattice.stages[:-1]:
        chances.append(chances[-1] @ np.asarray(stage.transition))
    return chances


@lru_cache(maxsize=16)
def _stage_margins(lattice: Lattice, economics: Economics) -> list[Floats]:
    """Most wells of a field share these."""
    stages = zip(lattice.stages, stage_bounds(lattice), strict=False)
    return [discounted_margins(economics, stage.prices, first) for stage, first in stages]


@dataclass(frozen=True)
class Policy:
    """The best policy of one performance: for each stage, its leg and `values[stage][state, node]`.

    It begins at stage 0, where refracs are the first-stage choice, or at the stage in which a prospect is drilled,
    where its performance is not yet known and so nothing else is done.
    """

    problem: Problem
    graph: Graph
    lattice: Lattice
    legs: dict[int, Leg]
    values: dict[int, Floats]

    @classmethod
    def solve(cls, problem: Problem, graph: Graph, lattice: Lattice) -> "Policy":
        """Work back from the tail."""
        bounds, first = stage_bounds(lattice), stage_of(lattice, problem.drill_month)
        if (bounds[1], bounds[-1]) != (problem.horizon.commit_months, problem.horizon.months):
            raise ValueError("The lattice's first stage must last commit_months, and all of its stages the window.")
        margins = _stage_margins(lattice, problem.economics)
        legs: dict[int, Leg] = {}
        values: dict[int, Floats] = {}
        for k in range(len(lattice.stages) - 1, first - 1, -1):
            stage = lattice.stages[k]
            if stage.transition is None:
                terminal = tail_values(problem, graph, margin_usd_per_mcf(problem.economics, lattice.tail_prices))
            else:
                terminal = values[k + 1][: graph.start.searchsorted(bounds[k + 1])] @ stage.transition.T
            opens = NEVER if k == first or len(graph.gas) == 1 else bounds[k]
            floor = NEVER if k == first and problem.well.is_prospect else stop_floor(problem)
            legs[k] = Leg(margins[k], terminal, bounds[k], opens, False, floor)
            values[k] = sweep(graph, legs[k])
        return cls(problem, graph, lattice, legs, values)

    @property
    def waiting_usd(self) -> Floats:
        """With no refrac in the policy's first stage, by its node."""
        return self.values[min(self.values)][0]

    @cached_property
    def never_usd(self) -> Floats:
        """With no further refrac at all, by first-stage node."""
        standing = self.graph._replace(gas=self.graph.gas[:1], start=self.graph.start[:1])
        return Policy.solve(self.problem, standing, self.lattice).waiting_usd

    def opening_usd(self, stage: int = 0) -> Floats:
        """From `stage` on, with the next refrac in each of its allowed months (a row each), by node."""
        leg, months = self.legs[stage], self.problem.start_months - 1
        months = months[(months >= leg.first) & (months < leg.first + len(leg.margin))]
        before = standing_cash(self.graph, leg.margin, leg.first)[months - leg.first]
        return before + self.values[stage][self.graph.lookup[1, months]]

    def walk(self, nodes: Ints, month: int | None) -> Walk:
        """Follow the policy along `nodes[path, stage]`, after a first-stage refrac in `month`, if any."""
        walk = Walk.begin(self.graph, len(nodes), month)
        for k in sorted(self.legs):
            follow(self.graph, self.legs[k], self.values[k], nodes[:, k].copy(), walk.states, walk.history)
        return walk


@dataclass(frozen=True)
class Drilling:
    """A prospect drilled in a given month: the policy of each performance from then on."""

    policies: list[Policy]

    @classmethod
    def solve(cls, problem: Problem, lattice: Lattice, month: int) -> "Drilling":
        """Drill in window `month`."""
        drilled = replace(problem, drill_month=month)
        return cls([Policy.solve(drilled, build_graph(drilled, case), lattice) for case in problem.well.performances])

    @property
    def problem(self) -> Problem:
        """The problem with this drilling month."""
        return self.policies[0].problem

    @cached_property
    def enpv_usd(self) -> Floats:
        """By node of the stage in which it is drilled."""
        values = np.array([policy.waiting_usd for policy in self.policies])
        return case_weights(self.problem) @ values - self.problem.well_cost_usd


@dataclass(frozen=True)
class Lease:
    """The right to drill a prospect as any stage opens. `keeping_usd[stage][node]` is its value if not used then."""

    drillings: list[Drilling]
    keeping_usd: list[Floats]

    @classmethod
    def solve(cls, problem: Problem, lattice: Lattice) -> "Lease":
        """Work back from the last stage, after which the right lapses."""
        drillings = [Drilling.solve(problem, lattice, before + 1) for before in stage_bounds(lattice)[:-1]]
        keeping = [np.zeros(len(lattice.tail_prices))]
        for k in range(len(drillings) - 1, 0, -1):
            keeping.insert(0, lattice.stages[k - 1].transition @ np.maximum(drillings[k].enpv_usd, keeping[0]))
        return cls(drillings, keeping)

    def solution(self, node: int) -> Solution:
        """Drill now or keep the right, at a first-stage node, without schedules."""
        return choose_month(np.array([1]), self.drillings[0].enpv_usd[[node]], self.keeping_usd[0][node])

    def drill_stages(self, nodes: Ints) -> Ints:
        """The stage in which each path of `nodes[path, stage]` drills, or -1."""
        stages = np.full(len(nodes), -1)
        for k in range(len(self.drillings) - 1, -1, -1):
            stages[(self.drillings[k].enpv_usd > self.keeping_usd[k])[nodes[:, k]]] = k
        return stages


def solve_multistage(problem: Problem, lattice: Lattice) -> Solution:
    """Act now or wait, when later plans will know only the prices until then. It has no schedules."""
    if problem.well.is_prospect:
        return Lease.solve(problem, lattice).solution(lattice.root)
    policy = Policy.solve(problem, build_graph(problem, problem.well.performances[0]), lattice)
    return choose_month(problem.start_months, policy.opening_usd()[:, lattice.root], policy.waiting_usd[lattice.root])
