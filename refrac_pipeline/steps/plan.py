"""Which plan is meant: a year's own, a review from one of its months, or a what-if."""

import re
from dataclasses import dataclass
from functools import cached_property
from importlib.metadata import version

from refrac_pipeline.base.digests import digest_of
from refrac_pipeline.base.errors import InputError
from refrac_pipeline.base.months import month_of, month_text, year_of
from refrac_pipeline.base.storage.store import Store
from refrac_pipeline.steps.catalog import STEPS
from refrac_pipeline.steps.project import Project, check_year
from refrac_pipeline.steps.work import Progress, Work, quietly

_WHAT_IF_NAME = re.compile(r"[A-Za-z0-9][A-Za-z0-9_-]{0,59}")
_NAMING_VERSION = "0.1.0"
"""Part of an unnamed what-if's digest. It stays as it is, so that the same settings go to the same folder."""


def branch_of(what_if: str | None, as_of: int | None) -> str:
    """The folder under out/ that keeps a what-if or a review apart; empty for the plan of record."""
    parts = [f"what-if/{what_if}"] if what_if else []
    return "/".join(parts if as_of is None else [*parts, f"as-of/{month_text(as_of)}"])


def fingerprint_of(work: Work, *more: object) -> str:
    """A digest of what was known, as it was understood, so the order of rows and files does not matter."""
    known = [work.version(table.name) for step in STEPS if step.reads_files for table in step.tables]
    return digest_of(version("refrac"), work.start, known, *more, frames=[work.table("settings")])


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
            name = digest_of(_NAMING_VERSION, sorted(self.project.overrides.items()))[:8]
            object.__setattr__(self, "what_if", name)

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

    @cached_property
    def work(self) -> Work:
        """Its tables."""
        models = self.project.folder / "models" / self.branch / str(self.year)
        return Work(self.project, self.start, self.project.settings, models, self.progress)
