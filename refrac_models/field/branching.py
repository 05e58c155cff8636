"""A short branch and bound on counts of jobs, which settles most of a small field's explanations without the model."""

import heapq
import time

import numpy as np

from refrac_models.arrays import Floats, Ints
from refrac_models.field.model import counted_sets
from refrac_models.field.programme import Programme, relative_gap
from refrac_models.field.relaxation import Relaxation

MAX_NODES = 300
WHOLE = 1e-6


def branch_on_counts(programme: Programme, gap: float, deadline: float) -> tuple[Ints, float]:
    """The whole jobs of the best solution with whole counts, which may break a limit, and a bound on any plan."""
    sets, relaxation = counted_sets(programme), Relaxation(programme)
    relaxation.add(np.arange(len(programme.options)))
    relaxation.add_sums(sets)
    costs_usd = np.array([programme.options.cost_usd[members].mean() for members in sets])
    chosen, best_usd = np.zeros(0, np.int64), -np.inf
    nodes = [(-np.inf, 0, np.zeros(len(sets)), np.full(len(sets), np.inf))]
    for number in range(MAX_NODES):
        if not nodes or (best_usd > -np.inf and relative_gap(best_usd, -nodes[0][0]) <= gap):
            break
        relaxation.bound_sums(*nodes[0][2:])
        if (gain_usd := relaxation.solve(deadline - time.monotonic())) is None:
            break
        _, _, lower, upper = heapq.heappop(nodes)
        if gain_usd <= best_usd:
            continue
        shares = relaxation.shares()
        children = _split(np.array([shares[members].sum() for members in sets]), costs_usd, lower, upper)
        for side, bounds in enumerate(children, start=1):
            heapq.heappush(nodes, (-gain_usd, 2 * number + side, *bounds))
        if not children:
            chosen, best_usd = np.flatnonzero(shares > 1 - WHOLE), gain_usd
    return chosen, max(best_usd, -nodes[0][0]) if nodes else best_usd


def _split(counts: Floats, costs_usd: Floats, lower: Floats, upper: Floats) -> list[tuple[Floats, Floats]]:
    """The bounds on either side of the dearest jobs' count that is not whole; none if all are whole."""
    distance = np.abs(counts - counts.round())
    if distance.max(initial=0.0) <= WHOLE:
        return []
    is_split = np.arange(counts.size) == np.argmax((distance > WHOLE) * (costs_usd + 1) * (1 + distance))
    return [(lower, np.where(is_split, np.floor(counts), upper)), (np.where(is_split, np.ceil(counts), lower), upper)]
