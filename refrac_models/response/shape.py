"""How a refrac's uplift falls with time: a plateau, then Arps' decline, with the settings' terminal decline.

    shape(s) = (1 + max(s - 1 - plateau, 0) / bend) ** -power * (1 - terminal) ** ((s - 1) / 12)

This is Arps with b = 1 / power and Di = power / bend a month. With no plateau and a bend of 1 it is the settings' power
law. Every shape on a grid is weighed by its prior and by how well it follows each job, whatever that job's size.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import softmax

from refrac_models.arrays import Bools, Floats, Ints
from refrac_models.response.jobs import FIRST_YEAR, LEAST_BASE_SIGMA, Readings

PLATEAUS = np.array([0, 1, 2, 3, 4, 5, 6, 8, 11, 14, 17, 23])
PLATEAU_CHANCE, USUAL_PLATEAU_MONTHS = 0.3, 5.0
LOG_BENDS, BEND_SIGMA = np.arange(-1.0, 5.1, 0.5), 1.0
LOG_POWERS, POWER_SIGMA = np.arange(-1.2, 2.01, 0.2), 0.4
"""The priors are judgements. The power is a multiple of the settings', and the bend's centre grows with the plateau."""
EDGES = np.array([0, 1, 2, 3, 4, 5, 6, 8, 10, 12, 15, 18, 21, 24, 30, 36, 42, 48, 60, 72, 96, 120])
"""Months on line are averaged in blocks with these ends, so that a long record costs little more than a short one."""
OWN_SHAPE_SIGMA = 0.2
"""One job strays from the common shape as a random walk in the log of time, with this step."""
FIRST_MONTH_SIGMA = 0.25
"""The first month back is often a part month, or spent cleaning up."""
CLEAR_SIGMAS = 3.0
"""Only a job whose uplift is this many times the error of its base shows a shape."""
PLATEAU_LEVEL = 0.8
"""The uplift is on its plateau while it is above this share of its first month."""
PLATEAU_DELAY = 0.7
"""A judgement: the assumed decline is put off by this share of a plateau. At 1 it would begin afresh, at its steepest,
when the plateau ends. At 0 it would be as gentle as if it had been under way since the first month."""
DEGREES = 6
LEAST_EXPONENT = 0.1

_MONTHS = np.arange(1, EDGES[-1] + 1)
_WIDTHS = np.diff(EDGES)
_MIDDLES = (EDGES[:-1] + 1 + EDGES[1:]) / 2
_EARLIER = np.minimum.outer(_MIDDLES, _MIDDLES)


def power_law(exponent: Floats | float, terminal_per_year: float, months: int) -> Floats:
    """The settings' shape over `months` on line, as a share of the first month, with a row for each exponent."""
    on = np.arange(1.0, months + 1)
    return on ** -np.asarray(exponent)[..., None] * (1 - terminal_per_year) ** ((on - 1) / 12)


