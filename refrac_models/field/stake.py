"""What rides on one job, in few enough numbers to value it in another month, at other prices and other outcomes."""

from typing import NamedTuple

import numpy as np

from refrac_models.arrays import Floats
from refrac_models.planning.job import Job
from refrac_models.planning.money import CONSTANT
from refrac_models.planning.price_table import TAIL_PRICE_MONTHS
from refrac_models.response.outcomes import Outcomes

MAX_READ_MONTHS = 24


class Stake(NamedTuple):
    """A job in window `month`. Money is the owner's share, expected over prices and discounted to the window's start.

    `uplift_usd` is the part of `npv_usd` that grows with the job's outcome: the margin on a refrac's uplift, or on all
    of a new well's volume. `base_usd` is the margin that is lost too if a refrac kills the well.

    `price_exposure` is what the NPV gains for each $1 more in each window month: of gas, and then of oil.
    `early_uplift` is the volume that the job adds in each of its first months on line, in the product's unit.

    The last five are those of `Outcomes`. Without `has_heavy_tails`, the job's own luck is lognormal.
    """

    month: int
    npv_usd: float
    uplift_usd: float
    base_usd: float
    price_exposure: Floats
    early_uplift: Floats
    downtime_months: int
    discount_rate: float
    cost_escalation: float
    is_oil: bool
    is_repeat: bool
    has_heavy_tails: bool
    shared_sigma: float
    common_sigma: float
    luck_sigma: float
    dud_share: float
    dud_base_loss: float


def stake_of(job: Job, outcome_spread: float) -> Stake:
    """The job's stake. `outcome_spread` is the luck of a refrac whose well has no `outcomes`."""
    problem, parts = job.problem, job.parts
    well, added = problem.well, job.added_volume
    back = job.month - 1 + (problem.lead_months if well.is_prospect else problem.rules.downtime_months)
    early, seen = np.zeros(MAX_READ_MONTHS), added[back : back + MAX_READ_MONTHS]
    early[: seen.size] = seen
    return Stake(
        month=job.month,
        npv_usd=job.expected_usd(parts.npv_usd),
        uplift_usd=job.expected_usd(parts.base_rest_usd if well.is_prospect else parts.uplift_usd),
        base_usd=job.expected_usd(parts.base_after_usd),
        price_exposure=_by_window_month(added * job.timed.worth_terms[:CONSTANT], problem.horizon.months),
        early_uplift=early,
        downtime_months=problem.rules.downtime_months,
        discount_rate=problem.economics.discount_rate,
        cost_escalation=problem.economics.cost_escalation,
        is_oil=well.product == "oil",
        is_repeat=problem.past_count > 0,
        has_heavy_tails=not well.is_prospect and well.outcomes is not None,
        **{name: value for name, value in vars(_outcomes(job, outcome_spread)).items() if name in Stake._fields},
    )


def _by_window_month(exposure: Floats, window: int) -> Floats:
    """After the window, prices are the mean of its last months. So those months carry the later exposure too."""
    inside, last = exposure[:, :window].copy(), min(TAIL_PRICE_MONTHS, window)
    inside[:, -last:] += exposure[:, window:].sum(axis=1, keepdims=True) / last
    return inside.ravel()


def _outcomes(job: Job, outcome_spread: float) -> Outcomes:
    well = job.problem.well
    if not well.is_prospect and well.outcomes is not None:
        return well.outcomes
    sigma = (
        np.hypot(_type_curve_sigma(job), well.forecast_sigma)
        if well.is_prospect
        else np.hypot(outcome_spread, well.k_sigma)
    )
    return Outcomes(shared_sigma=0.0, common_sigma=0.0, luck_sigma=float(sigma))


def _type_curve_sigma(job: Job) -> float:
    """The sigma of the lognormal factor that has the same variance as a new well's margin over its performances."""
    margins_usd = job.parts.base_rest_usd @ job.prices.weights
    mean_usd = float(job.case_weights @ margins_usd)
    return (
        float(np.sqrt(np.log(np.maximum(job.case_weights @ margins_usd**2 / mean_usd**2, 1.0))))
        if mean_usd > 0
        else 0.0
    )
