"""The compiled loops of the longest-path engine. Numba caches them on disk, so only the first run compiles.

Here months are indices from 0, and a "column" is a price scenario or a lattice node. The innermost loops run along
columns, which lets the compiler vectorise them. Unsigned indices spare it a test for negative ones.
"""

from typing import NamedTuple

import numpy as np
from numba import njit

from refrac_models.arrays import Floats, Ints

STANDING, NO_MORE_REFRACS, FIRST_NEW_STATE = range(3)
STOPPED = -1
_CARRY_ON = -2
_NO_EXIT, _STOP = 0, 1


class Graph(NamedTuple):
    """A well's states. `STANDING` is the well as it stands, and `NO_MORE_REFRACS` is the same with refracs barred.

    In each other state the latest refrac is the well's `level`-th new one. States are sorted by `start`, the month of
    that refrac. `lookup[level, month]` finds a state, or is -1. `volume[state, month]` is set from `start` on. A
    state's refrac `cost` and each month's `running` cost are discounted.
    """

    volume: Floats
    level: Ints
    start: Ints
    cost: Floats
    lookup: Ints
    running: Floats
    gap: int


class Leg(NamedTuple):
    """A run of months from `first`, whose choices are all made at once.

    `margin[month - first, column]` is discounted. `terminal[state, column]` is the value of each state at the leg's
    end. Refracs are open from month `opens`; with `chained`, one may follow another within the leg. Cash may stop for
    good once `floor` months have passed.
    """

    margin: Floats
    terminal: Floats
    first: int
    opens: int
    chained: bool
    floor: int


@njit(cache=True)
def fill_volumes(
    volume: Floats, rows: Ints, backs: Ints, peaks: Floats, base: Floats, shape: Floats, step: Floats
) -> None:
    """Write base + peak * shape from month `backs[i]` on, in the `rows` of refracs at equal steps of age.

    Each step multiplies the power law's `shape` by `step`, which spares a power for every month of every state.
    """
    for i in range(rows.size):
        row, rest, peak = volume[rows[i], backs[i] :], base[backs[i] :], peaks[i]
        for month in range(rest.size):
            row[month] = rest[month] + peak * shape[month]
            shape[month] *= step[month]


@njit(cache=True)
def margin_table(terms: Floats, first: int, prices: Floats, scales: Floats) -> Floats:
    """The margins at `prices[gas or oil, month - first, node]`, with a block of columns for each of `scales`."""
    _, months, nodes = prices.shape
    margins = np.empty((months, scales.size, nodes))
    for row in range(months):
        per_gas, per_oil, constant = terms[0, first + row], terms[1, first + row], terms[2, first + row]
        for block in range(scales.size):
            scale = scales[block]
            for node in range(nodes):
                margin = per_gas * prices[0, row, node] + per_oil * prices[1, row, node] + constant
                margins[row, block, node] = scale * margin
    return margins.reshape(months, scales.size * nodes)


@njit(cache=True)
def _first_open(start: int, gap: int, first: int, opens: int, chained: bool, end: int) -> int:
    """The first month of a leg in which a refrac may follow a state that began in `start`."""
    if start < 0:
        return opens
    return end if start >= first and not chained else max(opens, start + gap)


