"""What is put to the planning models: the parts that all wells share, and those of each well."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from refrac_models.arrays import Floats
from refrac_models.planning.job import Job
from refrac_models.planning.methods import Method, value_well
from refrac_models.planning.price_table import PriceTable, price_table
from refrac_models.planning.problem import Problem
from refrac_models.planning.solution import Solution
from refrac_models.planning.valuation import Valuation
from refrac_models.prices.outlook import Outlook
from refrac_models.response.parameters import RefracSettings
from refrac_models.well import Well
from refrac_pipeline.base.errors import InputError
from refrac_pipeline.ingest.overrides import with_overrides
from refrac_pipeline.ingest.tables import REFRACS
from refrac_pipeline.steps.decisions.costs import WellCosts
from refrac_pipeline.steps.inputs.details import WELL_DETAILS
from refrac_pipeline.steps.response.stored import StoredWells
from refrac_pipeline.steps.scenarios.basis import WindowBasis
from refrac_pipeline.steps.scenarios.stored import OUTLOOK_TABLES, outlook_of, scenarios_of
from refrac_pipeline.steps.settings.load import SETTINGS_FILE
from refrac_pipeline.steps.settings.sections import Settings
from refrac_pipeline.steps.step import Given


class Problems:
    """Each well's planning problem, from the tables. A step that uses it declares its `READS` and `SETTINGS`."""

    READS = (*StoredWells.READS, *OUTLOOK_TABLES, WELL_DETAILS, REFRACS.name)
    SETTINGS = (*StoredWells.SETTINGS, "horizon", "economics")

    def __init__(self, given: Given) -> None:
        self._stored, self._settings = StoredWells(given), given.settings
        self.wells, self.scenarios = given.inputs().wells, scenarios_of(given)
        well_ids = self.wells.well_id.tolist()
        self.overrides = dict(zip(well_ids, self.wells.overrides, strict=True))
        self.costs = WellCosts(given.settings, self.wells, given[REFRACS.name])
        self._groups = dict(zip(well_ids, self.wells.group.tolist(), strict=True))
        self._basis = WindowBasis(given)
        self._prices = price_table(self.scenarios, given.settings.horizon.months)

    def well(self, well_id: str) -> Well:
        """The well as the planning models see it."""
        return self._stored.well(well_id, self.overrides[well_id])

    def refrac_settings(self, well_id: str) -> RefracSettings:
        """[refrac], with the well's own values in it."""
        return with_overrides(self._settings.refrac, self.overrides[well_id])

    def basis(self, well_id: str) -> Floats | None:
        """The well's gas basis by window month; None where a flat one applies."""
        return self._basis.of(self._groups[well_id], self.overrides[well_id])

    def problem(self, well_id: str, well: Well | None = None) -> Problem:
        """What the well is asked. Another `well` may stand in for it, under the same costs and rules."""
        return Problem(
            well=well or self.well(well_id),
            horizon=self._settings.horizon,
            economics=self.costs.of(well_id).economics,
            rules=self.refrac_settings(well_id),
            basis=self.basis(well_id),
        )

    def job(self, well_id: str, window_month: int) -> Job:
        """The well's next job in any month. Its `lines()` are the volumes and cash that it adds."""
        return Job(self.problem(well_id), self._prices, window_month)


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

    @cached_property
    def prices(self) -> PriceTable:
        """The scenarios, laid out once for all wells."""
        return price_table(self.outlook.scenarios, self.settings.horizon.months)

    def month(self, window_month: int) -> int:
        """The calendar month of a window month."""
        return self.start + window_month - 1

    def value(self, problem: Problem) -> Valuation:
        """The well as the method in force values it, by the dp engine."""
        return value_well(problem, self.outlook, self.method, self.prices)

    def solve_milp(self, problem: Problem, write_to: Path | None = None) -> Solution | None:
        """The solution of the MILP engine in force; None if the engine is dp."""
        solver = self.settings.solver
        if solver.engine == "dp":
            return None
        from refrac_models.milp.engine import solve_milp

        limits = {"time_limit_seconds": solver.time_limit_seconds, "gap": solver.gap}
        return solve_milp(problem, self.outlook.scenarios, engine=solver.engine, write_to=write_to, **limits)
