"""The graph of a well's refrac states, and the cash of a walk through it."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from refrac_models.arrays import Floats, Ints
from refrac_models.parameters import Economics, by_number
from refrac_models.planning.kernels import STOPPED, Graph, Leg, fill_gas, stopped_tails
from refrac_models.planning.problem import Problem, discount_factors, margin_usd_per_mcf
from refrac_models.uplift import peak_share, retained_share
from refrac_models.well import Performance

NEVER = 1 << 30


def _months_by_level(problem: Problem) -> list[Ints]:
    """For each new refrac in turn, the month indices in which it can begin."""
    levels: list[Ints] = []
    months = problem.start_months - 1
    while months.size and problem.past_count + len(levels) < problem.rules.max_count:
        levels.append(months)
        months = months[months >= months[0] + problem.rules.gap_months]
    return levels


@lru_cache(maxsize=1024)
def _decay(exponent: float, yearly_decline: float, months: int) -> Floats:
    """n ** -exponent, with a further decline from the second month on."""
    elapsed = np.arange(months)
    return (elapsed + 1.0) ** -exponent * (1 - yearly_decline) ** (elapsed / 12)


def _fill_level(problem: Problem, case: Performance, graph: Graph, level: int, months: Ints) -> None:
    """Write the gas and cost of the `level`-th new refrac, begun in each of `months`, as `uplift` defines it."""
    response, number, states = case.response, problem.past_count + level, graph.lookup[level, months]
    ages, life = months + (problem.age + 1), problem.horizon.well_life_months
    steepening = by_number(response.steepening, number)
    exponent = by_number(response.decline, number) + steepening * int(ages[0])
    shape = _decay(exponent, response.terminal_decline_per_year, life).copy()
    step = _decay(steepening * problem.horizon.step_months, 0.0, life)
    peaks = case.k_mcf * peak_share(response, number) * np.exp(-response.fade_per_year / 12 * ages)
    base = retained_share(response, number) * problem.by_month(case.base_mcf)[: life - problem.age]
    fill_gas(graph.gas, states, months + problem.rules.downtime_months, peaks, base, shape, step)
    graph.cost[states] = problem.refrac_cost_usd(number) * problem.discount[months]


def build_graph(problem: Problem, case: Performance, levels: list[Ints] | None = None) -> Graph:
    """Every state that the rules let the well reach in one performance, or only the month indices in `levels`."""
    levels = _months_by_level(problem) if levels is None else levels
    reachable = np.zeros((problem.horizon.months, len(levels) + 2), dtype=bool)
    for level, months in enumerate(levels, start=1):
        reachable[months, level] = True
    starts, numbers = np.divmod(np.flatnonzero(reachable), reachable.shape[1])
    lookup = np.full(reachable.shape[::-1], -1, dtype=np.int64)
    lookup[numbers, starts] = np.arange(1, starts.size + 1)
    graph = Graph(
        gas=np.zeros((starts.size + 1, problem.cash_months)),
        level=np.concatenate(([0], numbers)),
        start=np.concatenate(([-1], starts)),
        cost=np.zeros(starts.size + 1),
        lookup=lookup,
        fixed=problem.fixed_usd * problem.discount,
        gap=problem.rules.gap_months,
    )
    graph.gas[0] = problem.standing_mcf(case)
    for level, months in enumerate(levels, start=1):
        _fill_level(problem, case, graph, level, months)
    return graph


def discounted_margins(economics: Economics, prices: Floats, first: int = 0) -> Floats:
    """Margins as the kernels take them, for `prices[month, column]` from month index `first`."""
    discount = discount_factors(economics.discount_rate, first + len(prices))[first:, None]
    return np.ascontiguousarray(margin_usd_per_mcf(economics, prices) * discount)


def tail_values(problem: Problem, graph: Graph, margins: Floats) -> Floats:
    """The discounted cash after the window of each state, at each of the flat `margins`."""
    window = problem.horizon.months
    if problem.cash_months == window:
        return np.zeros((len(graph.gas), margins.size))
    if problem.horizon.abandon:
        return stopped_tails(graph.gas, problem.discount, graph.fixed, window, margins, np.argsort(margins))
    return np.outer(graph.gas[:, window:] @ problem.discount[window:], margins) - graph.fixed[window:].sum()


def stop_floor(problem: Problem) -> int:
    """The months that must pass before cash may stop."""
    return problem.committed_months if problem.horizon.abandon else NEVER


def standing_cash(graph: Graph, margin: Floats, first: int = 0) -> Floats:
    """The standing well's discounted cash from month index `first`: before each month of `margin`, then after all."""
    months = slice(first, first + len(margin))
    before = np.zeros((len(margin) + 1, margin.shape[1]))
    np.cumsum(graph.gas[0, months, None] * margin - graph.fixed[months, None], axis=0, out=before[1:])
    return before


@dataclass(frozen=True)
class Walk:
    """Where some paths went: `history[path, month]` is the state in each month, and `states` that at the end."""

    graph: Graph
    states: Ints
    history: Ints

    @classmethod
    def begin(cls, graph: Graph, paths: int, month: int | None) -> "Walk":
        """Paths that all refracture in window `month`, or make no first-stage refrac if it is None."""
        history = np.full((paths, graph.lookup.shape[1]), STOPPED, dtype=np.int64)
        if month is None:
            return cls(graph, np.zeros(paths, dtype=np.int64), history)
        history[:, : month - 1] = 0
        return cls(graph, np.full(paths, graph.lookup[1, month - 1]), history)

    @cached_property
    def refracs(self) -> tuple[Ints, Ints]:
        """The path and the month index of each refrac."""
        began = self.graph.start[np.maximum(self.history, 0)] == np.arange(self.history.shape[1])
        return np.divmod(np.flatnonzero(began), began.shape[1])

    def schedules(self, performance: int, past_count: int) -> Ints:
        """The refracs as the rows of `Solution.schedules`."""
        paths, months = self.refracs
        numbers = past_count + self.graph.level[self.history[paths, months]]
        return np.column_stack((np.full(paths.size, performance), paths, numbers, months + 1))

    def npv_usd(self, leg: Leg) -> Floats:
        """Each path's NPV before the well's cost, where `leg` spans the window and has a column for each path."""
        count, window = self.history.shape
        cash = self.graph.gas[self.history, np.arange(window)] * leg.margin.T[:count] - self.graph.fixed[:window]
        paths, months = self.refracs
        spent = np.bincount(paths, self.graph.cost[self.history[paths, months]], minlength=count)
        tail = np.where(self.states == STOPPED, 0.0, leg.terminal[self.states, np.arange(count)])
        return cash.sum(axis=1, where=self.history != STOPPED) - spent + tail
