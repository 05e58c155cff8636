"""The multistage policy: each plan knows only the prices so far. Solved by backward induction on a price lattice.

As a stage opens, the planner sees the price node and picks one month of that stage for a refrac, or none, and whether
and when to stop. Cash is linear in price, so the prices expected from the node are all that is needed.
"""

from bisect import bisect_left
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from refrac_models.arrays import Floats, Ints
from refrac_models.planning.graph import NEVER, Family, Walk, build_graph, standing_cash, stop_floor, tail_values
from refrac_models.planning.kernels import NO_MORE_REFRACS, STANDING, Graph, Leg, follow, margin_table, sweep
from refrac_models.planning.price_table import stacked
from refrac_models.planning.problem import Problem
from refrac_models.planning.solution import Solution
from refrac_models.planning.two_stage import case_weights, choose_month
from refrac_models.prices.outlook import Lattice

NEGLIGIBLE_CHANCE = 1e-100
"""Smaller chances are taken as 0, because arithmetic on the very smallest numbers is slow."""


@lru_cache(maxsize=4)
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


@lru_cache(maxsize=32)
def _stage_tables(lattice: Lattice) -> tuple[list[Floats], list[Floats]]:
    """Each stage's prices and transposed transition, laid out once for all wells."""
    prices = [stacked(stage.prices, stage.oil_prices) for stage in lattice.stages]
    transitions = (np.asarray(stage.transition).T for stage in lattice.stages[:-1])
    return prices, [np.ascontiguousarray(chances * (chances > NEGLIGIBLE_CHANCE)) for chances in transitions]


def tail_prices_of(lattice: Lattice) -> Floats:
    """The flat `prices[gas or oil, node]` after the window."""
    return stacked(lattice.tail_prices, lattice.oil_tail_prices)


@dataclass(frozen=True)
class Policy:
    """The best policy of one performance: for each stage, its leg and `values[stage][state, column]`.

    It begins at stage 0, where refracs are the first-stage choice, or at the stage in which a prospect is drilled,
    where its performance is not yet known and so nothing else is done. The performances of a family share their legs
    and values, in which this one's nodes are the `block`-th block of columns.
    """

    problem: Problem
    graph: Graph
    lattice: Lattice
    legs: dict[int, Leg]
    values: dict[int, Floats]
    block: int

    @classmethod
    def solve(cls, problem: Problem, graph: Graph, lattice: Lattice, scales: Floats, tails: Floats) -> list["Policy"]:
        """Work back from the `tail_values` of the last nodes, for each of the multiples `scales` of the graph."""
        bounds, first = stage_bounds(lattice), stage_of(lattice, problem.drill_month)
        if (bounds[1], bounds[-1]) != (problem.horizon.commit_months, problem.horizon.months):
            raise ValueError("The lattice's first stage must last commit_months, and all of its stages the window.")
        (prices, backward), terminal = _stage_tables(lattice), tails
        entered, floor = graph.start.searchsorted(bounds).tolist(), stop_floor(problem)
        legs: dict[int, Leg] = {}
        values: dict[int, Floats] = {}
        for k in range(len(prices) - 1, first - 1, -1):
            if values:
                later = values[k + 1][: entered[k + 1]]
                terminal = (later.reshape(-1, len(backward[k])) @ backward[k]).reshape(len(later), -1)
            margins = margin_table(problem.worth_terms, bounds[k], prices[k], scales)
            opens, is_blind = NEVER if k == first else bounds[k], k == first and problem.well.is_prospect
            legs[k] = Leg(margins, terminal, bounds[k], opens, False, NEVER if is_blind else floor)
            values[k] = sweep(graph, legs[k])
        return [cls(problem, graph, lattice, legs, values, block) for block in range(scales.size)]

    def _columns(self, stage: int) -> slice:
        nodes = self.lattice.stages[stage].prices.shape[1]
        return slice(self.block * nodes, (self.block + 1) * nodes)

    @property
    def waiting_usd(self) -> Floats:
        """With no refrac in the policy's first stage, by its node."""
        first = min(self.values)
        return self.values[first][STANDING, self._columns(first)]

    @property
    def never_usd(self) -> Floats:
        """With no further refrac at all, by first-stage node."""
        first = min(self.values)
        return self.values[first][NO_MORE_REFRACS, self._columns(first)]

    def opening_usd(self, stage: int = 0) -> Floats:
        """From `stage` on, with the next refrac in each of its allowed months (a row each), by node."""
        leg, months = self.legs[stage], self.problem.start_months - 1
        months = months[(months >= leg.first) & (months < leg.first + len(leg.margin))]
        before = standing_cash(self.graph, leg.margin, leg.first)[months - leg.first]
        return (before + self.values[stage][self.graph.lookup[1, months]])[:, self._columns(stage)]

    def walk(self, nodes: Ints, month: int | None) -> Walk:
        """Follow the policy along `nodes[path, stage]`, after a first-stage refrac in `month`, if any."""
        walk = Walk.begin(self.graph, len(nodes), month)
        for k in sorted(self.legs):
            columns = nodes[:, k] + self._columns(k).start
            follow(self.graph, self.legs[k], self.values[k], columns, walk.states, walk.ends)
        return walk


@dataclass(frozen=True)
class Drilling:
    """A prospect drilled in a given month: the policy of each performance from then on."""

    policies: list[Policy]

    @classmethod
    def solve(cls, problem: Problem, groups: list[Family], lattice: Lattice, month: int) -> "Drilling":
        """Drill in window `month`. `groups` are the well's `families`."""
        drilled, policies = replace(problem, drill_month=month), []
        for case, scales in groups:
            graph = build_graph(drilled, case)
            tails = tail_values(drilled, graph, tail_prices_of(lattice), scales)
            policies += Policy.solve(drilled, graph, lattice, scales, tails)
        return cls(policies)

    @property
    def problem(self) -> Problem:
        """The problem with this drilling month."""
        return self.policies[0].problem

    @cached_property
    def enpv_usd(self) -> Floats:
        """By node of the stage in which it is drilled."""
        values = np.array([policy.waiting_usd for policy in self.policies])
        return case_weights(self.problem) @ values - self.problem.upfront_usd


@dataclass(frozen=True)
class Lease:
    """The right to drill a prospect as any stage opens. `keeping_usd[stage][node]` is its value if not used then."""

    drillings: list[Drilling]
    keeping_usd: list[Floats]

    @classmethod
    def solve(cls, problem: Problem, groups: list[Family], lattice: Lattice) -> "Lease":
        """Work back from the last stage, after which the right lapses."""
        drillings = [Drilling.solve(problem, groups, lattice, before + 1) for before in stage_bounds(lattice)[:-1]]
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
