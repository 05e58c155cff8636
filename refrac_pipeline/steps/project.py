"""A project folder: its settings, its files and its results, each read when first needed."""

import datetime as dt
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

import pandas as pd

from refrac_pipeline.base.digests import code_digest, digest_of, file_digest
from refrac_pipeline.base.errors import InputError, RunError
from refrac_pipeline.base.months import year_of
from refrac_pipeline.base.state import state_folder
from refrac_pipeline.base.storage.store import Store
from refrac_pipeline.base.work_area import WorkArea
from refrac_pipeline.ingest.files.kinds import candidate_files
from refrac_pipeline.ingest.project import Sources, input_files, read_project
from refrac_pipeline.steps.settings.load import load_settings
from refrac_pipeline.steps.settings.sections import INGEST_SECTIONS, Settings

FIRST_YEAR, LAST_YEAR = 1970, 2100


@dataclass(frozen=True)
class Project:
    """The project in `folder`, with `overrides` of its settings."""

    folder: Path
    overrides: Mapping[str, Any] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if not self.folder.is_dir():
            raise InputError(
                str(self.folder), "there is no such folder.", "Check the path, or run `refrac init` on it."
            )

    @cached_property
    def settings(self) -> Settings:
        """refrac.toml, overridden."""
        return load_settings(self.folder, self.overrides)

    @cached_property
    def sources(self) -> Sources:
        """Every input file, parsed."""
        before, sources = self.files_digest, read_project(self.folder, self.settings)
        if _files_digest(self.folder) != before:
            raise RunError(f"{self.folder}: a file changed while it was being read.\nRun again once it is saved.")
        return sources

    @cached_property
    def files_digest(self) -> str:
        """Of the names and contents of the input files."""
        return _files_digest(self.folder)

    @property
    def work_area(self) -> WorkArea:
        """Where steps keep their tables for reuse."""
        return WorkArea(state_folder(self.folder) / "work")

    @cached_property
    def store(self) -> Store:
        """The results of record."""
        return Store.open(self.folder, self.settings.run.out)

    def default_year(self) -> int:
        """The first year that starts after the newest production, or next year if there is none."""
        digest = digest_of(code_digest(), self.files_digest, self.settings.only(INGEST_SECTIONS).values())
        if (newest := self.work_area.get(digest, "newest")) is None:
            newest = pd.DataFrame({"month": [self.sources.newest_production]}).dropna()
            self.work_area.put(digest, "newest", newest)
        return (dt.date.today().year if newest.empty else year_of(newest.month.iloc[0])) + 1


def _files_digest(folder: Path) -> str:
    contents = {}
    for path in input_files(folder):
        with suppress(OSError):  # The reader says what is wrong with it.
            contents[path] = file_digest(path)
    return digest_of([(path.relative_to(folder).as_posix(), contents.get(path)) for path in candidate_files(folder)])


def check_year(year: int) -> int:
    """`year`, if a plan can be made for it."""
    if not FIRST_YEAR <= year <= LAST_YEAR:
        remedy = f"Give a year from {FIRST_YEAR} to {LAST_YEAR}. If you gave none, check the dates in production/."
        raise InputError(f"year {year}", "it cannot be planned.", remedy)
    return year