@njit(cache=True, fastmath={"nnan", "nsz", "contract"})
def sweep(graph: Graph, leg: Leg) -> Floats:
    """The best value of each state in each column, from the leg's first month or the state's own refrac on.

    It works back through the months: value = max(the month's cash + value, the best way out as the month opens).
    `exits` has a row for each way out: none, stopping, and entering each new state or stopping, whichever is better.
    Four months are taken in one pass, which keeps the value in a register.
    """
    volume, lookup, running, margin, first = graph.volume, graph.lookup, graph.running, leg.margin, leg.first
    (states, columns), end = leg.terminal.shape, first + margin.shape[0]
    values, exits = np.empty((states, columns)), np.empty((states, columns))

    def month_terms(month: int, rules: tuple[int, int, int, int, int]) -> tuple[float, float, np.uint64, np.uint64]:
        state, following, begin, opens, may_stop = rules
        if month < begin:
            return 0.0, 0.0, np.uint64(0), np.uint64(_NO_EXIT)
        at = np.uint64(month)
        way_out = lookup[following, at] if month >= opens else -1
        way_out = max(way_out, _STOP if month >= may_stop else _NO_EXIT)
        return volume[state, at], running[at], np.uint64(month - first), np.uint64(way_out)

    for column in range(columns):
        exits[_NO_EXIT, column], exits[_STOP, column] = -np.inf, 0.0
    for state in range(states - 1, -1, -1):
        start, following = graph.start[state], graph.level[state] + 1
        begin, may_stop = max(first, start), max(leg.floor, start + 1)
        opens = _first_open(start, graph.gap, first, leg.opens, leg.chained, end)
        rules = state, following, begin, opens, may_stop
        least = 0.0 if end >= may_stop else -np.inf
        for column in range(columns):
            values[state, column] = max(leg.terminal[state, column], least)
        for month in range(end - 1, begin - 1, -4):
            sold_a, cost_a, row_a, exit_a = month_terms(month, rules)
            sold_b, cost_b, row_b, exit_b = month_terms(month - 1, rules)
            sold_c, cost_c, row_c, exit_c = month_terms(month - 2, rules)
            sold_d, cost_d, row_d, exit_d = month_terms(month - 3, rules)
            for column in range(columns):
                value = max(values[state, column] + (sold_a * margin[row_a, column] - cost_a), exits[exit_a, column])
                value = max(value + (sold_b * margin[row_b, column] - cost_b), exits[exit_b, column])
                value = max(value + (sold_c * margin[row_c, column] - cost_c), exits[exit_c, column])
                values[state, column] = max(value + (sold_d * margin[row_d, column] - cost_d), exits[exit_d, column])
        if start >= first:
            cost, least = graph.cost[state], 0.0 if start >= leg.floor else -np.inf
            for column in range(columns):
                values[state, column] -= cost
                exits[state, column] = max(values[state, column], least)
    return values


@njit(cache=True)
def follow(graph: Graph, leg: Leg, values: Floats, columns: Ints, states: Ints, ends: Ints) -> None:
    """Take each path through the leg by the choices that `sweep` made in its column. A tie does the least.

    `states` and `ends` are those of a `Walk`, and move on to the leg's end.
    """
    first, end = leg.first, leg.first + leg.margin.shape[0]
    for path in range(states.size):
        state, column = states[path], columns[path]
        while state != STOPPED:
            start = graph.start[state]
            opens = _first_open(start, graph.gap, first, leg.opens, leg.chained, end)
            best = 0.0 if first >= leg.floor and start < first else -np.inf
            cash, until, then = 0.0, first, STOPPED
            for month in range(max(first, start), end):
                following = graph.lookup[graph.level[state] + 1, month]
                if following > 0 and month >= opens and cash + values[following, column] > best + 1e-6:
                    best, until, then = cash + values[following, column], month, following
                cash += graph.volume[state, month] * leg.margin[month - first, column] - graph.running[month]
                if month + 1 >= leg.floor and cash >= best:
                    best, until, then = cash, month + 1, STOPPED
            if cash + leg.terminal[state, column] >= best - 1e-6:
                until, then = end, _CARRY_ON
            ends[path, graph.level[state]] = until
            if then == _CARRY_ON:
                break
            state = then
        states[path] = state


@njit(cache=True)
def walked_cash(graph: Graph, leg: Leg, states: Ints, ends: Ints) -> Floats:
    """The cash of each path of a `Walk`, at the margins of that path's column in a `leg` that spans the window."""
    cash = np.zeros(states.size)
    for path in range(states.size):
        total, begin = 0.0, 0
        for level in range(ends.shape[1]):
            if ends[path, level] < 0:
                break
            state = graph.lookup[level, begin] if level else STANDING
            total -= graph.cost[state]
            for month in range(begin, ends[path, level]):
                total += graph.volume[state, month] * leg.margin[month, path] - graph.running[month]
            begin = ends[path, level]
        cash[path] = total + (0.0 if states[path] == STOPPED else leg.terminal[states[path], path])
    return cash
