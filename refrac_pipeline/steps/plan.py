"""One plan: a pure function of the project folder, worked out stage by stage as each is asked for."""

import hashlib
import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, partial
from importlib.metadata import version

import pandas as pd

from refrac_models.planning.problem import Problem
from refrac_pipeline.base.errors import InputError
from refrac_pipeline.base.months import month_of, year_of
from refrac_pipeline.base.schema import Frames
from refrac_pipeline.base.storage.store import Store
from refrac_pipeline.ingest.inputs import Inputs
from refrac_pipeline.ingest.tables import DATA_ISSUES
from refrac_pipeline.report.changes import PREVIOUS_TABLES
from refrac_pipeline.report.details import Models
from refrac_pipeline.report.page import write_page
from refrac_pipeline.report.results import Results, branch_of
from refrac_pipeline.report.workbook import write_workbook
from refrac_pipeline.steps.catalog import PLAN_TABLES, STAGE_TABLES
from refrac_pipeline.steps.curves.step import Curves, fit_curves
from refrac_pipeline.steps.decisions.question import Question
from refrac_pipeline.steps.decisions.step import Decisions, decide_wells
from refrac_pipeline.steps.decisions.tables import DECISIONS, SETTINGS
from refrac_pipeline.steps.field.step import FieldPlan, plan_field
from refrac_pipeline.steps.inputs.tables import tabulate_wells
from refrac_pipeline.steps.project import Project, check_year
from refrac_pipeline.steps.review.assumptions import tabulate_assumptions
from refrac_pipeline.steps.review.sensitivity import tabulate_sensitivity
from refrac_pipeline.steps.scenarios.step import Prices, build_prices
from refrac_pipeline.steps.settings.describe import setting_rows

Progress = Callable[[str, int, int], None]
_WHAT_IF_NAME = re.compile(r"[A-Za-z0-9][A-Za-z0-9_-]{0,59}")


def quietly(work: str, done: int, total: int) -> None:
    """Show no progress."""


def fingerprint_of(frames: Iterable[pd.DataFrame], *labels: object) -> str:
    """A digest of what was known, as it was understood, so the order of rows and files does not matter."""
    digest = hashlib.sha256(repr((version("refrac"), *labels)).encode())
    for frame in frames:
        digest.update(len(frame).to_bytes(8) + pd.util.hash_pandas_object(frame, index=False).to_numpy().tobytes())
    return digest.hexdigest()


