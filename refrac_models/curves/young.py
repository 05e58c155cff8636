"""Young wells. A choked well's gentle decline does not last, and no well's early b does."""

from dataclasses import replace

import numpy as np

from refrac_models.arrays import Bools, Floats, Ints
from refrac_models.curves.arps import Declines, log_shape
from refrac_models.curves.columns import rows_by_label
from refrac_models.curves.pooling import USUAL_SHAPE

CHOKED_FALL, FREE_FALL = 0.25, 0.6
"""A well that has fallen by the first share of the usual fall at its age is choked; by the second, it is not."""
YOUNG_MONTHS, OLD_MONTHS = 18.0, 48.0
FULL_PLATEAU_MONTHS, PLATEAU_B_SHARE = 6, 0.75
EARLY_MONTHS, LATE_MONTHS, EARLY_B_TRUST = 12.0, 48.0, 0.3


def usual_b(plateau_months: Ints) -> Floats:
    """A well spends its plateau draining, so its decline begins nearer to boundary-dominated flow, with a lower b."""
    return np.exp(USUAL_SHAPE[1]) * np.interp(plateau_months, (0, FULL_PLATEAU_MONTHS), (1, PLATEAU_B_SHARE))


def choked_chance(curves: Declines, age: Ints) -> Floats:
    """From how little each curve has fallen by `age`."""
    fall = np.log(curves.base_mcf(1, 1) / (curves.base_mcf(age + 1, 1) + 1e-99) + 1e-99)[:, 0]
    usual = np.subtract(*(log_shape(*USUAL_SHAPE, months + 0.5)[0] for months in (0 * age, age)))
    youth = np.interp(age, (YOUNG_MONTHS, OLD_MONTHS), (1, 0))
    return youth * np.interp(fall / usual, (CHOKED_FALL, FREE_FALL), (1, 0))


def b_doubt(age: Ints, group: Ints) -> Floats:
    """How far each well's b should give way to the usual one: not at all once its group's wells are seen grown old."""
    oldest = np.empty(age.size)
    for rows in rows_by_label(group).values():
        oldest[rows] = np.quantile(age[rows], 0.8)
    return np.interp(np.maximum(age, oldest), (EARLY_MONTHS, LATE_MONTHS), (1 - EARLY_B_TRUST, 0))


def restarted(curves: Declines, age: Ints, release: Floats, b: Floats, among: Bools) -> Declines:
    """Curves that start afresh after `age` with a new `b`.

    A decline gentler than that of a usual well half as old goes the share `release` of the way to it.
    """
    years = np.maximum(age - curves.flat_months, 0) / 12
    own = curves.di_nominal / (1 + curves.b * curves.di_nominal * years)
    usual = 1 / (np.exp(-USUAL_SHAPE[0]) + np.exp(USUAL_SHAPE[1]) * age / 24)
    fresh = replace(
        curves,
        qi_mcf=curves.qi_mcf * (own / curves.di_nominal) ** (1 / curves.b),
        di_nominal=own * np.maximum(usual / own, 1) ** release,
        b=b,
        flat_months=np.maximum(curves.flat_months, age),
    )
    return curves.with_rows(np.flatnonzero(among), fresh[among])
