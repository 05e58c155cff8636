"""One well's planning problem: its gas, its money and its rules, month by month.

Window months are counted from 1, as in the model. Arrays over months hold month t at index t - 1.
"""

from dataclasses import dataclass, field
from functools import cached_property, lru_cache

import numpy as np

from refrac_models.arrays import Floats, Ints
from refrac_models.parameters import Economics, Horizon, Rules, by_number
from refrac_models.uplift import refractured_mcf
from refrac_models.well import Performance, Well

TAIL_PRICE_MONTHS = 12


@lru_cache(maxsize=1024)
def discount_factors(rate: float, months: int) -> Floats:
    """Of months 1, 2, ... `months`, at an effective yearly `rate`."""
    return (1 + rate) ** (-np.arange(1, months + 1) / 12)


def margin_usd_per_mcf(economics: Economics, prices: Floats) -> Floats:
    """What one Mcf earns at `prices` in $/MMBtu, after basis, royalty, tax and variable cost."""
    kept = economics.mmbtu_per_mcf * (1 - economics.royalty) * (1 - economics.production_tax)
    return (prices + economics.basis_usd_per_mmbtu) * kept - economics.opex_usd_per_mcf


def price_for_margin(economics: Economics, margin: float) -> float:
    """The price in $/MMBtu at which one Mcf earns `margin`."""
    at_zero, at_one = margin_usd_per_mcf(economics, np.array([0.0, 1.0]))
    return float((margin - at_zero) / (at_one - at_zero))


def tail_prices(prices: Floats) -> Floats:
    """The flat price after the window: the mean of each path's last 12 prices."""
    return prices[..., -TAIL_PRICE_MONTHS:].mean(axis=-1)


@dataclass(frozen=True, kw_only=True)
class Problem:
    """A well under given settings. A prospect is paid for as window month `drill_month` opens."""

    well: Well
    horizon: Horizon = field(default_factory=Horizon)
    economics: Economics = field(default_factory=Economics)
    rules: Rules = field(default_factory=Rules)
    drill_month: int = 1

    def __post_init__(self) -> None:
        cases = self.well.performances
        if not self.well.is_prospect and len(cases) != 1:
            raise ValueError(f"A producing well has one known performance, not {len(cases)}.")
        if not abs(sum(case.probability for case in cases) - 1) < 1e-6:
            raise ValueError("The performances' probabilities must sum to 1.")
        standing = [] if self.well.standing_mcf is None else [self.well.standing_mcf]
        for gas in [case.base_mcf for case in cases] + standing:
            if gas.size < self.horizon.well_life_months:
                raise ValueError(f"A curve has {gas.size} months; give all {self.horizon.well_life_months} of life.")
            if not (gas.min() >= 0 and gas.max() < np.inf):
                raise ValueError("A curve holds gas that is negative or not finite.")
        if not all(0 <= case.k_mcf < np.inf for case in cases):
            raise ValueError("k is negative or not finite.")

    @cached_property
    def age(self) -> int:
        """The months behind the well as the window opens (lt), so that its age in month t is `age` + t."""
        if self.well.is_prospect:
            return 1 - self.drill_month - self.horizon.lead_months
        return self.well.age_months

    @cached_property
    def cash_months(self) -> int:
        """The months whose cash counts: the window and, with a tail, the rest of life."""
        left = self.horizon.well_life_months - self.age
        return max(self.horizon.months, left) if self.horizon.tail else self.horizon.months

    @property
    def past_count(self) -> int:
        """The refracs already done."""
        return len(self.well.refrac_ages)

    @property
    def committed_months(self) -> int:
        """The months in which refracs are a first-stage choice, and before whose end the well may not stop."""
        return 0 if self.well.is_prospect else self.horizon.commit_months

    @cached_property
    def discount(self) -> Floats:
        """Each month's discount factor."""
        return discount_factors(self.economics.discount_rate, self.cash_months)

    @cached_property
    def fixed_usd(self) -> Floats:
        """Each month's fixed cost, undiscounted. It runs from first gas to the end of life."""
        return self.by_month(np.full(self.horizon.well_life_months, self.economics.opex_usd_per_month))

    @property
    def well_cost_usd(self) -> float:
        """What a prospect costs, discounted to the window's start; 0 for a producing well."""
        delay = (1 + self.economics.discount_rate) ** ((1 - self.drill_month) / 12)
        return self.economics.well_cost_usd * delay if self.well.is_prospect else 0.0

    def refrac_cost_usd(self, number: int) -> float:
        """What the `number`-th refrac of the well's life costs, undiscounted."""
        return by_number(self.economics.refrac_cost_usd, number)

    @cached_property
    def start_months(self) -> Ints:
        """The months in which the next refrac may begin. Later ones need the gap as well."""
        months = np.arange(1, self.horizon.months + 1, self.horizon.step_months)
        if self.past_count >= self.rules.max_count:
            return months[:0]
        youngest = self.rules.min_age_months + 1
        if self.well.refrac_ages:
            youngest = max(youngest, self.well.refrac_ages[-1] + self.rules.gap_months)
        ages = self.age + months
        return months[(ages >= youngest) & (ages <= self.horizon.well_life_months)]

    def by_month(self, by_age: Floats) -> Floats:
        """A series by age as one by month, with 0 before first gas and after the end of life."""
        series = np.zeros(self.cash_months)
        lived = by_age[max(self.age, 0) : self.horizon.well_life_months]
        room = series[max(-self.age, 0) :][: lived.size]
        room[:] = lived[: room.size]
        return series

    def standing_by_age_mcf(self, case: Performance) -> Floats:
        """Gas by age with no further refrac, under these rules."""
        return self.well.standing_by_age_mcf(case, self.rules.downtime_months)

    def standing_mcf(self, case: Performance) -> Floats:
        """Each month's gas with no further refrac."""
        return self.by_month(self.standing_by_age_mcf(case))

    def refractured_mcf(self, case: Performance, number: int, month: int) -> Floats:
        """Each month's gas when the latest refrac is the `number`-th and began in `month`; 0 before it."""
        downtime = self.rules.downtime_months
        return self.by_month(
            refractured_mcf(case.base_mcf, case.response, case.k_mcf, number, self.age + month, downtime)
        )

    def margins(self, prices: Floats) -> Floats:
        """Undiscounted margins in every cash month, for `prices[..., window month]`."""
        window = self.horizon.months
        if prices.shape[-1] != window:
            raise ValueError(f"The prices cover {prices.shape[-1]} months, but the window has {window}.")
        margins = np.empty((*prices.shape[:-1], self.cash_months))
        margins[..., :window] = margin_usd_per_mcf(self.economics, prices)
        margins[..., window:] = margin_usd_per_mcf(self.economics, tail_prices(prices))[..., None]
        return margins
