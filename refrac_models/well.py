"""A well as the planning models see it."""

from dataclasses import dataclass

from refrac_models.arrays import Floats
from refrac_models.parameters import Response
from refrac_models.uplift import refractured_mcf


@dataclass(frozen=True, kw_only=True)
class Performance:
    """One way that a well may turn out. A case's scale is already in `k_mcf` and `base_mcf`.

    `base_mcf[n - 1]` is the gas at age n with no refrac, to the end of life. `k_mcf` is the best full month, of which
    a refrac's peak is a share.
    """

    k_mcf: float
    base_mcf: Floats
    response: Response
    name: str = "known"
    probability: float = 1.0


@dataclass(frozen=True, kw_only=True)
class Well:
    """A producing well, with one performance, or a prospect, with any number.

    `age_months` are the producing months behind a well when the window opens; a prospect's follow from the horizon's
    lead time instead. `refrac_ages` are the ages at which past refracs began, in order. `standing_mcf`, indexed like
    `base_mcf`, is the gas with no further refrac where that was measured; if None, it follows from the base curve
    and the past refracs. `forecast_sigma` and `k_sigma` are the standard deviations of the logs of the remaining gas
    and of k. They widen a job's risk and leave its expected value alone.
    """

    performances: tuple[Performance, ...]
    is_prospect: bool = False
    age_months: int = 0
    refrac_ages: tuple[int, ...] = ()
    standing_mcf: Floats | None = None
    forecast_sigma: float = 0.0
    k_sigma: float = 0.0

    def standing_by_age_mcf(self, case: Performance, downtime_months: int) -> Floats:
        """Gas by age with no further refrac. Only the ages from the latest refrac on are meaningful."""
        if self.standing_mcf is not None:
            return self.standing_mcf
        if not self.refrac_ages:
            return case.base_mcf
        count, latest = len(self.refrac_ages), self.refrac_ages[-1]
        return refractured_mcf(case.base_mcf, case.response, case.k_mcf, count, latest, downtime_months)
