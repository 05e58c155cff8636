"""How a log price strays from its expected path: a fast factor that reverts, and a slow one that does not.

Each month's surprise is split between the two, so both can be read off the prices so far. A state is the pair
(fast, slow).
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from refrac_models.arrays import Floats, Ints


@dataclass(frozen=True, kw_only=True)
class Process:
    """`volatility` is that of the log price, per square root of a year. `lasting_share` of a surprise never fades."""

    reversion_per_year: float
    volatility: float
    lasting_share: float

    @property
    def persistence(self) -> float:
        """The share of the fast factor that is left a month later."""
        return math.exp(-self.reversion_per_year / 12)

    def decay(self, lags: Ints | int) -> Floats:
        """The share of each factor that is left after `lags` months, along the last axis."""
        return np.array([self.persistence, 1.0]) ** np.asarray(lags)[..., None]

    def response(self, lags: Ints | int) -> Floats:
        """The state that a surprise of 1 leaves after `lags` months."""
        return self.decay(lags) * [1 - self.lasting_share, self.lasting_share]

    def covariance(self, months: int) -> Floats:
        """Of the state, after the surprises of this many months."""
        responses = self.response(np.arange(months))
        return self.volatility**2 / 12 * responses.T @ responses

    def log_variances(self, months: int) -> Floats:
        """Of the log price 1, 2, ... `months` after the last known one."""
        return self.volatility**2 / 12 * np.cumsum(self.response(np.arange(months)).sum(axis=1) ** 2)

    def states(self, surprises: Floats) -> Floats:
        """The state after each of `surprises[path, month]`."""
        fast = (1 - self.lasting_share) * surprises
        for month in range(1, fast.shape[-1]):
            fast[..., month] += self.persistence * fast[..., month - 1]
        return np.stack((fast, self.lasting_share * np.cumsum(surprises, axis=-1)), axis=-1)


@dataclass(frozen=True, kw_only=True)
class Market:
    """Future prices as one plan sees them: lognormal about `expected`, a price for each window month.

    `bridged_months` lie between the last known price, `spot`, and the window.
    """

    process: Process
    expected: Floats
    spot: float | None
    bridged_months: int = 0

    @property
    def log_variances(self) -> Floats:
        """Of each window month's price."""
        return self.process.log_variances(self.bridged_months + self.expected.size)[self.bridged_months :]

    @property
    def spot_elasticity(self) -> Floats:
        """The share of a surprise in the log spot that reaches each window month."""
        return self.process.response(self.bridged_months + np.arange(1, self.expected.size + 1)).sum(axis=1)

    def draw(self, count: int, rng: np.random.Generator, *, mirrored: bool = False) -> Floats:
        """Random `states[path, window month]`. If `mirrored`, every second path is the opposite of the one before."""
        normals = rng.standard_normal((count, self.bridged_months + self.expected.size))
        if mirrored:
            normals[1::2] = -normals[:-1:2]
        return self.process.states(normals * self.process.volatility / math.sqrt(12))[:, self.bridged_months :]

    def prices(self, states: Floats) -> Floats:
        """The prices along drawn states."""
        return self.expected * np.exp(states.sum(axis=-1) - self.log_variances / 2)

    def after(self, seen: Floats) -> "Market":
        """The rest of the window, as expected once its first months have had the prices `seen`."""
        if not seen.size:
            return self
        left, variances = self.expected.size - seen.size, self.log_variances
        state = self._state(np.log(seen / self.expected[: seen.size]) + variances[: seen.size] / 2)
        resolved = variances[seen.size :] - self.process.log_variances(left)
        moved = np.exp(self.process.decay(np.arange(1, left + 1)) @ state - resolved / 2)
        return replace(self, expected=self.expected[seen.size :] * moved, spot=float(seen[-1]), bridged_months=0)

    def _state(self, deviations: Floats) -> Floats:
        """The state after these log deviations. The first of them also holds the surprises of the bridged months."""
        bridge = self.process.response(np.arange(self.bridged_months + 1))
        total, decay, split = bridge.sum(axis=1), self.process.decay(1), self.process.response(0)
        state = deviations[0] * (total @ bridge) / (total @ total)
        for deviation in deviations[1:]:
            state = decay * state + split * (deviation - decay @ state)
        return state
