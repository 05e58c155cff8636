"""The paper's two-stage models, solved exactly: given the first stage, each scenario's schedule is a longest path."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from refrac_models.arrays import Floats, Ints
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
from refrac_models.planning.problem import Problem, margin_usd_per_mcf, tail_prices
from refrac_models.planning.solution import Solution, earliest_best
from refrac_models.prices.outlook import PriceScenarios
from refrac_models.well import Performance


def _whole_window(problem: Problem, graph: Graph, prices: Floats, scale: float) -> Leg:
    if prices.shape[1] != problem.horizon.months:
        raise ValueError(f"The prices cover {prices.shape[1]} months; the window has {problem.horizon.months}.")
    tails = tail_values(problem, graph, scale * margin_usd_per_mcf(problem.economics, tail_prices(prices)))
    margins = scale * discounted_margins(problem.economics, prices.T)
    return Leg(margins, tails, 0, problem.committed_months, True, stop_floor(problem))


@dataclass(frozen=True)
class Foresight:
    """The best NPVs of one performance on price paths that are known in full, before any well cost. One per path.

    The performance's gas is `scale` times the graph's, and the leg's margins carry that factor.
    """

    problem: Problem
    graph: Graph
    leg: Leg
    values: Floats
    scale: float

    @classmethod
    def solve(cls, problem: Problem, graph: Graph, prices: Floats, scale: float = 1.0) -> "Foresight":
        """Solve every path of `prices[path, month]`."""
        leg = _whole_window(problem, graph, prices, scale)
        return cls(problem, graph, leg, sweep(graph, leg), scale)

    @classmethod
    def solve_scaled(cls, problem: Problem, graph: Graph, prices: Floats, scales: list[float]) -> list["Foresight"]:
        """Solve several multiples of the graph's gas in one sweep."""
        legs = [_whole_window(problem, graph, prices, scale) for scale in scales]
        margins, tails = np.hstack([leg.margin for leg in legs]), np.hstack([leg.terminal for leg in legs])
        values = sweep(graph, legs[0]._replace(margin=margins, terminal=tails)).reshape(-1, len(legs), len(prices))
        return [cls(problem, graph, legs[i], values[:, i].copy(), scale) for i, scale in enumerate(scales)]

    @property
    def waiting_usd(self) -> Floats:
        """With no refrac in the committed months."""
        return self.values[0]

    @cached_property
    def never_usd(self) -> Floats:
        """With no further refrac at all."""
        return sweep(self.graph, self.leg._replace(terminal=self.leg.terminal[:1], opens=NEVER))[0]

    @cached_property
    def opening_usd(self) -> Floats:
        """With the next refrac in each of the problem's `start_months`, a row each."""
        months = self.problem.start_months - 1
        return standing_cash(self.graph, self.leg.margin)[months] + self.values[self.graph.lookup[1, months]]

    @property
    def acting_usd(self) -> Floats:
        """The rows of `opening_usd` that fall in the committed months."""
        return self.opening_usd[: np.searchsorted(self.problem.start_months, self.problem.committed_months, "right")]

    @property
    def best_usd(self) -> Floats:
        """With the first stage, too, chosen for each path."""
        return np.maximum(self.waiting_usd, self.acting_usd.max(axis=0, initial=-np.inf))

    def walk(self, paths: int, month: int | None) -> Walk:
        """The best schedules of the first `paths` paths, after a first-stage refrac in `month`, if any."""
        walk = Walk.begin(self.graph, paths, month)
        follow(self.graph, self.leg, self.values, np.arange(paths), walk.states, walk.history)
        return walk


def foresee(problem: Problem, prices: Floats) -> list[Foresight]:
    """Solve each of the well's performances on `prices[path, month]`. Mere multiples of one another share a graph."""
    first, *others = cases = problem.well.performances
    if problem.well.standing_mcf is None and all(_is_multiple(case, first) for case in others):
        scales = [1.0, *(case.k_mcf / first.k_mcf for case in others)]
        return Foresight.solve_scaled(problem, build_graph(problem, first), prices, scales)
    return [Foresight.solve(problem, build_graph(problem, case), prices) for case in cases]


def _is_multiple(case: Performance, other: Performance) -> bool:
    if case.response != other.response or case.base_mcf.size != other.base_mcf.size or other.k_mcf == 0:
        return False
    return bool((abs(case.base_mcf - case.k_mcf / other.k_mcf * other.base_mcf) <= 1e-14 * case.base_mcf).all())


def case_weights(problem: Problem) -> Floats:
    """The probability of each performance."""
    return np.array([case.probability for case in problem.well.performances])


def drilled_usd(cases: list[Foresight]) -> Floats:
    """A prospect's NPV if it is drilled, by performance and path."""
    return np.array([case.waiting_usd for case in cases]) - cases[0].problem.well_cost_usd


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
    cases = foresee(problem, scenarios.prices)
    return with_schedules(first_stage(cases, scenarios.probabilities), cases, len(scenarios.names))
