"""A grid over the two price factors, and the chances of its nodes under a normal law."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from refrac_models.arrays import Floats, Ints

_NO_VARIANCE = 1e-14


def spread(points: Floats, means: Floats, variance: float) -> Floats:
    """Chances of the evenly spaced `points` (a new last axis) that keep each mean and, where possible, the variance.

    A narrower normal law is shared between neighbouring points, and one step of diffusion restores what is missing.
    """
    from scipy.special import ndtr  # Slow to import, and only the multistage method needs a lattice.

    step = points[1] - points[0]
    sd = math.sqrt(max(variance / step**2 - 0.25, _NO_VARIANCE**2))
    above = (means[..., None] - points) / step
    excess = above * ndtr(above / sd) + sd * np.exp(-((above / sd) ** 2) / 2) / math.sqrt(2 * math.pi)
    chances = np.maximum(np.diff(np.diff(excess), prepend=-1.0, append=0.0), 0.0)
    missing = np.clip(variance / step**2 - (chances * above**2).sum(axis=-1, keepdims=True), 0.0, 0.25)
    moving = chances[..., 1:-1] * missing / 2
    chances[..., 1:-1] -= 2 * moving
    chances[..., :-2] += moving
    chances[..., 2:] += moving
    return chances / chances.sum(axis=-1, keepdims=True)


def _regress(covariance: Floats) -> tuple[float, float, float]:
    """The slow factor's variance, the slope of the fast one on it, and the variance that this leaves unexplained."""
    slow = covariance[1, 1] + _NO_VARIANCE
    slope = covariance[0, 1] / slow
    return slow, slope, max(covariance[0, 0] - slope * covariance[0, 1], 0.0) + _NO_VARIANCE


def _nearest(points: Floats, values: Floats) -> Ints:
    return np.searchsorted((points[1:] + points[:-1]) / 2, values)


@dataclass(frozen=True)
class Grid:
    """Nodes at slow = `slows[i]` and fast = `slope` * slow + `offsets[j]`, slanted as the factors move together."""

    slows: Floats
    offsets: Floats
    slope: float

    @classmethod
    def covering(cls, covariance: Floats, slow_count: int, fast_count: int) -> "Grid":
        """A grid for states with this covariance. With more nodes it is both finer and wider."""

        def axis(count: int, variance: float) -> Floats:
            return np.linspace(-1, 1, count) * math.sqrt(variance) * 1.3 * math.log(count)

        slow, slope, rest = _regress(covariance)
        return cls(axis(slow_count, slow), axis(fast_count, rest), slope)

    @cached_property
    def states(self) -> Floats:
        """The (fast, slow) of each node."""
        fast = self.slope * self.slows[:, None] + self.offsets
        return np.column_stack((fast.ravel(), np.repeat(self.slows, self.offsets.size)))

    def chances(self, means: Floats, covariance: Floats) -> Floats:
        """For each row of `means`, the chance of each node when the state is normal about it."""
        slow, slope, rest = _regress(covariance)
        offsets = means[:, :1] + slope * (self.slows - means[:, 1:]) - self.slope * self.slows
        joint = spread(self.slows, means[:, 1], slow)[..., None] * spread(self.offsets, offsets, rest)
        return joint.reshape(len(means), -1)

    def nearest(self, states: Floats) -> Ints:
        """The node nearest to each row of `states`."""
        rows = _nearest(self.slows, states[:, 1])
        return rows * self.offsets.size + _nearest(self.offsets, states[:, 0] - self.slope * self.slows[rows])
