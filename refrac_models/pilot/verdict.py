"""Whether the response, as past refracs have taught it, is high enough to do more."""

import numpy as np
from scipy.special import ndtr

from refrac_models.pilot.stakes import Stakes

SURE_ENOUGH = 2 / 3
"""A judgement: at odds of two to one, for or against, a pilot has answered its question."""


def pay_probability(jobs: Stakes) -> float:
    """The chance that the true response is high enough for the paying jobs together, or else for the best one."""
    if not len(jobs):
        return 0.0
    pays = jobs.npv_usd > 0
    jobs = jobs[pays if pays.any() else [jobs.breakeven_factor.argmin()]]
    weights = jobs.uplift_usd / jobs.uplift_usd.sum()
    by_group = np.bincount(jobs.group, weights * jobs.group_sigma)
    sigma = max(float(np.sqrt((weights @ jobs.common_sigma) ** 2 + by_group @ by_group)), 1e-9)
    return float(ndtr(np.log(jobs.uplift_usd.sum() / jobs.hurdle_usd.sum()) / sigma - sigma / 2))


def is_settled(jobs: Stakes) -> bool:
    """Whether the jobs that pay on average very likely do, or, where none does, whether the best very likely fails."""
    chance = pay_probability(jobs)
    return chance >= SURE_ENOUGH if (jobs.npv_usd > 0).any() else chance <= 1 - SURE_ENOUGH
