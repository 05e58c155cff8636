"""What may make one well answer a refrac better than its neighbour, and what is believed of each before any job.

Every prior here is a judgement, not a measurement. The signs follow what operators report: a well that was completed
lightly has the most unstimulated rock left.
"""

from typing import NamedTuple

import numpy as np

from refrac_models.arrays import Floats, Ints
from refrac_models.curves.columns import rows_by_label


class Prior(NamedTuple):
    """The mean and standard deviation of the change in the log of a job's size for one unit of a trait."""

    mean: float
    sigma: float


BEST_MONTH = Prior(0.5, 0.35)
"""Of the log of k. At 1 the uplift is in proportion to the well's best month, and at 0 it is unrelated to it."""
LARGEST_K_RATIO = 5.0
"""No trend with k is trusted beyond this factor from the group's median."""
TRAITS = {
    "log_proppant_lb_per_ft": Prior(-0.15, 0.15),
    "log_fluid_bbl_per_ft": Prior(-0.05, 0.10),
    "log_cluster_spacing_ft": Prior(0.15, 0.15),
    "log_stage_length_ft": Prior(0.05, 0.10),
    "log_lateral_ft": Prior(0.20, 0.20),
    "vintage_decades": Prior(0.0, 0.20),
    "share_of_eur_produced": Prior(0.0, 0.40),
}
LARGEST_DIFFERENCE = 1.5
"""A trait counts for at most this many units from the median, so that a slipped unit cannot run away with a job."""


def group_medians(values: Floats, group: Ints, counted: np.ndarray) -> Floats:
    """For each row, the median of the known `values` of its group's `counted` rows, or of all if none is counted."""
    medians = np.full(values.size, np.nan)
    for rows in rows_by_label(group).values():
        known = rows[np.isfinite(values[rows])]
        peers = known[counted[known]] if counted[known].any() else known
        medians[rows] = np.median(values[peers]) if peers.size else np.nan
    return medians


def from_group_median(values: Floats, group: Ints, counted: np.ndarray) -> Floats:
    """A trait as its distance from the group's median. A well for which it is unknown stands at the median."""
    distance = np.where(np.isfinite(values), values, np.nan) - group_medians(values, group, counted)
    return np.nan_to_num(distance).clip(-LARGEST_DIFFERENCE, LARGEST_DIFFERENCE)
