"""The graph of a well's refrac states, and the cash of a walk through it."""

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from refrac_models.arrays import Floats, Ints
from refrac_models.parameters import by_number
from refrac_models.planning.kernels import FIRST_NEW_STATE, STANDING, Graph, Leg, fill_volumes, walked_cash
from refrac_models.planning.problem import Problem
from refrac_models.planning.stops import stopped_tails
from refrac_models.uplift import peak_share, retained_share
from refrac_models.well import Performance

NEVER = 1 << 30
UNSCALED = np.ones(1)


class _States(NamedTuple):
    """The arrays of a `Graph` that number its states, and for each new refrac in turn, its months and its states."""

    level: Ints
    start: Ints
    lookup: Ints
    by_level: list[tuple[Ints, Ints]]


@lru_cache(maxsize=256)
def _states(window: int, starts: range, gap: int, most: int) -> _States:
    """The states of up to `most` new refracs that begin in the month indices `starts`. Many wells share them."""
    levels: list[Ints] = []
    months = np.array(starts, dtype=np.int64)
    while months.size and len(levels) < most:
        levels.append(months)
        months = months[months >= months[0] + gap]
    reachable = np.zeros((window, len(levels) + 2), dtype=bool)
    for level, months in enumerate(levels, start=1):
        reachable[months, level] = True
    start, number = np.divmod(np.flatnonzero(reachable), reachable.shape[1])
    lookup = np.full(reachable.shape[::-1], -1, dtype=np.int64)
    lookup[number, start] = FIRST_NEW_STATE + np.arange(start.size)
    by_level = [(months, lookup[level, months]) for level, months in enumerate(levels, start=1)]
    return _States(np.concatenate(([0, len(levels)], number)), np.concatenate(([-1, -1], start)), lookup, by_level)


@lru_cache(maxsize=1024)
def _decay(exponent: float, yearly_decline: float, months: int) -> Floats:
    """n ** -exponent, with a further decline from the second month on."""
    elapsed = np.arange(months)
    return (elapsed + 1.0) ** -exponent * (1 - yearly_decline) ** (elapsed / 12)


def fill_refracs(
    problem: Problem, case: Performance, number: int, months: Ints, peak: float, base: Floats, out: Floats, rows: Ints
) -> None:
    """Write `base` and the uplift of the `number`-th refrac with this `peak` into the `rows` of `out`.

    Each row's refrac begins in one of the month indices `months`, which are a step apart. `uplift` has the formula.
    """
    response, ages, life = case.response, months + (problem.age + 1), problem.horizon.well_life_months
    if case.uplift_shape is None:
        steepening = by_number(response.steepening, number)
        exponent = by_number(response.decline, number) + steepening * int(ages[0])
        shape = _decay(exponent, response.terminal_decline_per_year, life)
        step = _decay(steepening * problem.horizon.step_months, 0.0, life)
    else:
        shape, step = case.uplift_shape, _decay(0.0, 0.0, life)
    peaks = case.k_mcf * peak * np.exp(-response.fade_per_year / 12 * ages)
    backs = months + problem.rules.downtime_months
    fill_volumes(out, rows, backs, peaks, base[: problem.life_end], shape.astype(float), step)


def build_graph(problem: Problem, case: Performance) -> Graph:
    """Every state that the rules let the well reach in one performance."""
    horizon, rules, allowed = problem.horizon, problem.rules, problem.start_months
    starts = range(allowed[0] - 1, allowed[-1], horizon.step_months) if allowed.size else range(0)
    level, start, lookup, by_level = _states(
        horizon.months, starts, rules.gap_months, rules.max_count - problem.past_count
    )
    volume, cost = np.zeros((start.size, problem.cash_months)), np.zeros(start.size)
    volume[:FIRST_NEW_STATE] = problem.standing_mcf(case)
    for number, (months, states) in enumerate(by_level, start=problem.past_count + 1):
        base = retained_share(case.response, number) * problem.by_month(case.base_mcf)
        fill_refracs(problem, case, number, months, peak_share(case.response, number), base, volume, states)
        factors = problem.cost_factors[months] * problem.discount[months]
        cost[states] = by_number(problem.economics.refrac_cost_usd, number) * factors
    return Graph(volume, level, start, cost, lookup, problem.running_usd, rules.gap_months)


