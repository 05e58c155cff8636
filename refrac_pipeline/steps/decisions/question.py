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
from refrac_pipeline.steps.inputs.details import WELL_DETAILS
from refrac_pipeline.steps.response.stored import StoredWells
from refrac_pipeline.steps.scenarios.stored import OUTLOOK_TABLES, outlook_of, scenarios_of
from refrac_pipeline.steps.settings.load import SETTINGS_FILE
from refrac_pipeline.steps.settings.sections import Settings
from refrac_pipeline.steps.step import Given


def problem_of(well: Well, settings: Settings, overrides: Mapping[str, Any]) -> Problem:
    """A well under the settings and its own values."""
    economics, rules = settings.for_well(overrides)
    return Problem(well=well, horizon=settings.horizon, economics=economics, rules=rules)


class Problems:
    """Each well's planning problem, from the tables. A step that uses it declares its `READS` and `SETTINGS`."""

    READS = (*StoredWells.READS, *OUTLOOK_TABLES, WELL_DETAILS)
    SETTINGS = (*StoredWells.SETTINGS, "horizon", "economics")

    def __init__(self, given: Given) -> None:
        self._stored, self._settings = StoredWells(given), given.settings
        self.wells, self.scenarios = given.inputs().wells, scenarios_of(given)
        self.overrides = dict(zip(self.wells.well_id, self.wells.overrides, strict=True))

    def well(self, well_id: str) -> Well:
        """The well as the planning models see it."""
        return self._stored.well(well_id, self.overrides[well_id])

    def problem(self, well_id: str) -> Problem:
        """What the well is asked."""
        return problem_of(self.well(well_id), self._settings, self.overrides[well_id])


@dataclass(frozen=True)
class Question:
    """The settings and prices of the plan whose window begins in month `start`."""

    settings: Settings
    outlook: Outlook
    start: int

    def __post_init__(self) -> None:
        if self.method == "multistage" and self.outlook.lattice is None:
            raise InputError(
                SETTINGS_FILE,
                'method = "multistage" needs mean-reverting prices, and this plan has fixed scenarios.',
                'Set model = "mean_reverting" under [prices], or method = "two_stage" under [solver].',
            )

    @classmethod
    def of(cls, given: Given) -> "Question":
        """From the tables of `Problems`, and [solver]."""
        return cls(given.settings, outlook_of(given), given.start)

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
        return problem_of(well, self.settings, overrides)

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
