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

    def covariance(self, months: int, other: "Process | None" = None) -> Floats:
        """Of the state after this many months: with itself, or with that of an `other` that has the same surprises."""
        other, lags = other or self, np.arange(months)
        return self.volatility * other.volatility / 12 * self.response(lags).T @ other.response(lags)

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
    """One product's future prices as one plan sees them: lognormal about `expected`, a price for each window month.

    `bridged_months` lie between the newest knowledge of prices and the window. A trigger price is stated as a `spot`:
    the last known price or, if the market `follows_deck`, the deck's mean over its first year. `disagreement` is the
    variance that several decks add to the slow factor by each window month; it never falls.
    """

    process: Process
    expected: Floats
    spot: float | None
    bridged_months: int = 0
    follows_deck: bool = False
    disagreement: Floats | None = None

    @property
    def disagreement_steps(self) -> Floats:
        """The variance that the decks add in each window month."""
        return np.zeros(self.expected.size) if self.disagreement is None else np.diff(self.disagreement, prepend=0.0)

    @property
    def log_variances(self) -> Floats:
        """Of each window month's price."""
        own = self.process.log_variances(self.bridged_months + self.expected.size)[self.bridged_months :]
        return own + np.cumsum(self.disagreement_steps)

    def covariance(self, months: int, since: int | None = None) -> Floats:
        """Of the state after `months` window months, as seen today or after `since` window months."""
        own = self.process.covariance(self.bridged_months + months if since is None else months - since)
        return own + np.diag([0.0, self.disagreement_steps[since:months].sum()])

    def spot_response(self, months: Ints | int) -> Floats:
        """The state after `months` window months, had the log of `spot` been higher by 1. A deck moves as a whole."""
        if self.follows_deck:
            return np.broadcast_to([0.0, 1.0], (*np.shape(months), 2))
        return self.process.response(self.bridged_months + months)

    @property
    def spot_elasticity(self) -> Floats:
        """The share of a change in the log of `spot` that reaches each window month."""
        return self.spot_response(np.arange(1, self.expected.size + 1)).sum(axis=1)

    def states(self, normals: Floats, deck_normals: Floats) -> Floats:
        """`states[path, window month]`, from standard normal draws for each month up to the window's end."""
        months = self.expected.size
        surprises = normals[:, -(self.bridged_months + months) :] * self.process.volatility / math.sqrt(12)
        states = self.process.states(surprises)[:, self.bridged_months :]
        states[..., 1] += np.cumsum(deck_normals[:, -months:] * np.sqrt(self.disagreement_steps), axis=1)
        return states

    def prices(self, states: Floats) -> Floats:
        """The prices along drawn states."""
        return self.expected * np.exp(states.sum(axis=-1) - self.log_variances / 2)

    def after(self, seen: Floats) -> "Market":
        """The rest of the window, as expected once its first months have had the prices `seen`."""
        if not seen.size:
            return self
        left, variances = self.expected.size - seen.size, self.log_variances
        state, covariance = self._filtered(np.log(seen / self.expected[: seen.size]) + variances[: seen.size] / 2)
        disagreement = None if self.disagreement is None else np.cumsum(self.disagreement_steps[seen.size :])
        rest = replace(self, expected=self.expected[seen.size :], bridged_months=0, disagreement=disagreement)
        decay = self.process.decay(np.arange(1, left + 1))
        resolved = variances[seen.size :] - rest.log_variances - ((decay @ covariance) * decay).sum(axis=1)
        expected = rest.expected * np.exp(decay @ state - resolved / 2)
        return replace(rest, expected=expected, spot=float(seen[-1]), follows_deck=False)

    def _filtered(self, deviations: Floats) -> tuple[Floats, Floats]:
        """The state's mean and covariance after these log deviations from the expected path, by a Kalman filter."""
        decay, surprise = self.process.decay(1), self.process.covariance(1)
        state, covariance = np.zeros(2), self.process.covariance(self.bridged_months)
        for deviation, step in zip(deviations, self.disagreement_steps, strict=False):
            state, covariance = decay * state, np.outer(decay, decay) * covariance + surprise
            covariance[1, 1] += step
            shared = covariance.sum(axis=1)
            gain = shared / max(shared.sum(), 1e-300)
            state, covariance = state + gain * (deviation - state.sum()), covariance - np.outer(gain, shared)
        return state, covariance