@dataclass(frozen=True)
class Plan:
    """The plan of record for `year`, a review from month `as_of` in it, or a named `what_if` of either."""

    project: Project
    year: int
    as_of: int | None = None
    what_if: str | None = None
    progress: Progress = quietly

    def __post_init__(self) -> None:
        check_year(self.year)
        if self.as_of is not None and year_of(self.as_of) != self.year:
            raise InputError("as-of", f"that month is not in {self.year}.", f"Plan year {year_of(self.as_of)} with it.")
        if self.what_if is not None and not _WHAT_IF_NAME.fullmatch(self.what_if):
            remedy = "Use up to 60 letters, digits, - and _, such as low-price."
            raise InputError(f"what-if {self.what_if!r}", "it cannot be the name of a folder.", remedy)
        if self.project.overrides and self.what_if is None:
            object.__setattr__(self, "what_if", fingerprint_of([], sorted(self.project.overrides.items()))[:8])

    @property
    def start(self) -> int:
        """The window's first month."""
        return month_of(self.year) if self.as_of is None else self.as_of

    @property
    def branch(self) -> str:
        """The folder of its results under out/."""
        return branch_of(self.what_if, self.as_of)

    @property
    def store(self) -> Store:
        """Where its results go."""
        return self.project.store.under(self.branch)

    @property
    def report_name(self) -> str:
        """The page's file."""
        return f"report-{self.year}.html"

    @property
    def workbook_name(self) -> str:
        """The workbook's file."""
        return f"plan-{self.year}.xlsx"

    @cached_property
    def faults(self) -> dict[tuple[str, str], list[str]]:
        """What each check that has run found, by table and name."""
        return {}

    @cached_property
    def inputs(self) -> Inputs:
        """What was known before the window."""
        inputs = self.project.sources.known_before(self.start)
        if inputs.wells.empty:
            remedy = "Plan a later year, add earlier production, or list prospects in wells.csv."
            raise InputError("production/", f"no well is known before the window of {self.year}.", remedy)
        return inputs

    @cached_property
    def curves(self) -> Curves:
        """Each well's curve."""
        return fit_curves(self.inputs, self.project.settings)

    @cached_property
    def prices(self) -> Prices:
        """The price scenarios."""
        return build_prices(self.inputs, self.project.settings)

    @cached_property
    def question(self) -> Question:
        """What every well is asked."""
        return Question(self.project.settings, self.prices.outlook, self.start)

    @cached_property
    def _overrides(self) -> dict[str, dict]:
        return dict(zip(self.inputs.wells.well_id, self.inputs.wells.overrides, strict=True))

    def problem(self, well_id: str) -> Problem:
        """What one well is asked."""
        return self.question.problem(self.curves.well(well_id), self._overrides[well_id])

    @cached_property
    def decisions(self) -> Decisions:
        """Each well on its own."""
        models = self.project.folder / "models" / self.branch / str(self.year)
        return decide_wells(self.question, self.inputs, self.curves, models, partial(self.progress, "Solving wells"))

    @cached_property
    def field(self) -> FieldPlan:
        """The programme under the shared limits."""
        gas, chances = self.curves.tables["gas_forecast"], self.prices.outlook.scenarios.probabilities
        return plan_field(self.decisions.offers, self.inputs, self.project.settings, gas, chances)

    @cached_property
    def _input_tables(self) -> Frames:
        given = {name: getattr(self.inputs, name) for name in ("production", "refracs", "prices", "forecasts")}
        settings = SETTINGS.frame(setting_rows(self.project.settings))
        return given | {"wells": tabulate_wells(self.inputs.wells), "settings": settings}

    @cached_property
    def _review_tables(self) -> Frames:
        decisions, jobs = self.decisions.tables["decisions"], self.field.tables["field_plan"]
        sensitivity = tabulate_sensitivity(self.question, self.problem, decisions, jobs)
        made = {"decisions": decisions, "field_plan": jobs, "sensitivity": sensitivity}
        failed = [{"well_id": w, "found": note, "action": "Skipped."} for w, note in self.decisions.failures.items()]
        issues = [self.inputs.issues, self.curves.issues, self.prices.issues, self.field.issues]
        return {
            "sensitivity": sensitivity,
            "assumptions": tabulate_assumptions(self.question, self.inputs, self.curves, self.prices, made),
            "data_issues": pd.concat([*issues, DATA_ISSUES.frame(failed)], ignore_index=True),
        }

    def tables(self, stage: str) -> Frames:
        """The frames of one of the stages in `STAGE_TABLES`."""
        stages: dict[str, Callable[[], Frames]] = {
            "inputs": lambda: self._input_tables,
            "curves": lambda: self.curves.tables,
            "scenarios": lambda: self.prices.tables,
            "decisions": lambda: self.decisions.tables,
            "field": lambda: self.field.tables,
            "review": lambda: self._review_tables,
        }
        return stages[stage]()

    @cached_property
    def results(self) -> Results:
        """Every table."""
        tables = {name: frame for stage in STAGE_TABLES for name, frame in self.tables(stage).items()}
        fingerprint = fingerprint_of(self._input_tables.values(), self.start)
        return Results(start=self.start, tables=tables, fingerprint=fingerprint, branch=self.branch)

    def previous(self) -> Results | None:
        """The stored plan of record for this year, or else for the latest year before it."""
        record = self.project.store
        with suppress(InputError, OSError):
            if years := [year for year in record.years(DECISIONS) if year <= self.year]:
                return Results.read(record, month_of(years[-1]), PREVIOUS_TABLES)
        return None

    def publish(self) -> None:
        """Store the page, the workbook and every table as one plan, with `decisions` last."""
        results = self.results
        files = {
            self.report_name: partial(
                write_page, results, self.previous(), Models(self.curves.fitted_mcf, self.problem)
            ),
            self.workbook_name: partial(write_workbook, results),
        }
        names = sorted(PLAN_TABLES, key=lambda name: name == DECISIONS.name)
        parts = [(PLAN_TABLES[name], self.year, results.tables[name]) for name in names]
        self.store.publish(parts, results.fingerprint, files)
