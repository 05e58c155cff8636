"""A job's own expected NPV with one assumption changed at a time."""

from collections.abc import Callable
from dataclasses import replace

from refrac_models.parameters import by_number
from refrac_models.planning.job import Job

HIGHEST_RATE = 0.999


def expected_npv_usd(job: Job) -> float:
    """The job's NPV, averaged over the price scenarios."""
    return job.expected_usd(job.parts.npv_usd)


def _price(job: Job, change: float) -> Job:
    """Scale the prices of gas and oil together."""
    return replace(job, scenarios=replace(job.prices, window=job.prices.window * (1 + change)))


def _with_economics(job: Job, **values: float) -> Job:
    return replace(job, problem=replace(job.problem, economics=replace(job.problem.economics, **values)))


def _cost(job: Job, change: float) -> Job:
    economics = job.problem.economics
    refrac = by_number(economics.refrac_cost_usd, job.problem.past_count + 1)
    return _with_economics(
        job, well_cost_usd=economics.well_cost_usd * (1 + change), refrac_cost_usd=refrac * (1 + change)
    )


def _response(job: Job, change: float) -> Job:
    """Scale a new well's whole curve, or a new refrac's uplift. What past refracs give stays as it is."""
    well = job.problem.well
    if well.is_prospect:
        cases = tuple(replace(case, base_mcf=case.base_mcf * (1 + change)) for case in well.performances)
        return replace(job, problem=replace(job.problem, well=replace(well, performances=cases)))
    (case,) = well.performances
    standing = job.problem.standing_by_age_mcf(case)
    well = replace(well, performances=(replace(case, k_mcf=case.k_mcf * (1 + change)),), standing_mcf=standing)
    return replace(job, problem=replace(job.problem, well=well))


def _discount_rate(job: Job, change: float) -> Job:
    return _with_economics(job, discount_rate=job.problem.economics.discount_rate + change)


_FACTORS: dict[str, tuple[Callable[[Job, float], Job], float]] = {
    "price": (_price, 0.2),
    "cost": (_cost, 0.2),
    "response": (_response, 0.3),
    "discount_rate": (_discount_rate, 0.02),
}


def sensitivities(job: Job) -> list[tuple[str, float, float]]:
    """Each factor, its change down and up, and the NPV then. A discount rate is never taken out of its range."""
    rate = job.problem.economics.discount_rate
    return [
        (factor, change, expected_npv_usd(changed(job, change)))
        for factor, (changed, step) in _FACTORS.items()
        for change in (-step, step)
        if factor != "discount_rate" or 0 <= rate + change <= HIGHEST_RATE
    ]
