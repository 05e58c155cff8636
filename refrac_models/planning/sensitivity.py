"""A job's own expected NPV with one assumption changed at a time."""

from refrac_models.planning.job import UPLIFT, Job
from refrac_models.planning.money import CONSTANT, discount_factors

HIGHEST_RATE = 0.999
CHANGES = {"price": 0.2, "cost": 0.2, "response": 0.3, "discount_rate": 0.02}


def expected_npv_usd(
    job: Job, *, price: float = 0.0, cost: float = 0.0, response: float = 0.0, discount_rate: float = 0.0
) -> float:
    """The job's NPV, averaged over the price scenarios. The well stops in the best month for the changed assumptions.

    `price` is the share added to gas and oil prices, and `cost` that added to the capex. `response` is the share added
    to the refrac's uplift, or to a new well's whole forecast. `discount_rate` is added to the rate.
    """
    problem, is_new = job.timed, job.problem.well.is_prospect
    rate = problem.economics.discount_rate + discount_rate
    discount = discount_factors(rate, problem.cash_months)
    terms, running = problem.unit.margin_terms * discount, problem.running_at(discount)
    terms[:CONSTANT] *= 1 + price
    earned = job.case_weights @ [
        run.mean_usd(run.volume + response * (run.volume if is_new else run.volumes[UPLIFT]), terms, running)
        for run in job.with_job
    ]
    capex = (1 + cost) * job.cost_usd * (1 + rate) ** ((is_new - job.month) / 12)
    if job.without_job is None:
        return float(earned - capex - problem.plugging_usd[job.month - 1] * discount[job.month - 1])
    return float(earned - capex - job.without_job.mean_usd(job.without_job.volume, terms, running))


def sensitivities(job: Job) -> list[tuple[str, float, float]]:
    """Each factor, its change down and up, and the NPV then. A discount rate is never taken out of its range."""
    rate = job.problem.economics.discount_rate
    return [
        (factor, change, expected_npv_usd(job, **{factor: change}))
        for factor, step in CHANGES.items()
        for change in (-step, step)
        if factor != "discount_rate" or 0 <= rate + change <= HIGHEST_RATE
    ]
