"""A table for readers, described once for the terminal, the page and the workbook."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import pandas as pd

from refrac_pipeline.report.forms import FORMS, written


class Shown(NamedTuple):
    """The column `key` of a frame, under `label`, in one of `FORMS`."""

    label: str
    key: str
    form: str = "text"

    @property
    def is_figure(self) -> bool:
        """Whether it is set to the right."""
        return self.form == "figure" or (FORMS[self.form].excel != "@" and self.form not in ("month", "year"))


@dataclass(frozen=True)
class Listing:
    """`rows` under a `title`, with a `note` on how to read them."""

    title: str
    rows: pd.DataFrame
    columns: Sequence[Shown]
    note: str = ""

    @cached_property
    def used(self) -> list[Shown]:
        """The columns that hold anything."""
        return [column for column in self.columns if self.rows[column.key].notna().any()]

    def texts(self) -> list[list[str]]:
        """Each row's `used` cells as text."""
        columns = [[written(column.form, cell) for cell in self.rows[column.key].tolist()] for column in self.used]
        return [list(row) for row in zip(*columns, strict=True)]


WELL = Shown("Well", "well_id", "well")
