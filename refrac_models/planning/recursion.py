"""The multistage model solved a second way, for the check in every run.

It is plain NumPy, works forwards within a stage on running sums of cash, takes its volumes from the formula in
`uplift`, and tries every month to stop. So it shares none of the graph, the compiled loops or their short cuts.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from refrac_models.arrays import Floats, Ints
from refrac_models.planning.problem import Problem
from refrac_models.prices.outlook import Lattice
from refrac_models.well import Performance


def _price_rows(gas: Floats, oil: Floats | None) -> Floats:
    """What the three terms of a margin are multiplied by."""
    return np.array([gas, 0 * gas if oil is None else oil, np.ones_like(gas)])


@dataclass(frozen=True)
class _Recursion:
    """One performance. A state is the latest refrac's number and window month, which is 0 for the well as it stands."""

    problem: Problem
    case: Performance
    lattice: Lattice

    @cached_property
    def states(self) -> Ints:
        problem, past = self.problem, self.problem.past_count
        states, months = [(past, 0)], problem.start_months.tolist()
        for number in range(past + 1, problem.rules.max_count + 1):
            states += [(number, month) for month in months]
            months = [month for month in months if month >= months[0] + problem.rules.gap_months]
        return np.array(states)

    @cached_property
    def volumes(self) -> Floats:
        later = [self.problem.refractured_mcf(self.case, *state) for state in self.states[1:].tolist()]
        return np.array([self.problem.standing_mcf(self.case), *later])

    @cached_property
    def fixed_usd(self) -> Floats:
        return self.problem.fixed_usd * self.problem.discount

    @cached_property
    def plugging_usd(self) -> Floats:
        """Discounted, if cash stops after 0, 1, 2, ... months."""
        problem = self.problem
        return (problem.plugging_usd * problem.discount)[problem.last_months(np.arange(problem.cash_months + 1)) - 1]

    def tail_usd(self) -> Floats:
        """By state and last node, the best of stopping after each month from the window's last on."""
        problem, window = self.problem, self.problem.horizon.months
        prices = _price_rows(self.lattice.tail_prices, self.lattice.oil_tail_prices)
        values = []
        for volume in self.volumes:
            cash = np.zeros((problem.cash_months - window + 1, 3))
            cash[1:] = (volume * problem.worth_terms - np.outer([0, 0, 1], self.fixed_usd))[:, window:].T
            sums = cash.cumsum(axis=0) - np.outer(self.plugging_usd[window:], [0, 0, 1])
            values.append((sums[0 if problem.horizon.abandon else -1 :] @ prices).max(axis=0))
        return np.array(values)

    def stage_usd(self, k: int, ending: Floats, *, is_blind: bool) -> tuple[Floats, Floats]:
        """By state and node as stage k opens: the value with no refrac in the stage, and with the best one."""
        problem, stage, (numbers, starts) = self.problem, self.lattice.stages[k], self.states.T
        before = sum(len(earlier.prices) for earlier in self.lattice.stages[:k])
        months = np.arange(before, before + len(stage.prices))
        margins = np.einsum("tm,tmn->mn", problem.worth_terms[:, months], _price_rows(stage.prices, stage.oil_prices))
        cash = self.volumes.T[months, :, None] * margins[:, None] - self.fixed_usd[months, None, None]
        sums = [np.zeros_like(ending)]
        for month, amounts in zip(months + 1, cash, strict=True):
            sums.append(sums[-1] + amounts * (starts <= month)[:, None])
        holding, acting = sums[-1] + ending, np.full(ending.shape, -np.inf)
        for stop, earned in enumerate(sums if problem.horizon.abandon and not is_blind else (), start=before):
            may = np.maximum(starts, problem.committed_months) <= stop
            holding[may] = np.maximum(holding[may], earned[may] - self.plugging_usd[stop])
        for new in np.flatnonzero((starts > before) & (starts <= months[-1] + 1) & (not is_blind)):
            number, month = self.states[new].tolist()
            may = (numbers == number - 1) & (starts <= max(min(before, month - problem.rules.gap_months), 0))
            cost = problem.refrac_cost_usd(number, month) * problem.discount[month - 1]
            acting[may] = np.maximum(acting[may], sums[month - 1 - before][may] + holding[new] - cost)
        return holding, acting

    def from_stage_usd(self, first: int) -> tuple[Floats, Floats]:
        """By node of stage `first`, the standing well's value with no refrac in that stage, and with the best one."""
        values = self.tail_usd()
        for k in range(len(self.lattice.stages) - 1, first - 1, -1):
            transition = self.lattice.stages[k].transition
            ending = values if transition is None else values @ transition.T
            holding, acting = self.stage_usd(k, ending, is_blind=k == first and self.problem.well.is_prospect)
            values = np.maximum(holding, acting)
        return holding[0], acting[0]


def _drill_or_keep_usd(problem: Problem, lattice: Lattice) -> tuple[Floats, Floats]:
    """By first node, the value of drilling now and of keeping the right to drill as a later stage opens."""
    best = np.zeros(len(lattice.tail_prices))
    for k, stage in reversed(list(enumerate(lattice.stages))):
        keeping = best if stage.transition is None else stage.transition @ best
        timed = replace(problem, drill_month=1 + sum(len(earlier.prices) for earlier in lattice.stages[:k]))
        cases = problem.well.performances
        drilled = [case.probability * _Recursion(timed, case, lattice).from_stage_usd(k)[0] for case in cases]
        drilling = np.sum(drilled, axis=0) - timed.well_cost_usd
        best = np.maximum(drilling, keeping)
    return drilling, keeping


def solve_by_recursion(problem: Problem, lattice: Lattice) -> tuple[float | None, float]:
    """The multistage ENPVs of acting, or None if no job is allowed, and of waiting."""
    if problem.well.is_prospect:
        acting, waiting = _drill_or_keep_usd(problem, lattice)
    else:
        waiting, acting = _Recursion(problem, problem.well.performances[0], lattice).from_stage_usd(0)
    act = float(acting[lattice.root])
    return None if act == -np.inf else act, float(waiting[lattice.root])
