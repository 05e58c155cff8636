"""What the wells share. Each function states one family of inequalities over x, which is 1 for a chosen option."""

from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from refrac_models.arrays import Bools, Floats, Ints, worst_mean
from refrac_models.calendar import DAYS_PER_MONTH
from refrac_models.field.options import Options
from refrac_models.parameters import Economics

BUDGET = "budget_usd"
CREWS = "frac_jobs_per_month"
RIGS = "rigs"
TAKEAWAY = "takeaway_mcf_per_day"
GROUP_TAKEAWAY = "group_takeaway_mcf_per_day"
WATER = "water_bbl_per_month"
MOBILISATION = "mobilisation_usd"
RISK = "max_cvar_loss_usd"
RIG_DAYS_PER_MONTH = 30


@dataclass(frozen=True)
class Periods:
    """Runs of window months, from `first` to `last`, and how much of something is available in each."""

    first: Ints
    last: Ints
    available: Floats

    def holding(self, months: Ints, amounts: Floats | float) -> sparse.csr_array:
        """[period, item]: each item's amount, in the periods that hold its month."""
        period, item = np.nonzero((self.first[:, None] <= months) & (months <= self.last[:, None]))
        values = np.broadcast_to(amounts, months.shape)[item].astype(float)
        return sparse.csr_array((values, (period, item)), shape=(self.first.size, months.size))


@dataclass(frozen=True, kw_only=True)
class Visits:
    """A crew's visit to one pad in one month, paid once however many jobs it does. `of_option` numbers each job's."""

    of_option: Ints
    month: Ints
    cost_usd: Floats
    present_usd: Floats


@dataclass(frozen=True, kw_only=True)
class Limit:
    """In each period, `use` @ x + `visit_use` @ visits <= `room`. A `margin` is kept free.

    Takeaway has `existing` use, and `signed_use`: the gas that jobs add or, in downtime, take away.
    """

    name: str
    periods: Periods
    use: sparse.csr_array
    visit_use: sparse.csr_array | None = None
    existing: Floats | float = 0.0
    group: str | None = None
    signed_use: sparse.csr_array | None = None
    margin: Floats | float = 0.0

    @property
    def room(self) -> Floats:
        """What is left for jobs."""
        return np.maximum(self.periods.available - self.existing, 0.0) - self.margin

    def with_available(self, available: Floats) -> "Limit":
        """The same limit at another level. Where existing use is over it, no job may make room for another."""
        limit = replace(self, periods=replace(self.periods, available=available))
        if self.signed_use is None:
            return limit
        over = sparse.diags_array((self.existing > available).astype(float))
        return replace(limit, use=sparse.csr_array(self.signed_use - over @ self.signed_use.minimum(0)))

    def take(self, options: Ints) -> "Limit":
        """The limit on some of the options, at its present level."""
        return replace(self, use=self.use[:, options], signed_use=None)


@dataclass(frozen=True, kw_only=True)
class RiskCap:
    """The programme's mean loss in the worst `share` of price scenarios is at most `max_loss_usd`."""

    npv_usd: Floats
    probabilities: Floats
    share: float
    max_loss_usd: float

    def loss_usd(self, totals_usd: Floats) -> float:
        """That mean loss, given the programme's NPV in each scenario."""
        return -worst_mean(totals_usd, self.probabilities, self.share)


def pad_visits(options: Options, pads: Ints, pad_cost_usd: Floats, economics: Economics) -> Visits:
    """One visit for each pad and month in which some option would be fractured.

    `pads` numbers each offer's pad, and `pad_cost_usd` is the owner's cost of a visit to each pad in month 1.
    """
    stride = options.frac_month.max(initial=0) + 1
    keys, of_option = np.unique(pads[options.well] * stride + options.frac_month, return_inverse=True)
    pad, month = np.divmod(keys, stride)
    cost_usd = pad_cost_usd[pad] * (1 + economics.cost_escalation) ** ((month - 1) / 12)
    present_usd = cost_usd * (1 + economics.discount_rate) ** (-month / 12)
    return Visits(of_option=of_option, month=month, cost_usd=cost_usd, present_usd=present_usd)


def budget(options: Options, periods: Periods, visits: Visits | None, span: int) -> Limit:
    """Σ cost · x + mobilisation <= budget. A visit after the span is charged to the span's last month."""
    visit_use = None if visits is None else periods.holding(np.minimum(visits.month, span), visits.cost_usd)
    use = periods.holding(options.month, options.cost_usd)
    return Limit(name=BUDGET, periods=periods, use=use, visit_use=visit_use)


def crews(options: Options, months: Periods) -> Limit:
    """Σ x over the jobs fractured in the month <= jobs a month."""
    return Limit(name=CREWS, periods=months, use=months.holding(options.frac_month, 1.0))


def rigs(options: Options, months: Periods, days_per_well: float) -> Limit:
    """Σ (share of the month for which a new well holds a rig) · x <= rigs. Drilling starts as its month opens."""
    held = days_per_well / RIG_DAYS_PER_MONTH
    shares = [
        months.holding(options.month + later, np.where(options.needs_rig, min(held - later, 1.0), 0.0))
        for later in range(int(np.ceil(held)))
    ]
    return Limit(name=RIGS, periods=months, use=sum(shares[1:], shares[0]))


def water(options: Options, months: Periods, water_bbl: Floats, reuse_share: float) -> Limit:
    """This month's water - `reuse_share` · last month's <= fresh water. `water_bbl` is by option."""
    flowback = months.holding(options.frac_month + 1, reuse_share * water_bbl)
    return Limit(name=WATER, periods=months, use=months.holding(options.frac_month, water_bbl) - flowback)


def takeaway(added_mcf: Floats, months: Periods, existing_mcf: Floats, members: Bools, group: str | None) -> Limit:
    """Existing gas + Σ added gas · x <= takeaway, a day, over the options that are `members`."""
    use = sparse.csr_array((added_mcf[:, months.first - 1] * members[:, None]).T / DAYS_PER_MONTH)
    existing = existing_mcf[months.first - 1] / DAYS_PER_MONTH
    name = TAKEAWAY if group is None else GROUP_TAKEAWAY
    limit = Limit(name=name, group=group, periods=months, use=use, signed_use=use, existing=existing)
    return limit.with_available(months.available)
