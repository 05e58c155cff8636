"""Better plans for a large field, found by solving a few months of it again while the other jobs stay as they are.

This is large neighbourhood search. HiGHS proves a large field's bound at once, but is slow to find a plan near it. Each
solve here stops after its first node and not at a time, so the same inputs give the same plans.
"""

import time
from collections.abc import Iterator

import numpy as np

from refrac_models.arrays import Bools, Ints
from refrac_models.field.matrix import Infeasible
from refrac_models.field.model import Model, build_model
from refrac_models.field.programme import Programme

MOST_SPELLS, SPELL_REACH_MONTHS, MOST_FREE_WELLS = 3, 2, 120
"""Each round frees the wells of up to three spells of five months. These were chosen on benchmarks/field.py."""
MOST_IDLE_ROUNDS = 20
ROUND_GAP_SHARE = 0.02
_FIRST_NODE_ONLY = {"mip_max_nodes": 1, "mip_allow_restart": False, "mip_pscost_minreliable": 0}


def reworked_plans(programme: Programme, is_first: Bools, gap: float, deadline: float) -> Iterator[Ints]:
    """Ever better plans, starting from one among the options that are `is_first`. It ends when rounds stop helping."""
    model, rng = build_model(programme), np.random.default_rng(0)
    may_fit, none = model.matrix.upper[model.x] > 0, np.zeros(is_first.size, dtype=bool)
    taken, is_finished = _solve(model, none, is_first & may_fit, gap, deadline)
    if taken is None:
        return
    yield np.flatnonzero(taken)
    idle_rounds = MOST_IDLE_ROUNDS * is_finished
    while idle_rounds < MOST_IDLE_ROUNDS:
        is_free = _some_wells(programme, taken, rng) & may_fit
        tried, _ = _solve(model, taken, is_free, gap * ROUND_GAP_SHARE, deadline)
        if tried is None:
            return
        idle_rounds += 1
        if programme.gain_usd(np.flatnonzero(tried)) > programme.gain_usd(np.flatnonzero(taken)):
            taken, idle_rounds = tried, 0
            yield np.flatnonzero(taken)


def _some_wells(programme: Programme, taken: Bools, rng: np.random.Generator) -> Bools:
    """All the options of some wells that have their job in a few spells of months, or have none but could."""
    well, month = programme.options.well, programme.options.month
    middles = rng.choice(month, rng.integers(1, MOST_SPELLS + 1))
    is_near = (np.abs(month[:, None] - middles) <= SPELL_REACH_MONTHS).any(axis=1)
    wells = np.setdiff1d(well[is_near], well[taken & ~is_near])
    return np.isin(well, rng.choice(wells, min(wells.size, MOST_FREE_WELLS), replace=False))


def _solve(model: Model, taken: Bools, is_free: Bools, gap: float, deadline: float) -> tuple[Bools | None, bool]:
    """The options taken once only the free ones may change, or None if there is no plan; and whether it is the best."""
    if (seconds := deadline - time.monotonic()) <= 0:
        return None, False
    model.matrix.lower[model.x], model.matrix.upper[model.x] = taken & ~is_free, taken | is_free
    start = (model.x, taken.astype(float)) if taken.any() else None
    try:
        values, _, is_finished = model.matrix.solve(gap=gap, seconds=seconds, start=start, **_FIRST_NODE_ONLY)
    except Infeasible:
        return None, False
    return None if values is None else values[model.x] > 0.5, is_finished
