"""How much each unlisted rise in a well's rate looks like a refrac, from its size, its downtime and its neighbours."""

from dataclasses import dataclass

import numpy as np

from refrac_models.arrays import Bools, Floats, Ints
from refrac_models.curves.columns import Columns
from refrac_models.curves.history import last_true, row_medians, window
from refrac_models.curves.records import Records

LIKELIHOODS = ("likely", "possible", "unlikely")
LIKELY_RATIO, POSSIBLE_RATIO, POSSIBLE_RATIO_AFTER_DOWNTIME = 4.0, 2.5, 1.7
"""Judgements. The Bakken rises fall into a class above about 5 times and one under about 3.5, mostly near 2. A refrac
takes a well off line for weeks, so a small rise needs that too."""
BEYOND_NEIGHBOURS_RATIO = 8.0
"""A neighbour's frac does not explain so large a rise, and parent wells are often refractured at just that time."""
BEFORE_MONTHS, AFTER_MONTHS = 12, 6
NEIGHBOUR_KM, NEIGHBOUR_MONTHS = 1.5, 3
"""Fractures reach wells within about a mile; wellheads stand in for the laterals, whose paths are not known."""
EARTH_RADIUS_KM = 6371.0


@dataclass(frozen=True, kw_only=True)
class Places(Columns):
    """Where wells are: a number for each pad, or -1, and degrees, or NaN."""

    pad: Ints
    latitude: Floats
    longitude: Floats

    def are_near(self, well: "Places") -> Bools:
        """Which are on the pad of one `well`, or within `NEIGHBOUR_KM` of it."""
        north = np.radians(self.latitude - well.latitude)
        east = np.radians(self.longitude - well.longitude) * np.cos(np.radians(well.latitude))
        return (EARTH_RADIUS_KM * np.hypot(north, east) <= NEIGHBOUR_KM) | ((self.pad == well.pad) & (well.pad >= 0))


@dataclass(frozen=True, kw_only=True)
class Rises(Columns):
    """A row for each unlisted rise. `well` is its row in the history, and `month` the column before the rate rose.

    `ratio` is the median rate in the half year after over that in the year before. `neighbour` is the row of a well
    nearby that came on line or was refractured at about that time, or -1.
    """

    well: Ints
    month: Ints
    ratio: Floats
    idle_months: Ints
    neighbour: Ints

    @property
    def likelihood(self) -> Ints:
        """Each one's place in `LIKELIHOODS`. A neighbour's frac takes it a place down."""
        least = np.where(self.idle_months > 0, POSSIBLE_RATIO_AFTER_DOWNTIME, POSSIBLE_RATIO)
        by_size = np.select([self.ratio >= LIKELY_RATIO, self.ratio >= least], [0, 1], 2)
        return np.minimum(by_size + ((self.neighbour >= 0) & (self.ratio < BEYOND_NEIGHBOURS_RATIO)), 2)


def rises(records: Records, places: Places) -> Rises:
    """The evidence on each rise that no listed refrac explains."""
    well, place = np.nonzero(~np.isnan(records.unlisted))
    month, history = records.unlisted[well, place].astype(int), records.history[well]
    rate = history.rate_mcf * (records.weights[well] > 0)
    on_line = (rate > 0) & (history.months <= month[:, None])
    recent = on_line & (on_line[:, ::-1].cumsum(axis=1)[:, ::-1] <= BEFORE_MONTHS)
    after = window(rate, month + 1, AFTER_MONTHS)
    return Rises(
        well=well,
        month=month,
        ratio=row_medians(after, after > 0) / row_medians(rate, recent),
        idle_months=month - last_true(on_line),
        neighbour=_neighbours(records, places, well, month),
    )


def _neighbours(records: Records, places: Places, well: Ints, month: Ints) -> Ints:
    """For each rise, the first other well nearby that was fractured at about that time, or -1."""
    fractured = np.column_stack([np.where(records.peak_seen, records.first_month, np.nan), records.history.refracs])
    neighbour = np.full(well.size, -1)
    for when in np.unique(month):
        others = np.flatnonzero((np.abs(fractured - when) <= NEIGHBOUR_MONTHS).any(axis=1))
        there = places[others]
        for rise in np.flatnonzero(month == when):
            near = others[there.are_near(places[well[rise]]) & (others != well[rise])]
            neighbour[rise] = near[0] if near.size else -1
    return neighbour
