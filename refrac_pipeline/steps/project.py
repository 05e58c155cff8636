"""A project folder: its settings, its files and its results, each read when first needed."""

import datetime as dt
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

from refrac_pipeline.base.errors import InputError
from refrac_pipeline.base.months import year_of
from refrac_pipeline.base.storage.store import Store
from refrac_pipeline.ingest.project import Sources, read_project
from refrac_pipeline.steps.settings.load import load_settings
from refrac_pipeline.steps.settings.sections import Settings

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
        return read_project(self.folder, self.settings)

    @cached_property
    def store(self) -> Store:
        """The results of record."""
        return Store.open(self.folder, self.settings.run.out)

    def default_year(self) -> int:
        """The first year that starts after the newest production, or next year if there is none."""
        newest = self.sources.newest_production
        return (dt.date.today().year if newest is None else year_of(newest)) + 1


def check_year(year: int) -> int:
    """`year`, if a plan can be made for it."""
    if not FIRST_YEAR <= year <= LAST_YEAR:
        remedy = f"Give a year from {FIRST_YEAR} to {LAST_YEAR}. If you gave none, check the dates in production/."
        raise InputError(f"year {year}", "it cannot be planned.", remedy)
    return year