@dataclass(frozen=True)
class ShapeModel:
    """The shapes that past jobs support, where the settings give this `exponent` and terminal decline."""

    readings: Readings
    exponent: float
    terminal_per_year: float

    @cached_property
    def months_seen(self) -> Ints:
        """The months over which each job teaches the shape: its whole blocks, if its uplift is clear."""
        readings = self.readings
        is_clear = readings.first_year_uplift > CLEAR_SIGMAS * readings.first_year_error
        return EDGES[EDGES.searchsorted(readings.months, side="right") - 1] * is_clear

    def shape(self, months: int) -> Floats:
        """The uplift in each of `months` on line, as a share of the first month's."""
        return self._spliced(
            self._log_prior + self._log_likelihoods.sum(axis=0), self.months_seen.max(initial=0), months
        )

    def first_years_without_each(self) -> Floats:
        """For each job, the first year's shape as the other jobs show it."""
        seen, each = self.months_seen, self._log_likelihoods
        second, longest = np.sort(np.append(seen, [0, 0]))[-2:]
        others_seen = np.where(seen == longest, second, longest)
        return self._spliced(self._log_prior + each.sum(axis=0) - each, others_seen, FIRST_YEAR)

    def _spliced(self, log_weights: Floats, seen: Ints, months: int) -> Floats:
        """The weighted mean shape over the months `seen`, and the settings' decline after them."""
        learnt, on = softmax(log_weights, axis=-1) @ self._log_shapes, np.arange(1, months + 1)
        last = np.maximum(seen, 1)[..., None]
        flat_months = ((learnt > np.log(PLATEAU_LEVEL)) & (last >= _MONTHS)).sum(axis=-1, keepdims=True)
        declining, unseen = last - PLATEAU_DELAY * (flat_months - 1), np.maximum(on - last, 0)
        fall = self.exponent * np.log1p(unseen / declining) - np.log1p(-self.terminal_per_year) * unseen / 12
        return np.exp(np.take_along_axis(learnt, np.minimum(on, last) - 1, axis=-1) - fall)

    @cached_property
    def _log_shapes(self) -> Floats:
        plateau, log_bend, log_power = (axis.reshape(-1, 1) for axis in _grid())
        power = max(self.exponent, LEAST_EXPONENT) * np.exp(log_power)
        fall = power * np.log1p(np.maximum(_MONTHS - 1 - plateau, 0) / np.exp(log_bend))
        return np.log1p(-self.terminal_per_year) * (_MONTHS - 1) / 12 - fall

    @cached_property
    def _log_prior(self) -> Floats:
        plateau, log_bend, log_power = (axis.ravel() for axis in _grid())
        chances = np.exp(-PLATEAUS / USUAL_PLATEAU_MONTHS) * np.gradient(PLATEAUS)
        chances = np.append(1 - PLATEAU_CHANCE, PLATEAU_CHANCE * chances[1:] / chances[1:].sum())
        squares = ((log_bend - np.log1p(plateau)) / BEND_SIGMA) ** 2 + (log_power / POWER_SIGMA) ** 2
        return np.log(chances[PLATEAUS.searchsorted(plateau)]) - (DEGREES + 2) / 2 * np.log1p(squares / DEGREES)

    @cached_property
    def _log_likelihoods(self) -> Floats:
        """By job and shape. Errors are in proportion to the expected uplift, so a first pass finds that roughly."""
        rough = self._weigh(power_law(self.exponent, self.terminal_per_year, EDGES[-1]))
        return self._weigh(np.exp(softmax(self._log_prior + rough.sum(axis=0)) @ self._log_shapes))

    def _weigh(self, expected_shape: Floats) -> Floats:
        """Generalised least squares of each job on each shape, with heavy tails so that an odd job counts little."""
        is_seen = EDGES[1:] <= self.months_seen[:, None]
        precision = np.linalg.inv(self._covariance(expected_shape, is_seen)) * is_seen[:, None] * is_seen[..., None]
        uplift, shapes = self._scaled(self.readings.uplift), _block_means(np.exp(self._log_shapes))
        weighted = np.einsum("jab,jb->ja", precision, uplift)
        pairs = (shapes[:, :, None] * shapes[:, None]).reshape(len(shapes), -1)
        explained = np.maximum(weighted @ shapes.T, 0) ** 2 / (precision.reshape(-1, pairs.shape[1]) @ pairs.T + 1e-12)
        misfit = np.maximum((weighted * uplift).sum(axis=1, keepdims=True) - explained, 0)
        return -(DEGREES + is_seen.sum(axis=1, keepdims=True) - 1) / 2 * np.log1p(misfit / DEGREES)

    def _covariance(self, expected_shape: Floats, is_seen: Bools) -> Floats:
        """Of each job's blocks: its own way of falling, the error of its base, and the noise of single months."""
        readings = self.readings
        uplift = _block_means(expected_shape) / expected_shape.cumsum()[readings.first_year_months - 1, None] * is_seen
        base = self._scaled(readings.base) * is_seen
        drifting = base * np.maximum(readings.base_sigma, LEAST_BASE_SIGMA)[:, None]
        noise = readings.monthly_noise[:, None] ** 2 / _WIDTHS + FIRST_MONTH_SIGMA**2 * (EDGES[1:] == 1)
        return (
            uplift[:, None] * uplift[..., None] * OWN_SHAPE_SIGMA**2 * np.log(_EARLIER)
            + drifting[:, None] * drifting[..., None] * (0.5 + _EARLIER / FIRST_YEAR)
            + np.eye(_WIDTHS.size) * (noise * (uplift + base) ** 2 + 1e-8 + ~is_seen)[:, None]
        )

    def _scaled(self, monthly: Floats) -> Floats:
        """Block means, in units of each job's uplift over as much of its first year as was seen."""
        return _block_means(monthly) / np.where(self.months_seen > 0, self.readings.first_year_uplift, np.inf)[:, None]


def _grid() -> tuple[Floats, ...]:
    return tuple(np.meshgrid(PLATEAUS, LOG_BENDS, LOG_POWERS, indexing="ij"))


def _block_means(monthly: Floats) -> Floats:
    return (
        monthly[..., : EDGES[-1]]
        @ ((_MONTHS[:, None] > EDGES[:-1]) & (_MONTHS[:, None] <= EDGES[1:]))[: monthly.shape[-1]]
        / _WIDTHS
    )
