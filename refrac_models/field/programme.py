"""The field's problem, and a plan for it."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np
from scipy import sparse

from refrac_models.arrays import Bools, Floats, Ints
from refrac_models.field.limits import Limit, RiskCap, Visits
from refrac_models.field.options import Options

ROUNDING = 1e-9
RISK_ROUNDING_USD = 0.005
Status = Literal["optimal", "time_limit", "no_limits"]


@dataclass(frozen=True, kw_only=True)
class Plan:
    """The chosen options, rising. No plan within the limits gains more than `bound_usd`."""

    chosen: Ints
    gain_usd: float
    bound_usd: float
    status: Status

    @property
    def gap(self) -> float:
        """How far from the best this plan may be, as a share."""
        return relative_gap(self.gain_usd, self.bound_usd)


def relative_gap(gain_usd: float, bound_usd: float) -> float:
    """(bound - gain) over the larger of the two in size."""
    return max(bound_usd - gain_usd, 0.0) / max(abs(bound_usd), abs(gain_usd), 1.0)


@dataclass(frozen=True, kw_only=True)
class Programme:
    """Choose at most one option for each well, and one for each forced well, for the most gain within the limits.

    Its rows are the periods of all its limits, one limit after another.
    """

    options: Options
    limits: tuple[Limit, ...] = ()
    visits: Visits | None = None
    risk: RiskCap | None = None

    @property
    def is_free(self) -> bool:
        """Whether each well can choose alone."""
        return not self.limits and self.visits is None and self.risk is None

    @cached_property
    def use(self) -> sparse.csc_array:
        """[row, option]"""
        return _stacked([limit.use for limit in self.limits], len(self.options))

    @cached_property
    def visit_use(self) -> sparse.csc_array:
        """[row, visit]"""
        count = 0 if self.visits is None else self.visits.month.size
        blocks = [
            sparse.csr_array((limit.room.size, count)) if limit.visit_use is None else limit.visit_use
            for limit in self.limits
        ]
        return _stacked(blocks, count)

    @cached_property
    def room(self) -> Floats:
        """What jobs may take of each row."""
        return np.concatenate([np.zeros(0), *(limit.room for limit in self.limits)])

    @cached_property
    def limit_of_row(self) -> Ints:
        """Each row's place in `limits`."""
        return np.repeat(np.arange(len(self.limits)), [limit.room.size for limit in self.limits])

    @cached_property
    def ceiling(self) -> Floats:
        """`room`, with an allowance for the rounding of sums."""
        return self.room + ROUNDING * np.maximum(self.room, 1.0)

    def visited(self, chosen: Ints) -> Ints:
        """The visits that the chosen options need."""
        return np.zeros(0, np.int64) if self.visits is None else np.unique(self.visits.of_option[chosen])

    def mobilisation_usd(self, chosen: Ints) -> float:
        """The discounted cost of those visits."""
        return 0.0 if self.visits is None else float(self.visits.present_usd[self.visited(chosen)].sum())

    def gain_usd(self, chosen: Ints) -> float:
        """The objective."""
        return float(self.options.gain_usd[chosen].sum()) - self.mobilisation_usd(chosen)

    def cost_usd(self, chosen: Ints) -> float:
        """Capital, undiscounted, with mobilisation."""
        return float((self.options.cost_usd[chosen] + self.mobilisation_shares_usd(chosen)).sum())

    def mobilisation_shares_usd(self, chosen: Ints, *, discounted: bool = False) -> Floats:
        """Each chosen option's part of the cost of its visit, which the jobs of one visit share equally."""
        if (visits := self.visits) is None:
            return np.zeros(chosen.size)
        visit = visits.of_option[chosen]
        return (visits.present_usd if discounted else visits.cost_usd)[visit] / np.bincount(visit)[visit]

    def used(self, chosen: Ints) -> Floats:
        """What the chosen options take of each row."""
        return self.use[:, chosen].sum(axis=1) + self.visit_use[:, self.visited(chosen)].sum(axis=1)

    def loss_usd(self, chosen: Ints) -> float | None:
        """The mean loss in the worst price scenarios, if that is capped."""
        if self.risk is None:
            return None
        return self.risk.loss_usd(self.risk.npv_usd[chosen].sum(axis=0) - self.mobilisation_usd(chosen))

    def is_too_risky(self, loss_usd: float | None) -> bool:
        """Whether such a loss is over the cap."""
        return self.risk is not None and loss_usd is not None and loss_usd > self.risk.max_loss_usd + RISK_ROUNDING_USD

    def overdrawn(self, chosen: Ints) -> Bools:
        """The rows that the chosen options break."""
        return self.used(chosen) > self.ceiling

    def allows(self, chosen: Ints) -> bool:
        """Whether the chosen options meet every limit and do every forced job."""
        wells = self.options.well
        has_forced = np.isin(wells[self.options.is_forced], wells[chosen]).all()
        return bool(has_forced and not self.overdrawn(chosen).any() and not self.is_too_risky(self.loss_usd(chosen)))

    def take(self, options: Ints) -> "Programme":
        """The same problem with only some of the options."""
        return Programme(
            options=self.options.take(options),
            limits=tuple(limit.take(options) for limit in self.limits),
            visits=self.visits and replace(self.visits, of_option=self.visits.of_option[options]),
            risk=self.risk and replace(self.risk, npv_usd=self.risk.npv_usd[options]),
        )

    def with_available(self, index: int, available: Floats) -> "Programme":
        """The same problem with one limit at another level."""
        limits = list(self.limits)
        limits[index] = limits[index].with_available(available)
        return replace(self, limits=tuple(limits))


def _stacked(blocks: list[sparse.csr_array], columns: int) -> sparse.csc_array:
    return sparse.csc_array(sparse.vstack(blocks)) if blocks else sparse.csc_array((0, columns))
