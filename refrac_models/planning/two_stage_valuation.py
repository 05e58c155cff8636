"""A well as the two-stage models value it."""

from dataclasses import replace
from functools import cache, cached_property

import numpy as np

from refrac_models.arrays import Floats, Ints
from refrac_models.planning.graph import build_graph
from refrac_models.planning.kernels import Graph
from refrac_models.planning.price_table import PriceTable
from refrac_models.planning.roots import root_between
from refrac_models.planning.solution import Solution
from refrac_models.planning.two_stage import (
    Foresight,
    case_weights,
    drilled_usd,
    first_stage,
    foresee,
    with_schedules,
)
from refrac_models.planning.valuation import SPOT_RANGE, Valuation


class _TwoStage(Valuation):
    @cached_property
    def cases(self) -> list[Foresight]:
        return self.foresee(self.paths)

    @cached_property
    def graphs(self) -> list[tuple[Graph, Floats]]:
        return [(build_graph(self.problem, case), scales) for case, scales in self.families]

    def foresee(self, prices: PriceTable) -> list[Foresight]:
        return [case for graph, scales in self.graphs for case in Foresight.solve(self.problem, graph, prices, scales)]

    @cached_property
    def choice(self) -> Solution:
        return first_stage(self.cases, self.weights)

    def schedules(self) -> Ints:
        return with_schedules(self.choice, self.cases, self.weights.size - 1).schedules

    def expected_price_month(self) -> int | None:
        sure = first_stage(self.cases, self.expected_only)
        return sure.month if sure.acts else None

    def trigger_price(self) -> float | None:
        spot = self.outlook.spot or float(self.paths.window[int(self.problem.well.product == "oil"), 0, -1])
        if self.choice.month is None or spot <= 0:
            return None

        @cache
        def gain_at(other: float) -> float:
            prices = self.paths.scaled(self.problem.well.product, (other / spot) ** self.outlook.spot_elasticity)
            return first_stage(self.foresee(prices), self.weights).gain_usd or 0.0

        for near, far in ((0, -0.5), (0, 0.5), (-0.5, -1), (0.5, 1)):
            low, high = sorted((spot * SPOT_RANGE**near, spot * SPOT_RANGE**far))
            if (gain_at(low) > 0) != (gain_at(high) > 0):
                return root_between(gain_at, low, high, 1e-3)
        return None


class TwoStageRefrac(_TwoStage):
    """The refracturing model."""

    def job_months(self, span: int) -> Ints:
        return self.problem.start_months[self.problem.start_months <= span]

    def job_enpvs_usd(self, span: int) -> Floats:
        return self.cases[0].opening_usd[: self.job_months(span).size] @ self.weights

    def idle_usd(self, span: int) -> float:
        later = self.cases[0].opening_usd[self.job_months(span).size :]
        return float(np.maximum(self.cases[0].never_usd, later.max(axis=0, initial=-np.inf)) @ self.weights)

    def never_usd(self) -> float:
        return float(self.cases[0].never_usd @ self.weights)

    def evpi_usd(self) -> float:
        return max(float(self.cases[0].best_usd @ self.weights) - self.choice.enpv_usd, 0.0)


class TwoStageDrill(_TwoStage):
    """The development model, in which a prospect that is not drilled is worth nothing."""

    @cached_property
    def _enpvs_usd(self) -> list[float]:
        return []

    def job_months(self, span: int) -> Ints:
        return np.arange(1, span + 1)

    def job_enpvs_usd(self, span: int) -> Floats:
        for month in range(len(self._enpvs_usd) + 1, span + 1):
            cases = foresee(replace(self.problem, drill_month=month), self.paths, self.families)
            self._enpvs_usd.append(float(case_weights(self.problem) @ drilled_usd(cases) @ self.weights))
        return np.array(self._enpvs_usd[:span])

    def idle_usd(self, span: int) -> float:
        return 0.0

    def never_usd(self) -> float:
        return 0.0

    def evpi_usd(self) -> float:
        informed = case_weights(self.problem) @ np.maximum(drilled_usd(self.cases), 0.0) @ self.weights
        return max(float(informed) - self.choice.enpv_usd, 0.0)
