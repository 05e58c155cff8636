"""The refracs that share a doubt about the field's response, and what each is worth in any month."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from refrac_models.arrays import Bools, Floats, Ints
from refrac_models.field.offer import Offer
from refrac_models.pilot.reading import Reader, Watch
from refrac_models.pilot.stakes import LEAST_USD, Stakes


@dataclass(frozen=True, kw_only=True)
class Pool:
    """`jobs` are valued in the month that each would have with no pilot, and net of mobilisation.

    With no pilot, the jobs that are `at_once` are done. `waiting_usd` is what each well is worth if this plan leaves it
    to later ones. Only jobs that `have_room` within the limits count, and crews do at most `jobs_per_month` of them.
    A job that `is_forced` is done whatever the reading. One that is not `typical` joins a pilot only as a last resort.

    Rows that are `under_way` stand for an earlier pilot's wells: they give a reading, and have no room. The jobs that
    `must_wait` for that pilot begin in month `not_before` at the earliest.
    """

    jobs: Stakes
    watch: Watch
    npv_by_month_usd: Floats
    capex_usd: Floats
    waiting_usd: Floats
    at_once: Bools
    have_room: Bools
    is_forced: Bools
    typical: Bools
    under_way: Bools
    must_wait: Bools
    not_before: int = 1
    jobs_per_month: float = np.inf
    step_months: int = 1

    @cached_property
    def reader(self) -> Reader:
        """Of any of these jobs."""
        return Reader(self.jobs, self.watch)

    @cached_property
    def merit_order(self) -> Ints:
        """The jobs that have room: those that would be done at once first, and then by what they earn for a dollar."""
        order = np.lexsort((self.jobs.breakeven_factor, ~self.at_once))
        return order[self.have_room[order]]

    def in_months(self, rows: Ints, months: Ints) -> tuple[Floats, Floats]:
        """The uplift and the hurdle of each of these jobs, were it moved to its entry of `months`."""
        discount, column = self._monthly_discount[rows], np.minimum(months, self.npv_by_month_usd.shape[1])
        uplift_usd = self._uplift_by_month_usd[rows, column - 1] * discount ** (months - column)
        return uplift_usd, self._hurdle_usd[rows] * self._monthly_cost[rows] ** (months - self.jobs.month[rows])

    def queued_months(self, rows: Ints, first_month: int) -> Ints:
        """Each of these jobs' month, if crews take them in turn from `first_month` and none is brought forward."""
        turn = first_month + (np.cumsum(self.have_room[rows]) - 1).clip(0) // self.jobs_per_month
        return np.maximum(self.on_grid(turn.astype(np.int64)), self.jobs.month[rows])

    def on_grid(self, months: Ints) -> Ints:
        """The first month from each of `months` on in which a refrac may begin."""
        return months + (1 - months) % self.step_months

    @cached_property
    def _hurdle_usd(self) -> Floats:
        return self.jobs.hurdle_usd

    @cached_property
    def _monthly_discount(self) -> Floats:
        return (1 + self.jobs.discount_rate) ** (-1 / 12)

    @cached_property
    def _monthly_cost(self) -> Floats:
        return self._monthly_discount * (1 + self.jobs.cost_escalation) ** (1 / 12)

    @cached_property
    def _uplift_by_month_usd(self) -> Floats:
        """A month with no NPV of its own takes the uplift of the nearest month that has one, discounted."""
        months, discount = np.arange(1, self.npv_by_month_usd.shape[1] + 1), self._monthly_discount
        hurdle_usd = self._hurdle_usd[:, None] * self._monthly_cost[:, None] ** (months - self.jobs.month[:, None])
        table = self.npv_by_month_usd + hurdle_usd
        for column in range(1, months.size):
            table[:, column] = np.where(np.isnan(table[:, column]), table[:, column - 1] * discount, table[:, column])
        for column in reversed(range(months.size - 1)):
            table[:, column] = np.where(np.isnan(table[:, column]), table[:, column + 1] / discount, table[:, column])
        return np.maximum(table, LEAST_USD)


def npv_by_month(offers: Sequence[Offer], jobs: Stakes, span: int, commit_months: int) -> tuple[Floats, Floats]:
    """Each job's NPV by window month, or NaN where that is not known; and the worth of leaving it to later plans.

    From one month to another the NPV changes as the offer's gain does. Gains in committed months and in later ones are
    measured against different things, so only those on the side of the job's own month are used.
    """
    gains_usd = np.full((len(offers), span), np.nan)
    for row, offer in zip(gains_usd, offers, strict=True):
        row[offer.months - 1] = offer.gains_usd
    waiting_usd = jobs.npv_usd - gains_usd[np.arange(len(offers)), jobs.month - 1]
    is_comparable = (np.arange(1, span + 1) <= commit_months) == (jobs.month <= commit_months)[:, None]
    return np.where(is_comparable, gains_usd + waiting_usd[:, None], np.nan), np.maximum(waiting_usd, 0.0)
