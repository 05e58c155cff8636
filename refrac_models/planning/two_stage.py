"""The paper's two-stage models, solved exactly: given the first stage, each scenario's schedule is a longest path."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from refrac_models.arrays import Floats, Ints
from refrac_models.planning.graph import Family, Walk, build_graph, families, standing_cash, stop_floor, tail_values
from refrac_models.planning.kernels import NO_MORE_REFRACS, STANDING, Graph, Leg, follow, margin_table, sweep
from refrac_models.planning.price_table import Prices, price_table
from refrac_models.planning.problem import Problem
from refrac_models.planning.solution import Solution, earliest_best
from refrac_models.prices.outlook import PriceScenarios


@dataclass(frozen=True)
class Foresight:
    """The best NPVs of one performance on price paths that are known in full, before `upfront_usd`. One per path.

    Where the performance is a multiple of the graph's, the leg's margins carry that factor.
    """

    problem: Problem
    graph: Graph
    leg: Leg
    values: Floats

    @classmethod
    def solve(
        cls, problem: Problem, graph: Graph, prices: Prices, scales: Floats, tails: Floats | None = None
    ) -> list["Foresight"]:
        """Solve every path for each of the multiples `scales` of the graph, in one sweep. `tails` may be known."""
        table = price_table(prices, problem.horizon.months)
        margins = margin_table(problem.worth_terms, 0, table.window, scales)
        tails = tail_values(problem, graph, table.tail, scales) if tails is None else tails
        leg = Leg(margins, tails, 0, problem.committed_months, True, stop_floor(problem))
        values, paths = sweep(graph, leg), table.weights.size

        def part(first: int) -> "Foresight":
            margin, tail, value = (np.ascontiguousarray(a[:, first : first + paths]) for a in (margins, tails, values))
            return cls(problem, graph, leg._replace(margin=margin, terminal=tail), value)

        return [part(first) for first in range(0, values.shape[1], paths)]

    @property
    def waiting_usd(self) -> Floats:
        """With no refrac in the committed months."""
        return self.values[STANDING]

    @property
    def never_usd(self) -> Floats:
        """With no further refrac at all."""
        return self.values[NO_MORE_REFRACS]

    def _opening_usd(self, last_month: int) -> Floats:
        months = self.problem.start_months[self.problem.start_months <= last_month] - 1
        before = standing_cash(self.graph, self.leg.margin[:last_month])
        return before[months] + self.values[self.graph.lookup[1, months]]

    @cached_property
    def opening_usd(self) -> Floats:
        """With the next refrac in each of the problem's `start_months`, a row each."""
        return self._opening_usd(self.problem.horizon.months)

    @cached_property
    def acting_usd(self) -> Floats:
        """The rows of `opening_usd` that fall in the committed months."""
        return self._opening_usd(self.problem.committed_months)

    @property
    def best_usd(self) -> Floats:
        """With the first stage, too, chosen for each path."""
        return np.maximum(self.waiting_usd, self.acting_usd.max(axis=0, initial=-np.inf))

    def walk(self, paths: int, month: int | None) -> Walk:
        """The best schedules of the first `paths` paths, after a first-stage refrac in `month`, if any."""
        walk = Walk.begin(self.graph, paths, month)
        follow(self.graph, self.leg, self.values, np.arange(paths), walk.states, walk.ends)
        return walk


def foresee(problem: Problem, prices: Prices, groups: list[Family] | None = None) -> list[Foresight]:
    """Solve each of the well's performances on each path. `groups` are its `families`, if already known."""
    return [
        solved
        for case, scales in groups or families(problem)
        for solved in Foresight.solve(problem, build_graph(problem, case), prices, scales)
    ]


def case_weights(problem: Problem) -> Floats:
    """The probability of each performance."""
    return np.array([case.probability for case in problem.well.performances])


def drilled_usd(cases: list[Foresight]) -> Floats:
    """A prospect's NPV if it is drilled, by performance and path."""
    return np.array([case.waiting_usd for case in cases]) - cases[0].problem.upfront_usd


def choose_month(months: Ints, acting_usd: Floats, waiting_usd: float) -> Solution:
    """The best of acting in each of the first `months`, beside waiting."""
    if not acting_usd.size:
        return Solution(enpv_act_usd=None, month=None, enpv_wait_usd=float(waiting_usd))
    best = earliest_best(acting_usd)
    return Solution(enpv_act_usd=float(acting_usd[best]), month=int(months[best]), enpv_wait_usd=float(waiting_usd))


def first_stage(cases: list[Foresight], probabilities: Floats) -> Solution:
    """The first-stage choice under these probabilities of the paths, without schedules."""
    problem = cases[0].problem
    if problem.well.is_prospect:
        drilled = float(case_weights(problem) @ drilled_usd(cases) @ probabilities)
        return Solution(enpv_act_usd=drilled, month=problem.drill_month, enpv_wait_usd=0.0)
    (known,) = cases
    waiting = float(known.waiting_usd @ probabilities)
    return choose_month(problem.start_months, known.acting_usd @ probabilities, waiting)


def with_schedules(solution: Solution, cases: list[Foresight], paths: int) -> Solution:
    """`solution`, with the refracs that follow from it on the first `paths` paths."""
    problem = cases[0].problem
    if problem.well.is_prospect and not solution.acts:
        return solution
    month = solution.month if solution.acts and not problem.well.is_prospect else None
    rows = [case.walk(paths, month).schedules(i, problem.past_count) for i, case in enumerate(cases)]
    return replace(solution, schedules=np.concatenate(rows))


def solve_two_stage(problem: Problem, scenarios: PriceScenarios) -> Solution:
    """Drill or wait (the development model), or refracture or hold (the refracturing model), by the dp engine."""
    cases = foresee(problem, scenarios)
    return with_schedules(first_stage(cases, scenarios.probabilities), cases, len(scenarios.names))
