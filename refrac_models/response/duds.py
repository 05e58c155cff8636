"""Duds: jobs that add nothing, or that damage or lose the well. The priors here are judgements."""

import numpy as np
from scipy.special import ndtr, softmax

from refrac_models.arrays import Floats
from refrac_models.response.jobs import Readings

SHARES = (np.arange(200) + 0.5) / 200
"""The shares of duds that a field may have."""
TROUBLED_FIELDS, USUAL_ODDS = 0.1, 21
"""In most fields about one job in 22 fails. In one field in ten any share may. In all, about one job in 11 fails."""
LOG_PRIOR = np.log((1 - TROUBLED_FIELDS) * USUAL_ODDS * (1 - SHARES) ** (USUAL_ODDS - 1) + TROUBLED_FIELDS)
USUAL_SHARE = float(softmax(LOG_PRIOR) @ SHARES)
DAMAGING_SHARE = 0.5
"""The share of duds that cost the well some of its base, and any amount of it is as likely as any other."""
USUAL_BASE_LOSS = DAMAGING_SHARE / 2
"""The share of its base that the mean dud loses. It counts for as much as one dud that was seen."""


def _densities(readings: Readings) -> tuple[Floats, Floats]:
    """Of each first year's uplift if the job did nothing, and if it did damage. The first is Student's t with 4 df."""
    error = readings.first_year_error
    sigmas = readings.first_year_uplift / error
    harmless = 0.375 * (1 + sigmas**2 / 4) ** -2.5 / error
    return (1 - DAMAGING_SHARE) * harmless, DAMAGING_SHARE * ndtr(-sigmas) / readings.first_year_base


def dud_density(readings: Readings) -> Floats:
    """The probability density of each job's first year, were it a dud."""
    harmless, damaging = _densities(readings)
    return harmless + damaging


def base_loss(readings: Readings, dud_chance: Floats) -> tuple[float, Floats]:
    """The share of its base that the mean dud loses: as all the jobs show it, and as all but each one do."""
    harmless, damaging = _densities(readings)
    lost = np.clip(-readings.first_year_uplift / readings.first_year_base, 0, 1) * damaging / (harmless + damaging)
    lost = np.where(readings.made_nothing, 1.0, lost) * dud_chance
    total, count = USUAL_BASE_LOSS + lost.sum(), 1 + dud_chance.sum()
    return float(total / count), (total - lost) / (count - dud_chance)
