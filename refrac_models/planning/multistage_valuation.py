"""A well as the multistage model values it.

The value of perfect information is the mean, over the scenarios, of the best NPV in hindsight less that of following
the policy along the same scenario. Pairing them keeps the scenarios' sampling error out of the difference.
"""

from functools import cached_property

import numpy as np

from refrac_models.arrays import Floats, Ints
from refrac_models.planning.graph import UNSCALED, Walk, build_graph, standing_cash, tail_values
from refrac_models.planning.kernels import STANDING, Graph
from refrac_models.planning.multistage import (
    Drilling,
    Lease,
    Policy,
    node_probabilities,
    stage_bounds,
    stage_of,
    tail_prices_of,
)
from refrac_models.planning.solution import Solution, earliest_best, no_schedules
from refrac_models.planning.two_stage import Foresight, case_weights, choose_month, drilled_usd, first_stage
from refrac_models.planning.valuation import Valuation
from refrac_models.prices.outlook import Lattice


class _Multistage(Valuation):
    @property
    def lattice(self) -> Lattice:
        if self.outlook.lattice is None:
            raise ValueError("The multistage model needs a lattice, which only mean-reverting prices give.")
        return self.outlook.lattice

    @property
    def nodes(self) -> Ints:
        return np.asarray(self.outlook.nodes)

    @cached_property
    def chances(self) -> list[Floats]:
        return node_probabilities(self.lattice)

    def stage_after(self, span: int) -> int:
        """The first stage that opens after month `span`; the number of stages, if none does."""
        return stage_of(self.lattice, span) + 1

    def flip(self, gains_usd: Floats) -> float | None:
        """The trigger price, on a straight line between the gains at the lattice's spots."""
        spots, gains = self.lattice.spots.tolist(), gains_usd.tolist()
        flips = [i for i in range(len(gains) - 1) if (gains[i] > 0) != (gains[i + 1] > 0)]
        if not flips:
            return None
        i = min(flips, key=lambda i: abs(i + 0.5 - self.lattice.root))
        return spots[i] + (spots[i + 1] - spots[i]) * gains[i] / (gains[i] - gains[i + 1])


class MultistageRefrac(_Multistage):
    """A producing well."""

    @cached_property
    def _graph(self) -> Graph:
        return build_graph(self.problem, self.problem.well.performances[0])

    @cached_property
    def _tails(self) -> tuple[Floats, Floats]:
        """The tail's values at the lattice's last nodes, and on the paths. One search finds both."""
        at_nodes, count = tail_prices_of(self.lattice), len(self.lattice.tail_prices)
        both = tail_values(self.problem, self._graph, np.concatenate((at_nodes, self.paths.tail), axis=1), UNSCALED)
        return both[:, :count].copy(), both[:, count:].copy()

    @cached_property
    def policy(self) -> Policy:
        return Policy.solve(self.problem, self._graph, self.lattice, UNSCALED, self._tails[0])[0]

    @cached_property
    def hindsight(self) -> Foresight:
        return Foresight.solve(self.problem, self._graph, self.paths, UNSCALED, self._tails[1])[0]

    @cached_property
    def choice(self) -> Solution:
        root, policy = self.lattice.root, self.policy
        return choose_month(self.problem.start_months, self._opening_usd[:, root], policy.waiting_usd[root])

    @cached_property
    def walk(self) -> Walk:
        return self.policy.walk(self.nodes, self.choice.month if self.choice.acts else None)

    def schedules(self) -> Ints:
        return self.walk.schedules(0, self.problem.past_count)

    def job_months(self, span: int) -> Ints:
        return self.problem.start_months[self.problem.start_months <= span]

    def _cash_before(self, stage: int) -> float:
        """The standing well's expected cash in the stages before `stage`."""
        legs, graph = self.policy.legs, self.policy.graph
        return sum(standing_cash(graph, legs[k].margin, legs[k].first)[-1] @ self.chances[k] for k in range(stage))

    @cached_property
    def _opening_usd(self) -> Floats:
        return self.policy.opening_usd()

    def job_enpvs_usd(self, span: int) -> Floats:
        values = [self._opening_usd[:, self.lattice.root]]
        values += [
            self._cash_before(k) + self.policy.opening_usd(k) @ self.chances[k]
            for k in range(1, self.stage_after(span))
        ]
        return np.concatenate(values)[: self.job_months(span).size]

    def idle_usd(self, span: int) -> float:
        k = self.stage_after(span)
        if k == len(self.lattice.stages):
            return self.never_usd()
        return max(self.never_usd(), float(self._cash_before(k) + self.policy.values[k][STANDING] @ self.chances[k]))

    def never_usd(self) -> float:
        return float(self.policy.never_usd[self.lattice.root])

    def expected_price_month(self) -> int | None:
        sure = first_stage([self.hindsight], self.expected_only)
        return sure.month if sure.acts else None

    def evpi_usd(self) -> float:
        regret = self.hindsight.best_usd[:-1] - self.walk.npv_usd(self.hindsight.leg)
        return max(float(regret @ self.weights[:-1]), 0.0)

    def trigger_price(self) -> float | None:
        if self.choice.month is None:
            return None
        return self.flip(self._opening_usd.max(axis=0) - self.policy.waiting_usd)


