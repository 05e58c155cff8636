"""One way to do the refracs: a pilot, its reading, and then each other job only if it still pays.

ENPV = the pilot jobs' expected NPV + E[ sum over the others of max(0, NPV given the reading, after the delay) ]
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from refrac_models.arrays import Bools, Floats, Ints
from refrac_models.pilot.pool import Pool
from refrac_models.pilot.reading import WIDEST_SCORE, Choices, Reading


class PilotJob(NamedTuple):
    """A row of the pool in a window month. `cost_usd` is its capex with the mobilisation that it adds."""

    row: int
    month: int
    cost_usd: float


class Rule(NamedTuple):
    """For each job: its uplift and hurdle in its month, and the score of its product's reading that it needs.

    `readings` are keyed by whether they are of oil wells.
    """

    uplift_usd: Floats
    hurdle_usd: Floats
    needed: Floats
    readings: dict[bool, Reading]


@dataclass(frozen=True)
class Staging:
    """The `pilot` comes first, and the other jobs of its products wait. The rest are done as they would be at once."""

    pool: Pool
    pilot: tuple[PilotJob, ...] = ()

    @cached_property
    def rows(self) -> Ints:
        """The pilot's rows of the pool."""
        return np.array([job.row for job in self.pilot], dtype=np.int64)

    @cached_property
    def readings(self) -> dict[bool, Reading]:
        """By whether it is of oil wells, the reading of the pilot and of the wells that are under way."""
        wells = np.append(np.flatnonzero(self.pool.under_way), self.rows)
        is_oil = self.pool.jobs.is_oil[wells]
        return {oil: self.pool.reader.of(wells[is_oil == oil]) for oil in sorted(set(is_oil.tolist()))}

    @cached_property
    def after_month(self) -> int:
        """The first month in which a job can follow the reading."""
        pool = self.pool
        reads = [job.month + pool.jobs.downtime_months[job.row] + pool.watch.months for job in self.pilot]
        return int(pool.on_grid(np.max([pool.not_before, *reads])))

    @cached_property
    def waits(self) -> Bools:
        """Which jobs wait for the reading."""
        pool = self.pool
        waits = pool.must_wait.copy()
        for is_oil in self.readings:
            waits |= pool.jobs.is_oil == is_oil
        waits[self.rows] = False
        return waits & ~pool.is_forced & ~pool.under_way

    @property
    def has_stages(self) -> bool:
        """Whether it differs from doing the jobs at once."""
        return bool(self.pilot or self.waits.any())

    @cached_property
    def followers(self) -> Ints:
        """Those that wait and have room, in the order in which crews take them."""
        return self.pool.merit_order[self.waits[self.pool.merit_order]]

    @cached_property
    def choices(self) -> Choices:
        """Of the `followers`."""
        return self.choices_in(self.followers, self.pool.queued_months(self.followers, self.after_month))

    def choices_in(self, rows: Ints, months: Ints) -> Choices:
        """Of these jobs, were they to follow the reading in these months."""
        uplift_usd, hurdle_usd = self.pool.in_months(rows, months)
        slopes = sum((reading.slopes[rows] for reading in self.readings.values()), np.zeros(rows.size))
        return Choices(uplift_usd=uplift_usd, hurdle_usd=hurdle_usd, slopes=slopes)

    @cached_property
    def waiting_usd(self) -> float:
        """What the jobs that the pilot brings into the plan would be worth without it, to later plans."""
        is_new, paying_usd = ~self.pool.at_once, np.maximum(self.choices.uplift_usd - self.choices.hurdle_usd, 0.0)
        return float(paying_usd @ is_new[self.followers] + self.pool.waiting_usd[self.rows] @ is_new[self.rows])

    @cached_property
    def enpv_usd(self) -> float:
        """The expected NPV of the pool's jobs, less `waiting_usd`."""
        uplift_usd, hurdle_usd = self._pilot_values
        sure_usd = (uplift_usd - hurdle_usd).sum() + self.pool.jobs.npv_usd[self.unchanged].sum()
        return float(sure_usd + self.choices.enpv_usd.sum()) - self.waiting_usd

    @cached_property
    def lined_up(self) -> Bools:
        """Which `followers` to make room for: after an average good reading they pay, and gain by not waiting."""
        choices, is_oil = self.choices, self.pool.jobs.is_oil[self.followers]
        pays = np.zeros(is_oil.size, dtype=bool)
        for product in (~is_oil, is_oil):
            pays[product] = choices.take(product).pays_if_any_does()
        return pays & (self.gains_usd(self.followers, choices) > 0)

    def gains_usd(self, rows: Ints, choices: Choices) -> Floats:
        """What each of these jobs adds over leaving its well to a later plan, counted only where it goes ahead."""
        return choices.enpv_usd - choices.chance * self.pool.waiting_usd[rows]

    @cached_property
    def needed_together(self) -> dict[bool, float]:
        """For each reading, the score at which its jobs that are lined up break even together, or else its best."""
        scores = {}
        for is_oil in self.readings:
            own = self.pool.jobs.is_oil[self.followers] == is_oil
            if (own & self.lined_up).any():
                scores[is_oil] = self.choices.take(own & self.lined_up).needed_together()
            elif own.any():
                scores[is_oil] = float(self.choices.needed[own].min())
        return scores

    def rule(self) -> Rule:
        """When each job of the pool is done."""
        jobs = self.pool.jobs
        uplift_usd, hurdle_usd = jobs.uplift_usd.copy(), jobs.uplift_usd - jobs.npv_usd
        needed = np.where(self.unchanged, -WIDEST_SCORE, WIDEST_SCORE)
        (uplift_usd[self.rows], hurdle_usd[self.rows]), needed[self.rows] = self._pilot_values, -WIDEST_SCORE
        uplift_usd[self.followers], hurdle_usd[self.followers] = self.choices.uplift_usd, self.choices.hurdle_usd
        needed[self.followers] = self.choices.needed
        return Rule(uplift_usd, hurdle_usd, needed, self.readings)

    @cached_property
    def _pilot_values(self) -> tuple[Floats, Floats]:
        return self.pool.in_months(self.rows, np.array([job.month for job in self.pilot], dtype=np.int64))

    @cached_property
    def unchanged(self) -> Bools:
        """Which jobs are done just as they would be with no pilot."""
        unchanged = self.pool.at_once & ~self.waits
        unchanged[self.rows] = False
        return unchanged
