"""A bad cell of the list of wells becomes that well's fault, and never stops the other wells."""

import numpy as np
import pandas as pd

from refrac_models.arrays import Bools
from refrac_pipeline.ingest.files.table import Table
from refrac_pipeline.ingest.findings import quoted


class Faults(dict[int, str]):
    """The first fault of each row of a table."""

    def __init__(self, table: Table) -> None:
        super().__init__()
        self.table = table

    def add(self, flagged: Bools | pd.Series, cause: str, role: str = "well_id") -> None:
        """Give the flagged rows a fault. Their cell of `role` takes the place of {} in `cause`."""
        for at in np.flatnonzero(flagged).tolist():
            self.add_row(at, cause.replace("{}", quoted(self.table.cells[role].at(at))))

    def add_row(self, at: int, cause: str) -> None:
        """Give one row a fault, unless it has one."""
        self.setdefault(at, f"{self.table.where(at)}: {cause}")
