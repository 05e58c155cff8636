"""The share of its capacity that a well can be expected to sell."""

import numpy as np

from refrac_models.arrays import Bools, Floats, Ints
from refrac_models.curves.columns import pooled_sum
from refrac_models.curves.history import History, last_true, window

RECENT_MONTHS = 36
USUAL_UPTIME, USUAL_UPTIME_MONTHS = 0.98, 12.0
GROUP_MONTHS = 240.0
OWN_MONTHS = 36.0


def expected_uptime(history: History, capacity_mcf: Floats, counted: Bools, group: Ints) -> Floats:
    """A well's habitual days on line, times its other losses shrunk toward its group's and the field's.

    Losses are the gas that fell short of `capacity_mcf` in the recent `counted` months, whatever the days say.
    """
    habit = _habitual_share(history)
    counted = counted & (history.months >= history.months.size - RECENT_MONTHS)
    sold = np.minimum(history.gas_mcf / np.where(counted, capacity_mcf * habit[:, None], np.inf), 1.5).sum(axis=1)
    months = counted.sum(axis=1).astype(float)
    field = (sold.sum() + USUAL_UPTIME * USUAL_UPTIME_MONTHS) / (months.sum() + USUAL_UPTIME_MONTHS)
    peers = (pooled_sum(sold, group) + field * GROUP_MONTHS) / (pooled_sum(months, group) + GROUP_MONTHS)
    return np.minimum(habit * (sold + peers * OWN_MONTHS) / (months + OWN_MONTHS), 1)


def _habitual_share(history: History) -> Floats:
    """The median share of days on line over the last year with gas. Other months count as full ones."""
    has_gas = history.gas_mcf > 0
    lost = window((1 - history.on_share) * has_gas, last_true(has_gas) - 11, 12)
    return 1 - np.median(lost, axis=1)
