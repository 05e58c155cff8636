"""How much each unlisted rise in a well's rate looks like a refrac, from its size, its downtime and its neighbours."""

from dataclasses import dataclass

import numpy as np

from refrac_models.arrays import Bools, Floats, Ints
from refrac_models.curves.columns import Columns
from refrac_models.curves.history import first_true, row_medians, window
from refrac_models.curves.records import Records

BEFORE_MONTHS, AFTER_MONTHS = 24, 12
NEIGHBOUR_KM = 1.5
"""Fractures reach wells within about a mile; wellheads stand in for the laterals, whose paths are not known."""
NEIGHBOUR_MONTHS = 3
EARTH_RADIUS_KM = 6371.0


@dataclass(frozen=True, kw_only=True)
class Places(Columns):
    """Where wells are: a number for each pad, or -1, and degrees, or NaN."""

    pad: Ints
    latitude: Floats
    longitude: Floats

    def near(self, row: int) -> Bools:
        """The other wells on the pad of the well in `row`, or within `NEIGHBOUR_KM` of it."""
        north = np.radians(self.latitude - self.latitude[row])
        east = np.radians(self.longitude - self.longitude[row]) * np.cos(np.radians(self.latitude[row]))
        is_near = EARTH_RADIUS_KM * np.hypot(north, east) <= NEIGHBOUR_KM
        return (is_near | ((self.pad == self.pad[row]) & (self.pad >= 0))) & (np.arange(len(self)) != row)


@dataclass(frozen=True, kw_only=True)
class Rises(Columns):
    """A row for each unlisted rise. `well` is its row in the history, and `month` the column before the rate rose.

    `ratio` is the rate in the year after over that in the two years before. `neighbour` is the row of a well nearby
    that came on line or was refractured at about that time, or -1.
    """

    well: Ints
    month: Ints
    ratio: Floats
    idle_months: Ints
    neighbour: Ints


def rises(records: Records, places: Places) -> Rises:
    """The evidence on each rise that no listed refrac explains."""
    well = np.flatnonzero(~np.isnan(records.unlisted))
    month, history = records.unlisted[well].astype(int), records.history[well]
    rate = history.rate_mcf * (records.weights[well] > 0)
    on_line = (rate > 0) & (history.months <= month[:, None])
    recent = on_line & (on_line[:, ::-1].cumsum(axis=1)[:, ::-1] <= BEFORE_MONTHS // 2)
    after = window(rate, month + 1, AFTER_MONTHS)
    new = np.where(records.peak_seen, records.first_month, np.nan)
    fractured = np.column_stack([new, records.history.refracs])
    neighbour = np.full(well.size, -1)
    for place, row in enumerate(well.tolist()):
        others = np.flatnonzero(places.near(row))
        others = others[(np.abs(fractured[others] - month[place]) <= NEIGHBOUR_MONTHS).any(axis=1)]
        neighbour[place] = others[0] if others.size else -1
    return Rises(
        well=well,
        month=month,
        ratio=row_medians(after, after > 0) / row_medians(rate, recent),
        idle_months=month - (history.months.size - 1 - first_true(on_line[:, ::-1])),
        neighbour=neighbour,
    )
