"""A well's problem as index sets and plain NumPy numbers, which share no code with the dp engine's compiled loops.

A scenario is a performance p and a price path f. A refrac is its number i in the well's life and its window month s.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from refrac_models.arrays import Floats
from refrac_models.planning.problem import Problem
from refrac_models.prices.outlook import PriceScenarios

END = 0
"""In place of the next refrac's month, where there is none."""
Refrac = tuple[int, int]


@dataclass(frozen=True)
class Coefficients:
    """The index sets and numbers of a MILP. Volumes are in the unit of the well's product."""

    problem: Problem
    prices: PriceScenarios

    @cached_property
    def probabilities(self) -> dict[tuple[int, int], float]:
        """Of each scenario (p, f)."""
        return {
            (p, f): case.probability * float(chance)
            for p, case in enumerate(self.problem.well.performances)
            for f, chance in enumerate(self.prices.probabilities)
        }

    @cached_property
    def starts(self) -> dict[int, list[int]]:
        """The months in which each new refrac may begin. Only the first may fall in the committed months."""
        problem, first = self.problem, self.problem.past_count + 1
        months = problem.start_months.tolist()
        later = [s for s in months if s > problem.committed_months]
        return {i: months if i == first else later for i in range(first, problem.rules.max_count + 1)}

    @cached_property
    def refracs(self) -> list[Refrac]:
        """Every (i, s)."""
        return [(i, s) for i, months in self.starts.items() for s in months]

    @property
    def standing(self) -> Refrac:
        """The well as it stands, as if its latest refrac were in month 0."""
        return self.problem.past_count, 0

    @cached_property
    def gas_mcf(self) -> list[dict[Refrac, Floats]]:
        """For each performance and latest refrac, the gas of every cash month."""
        problem = self.problem
        return [
            {self.standing: problem.standing_mcf(case)}
            | {refrac: problem.refractured_mcf(case, *refrac) for refrac in self.refracs}
            for case in problem.well.performances
        ]

    @cached_property
    def worth_usd_per_mcf(self) -> Floats:
        """The discounted margin, by price path and cash month."""
        return self.problem.margins(self.prices) * self.problem.discount

    @cached_property
    def plugging_usd(self) -> Floats:
        """The discounted cost of plugging, if cash stops after 0, 1, 2, ... months."""
        problem = self.problem
        last_months = problem.last_months(np.arange(problem.cash_months + 1))
        return (problem.plugging_usd * problem.discount)[last_months - 1]

    def cost_usd(self, i: int, s: int) -> float:
        """A refrac's discounted cost."""
        return self.problem.refrac_cost_usd(i, s) * float(self.problem.discount[s - 1])

    @cached_property
    def arcs(self) -> dict[Refrac, list[int]]:
        """For each state, `END` and the months u in which the next refrac may follow: equations 4, 21 and 22."""
        gap = self.problem.rules.gap_months
        return {
            (i, s): [END, *(u for u in self.starts.get(i + 1, []) if s == 0 or u >= s + gap)]
            for i, s in (self.standing, *self.refracs)
        }

    def arc_values_usd(self, p: int, state: Refrac) -> Floats:
        """By price path, the cash along each of a state's `arcs`. The arc to `END` runs to the best month to stop."""
        problem, s = self.problem, state[1]
        cash = self.gas_mcf[p][state] * self.worth_usd_per_mcf - problem.fixed_usd * problem.discount
        cash[:, : max(s - 1, 0)] = 0.0
        after = np.cumsum(np.column_stack((np.zeros(len(cash)), cash)), axis=1)
        earliest_stop = max(s, problem.committed_months) if problem.horizon.abandon else problem.cash_months
        ended = (after - self.plugging_usd)[:, earliest_stop:].max(axis=1)
        return np.column_stack((ended, after[:, [u - 1 for u in self.arcs[state][1:]]]))
