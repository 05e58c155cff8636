"""A finished plan, fresh or read back."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from refrac_pipeline.base.errors import InputError
from refrac_pipeline.base.months import month_of, month_text, year_of
from refrac_pipeline.base.storage.store import Store
from refrac_pipeline.steps.catalog import MAKERS, PLAN_TABLES
from refrac_pipeline.steps.plan import Plan, fingerprint_of


@dataclass(frozen=True, kw_only=True)
class Results:
    """The frames by name of the plan whose window begins in month `start`. See `branch_of` for `branch`."""

    start: int
    tables: dict[str, pd.DataFrame]
    fingerprint: str
    branch: str = ""

    @classmethod
    def of(cls, plan: Plan) -> "Results":
        """Every table of a plan, the working ones too, once all have passed their checks."""
        tables = {name: plan.work.table(name) for name in MAKERS}
        return cls(start=plan.start, tables=tables, fingerprint=fingerprint_of(plan.work), branch=plan.branch)

    @classmethod
    def read(cls, store: Store, start: int, names: Sequence[str], well_id: str | None = None) -> "Results":
        """Some stored tables, or only one well's rows of them."""
        tables, fingerprint = store.read([PLAN_TABLES[name] for name in names], year_of(start), well_id)
        return cls(start=start, tables=tables, fingerprint=fingerprint, branch=store.branch)

    def __getitem__(self, name: str) -> pd.DataFrame:
        return self.tables[name]

    @cached_property
    def settings(self) -> pd.Series:
        """Each setting's value as refrac.toml would give it, by section.key."""
        return self["settings"].set_index("setting").value

    @property
    def year(self) -> int:
        """The plan year."""
        return year_of(self.start)

    @property
    def report_name(self) -> str:
        """The page's file."""
        return f"report-{self.year}.html"

    @property
    def workbook_name(self) -> str:
        """The workbook's file."""
        return f"plan-{self.year}.xlsx"

    @property
    def rises_name(self) -> str:
        """The file of possible refracs."""
        return f"possible-refracs-{self.year}.csv"

    @property
    def title(self) -> str:
        """What to call it."""
        parts = self.branch.split("/")
        name = f" (what-if: {parts[1]})" if parts[0] == "what-if" else ""
        is_review = "as-of" in parts[::2] or self.start != month_of(self.year)
        return (f"Review as of {month_text(self.start)}" if is_review else f"Plan for {self.year}") + name


def latest_year(store: Store) -> int:
    """The latest year that has a stored plan."""
    if years := store.years(PLAN_TABLES["decisions"]):
        return years[-1]
    raise InputError(store.address(), "it holds no plan.", "Run `refrac plan` first.")
