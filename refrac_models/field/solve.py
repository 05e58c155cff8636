"""The best programme, to within a gap or a time."""

import time
from dataclasses import dataclass, replace

import numpy as np

from refrac_models.arrays import Floats, Ints
from refrac_models.field.branching import branch_on_counts
from refrac_models.field.limits import BUDGET, CREWS, RIGS
from refrac_models.field.matrix import Infeasible
from refrac_models.field.model import UNIT_USD, build_model
from refrac_models.field.programme import Plan, Programme, relative_gap
from refrac_models.field.ranking import polish
from refrac_models.field.rework import reworked_plans
from refrac_models.field.screening import Screen, screen

SMALL_OPTIONS = 2000
FIRST_CORE_OPTIONS = 1000
REWORKED_OPTIONS, FIRST_REWORKED_OPTIONS = 1900, 600
"""Options are taken in order of regret. These numbers count those beyond the ones that have none."""
CORE_GROWTH = 4
FEW_COSTS = 10
SOLVER_TOLERANCE = 1e-5
SOLVER_GAP = 1e-8


class OutOfTime(RuntimeError):
    """The time ran out before any plan was found."""


def best_plan(
    programme: Programme, *, gap: float, seconds: float, start: Ints | None = None, shortcut: bool = False
) -> Plan:
    """The plan of greatest gain, and never worse than `start`. Raises `Infeasible` if forced jobs cannot fit.

    With `shortcut`, a few linear programmes are tried first, and the model is built only if they leave a gap.
    """
    deadline, alone = time.monotonic() + seconds, programme.options.best()
    bound_usd = float(programme.options.gain_usd[alone].sum())
    if programme.is_free:
        return Plan(chosen=alone, gain_usd=bound_usd, bound_usd=bound_usd, status="no_limits")
    search = _Search(programme, gap, deadline, bound_usd)
    for known in (alone[:0], start, alone):
        search.consider(known)
    if shortcut:
        search.try_counts()
    search.run()
    if search.chosen is None:
        raise OutOfTime(f"No plan was found in {seconds:g} seconds.")
    chosen = polish(programme, search.chosen)
    gain_usd = programme.gain_usd(chosen)
    is_optimal = search.is_solved or relative_gap(gain_usd, search.bound_usd) <= gap
    bound_usd = max(search.bound_usd, gain_usd)
    return Plan(chosen=chosen, gain_usd=gain_usd, bound_usd=bound_usd, status="optimal" if is_optimal else "time_limit")


