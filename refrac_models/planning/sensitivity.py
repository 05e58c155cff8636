"""A job's own expected NPV with one assumption changed at a time."""

from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache

from refrac_models.parameters import Economics
from refrac_models.planning.job import Job

HIGHEST_RATE = 0.999


def expected_npv_usd(job: Job) -> float:
    """The job's NPV, averaged over the price scenarios."""
    return job.expected_usd(job.parts.npv_usd)


def _price(job: Job, change: float) -> float:
    """Scale the prices of gas and oil together."""
    return expected_npv_usd(Job(job.problem, job.prices.times(1 + change), job.month))


def _cost(job: Job, change: float) -> float:
    return expected_npv_usd(job) - change * job.cost_usd * job.capital_discount


def _response(job: Job, change: float) -> float:
    """Scale a new well's whole curve, or a new refrac's uplift. What past refracs give stays as it is."""
    return expected_npv_usd(replace(job, base=job.without_job, scale=1 + change))


def _discount_rate(job: Job, change: float) -> float:
    economics = job.problem.economics
    problem = replace(job.problem, economics=_at_rate(economics, economics.discount_rate + change))
    return expected_npv_usd(Job(problem, job.prices, job.month))


@lru_cache(maxsize=64)
def _at_rate(economics: Economics, rate: float) -> Economics:
    return replace(economics, discount_rate=rate)


_FACTORS: dict[str, tuple[Callable[[Job, float], float], float]] = {
    "price": (_price, 0.2),
    "cost": (_cost, 0.2),
    "response": (_response, 0.3),
    "discount_rate": (_discount_rate, 0.02),
}


def sensitivities(job: Job) -> list[tuple[str, float, float]]:
    """Each factor, its change down and up, and the NPV then. A discount rate is never taken out of its range."""
    rate = job.problem.economics.discount_rate
    return [
        (factor, change, npv_usd(job, change))
        for factor, (npv_usd, step) in _FACTORS.items()
        for change in (-step, step)
        if factor != "discount_rate" or 0 <= rate + change <= HIGHEST_RATE
    ]
