"""One well's planning problem: its volumes, its money and its rules, month by month.

Window months are counted from 1. Arrays over months hold month t at index t - 1. Volumes are gross and in the unit of
the well's product. Money is the owner's share.
"""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from refrac_models.arrays import Floats, Ints
from refrac_models.parameters import Economics, Horizon, Rules, by_number
from refrac_models.planning.money import UnitEconomics, discount_factors, escalation_factors
from refrac_models.planning.price_table import Prices, price_table, tail_prices
from refrac_models.well import Performance, Well


@dataclass(frozen=True, kw_only=True)
class Problem:
    """A well under given settings. A prospect is paid for as window month `drill_month` opens.

    `basis` is the gas basis of each window month, in $/MMBtu. It takes the place of the economics' flat one, and after
    its end or the window's it stays at the mean of its last 12 months.
    """

    well: Well
    horizon: Horizon = field(default_factory=Horizon)
    economics: Economics = field(default_factory=Economics)
    rules: Rules = field(default_factory=Rules)
    drill_month: int = 1
    basis: Floats | None = None

    def __post_init__(self) -> None:
        _check_well(self.well, self.horizon.well_life_months)
        if self.basis is not None and not (self.basis.size and np.isfinite(self.basis).all()):
            raise ValueError("Give a finite basis for each month, or None for the flat one.")

    @property
    def lead_months(self) -> int:
        """Months from paying for a prospect to its first sales; 0 for a producing well."""
        horizon = self.horizon
        if not self.well.is_prospect:
            return 0
        return min(horizon.duc_lead_months, horizon.lead_months) if self.well.is_duc else horizon.lead_months

    @cached_property
    def age(self) -> int:
        """The months behind the well as the window opens (lt), so that its age in month t is `age` + t."""
        return 1 - self.drill_month - self.lead_months if self.well.is_prospect else self.well.age_months

    @property
    def life_end(self) -> int:
        """The month in which the well's life ends; 0 or less if it is already over."""
        return self.horizon.well_life_months - self.age

    @cached_property
    def cash_months(self) -> int:
        """The months whose cash counts: the window and, with a tail, the rest of life."""
        return max(self.horizon.months, self.life_end) if self.horizon.tail else self.horizon.months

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
    def cost_factors(self) -> Floats:
        """What the owner pays in each month for a cost of $1 in the settings: the working interest, escalated."""
        return self.economics.working_interest * escalation_factors(self.economics.cost_escalation, self.cash_months)

    @cached_property
    def fixed_usd(self) -> Floats:
        """Each month's fixed opex, undiscounted. It runs from first sales to the end of life."""
        fixed = self.economics.opex_usd_per_month * self.cost_factors
        fixed[: max(-self.age, 0)] = fixed[max(self.life_end, 0) :] = 0.0
        return fixed

    @cached_property
    def plugging_usd(self) -> Floats:
        """What plugging costs if each month is the well's last, undiscounted.

        A well that is still alive at the end of a window with no tail is not plugged, nor is one whose life is over.
        """
        plugging = self.economics.plugging_cost_usd * self.cost_factors * (self.life_end > 0)
        plugging[-1] *= self.life_end <= self.cash_months
        return plugging

    def last_months(self, stops: Ints) -> Ints:
        """The month in which the well is plugged if its cash stops after each of `stops` months."""
        return np.maximum(np.minimum(stops, self.life_end), self.drill_month)

    @cached_property
    def running_usd(self) -> Floats:
        """The discounted cost of running the well for each further month: fixed opex, and the change in plugging.

        Its sum up to any month, with `upfront_usd`, is all that a well that stops then pays, apart from refracs and
        the opex that follows volume. So a search for the best stop needs no other account of plugging.
        """
        return self.running_at(self.discount)

    def running_at(self, discount: Floats) -> Floats:
        """`running_usd` under other discount factors."""
        running = self.fixed_usd * discount
        if self.economics.plugging_cost_usd:
            plugged = (self.plugging_usd * discount)[self.last_months(np.arange(1, self.cash_months + 1)) - 1]
            running += np.diff(plugged, prepend=plugged[0] if self.well.is_prospect else 0.0)
        return running

    @property
    def well_cost_usd(self) -> float:
        """What a prospect costs, discounted to the window's start; 0 for a producing well."""
        delay = (1 + self.economics.discount_rate) ** ((1 - self.drill_month) / 12)
        return self.capital_usd(self.drill_month) * delay if self.well.is_prospect else 0.0

    @cached_property
    def upfront_usd(self) -> float:
        """What drilling commits to, discounted: the well's cost and that of plugging it at once; 0 if it produces."""
        month = self.drill_month - 1
        return self.well_cost_usd + float(self.plugging_usd[month] * self.discount[month]) * self.well.is_prospect

    def refrac_cost_usd(self, number: int, month: int = 1) -> float:
        """What the `number`-th refrac of the well's life costs in `month`, undiscounted."""
        return by_number(self.economics.refrac_cost_usd, number) * float(self.cost_factors[month - 1])

    def capital_usd(self, month: int) -> float:
        """What the well's next job costs in `month`, undiscounted: drilling a prospect, or else a refrac."""
        if self.well.is_prospect:
            return self.economics.well_cost_usd * float(self.cost_factors[month - 1])
        return self.refrac_cost_usd(self.past_count + 1, month)

    @cached_property
    def start_months(self) -> Ints:
        """The months in which the next refrac may begin. Later ones need the gap as well."""
        months = np.arange(1, min(self.horizon.months, self.life_end) + 1, self.horizon.step_months)
        if self.past_count >= self.rules.max_count:
            return months[:0]
        youngest = self.rules.min_age_months + 1
        if self.well.refrac_ages:
            youngest = max(youngest, self.well.refrac_ages[-1] + self.rules.gap_months)
        return months[months.searchsorted(youngest - self.age) :]

    def by_month(self, by_age: Floats) -> Floats:
        """A series by age as one by month, with 0 before first sales and after the end of life."""
        series = np.zeros(self.cash_months)
        lived = by_age[max(self.age, 0) : self.horizon.well_life_months]
        room = series[max(-self.age, 0) :][: lived.size]
        room[:] = lived[: room.size]
        return series

    def standing_by_age_mcf(self, case: Performance) -> Floats:
        """Volume by age with no further refrac, under these rules."""
        return self.well.standing_by_age_mcf(case, self.rules.downtime_months)

    def standing_mcf(self, case: Performance) -> Floats:
        """Each month's volume with no further refrac."""
        return self.by_month(self.standing_by_age_mcf(case))

    def refractured_mcf(self, case: Performance, number: int, month: int) -> Floats:
        """Each month's volume when the latest refrac is the `number`-th and began in `month`; 0 before it."""
        return self.by_month(case.refractured_mcf(number, self.age + month, self.rules.downtime_months))

    @cached_property
    def unit(self) -> UnitEconomics:
        """The other streams, the sales and the opex of one unit of the product in each month."""
        well, window = self.well, self.horizon.months
        product, nothing = np.ones(self.cash_months), np.zeros(self.cash_months)
        byproduct = nothing if well.byproduct_ratio is None else self.by_month(well.byproduct_ratio)
        basis: Floats | float = self.economics.basis_usd_per_mmbtu
        if self.basis is not None:
            given = self.basis[:window]
            basis = np.append(given, nothing[given.size :] + tail_prices(given))
        return UnitEconomics(
            economics=self.economics,
            gas_mcf=product if well.product == "gas" else byproduct,
            oil_bbl=product if well.product == "oil" else byproduct,
            water_bbl=nothing if well.water_ratio is None else self.by_month(well.water_ratio),
            basis_usd_per_mmbtu=basis,
            cost_factors=self.cost_factors,
        )

    @cached_property
    def worth_terms(self) -> Floats:
        """The discounted margin on one unit in each month, as the three terms that `money` describes."""
        return self.unit.margin_terms * self.discount

    def margins(self, prices: Prices) -> Floats:
        """The undiscounted margin on one unit, by scenario and cash month. Bare gas prices keep their leading axes."""
        gas, oil = price_table(prices, self.horizon.months).by_month(self.cash_months)
        per_gas_price, per_oil_price, constant = self.unit.margin_terms
        margins = per_gas_price * gas + per_oil_price * oil + constant
        return margins.reshape(*prices.shape[:-1], -1) if isinstance(prices, np.ndarray) else margins


def _check_well(well: Well, life_months: int) -> None:
    cases = well.performances
    if not well.is_prospect and len(cases) != 1:
        raise ValueError(f"A producing well has one known performance, not {len(cases)}.")
    if not abs(sum(case.probability for case in cases) - 1) < 1e-6:
        raise ValueError("The performances' probabilities must sum to 1.")
    if not all(0 <= case.k_mcf < np.inf for case in cases):
        raise ValueError("The best month, k, is negative or not finite.")
    curves = [well.standing_mcf, well.byproduct_ratio, well.water_ratio]
    for curve in curves + [curve for case in cases for curve in (case.base_mcf, case.uplift_shape)]:
        if curve is not None and curve.size < life_months:
            raise ValueError(f"A curve has {curve.size} months; give all {life_months} of the well's life.")
        if curve is not None and not (curve.min() >= 0 and curve.max() < np.inf):
            raise ValueError("A curve holds a value that is negative or not finite.")