class MultistageDrill(_Multistage):
    """A prospect, with the right to drill it later."""

    @cached_property
    def lease(self) -> Lease:
        return Lease.solve(self.problem, self.families, self.lattice)

    @cached_property
    def hindsight(self) -> list[list[Foresight]]:
        """By drilling stage and performance."""
        return [self._foresee(drilling) for drilling in self.lease.drillings]

    def _foresee(self, drilling: Drilling) -> list[Foresight]:
        graphs = [policy.graph for policy in drilling.policies if policy.block == 0]
        return [
            case
            for graph, family in zip(graphs, self.families, strict=True)
            for case in Foresight.solve(drilling.problem, graph, self.paths, family.scales)
        ]

    @cached_property
    def choice(self) -> Solution:
        return self.lease.solution(self.lattice.root)

    @cached_property
    def _enpvs_usd(self) -> dict[int, float]:
        openings = zip(stage_bounds(self.lattice), self.lease.drillings, self.chances, strict=False)
        return {before + 1: float(drilling.enpv_usd @ chances) for before, drilling, chances in openings}

    def schedules(self) -> Ints:
        if not self.choice.acts:
            return no_schedules()
        policies = self.lease.drillings[0].policies
        return np.concatenate([policy.walk(self.nodes, None).schedules(i, 0) for i, policy in enumerate(policies)])

    def job_months(self, span: int) -> Ints:
        return np.arange(1, span + 1)

    def job_enpvs_usd(self, span: int) -> Floats:
        months = range(1, span + 1)
        for month in set(months) - set(self._enpvs_usd):
            drilling = Drilling.solve(self.problem, self.families, self.lattice, month)
            self._enpvs_usd[month] = float(drilling.enpv_usd @ self.chances[stage_of(self.lattice, month)])
        return np.array([self._enpvs_usd[month] for month in months])

    def idle_usd(self, span: int) -> float:
        k = stage_of(self.lattice, span)
        return float(self.lease.keeping_usd[k] @ self.chances[k])

    def never_usd(self) -> float:
        return 0.0

    def expected_price_month(self) -> int | None:
        by_stage = np.array([case_weights(self.problem) @ drilled_usd(cases)[:, -1] for cases in self.hindsight])
        return 1 if earliest_best(by_stage) == 0 and by_stage[0] > 0 else None

    def evpi_usd(self) -> float:
        best = np.max([drilled_usd(cases)[:, :-1] for cases in self.hindsight], axis=0, initial=0.0)
        earned, stages = np.zeros_like(best), self.lease.drill_stages(self.nodes)
        for k in np.unique(stages[stages >= 0]):
            for i, (policy, case) in enumerate(zip(self.lease.drillings[k].policies, self.hindsight[k], strict=True)):
                npv = policy.walk(self.nodes, None).npv_usd(case.leg) - policy.problem.upfront_usd
                earned[i, stages == k] = npv[stages == k]
        return max(float(case_weights(self.problem) @ (best - earned) @ self.weights[:-1]), 0.0)

    def trigger_price(self) -> float | None:
        return self.flip(self.lease.drillings[0].enpv_usd - self.lease.keeping_usd[0])