@dataclass
class _Search:
    """The best plan so far, and the least bound. `is_solved` once the solver has finished with no option left out."""

    programme: Programme
    gap: float
    deadline: float
    bound_usd: float
    chosen: Ints | None = None
    gain_usd: float = -np.inf
    is_solved: bool = False

    @property
    def is_over(self) -> bool:
        is_close = self.chosen is not None and relative_gap(self.gain_usd, self.bound_usd) <= self.gap + SOLVER_GAP
        self.is_solved |= is_close
        return self.is_solved or time.monotonic() >= self.deadline

    def consider(self, chosen: Ints | None) -> None:
        if chosen is not None and self.programme.allows(chosen) and self.programme.gain_usd(chosen) > self.gain_usd:
            self.chosen, self.gain_usd = chosen, self.programme.gain_usd(chosen)

    def try_counts(self) -> None:
        programme = self.programme
        is_linear = programme.visits is None and programme.risk is None
        is_small = len(programme.options) <= SMALL_OPTIONS and _has_few_costs(programme)
        if not self.is_over and is_linear and is_small:
            self._learn(*branch_on_counts(programme, self.gap, self.deadline))

    def run(self) -> None:
        count = len(self.programme.options)
        if self.is_over:
            return
        if self.chosen is None or count <= SMALL_OPTIONS or not self.programme.limits:
            self._solve_among(np.arange(count), -np.inf)
        else:
            self._solve_cores(screen(self.programme, self.chosen, self.deadline))

    def _solve_cores(self, found: Screen) -> None:
        """Solve among the options of least regret, and take in more until the rest cannot close the gap."""
        self.bound_usd = min(self.bound_usd, found.bound_usd)
        order, unregretted = np.argsort(found.regret_usd, kind="stable"), int((found.regret_usd < 1.0).sum())
        if not self.is_over and not _counts_may_do(self.programme):
            self._rework(order[: unregretted + REWORKED_OPTIONS], order[: unregretted + FIRST_REWORKED_OPTIONS])
        size = unregretted + FIRST_CORE_OPTIONS
        while not self.is_over and self.chosen is not None:
            useful = int((found.regret_usd < found.bound_usd - self.gain_usd).sum())
            core = np.union1d(order[: min(size, useful)], self.chosen)
            others_usd = found.bound_usd - np.delete(found.regret_usd, core).min(initial=np.inf)
            self._solve_among(core, others_usd)
            size *= CORE_GROWTH

    def _rework(self, options: Ints, first: Ints) -> None:
        core = np.sort(options)
        for chosen in reworked_plans(self.programme.take(core), np.isin(core, first), self.gap, self.deadline):
            self.consider(core[chosen])
            if self.is_over:
                return

    def _solve_among(self, core: Ints, others_usd: float) -> None:
        """No plan that holds an option outside `core` gains more than `others_usd`."""
        part = self.programme.take(core)
        if _counts_may_do(part):
            halfway = (time.monotonic() + self.deadline) / 2
            shares, bound_usd, _ = _solve(part, self.gap, halfway, whole_jobs=False)
            self._learn(core[shares > 1 - SOLVER_TOLERANCE], max(bound_usd, others_usd))
            if self.is_over or (others_usd > bound_usd and relative_gap(self.gain_usd, bound_usd) <= self.gap):
                return
        try:
            shares, bound_usd, is_solved = _solve_exactly(part, self.gap, self.deadline)
        except Infeasible:
            if self.chosen is None:
                raise
            self.deadline = -np.inf  # Only a margin can bar the known plan, and no more time would help.
            return
        self._learn(core[shares > 0.5], max(bound_usd, others_usd))
        self.is_solved |= is_solved and others_usd <= bound_usd

    def _learn(self, chosen: Ints, bound_usd: float) -> None:
        self.bound_usd = min(self.bound_usd, bound_usd)
        self.consider(chosen)
        if not self.is_over and self.programme.allows(chosen):
            self.consider(polish(self.programme, chosen))


def _counts_may_do(programme: Programme) -> bool:
    """Whether the model with whole counts alone is worth trying first."""
    names = {limit.name for limit in programme.limits}
    counts_jobs = names <= {BUDGET, CREWS, RIGS} and programme.risk is None
    return BUDGET in names and (counts_jobs or _has_few_costs(programme))


def _has_few_costs(programme: Programme) -> bool:
    return np.unique(programme.options.first_cost_usd).size <= FEW_COSTS


def _solve_exactly(programme: Programme, gap: float, deadline: float) -> tuple[Floats, float, bool]:
    """HiGHS takes 0.999999 of a job as whole, which can overspend by a dollar: then solve again with a margin."""
    while True:
        shares, bound_usd, is_solved = _solve(programme, gap, deadline, whole_jobs=True)
        if not is_solved or programme.allows(chosen := np.flatnonzero(shares > 0.5)):
            return shares, bound_usd, is_solved
        programme = _tightened(programme, chosen)


def _tightened(programme: Programme, chosen: Ints) -> Programme:
    """The programme with each limit that `chosen` breaks lowered by more than the solver's tolerance."""
    limits, overdrawn = [], programme.overdrawn(chosen)
    for index, limit in enumerate(programme.limits):
        largest = abs(limit.use).max(axis=1).toarray().ravel() + limit.room
        margin = SOLVER_TOLERANCE * largest * overdrawn[programme.limit_of_row == index]
        limits.append(replace(limit, margin=limit.margin + margin))
    risk = programme.risk
    if risk and programme.is_too_risky(programme.loss_usd(chosen)):
        risk = replace(risk, max_loss_usd=risk.max_loss_usd - SOLVER_TOLERANCE * np.abs(risk.npv_usd).max())
    return replace(programme, limits=tuple(limits), risk=risk)


def _solve(programme: Programme, gap: float, deadline: float, *, whole_jobs: bool) -> tuple[Floats, float, bool]:
    """The x, the bound, and whether the solver finished. With no solution in time, x is 0."""
    nothing = np.zeros(len(programme.options)), np.inf, False
    if time.monotonic() >= deadline:
        return nothing
    model = build_model(programme, whole_jobs=whole_jobs)
    values, bound, is_finished = model.matrix.solve(gap=gap, seconds=deadline - time.monotonic())
    return nothing if values is None else (values[model.x], bound * UNIT_USD, is_finished)
