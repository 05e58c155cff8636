"""What a step is: a function from upstream tables and its own settings to its tables."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, fields
from pathlib import Path

import pandas as pd

from refrac_pipeline.base.schema import Column, Frames, Table
from refrac_pipeline.ingest.inputs import Inputs
from refrac_pipeline.ingest.project import Sources
from refrac_pipeline.ingest.tables import DATA_ISSUES
from refrac_pipeline.steps.inputs.details import WELL_DETAILS, wells_of
from refrac_pipeline.steps.settings.sections import Settings, with_only

ASSUMPTIONS = Table(
    "assumptions",
    "What decides the result, in words.",
    (
        Column("topic", "text", "What it concerns."),
        Column("text", "text", "The assumption, and what rests on it."),
        Column("warning", "flag", "Whether to settle it before committing money."),
    ),
    key=("topic",),
)
STALE_MONTHS = 12
Line = tuple[str, bool] | None
"""A line of `assumptions`, if there is anything to say: its text, and whether it is a warning."""
ISSUES, NOTES = "issues", "notes"
REMARKS = {ISSUES: DATA_ISSUES, NOTES: ASSUMPTIONS}
"""Any step may return these two beside its tables: its rows of `data_issues`, and of `assumptions`."""


@dataclass(frozen=True, kw_only=True)
class Given:
    """The tables and settings that a step declared, for the window that opens in month `start`. No others are there.

    Only the step that reads the files has `sources`. `models` is the folder for MILP files, if they are asked for.
    """

    start: int
    settings: Settings
    tables: Mapping[str, pd.DataFrame]
    progress: Callable[[int, int], None]
    models: Path
    sources: Sources | None = None

    def __getitem__(self, name: str) -> pd.DataFrame:
        return self.tables[name]

    def inputs(self) -> Inputs:
        """Those of the tables that come from the user's files."""
        known = {field.name: self[field.name] for field in fields(Inputs) if field.name in self.tables}
        wells = {"wells": wells_of(self[WELL_DETAILS])} if WELL_DETAILS in self.tables else {}
        return with_only(Inputs, known | wells | {"start": self.start})


@dataclass(frozen=True)
class Check:
    """Something that must hold of a step's table. `find` gives the faults, from what the step was given and made."""

    table: str
    name: str
    description: str
    find: Callable[[Given, Frames], list[str]]


@dataclass(frozen=True, kw_only=True, eq=False)
class Step:
    """`reads` names upstream tables, and `settings` sections of refrac.toml or single keys, as "field.years".

    `tables` are published, and each is an asset. `working` tables only serve later steps, and travel with the first
    of `tables`; a cell of theirs may be an array. A step that `is_reusable` is not run again on the same inputs.
    """

    name: str
    doing: str
    run: Callable[[Given], Frames]
    reads: tuple[str, ...] = ()
    settings: tuple[str, ...] = ()
    reads_files: bool = False
    tables: tuple[Table, ...]
    working: tuple[str, ...] = ()
    checks: tuple[Check, ...] = ()
    is_reusable: Callable[[Settings], bool] = lambda settings: True

    def remarks(self, kind: str) -> str:
        """The name under which later steps read its `ISSUES` or its `NOTES`."""
        return f"{self.name}_{kind}"

    @property
    def makes(self) -> tuple[str, ...]:
        """The names of all its tables."""
        return (*(table.name for table in self.tables), *self.working, *map(self.remarks, REMARKS))

    @property
    def all_checks(self) -> tuple[Check, ...]:
        """One check covers all its schemas, because Dagster takes longer to record a check than the check takes."""

        def find(given: Given, made: Frames) -> list[str]:
            return [fault for table in self.tables for fault in table.faults(made[table.name])]

        names = ", ".join(table.name for table in self.tables)
        schema = Check(self.tables[0].name, "schema", f"Columns, keys, nulls and finite values of {names}.", find)
        return schema, *self.checks


def probability_check(table: str, within: str) -> Check:
    """That the probabilities of the rows that share a value of `within` sum to 1."""

    def find(given: Given, made: Frames) -> list[str]:
        totals = made[table].groupby(within).probability.sum()
        wrong = totals[abs(totals - 1) > 1e-6]
        return [f"probabilities sum to {total:g} for {within} {key}" for key, total in wrong.items()]

    return Check(table, "probabilities", f"The probabilities sum to 1 for each {within}.", find)
