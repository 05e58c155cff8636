"""A plan in the making, which knows what one more job would break."""

import numpy as np
from scipy import sparse

from refrac_models.arrays import Bools, Floats, Ints
from refrac_models.field.programme import Programme


class Ledger:
    """What the chosen options take of each limit, kept up to date as jobs come and go."""

    def __init__(self, programme: Programme, chosen: Ints) -> None:
        self.programme = programme
        self.option_of_well = dict(zip(programme.options.well[chosen].tolist(), chosen.tolist(), strict=True))
        self.used = programme.used(chosen)
        if visits := programme.visits:
            self._jobs_of_visit = np.bincount(visits.of_option[chosen], minlength=visits.month.size)
        if risk := programme.risk:
            self._npv_usd = risk.npv_usd[chosen].sum(axis=0) - programme.mobilisation_usd(chosen)

    @property
    def chosen(self) -> Ints:
        """The options, rising."""
        return np.array(sorted(self.option_of_well.values()), dtype=np.int64)

    def add(self, option: int) -> None:
        """Choose an option of a well that has none."""
        self._book(option, 1)
        if visits := self.programme.visits:
            self._jobs_of_visit[visits.of_option[option]] += 1
        self.option_of_well[int(self.programme.options.well[option])] = option

    def remove(self, well: int) -> int | None:
        """Take out the well's option, if it has one, and return it."""
        option = self.option_of_well.pop(well, None)
        if option is not None:
            if visits := self.programme.visits:
                self._jobs_of_visit[visits.of_option[option]] -= 1
            self._book(option, -1)
        return option

    def _book(self, option: int, sign: int) -> None:
        one = np.array([option])
        self.used += sign * self.needs(one)[:, 0]
        if risk := self.programme.risk:
            self._npv_usd += sign * (risk.npv_usd[option] - self.mobilisation_usd(one)[0])

    def mobilisation_usd(self, options: Ints, discounted: bool = True) -> Floats:
        """The cost of the visit that each option would add, if no chosen job shares it."""
        if (visits := self.programme.visits) is None:
            return np.zeros(options.size)
        visit = visits.of_option[options]
        return (visits.present_usd if discounted else visits.cost_usd)[visit] * (self._jobs_of_visit[visit] == 0)

    def gains_usd(self, options: Ints) -> Floats:
        """What each option would add to the objective."""
        return self.programme.options.gain_usd[options] - self.mobilisation_usd(options)

    def needs(self, options: Ints) -> Floats:
        """[row, option]: what each option would add to `used`."""
        needs = _columns(self.programme.use, options)
        if visits := self.programme.visits:
            visit = visits.of_option[options]
            needs += _columns(self.programme.visit_use, visit) * (self._jobs_of_visit[visit] == 0)
        return needs

    def breaks(self, options: Ints) -> Bools:
        """[row, option]: the rows that would be overdrawn with each option."""
        return self.needs(options) > (self.programme.ceiling - self.used)[:, None]

    def loss_usd(self, option: int) -> float | None:
        """The programme's mean loss in the worst scenarios with this option, if that is capped."""
        if (risk := self.programme.risk) is None:
            return None
        return risk.loss_usd(self._npv_usd + risk.npv_usd[option] - self.mobilisation_usd(np.array([option]))[0])

    def best_fit(self, options: Ints, above_usd: float) -> int | None:
        """The option that adds most and breaks nothing, if it adds more than `above_usd`."""
        gains = self.gains_usd(options)
        open_ = np.flatnonzero((gains > above_usd) & ~self.breaks(options).any(axis=0))
        return self._first_safe(options[open_[np.argsort(-gains[open_], kind="stable")]])

    def first_fit(self, options: Ints) -> int | None:
        """The first of the options that breaks nothing."""
        return self._first_safe(options[~self.breaks(options).any(axis=0)])

    def _first_safe(self, options: Ints) -> int | None:
        return next((one for one in options.tolist() if not self.programme.is_too_risky(self.loss_usd(one))), None)


def _columns(matrix: sparse.csc_array, columns: Ints) -> Floats:
    """A few columns, dense. SciPy's own indexing costs several times as much a call."""
    counts = matrix.indptr[columns + 1] - matrix.indptr[columns]
    place = np.repeat(np.arange(columns.size), counts)
    entries = np.arange(place.size) + (matrix.indptr[columns] - np.cumsum(counts) + counts)[place]
    dense = np.zeros((matrix.shape[0], columns.size))
    dense[matrix.indices[entries], place] = matrix.data[entries]
    return dense
