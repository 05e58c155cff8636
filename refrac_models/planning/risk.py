"""The spread of one job's NPV over prices, forecast error and the refrac's outcome."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.special import ndtri

from refrac_models.arrays import Floats
from refrac_models.planning.job import Job
from refrac_models.well import Well

CVAR_SHARE = 0.10
DRAWS = 2000
LEAST_DRAWS_A_SCENARIO = 40
_LEVELS = np.array([0.1, 0.5, 0.9])


@dataclass(frozen=True, kw_only=True)
class Risk:
    """A job's NPV. P90 is the low case, and the conditional value at risk (CVaR) is the mean of the worst tenth.

    `low_response_usd` is a refrac's mean NPV if the response that its field shares is as low as is plausible.
    """

    mean_usd: float
    p90_usd: float
    p50_usd: float
    p10_usd: float
    cvar_usd: float
    loss_probability: float
    low_response_usd: float | None


@lru_cache(maxsize=16)
def _normal_pairs(count: int) -> tuple[Floats, Floats]:
    """Evenly spread pairs of independent standard normal values: strata of one, golden-ratio steps of the other."""
    strata = ndtri((np.arange(count) + 0.5) / count)
    return strata, strata[np.argsort(np.argsort(np.arange(1, count + 1) * (5**0.5 - 1) / 2 % 1))]


def _mean_one(sigma: float, normal: Floats) -> Floats:
    factors = np.exp(sigma * normal)
    return factors * (factors.size / factors.sum())


def _factors(well: Well, outcome_spread: float, scenarios: int) -> tuple[Floats, Floats | float, Floats]:
    """Factors of mean 1 as `[draw, scenario]`: on the uplift, on the base that a refrac leaves, and on the forecast.

    A lognormal outcome needs few draws, so all scenarios share them. Rare duds and freak jobs need many, so a well's
    `outcomes` are dealt out among the scenarios.
    """
    draws = max(LEAST_DRAWS_A_SCENARIO, DRAWS // scenarios)
    if well.outcomes is None or well.is_prospect:
        first, second = _normal_pairs(draws)
        uplift = _mean_one(float(np.hypot(outcome_spread, well.k_sigma)), first)
        return uplift[:, None], 1.0, _mean_one(well.forecast_sigma, second)[:, None]
    uplift, base = well.outcomes.evenly(draws * scenarios)
    error = _mean_one(well.forecast_sigma, _normal_pairs(draws * scenarios)[1])
    return uplift.reshape(draws, -1), base.reshape(draws, -1), error.reshape(draws, -1)


def _in_order(npvs: Floats, weights: Floats) -> tuple[Floats, Floats]:
    """Draws that go round the scenarios in turn, from the worst up, and the chance of each."""
    if weights.min() == weights.max():
        return np.sort(npvs), np.full(npvs.size, 1 / npvs.size)
    order = npvs.argsort()
    return npvs[order], weights[order % weights.size] * (weights.size / npvs.size)


def _at_low_response_usd(job: Job) -> float | None:
    well = job.problem.well
    if well.outcomes is None or well.is_prospect:
        return None
    return job.expected_usd(job.parts.npv_usd - (1 - well.outcomes.low_factor) * job.parts.uplift_usd)


def job_risk(job: Job, outcome_spread: float) -> Risk:
    """The spread of the job's NPV. `outcome_spread` serves only a well that has no `outcomes` of its own."""
    parts, weights = job.parts, np.outer(job.case_weights, job.prices.weights).ravel()
    uplift_usd, base_after_usd, base_rest_usd, spent_usd = (part.ravel() for part in parts)
    uplift, base, error = _factors(job.problem.well, outcome_spread, weights.size)
    npvs = (uplift * uplift_usd + error * (base * base_after_usd + base_rest_usd) - spent_usd).ravel()
    npvs, chances = _in_order(npvs, weights)
    reached = chances.cumsum()
    low, middle, high = npvs[reached.searchsorted(_LEVELS * reached[-1] - 1e-12)].tolist()
    worst = reached.searchsorted(CVAR_SHARE)
    worst_sum = npvs[: worst + 1] @ chances[: worst + 1] - npvs[worst] * (reached[worst] - CVAR_SHARE)
    return Risk(
        mean_usd=job.expected_usd(parts.npv_usd),
        low_response_usd=_at_low_response_usd(job),
        p90_usd=low,
        p50_usd=middle,
        p10_usd=high,
        cvar_usd=float(worst_sum / CVAR_SHARE),
        loss_probability=min(float(chances[: npvs.searchsorted(0.0)].sum()), 1.0),
    )
