"""A well as the planning models see it.

A volume whose name ends in `_mcf` is in the unit of the well's product, so for an oil well it is in barrels.
"""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from refrac_models.arrays import Floats
from refrac_models.parameters import Response
from refrac_models.prices.outlook import Product
from refrac_models.uplift import refractured_mcf

if TYPE_CHECKING:
    from refrac_models.response.outcomes import Outcomes


@dataclass(frozen=True, kw_only=True)
class Performance:
    """One way that a well may turn out. A case's scale is already in `k_mcf` and `base_mcf`.

    `base_mcf[n - 1]` is the volume at age n with no refrac, to the end of life. `k_mcf` is the best full month, of
    which a refrac's peak is a share. `uplift_shape[s - 1]` is a refrac's uplift in its s-th month back on line over
    that of its first, for as many months as the well can live; if None, the response's power law gives it.
    """

    k_mcf: float
    base_mcf: Floats
    response: Response
    name: str = "known"
    probability: float = 1.0
    uplift_shape: Floats | None = None

    def refractured_mcf(self, number: int, age: int, downtime_months: int) -> Floats:
        """Volume by age when the latest refrac is the `number`-th and began at `age`; 0 before it."""
        return refractured_mcf(
            self.base_mcf, self.response, self.k_mcf, number, age, downtime_months, self.uplift_shape
        )


@dataclass(frozen=True, kw_only=True)
class Well:
    """A producing well, with one performance, or a prospect, with any number. A DUC is a prospect with `is_duc`.

    `age_months` are the producing months behind a well when the window opens; a prospect's follow from the horizon's
    lead time instead. `refrac_ages` are the ages at which past refracs began, in order. `standing_mcf`, indexed like
    `base_mcf`, is the volume with no further refrac where that was measured; if None, it follows from the base curve
    and the past refracs.

    `byproduct_ratio` and `water_ratio` are indexed by age too, and are per unit of the `product`: Mcf of gas a barrel
    for an oil well, barrels of oil an Mcf for a gas well, and barrels of water for both. None means 0.

    `forecast_sigma` and `k_sigma` are the standard deviations of the logs of the remaining volume and of k, and
    `outcomes` says how the next refrac may stray from its mean. These widen a job's risk and leave its mean alone.
    """

    performances: tuple[Performance, ...]
    is_prospect: bool = False
    age_months: int = 0
    refrac_ages: tuple[int, ...] = ()
    standing_mcf: Floats | None = None
    forecast_sigma: float = 0.0
    k_sigma: float = 0.0
    product: Product = "gas"
    byproduct_ratio: Floats | None = None
    water_ratio: Floats | None = None
    is_duc: bool = False
    outcomes: "Outcomes | None" = None

    def standing_by_age_mcf(self, case: Performance, downtime_months: int) -> Floats:
        """Volume by age with no further refrac. Only the ages from the latest refrac on are meaningful."""
        if self.standing_mcf is not None:
            return self.standing_mcf
        if not self.refrac_ages:
            return case.base_mcf
        return case.refractured_mcf(len(self.refrac_ages), self.refrac_ages[-1], downtime_months)
