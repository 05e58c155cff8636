"""What is put to the planning models: the parts that all wells share, and those of each well."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from refrac_models.planning.methods import Method, value_well
from refrac_models.planning.problem import Problem
from refrac_models.planning.solution import Solution
from refrac_models.planning.valuation import Valuation
from refrac_models.prices.outlook import Outlook
from refrac_models.well import Well
from refrac_pipeline.base.errors import InputError
from refrac_pipeline.steps.settings.sections import Settings


@dataclass(frozen=True)
class Question:
    """The settings and prices of the plan whose window begins in month `start`."""

    settings: Settings
    outlook: Outlook
    start: int

    def __post_init__(self) -> None:
        if self.method == "multistage" and self.outlook.lattice is None:
            raise InputError(
                "refrac.toml",
                'method = "multistage" needs mean-reverting prices, and this plan has fixed scenarios.',
                'Set model = "mean_reverting" under [prices], or method = "two_stage" under [solver].',
            )

    @property
    def method(self) -> Method:
        """The method in force."""
        solver = self.settings.solver
        if solver.method != "auto":
            return solver.method
        return "multistage" if self.outlook.lattice is not None and solver.engine == "dp" else "two_stage"

    def month(self, window_month: int) -> int:
        """The calendar month of a window month."""
        return self.start + window_month - 1

    def problem(self, well: Well, overrides: Mapping[str, Any]) -> Problem:
        """A well under these settings and its own."""
        economics, rules = self.settings.for_well(overrides)
        return Problem(well=well, horizon=self.settings.horizon, economics=economics, rules=rules)

    def value(self, problem: Problem) -> Valuation:
        """The well as the method in force values it, by the dp engine."""
        return value_well(problem, self.outlook, self.method)

    def solve_milp(self, problem: Problem, write_to: Path | None = None) -> Solution | None:
        """The solution of the MILP engine in force; None if the engine is dp."""
        solver = self.settings.solver
        if solver.engine == "dp":
            return None
        from refrac_models.milp.engine import solve_milp

        limits = {"time_limit_seconds": solver.time_limit_seconds, "gap": solver.gap}
        return solve_milp(problem, self.outlook.scenarios, engine=solver.engine, write_to=write_to, **limits)
