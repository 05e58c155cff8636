"""The choices of a programme as flat arrays: one option for each well and month."""

import dataclasses
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from refrac_models.arrays import Bools, Floats, Ints
from refrac_models.field.offer import Offer


@dataclass(frozen=True, kw_only=True)
class Options:
    """Sorted by well and then month. `well` is the offer's place in its list, and `slot` the month's place in it.

    `frac_month` is when the job takes a crew and water: for a new well, the month before first sales. `cost_usd`
    is the capex in the option's month, and `first_cost_usd` that in the offer's first month.
    """

    well: Ints
    slot: Ints
    month: Ints
    frac_month: Ints
    gain_usd: Floats
    cost_usd: Floats
    first_cost_usd: Floats
    is_drilling: Bools
    needs_rig: Bools
    is_forced: Bools

    def __len__(self) -> int:
        return self.well.size

    def take(self, which: Ints | Bools) -> "Options":
        """Some of the options."""
        return Options(**{key.name: getattr(self, key.name)[which] for key in dataclasses.fields(self)})

    @property
    def starts(self) -> Ints:
        """Each well's first option."""
        return np.flatnonzero(np.diff(self.well, prepend=-1))

    def by_well(self) -> Iterator[Ints]:
        """Each well's options."""
        edges = np.append(self.starts, len(self))
        return map(np.arange, edges[:-1], edges[1:])

    def best(self, values: Floats | None = None) -> Ints:
        """Each well's option of greatest gain, or of greatest `values`; the earliest on a tie."""
        return np.lexsort((-(self.gain_usd if values is None else values), self.well))[self.starts]

    def places_of(self, some: "Options") -> Ints:
        """Where each of `some` of these options stands among them."""
        stride = self.slot.max(initial=0) + 1
        return np.searchsorted(self.well * stride + self.slot, some.well * stride + some.slot)

    def stack(self, by_offer: Sequence[Floats | None], columns: int) -> Floats:
        """One row for each option, from one array of each offer, such as its `added_mcf`."""
        rows = np.empty((len(self), columns))
        for own in self.by_well():
            given = by_offer[self.well[own[0]]]
            if given is None or given.shape[1] != columns or not np.isfinite(given).all():
                raise ValueError(f"Offer {self.well[own[0]]} needs {columns} finite numbers for each of its months.")
            rows[own] = given[self.slot[own]]
        return rows


def options_of(offers: Sequence[Offer]) -> Options:
    """Every month of every offer, with none forced."""
    counts = np.array([offer.months.size for offer in offers], dtype=np.int64)
    well = np.repeat(np.arange(len(offers)), counts)
    month = np.concatenate([np.zeros(0, np.int64), *(offer.months for offer in offers)])
    gain_usd = np.concatenate([np.zeros(0), *(offer.gains_usd for offer in offers)])
    if gain_usd.size != month.size or not np.isfinite(gain_usd).all():
        raise ValueError("Each offer needs one finite gain for each of its months.")
    delays = np.array([max(offer.lead_months - 1, 0) * offer.is_drilling for offer in offers], dtype=np.int64)
    first = (np.cumsum(counts) - counts)[well]
    costs = np.array([(offer.cost_usd, offer.cost_escalation) for offer in offers], dtype=float).reshape(-1, 2)[well]
    is_drilling = np.array([offer.is_drilling for offer in offers], dtype=bool)[well]
    return Options(
        well=well,
        slot=np.arange(well.size) - first,
        month=month,
        frac_month=month + delays[well],
        gain_usd=gain_usd,
        cost_usd=costs[:, 0] * (1 + costs[:, 1]) ** ((month - month[first]) / 12),
        first_cost_usd=costs[:, 0],
        is_drilling=is_drilling,
        needs_rig=is_drilling & ~np.array([offer.is_duc for offer in offers], dtype=bool)[well],
        is_forced=np.zeros(well.size, dtype=bool),
    )
