"""The wells' curves as working tables, from which later steps build the wells that the planning models take."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd

from refrac_models.arrays import Floats, Ints
from refrac_models.parameters import Response
from refrac_models.well import Performance, Well

WELL_CURVES = "well_curves"
"""A row for each well that can be planned and each of its performances, with the fields of `Well` and `Performance`.

As in those, a volume named `_mcf` is in the unit of the well's product.
"""
CURVE_FITS = "curve_fits"
"""The `curves` table as far as the fits give it."""
HISTORY_FITS = "history_fits"
"""Each producing well's curve over its history, with every day on line: `volumes` from month `first_month` on.

`left_out` holds the months in which it produced, but which did not shape its forecast.
"""
PAST_JOBS = "past_jobs"
"""A row for each listed refrac whose well has enough production before it: see `past_jobs.past_jobs_table`."""
SKIPPED = "skipped_wells"
"""Each well that cannot be planned, with the `reason`."""
_OF_CASE = ("name", "probability", "k_mcf", "base_mcf")
_OF_WELL = (
    "is_prospect",
    "is_duc",
    "product",
    "age_months",
    "standing_mcf",
    "forecast_sigma",
    "k_sigma",
    "byproduct_ratio",
    "water_ratio",
)


def tabulate_well_curves(wells: Iterator[tuple[str, Well]]) -> pd.DataFrame:
    """The table `WELL_CURVES`, from wells with their ids."""
    rows = [
        [well_id, np.array(well.refrac_ages, dtype=np.int64)]
        + [getattr(case, name) for name in _OF_CASE]
        + [getattr(well, name) for name in _OF_WELL]
        for well_id, well in wells
        for case in well.performances
    ]
    return pd.DataFrame(rows, columns=["well_id", "refrac_ages", *_OF_CASE, *_OF_WELL])


def tabulate_history_fits(fits: Mapping[str, tuple[int, Floats, Ints]]) -> pd.DataFrame:
    """The table `HISTORY_FITS`, from each well's first month, volumes and months left out."""
    return pd.DataFrame(
        [(well_id, *fit) for well_id, fit in fits.items()], columns=["well_id", "first_month", "volumes", "left_out"]
    )


class StoredCurves:
    """The table `WELL_CURVES`, by well."""

    def __init__(self, table: pd.DataFrame) -> None:
        self._columns = {name: column.tolist() for name, column in table.items()}
        self._rows: dict[str, list[int]] = {}
        for row, well_id in enumerate(self._columns["well_id"]):
            self._rows.setdefault(well_id, []).append(row)

    def well(self, well_id: str, response_of: Callable[[str], Response]) -> Well:
        """The well, where `response_of` gives the refrac response of each of its performances by name."""
        rows = self._rows[well_id]
        cases = [self._cells(row, _OF_CASE) for row in rows]
        return Well(
            performances=tuple(Performance(**case, response=response_of(case["name"])) for case in cases),
            refrac_ages=tuple(self._columns["refrac_ages"][rows[0]].tolist()),
            **self._cells(rows[0], _OF_WELL),
        )

    def _cells(self, row: int, names: tuple[str, ...]) -> dict[str, Any]:
        return {name: self._columns[name][row] for name in names}
