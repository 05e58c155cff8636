"""The share of its capacity that a well can be expected to sell."""

import numpy as np

from refrac_models.arrays import Bools, Floats, Ints
from refrac_models.curves.columns import pooled_sum
from refrac_models.curves.history import History, last_true, window

RECENT_MONTHS = 24
USUAL_UPTIME, USUAL_UPTIME_MONTHS = 0.97, 12.0
"""Between the 0.98 of the Marcellus wells and the 0.95 of the Bakken ones; it counts for a year of one well."""
GROUP_MONTHS, OWN_MONTHS = 240.0, 18.0
"""The months on record at which a group's own losses, and a well's, count as much as their peers'."""
LARGEST_FLUSH = 2.0
"""What a shut-in held back partly returns, so a month may count for up to this many times the curve."""


def expected_uptime(history: History, capacity_mcf: Floats, counted: Bools, group: Ints) -> Floats:
    """A well's habitual days on line, times its other losses shrunk toward its group's and the field's.

    Losses are the gas that fell short of `capacity_mcf` in the recent `counted` months, whatever the days say.
    Small wells are off line most, so among peers a well below the median rate counts in proportion to its rate.
    """
    habit, recent = _habitual_share(history), slice(-RECENT_MONTHS, None)
    capacity = np.where(counted[:, recent], capacity_mcf[:, recent] * habit[:, None], np.inf)
    sold = np.minimum(history.gas_mcf[:, recent] / capacity, LARGEST_FLUSH).sum(axis=1)
    months = counted[:, recent].sum(axis=1)
    rate = np.where(counted, history.gas_mcf, 0)[:, recent].sum(axis=1) / np.maximum(sold, 1e-9)
    size = np.minimum(rate / np.median(rate[rate > 0]), 1) if rate.any() else rate
    field = (sold @ size + USUAL_UPTIME * USUAL_UPTIME_MONTHS) / (months @ size + USUAL_UPTIME_MONTHS)
    peers = (pooled_sum(sold * size, group) + field * GROUP_MONTHS) / (pooled_sum(months * size, group) + GROUP_MONTHS)
    return np.minimum(habit * (sold + peers * OWN_MONTHS) / (months + OWN_MONTHS), 1)


def _habitual_share(history: History) -> Floats:
    """The median share of days on line over the last year with gas. Other months count as full ones."""
    has_gas = history.gas_mcf > 0
    lost = window((1 - history.on_share) * has_gas, last_true(has_gas) - 11, 12)
    return 1 - np.median(lost, axis=1)
