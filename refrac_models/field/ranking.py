"""Plans made one well at a time, with no solver."""

import numpy as np

from refrac_models.arrays import Ints
from refrac_models.field.ledger import Ledger
from refrac_models.field.programme import Programme

LEAST_MOVE_USD = 1e-6


def _ranked_wells(programme: Programme) -> list[Ints]:
    """Each well's options: forced wells first, the least flexible leading, and then by gain per dollar."""
    options = programme.options
    wells, best = list(options.by_well()), options.best()
    per_dollar = options.gain_usd[best] / np.maximum(options.cost_usd[best], 1.0)
    freedom = np.where(options.is_forced[best], [own.size for own in wells], np.inf)
    return [wells[i] for i in np.lexsort((-per_dollar, freedom))]


def rank_by_gain_per_dollar(programme: Programme) -> Ints | None:
    """What a spreadsheet would do: go down the ranking, and give each well its best month that still fits.

    None if a forced job finds no room that way.
    """
    ledger = Ledger(programme, np.zeros(0, np.int64))
    for own in _ranked_wells(programme):
        is_forced = programme.options.is_forced[own[0]]
        option = ledger.best_fit(own, -np.inf if is_forced else 0.0)
        if option is not None:
            ledger.add(option)
        elif is_forced:
            return None
    return ledger.chosen


def polish(programme: Programme, chosen: Ints) -> Ints:
    """Add or move one job at a time while that gains, so that whatever is left undone has a limit in its way."""
    ledger, wells = Ledger(programme, chosen), _ranked_wells(programme)
    while sum(_improve(ledger, own) for own in wells):
        pass
    return ledger.chosen


def _improve(ledger: Ledger, own: Ints) -> bool:
    held = ledger.remove(int(ledger.programme.options.well[own[0]]))
    to_beat_usd = 0.0 if held is None else float(ledger.gains_usd(np.array([held]))[0]) + LEAST_MOVE_USD
    better = ledger.best_fit(own, to_beat_usd)
    if (option := held if better is None else better) is not None:
        ledger.add(option)
    return better is not None
