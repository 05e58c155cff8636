"""The compiled loops of the longest-path engine. Numba caches them on disk, so only the first run compiles.

Here months are indices from 0, and a "column" is a price scenario or a lattice node. The innermost loops run along
columns, which lets the compiler vectorise them. Unsigned indices spare it a test for negative ones.
"""

from typing import NamedTuple

import numpy as np
from numba import njit

from refrac_models.arrays import Floats, Ints

STOPPED = -1
_CARRY_ON = -2


class Graph(NamedTuple):
    """A well's states. State 0 is the well as it stands; in each other, its latest refrac is a new one.

    States are sorted by `start`, the month of that refrac, which is its `level`-th new one. `lookup[level, month]`
    finds a state, or is -1. `gas[state, month]` is set from `start` on. Only `cost` and `fixed` are discounted.
    """

    gas: Floats
    level: Ints
    start: Ints
    cost: Floats
    lookup: Ints
    fixed: Floats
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
def fill_gas(gas: Floats, states: Ints, backs: Ints, peaks: Floats, base: Floats, shape: Floats, step: Floats) -> None:
    """Write gas = base + peak * shape from month `backs[i]` on, for `states` at equal steps of age.

    Each step multiplies the power law's `shape` by `step`, which spares a power for every month of every state.
    """
    for i in range(states.size):
        row, rest, peak = gas[states[i], backs[i] :], base[backs[i] :], peaks[i]
        for month in range(rest.size):
            row[month] = rest[month] + peak * shape[month]
            shape[month] *= step[month]


@njit(cache=True)
def stopped_tails(gas: Floats, discount: Floats, fixed: Floats, window: int, margins: Floats, rising: Ints) -> Floats:
    """Each state's cash after the window at each flat margin, when it stops in the best month.

    Once gas only falls, the best stop is the first month that loses money, and a higher margin stops no sooner. So one
    pass serves all the margins, taken in their `rising` order.
    """
    values = np.zeros((gas.shape[0], margins.size))
    end, one = gas.shape[1], np.uint64(1)
    for state in range(gas.shape[0]):
        row, best = gas[state], values[state]
        falling = window
        for later in range(np.uint64(window + 1), np.uint64(end)):
            falling = max(falling, int(later) if row[later] > row[later - one] else 0)
        sold, spent, month = 0.0, 0.0, np.uint64(window)
        while month < falling:
            sold += row[month] * discount[month]
            spent += fixed[month]
            month += one
            for column in range(margins.size):
                best[column] = max(best[column], sold * margins[column] - spent)
        for column in rising:
            while month < end and row[month] * discount[month] * margins[column] > fixed[month]:
                sold += row[month] * discount[month]
                spent += fixed[month]
                month += one
            best[column] = max(best[column], sold * margins[column] - spent)
    return values


@njit(cache=True)
def _first_open(graph: Graph, leg: Leg, state: int) -> int:
    """The first month of the leg in which a refrac may follow `state`."""
    if state == 0:
        return leg.opens
    if graph.start[state] >= leg.first and not leg.chained:
        return graph.lookup.shape[1]
    return max(leg.opens, graph.start[state] + graph.gap)


@njit(cache=True, fastmath={"nnan", "nsz"})
def sweep(graph: Graph, leg: Leg) -> Floats:
    """The best value of each state in each column, from the leg's first month or the state's own refrac on."""
    gas, lookup, fixed, margin, terminal, first = (
        graph.gas,
        graph.lookup,
        graph.fixed,
        leg.margin,
        leg.terminal,
        leg.first,
    )
    states, columns = terminal.shape
    values, cash, best = np.empty((states, columns)), np.empty(columns), np.empty(columns)
    for state in range(states - 1, -1, -1):
        start, level, opens = graph.start[state], graph.level[state], _first_open(graph, leg, state)
        spent = graph.cost[state] if start >= first else 0.0
        stop_at_once = 0.0 if first >= leg.floor and start < first else -np.inf
        for column in range(columns):
            cash[column], best[column] = -spent, stop_at_once
        for month in range(max(first, start), first + margin.shape[0]):
            following, row = np.uint64(max(lookup[level + 1, month], 0)), np.uint64(month - first)
            if following > 0 and month >= opens:
                for column in range(columns):
                    best[column] = max(best[column], cash[column] + values[following, column])
            sold, cost = gas[state, month], fixed[month]
            if month + 1 >= leg.floor:
                for column in range(columns):
                    cash[column] += sold * margin[row, column] - cost
                    best[column] = max(best[column], cash[column])
            else:
                for column in range(columns):
                    cash[column] += sold * margin[row, column] - cost
        for column in range(columns):
            values[state, column] = max(best[column], cash[column] + terminal[state, column])
    return values


@njit(cache=True)
def _best_move(graph: Graph, leg: Leg, values: Floats, state: int, column: int) -> tuple[int, int]:
    """What `sweep` chose: the month in which `state` ends, and the state that follows. A tie does the least."""
    is_new = graph.start[state] >= leg.first
    opens, end = _first_open(graph, leg, state), leg.first + leg.margin.shape[0]
    best = 0.0 if leg.first >= leg.floor and not is_new else -np.inf
    cash, until, then = 0.0, leg.first, STOPPED
    for month in range(max(leg.first, graph.start[state]), end):
        following = graph.lookup[graph.level[state] + 1, month]
        if following > 0 and month >= opens and cash + values[following, column] > best + 1e-6:
            best, until, then = cash + values[following, column], month, following
        cash += graph.gas[state, month] * leg.margin[month - leg.first, column] - graph.fixed[month]
        if month + 1 >= leg.floor and cash >= best:
            best, until, then = cash, month + 1, STOPPED
    return (end, _CARRY_ON) if cash + leg.terminal[state, column] >= best - 1e-6 else (until, then)


@njit(cache=True)
def follow(graph: Graph, leg: Leg, values: Floats, columns: Ints, states: Ints, history: Ints) -> None:
    """Take each path through the leg by the best choices of its column.

    `states[path]` moves on to the state at the leg's end, and `history[path, month]` gets that of each month.
    """
    for path in range(states.size):
        while states[path] != STOPPED:
            state = states[path]
            until, then = _best_move(graph, leg, values, state, columns[path])
            for month in range(max(leg.first, graph.start[state]), until):
                history[path, month] = state
            if then == _CARRY_ON:
                break
            states[path] = then
