"""Expected values one stage ahead on a price lattice. A node leads to few others, so only those are summed."""

from typing import NamedTuple

import numpy as np
from numba import njit

from refrac_models.arrays import Floats, Ints

NEGLIGIBLE_CHANCE = 1e-15
_AT_ONCE = 4


class Transition(NamedTuple):
    """`targets[node, i]` is the node's i-th likeliest successor, and `chances[node, i]` its probability.

    Only the first `counts[node]` matter. Rows are padded so that they can be read four at a time.
    """

    targets: Ints
    chances: Floats
    counts: Ints

    @classmethod
    def of(cls, matrix: Floats) -> "Transition":
        """From the chances `matrix[node, next_node]`."""
        matrix = np.where(abs(matrix) > NEGLIGIBLE_CHANCE, matrix, 0.0)
        targets, padding = np.argsort(-abs(matrix), axis=1, kind="stable"), ((0, 0), (0, _AT_ONCE))
        arrays = np.pad(targets, padding), np.pad(np.take_along_axis(matrix, targets, axis=1), padding)
        return cls(np.ascontiguousarray(arrays[0]), np.ascontiguousarray(arrays[1]), np.count_nonzero(matrix, axis=1))

    def expected(self, later: Floats) -> Floats:
        """From `later[state, next_node]` to the mean by node. There may be several blocks of columns, side by side."""
        rows = later.reshape(-1, self.targets.shape[1] - _AT_ONCE)
        return _expected(rows, *self).reshape(len(later), -1)


@njit(cache=True, fastmath={"contract"})
def _expected(later: Floats, targets: Ints, chances: Floats, counts: Ints) -> Floats:
    states = later.shape[0]
    by_node, means, total = np.empty((later.shape[1], states)), np.empty((states, counts.size)), np.empty(states)
    for node in range(later.shape[1]):
        for state in range(states):
            by_node[node, state] = later[state, node]
    for node in range(counts.size):
        to, p = targets[node], chances[node]
        for state in range(states):
            total[state] = 0.0
        for i in range(0, counts[node], _AT_ONCE):
            a, b, c, d = by_node[to[i]], by_node[to[i + 1]], by_node[to[i + 2]], by_node[to[i + 3]]
            p_a, p_b, p_c, p_d = p[i], p[i + 1], p[i + 2], p[i + 3]
            for state in range(states):
                total[state] += p_a * a[state] + p_b * b[state] + p_c * c[state] + p_d * d[state]
        for state in range(states):
            means[state, node] = total[state]
    return means
