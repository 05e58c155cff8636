"""What rides on each of many jobs, as arrays."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from refrac_models.arrays import Bools, Floats, Ints
from refrac_models.calendar import DAYS_PER_MONTH
from refrac_models.curves.columns import Columns
from refrac_models.field.stake import MAX_READ_MONTHS, Stake

LEAST_USD = 1.0
"""Amounts that divide are at least this."""
_TYPES = {"month": np.int64, "downtime_months": np.int64, "is_oil": bool, "is_repeat": bool, "has_heavy_tails": bool}


@dataclass(frozen=True, kw_only=True)
class Stakes(Columns):
    """The fields of `Stake`, with a row for each job. Jobs of one `group` and product share one response.

    Each cell of `price_exposure` is an array.
    """

    group: Ints
    month: Ints
    npv_usd: Floats
    uplift_usd: Floats
    base_usd: Floats
    price_exposure: np.ndarray
    early_uplift: Floats
    downtime_months: Ints
    discount_rate: Floats
    cost_escalation: Floats
    is_oil: Bools
    is_repeat: Bools
    has_heavy_tails: Bools
    shared_sigma: Floats
    common_sigma: Floats
    luck_sigma: Floats
    dud_share: Floats
    dud_base_loss: Floats

    @classmethod
    def of(cls, stakes: Sequence[Stake], groups: Ints) -> Self:
        """From each job's stake, and the number of its group."""
        cells = {name: [stake[place] for stake in stakes] for place, name in enumerate(Stake._fields)}
        exposure = np.fromiter(cells.pop("price_exposure"), dtype=object, count=len(stakes))
        columns = {name: np.array(values, dtype=_TYPES.get(name, float)) for name, values in cells.items()}
        columns["early_uplift"] = columns["early_uplift"].reshape(-1, MAX_READ_MONTHS)
        columns["uplift_usd"] = np.maximum(columns["uplift_usd"], LEAST_USD)
        return cls(group=groups, price_exposure=exposure, **columns)

    @property
    def hurdle_usd(self) -> Floats:
        """What the uplift must earn for the job to break even: its capex, and whatever else it costs."""
        return np.maximum(self.uplift_usd - self.npv_usd, LEAST_USD)

    @property
    def breakeven_factor(self) -> Floats:
        """The multiple of its expected uplift at which each job breaks even."""
        return self.hurdle_usd / self.uplift_usd

    @property
    def group_sigma(self) -> Floats:
        """The part of `shared_sigma` that is independent from one group to the next."""
        return np.sqrt(np.maximum(self.shared_sigma**2 - self.common_sigma**2, 0.0))

    @property
    def luck_variance(self) -> Floats:
        """The variance of a job's uplift over its mean, given the field's response. Duds count."""
        return np.exp(self.luck_sigma**2) / (1 - self.dud_share) - 1

    def uplift_per_day(self, months: int) -> Floats:
        """Each job's expected daily uplift over its first `months` on line, in its product's unit."""
        return self.early_uplift[:, :months].mean(axis=1) / DAYS_PER_MONTH