class Family(NamedTuple):
    """Performances that are mere multiples of `case`, by their `scales`. They share one graph and one sweep."""

    case: Performance
    scales: Floats


def families(problem: Problem) -> list[Family]:
    """The well's performances, in order: as one family if they are multiples of the first, else one each."""
    first, *others = cases = problem.well.performances
    if problem.well.standing_mcf is None and all(_is_multiple(case, first) for case in others):
        return [Family(first, np.array([1.0, *(case.k_mcf / first.k_mcf for case in others)]))]
    return [Family(case, UNSCALED) for case in cases]


def _is_multiple(case: Performance, other: Performance) -> bool:
    if case.response != other.response or case.base_mcf.size != other.base_mcf.size or other.k_mcf == 0:
        return False
    if case.uplift_shape is not other.uplift_shape and not np.array_equal(case.uplift_shape, other.uplift_shape):  # type: ignore[arg-type]
        return False
    return bool((abs(case.base_mcf - case.k_mcf / other.k_mcf * other.base_mcf) <= 1e-14 * case.base_mcf).all())


def tail_values(problem: Problem, graph: Graph, prices: Floats, scales: Floats) -> Floats:
    """Each state's discounted cash after the window at flat `prices[gas or oil, node]`; a block for each scale."""
    window, terms = problem.horizon.months, problem.worth_terms
    if problem.cash_months == window:
        return np.zeros((len(graph.volume), scales.size * prices.shape[1]))
    if not problem.horizon.abandon:
        sums = graph.volume[:, window:] @ terms[:, window:].T
        earned = sums[:, :2] @ prices + sums[:, 2:]
        return np.hstack([scale * earned for scale in scales]) - graph.running[window:].sum()
    if problem.well.product == "oil":
        terms, prices = terms[[1, 0, 2]], prices[::-1]
    own, other = prices
    return stopped_tails(graph.volume, terms, graph.running, window, own, other, own.argsort(), scales)


def stop_floor(problem: Problem) -> int:
    """The months that must pass before cash may stop."""
    return problem.committed_months if problem.horizon.abandon else NEVER


def standing_cash(graph: Graph, margin: Floats, first: int = 0) -> Floats:
    """The standing well's discounted cash from month index `first`: before each month of `margin`, then after all."""
    months = slice(first, first + len(margin))
    before = np.zeros((len(margin) + 1, margin.shape[1]))
    np.cumsum(graph.volume[STANDING, months, None] * margin - graph.running[months, None], axis=0, out=before[1:])
    return before


@dataclass(frozen=True)
class Walk:
    """Where some paths went. `states[path]` is the state that each has reached, or `STOPPED`.

    `ends[path, level]` is the month index at which the path left that level, by its next refrac if the level above has
    an end too. It is -1 for a level that the path never reached.
    """

    graph: Graph
    states: Ints
    ends: Ints

    @classmethod
    def begin(cls, graph: Graph, paths: int, month: int | None) -> "Walk":
        """Paths that all refracture in window `month`, or make no first-stage refrac if it is None."""
        ends = np.full((paths, len(graph.lookup) - 1), -1)
        ends[:, 0] = 0 if month is None else month - 1
        return cls(graph, np.full(paths, STANDING if month is None else graph.lookup[1, month - 1]), ends)

    def schedules(self, performance: int, past_count: int) -> Ints:
        """The refracs as the rows of `Solution.schedules`."""
        paths, before = np.nonzero(self.ends[:, 1:] >= 0)
        rows = np.full((paths.size, 4), performance)
        rows[:, 1], rows[:, 2], rows[:, 3] = paths, before + (past_count + 1), self.ends[paths, before] + 1
        return rows

    def npv_usd(self, leg: Leg) -> Floats:
        """Each path's NPV before `upfront_usd`, where `leg` spans the window and has a column for each path."""
        return walked_cash(self.graph, leg, self.states, self.ends)
