"""Which wells make the pilot of each size, and which size to take."""

from collections.abc import Iterator, Sequence

import numpy as np

from refrac_models.arrays import Ints
from refrac_models.field.ledger import Ledger
from refrac_models.pilot.pool import Pool
from refrac_models.pilot.staging import PilotJob, Staging

NEAR_BEST_SHARE = 0.02
"""A pilot whose expected NPV is within this share of the best is as good, and a smaller one risks less."""
GROUPS_TRIED = 3
MOST_REFUSALS = 200


class Diary:
    """Gives each pilot job the first month in which it fits the limits, beside the forced jobs and the pilot so far.

    `ledger` holds the forced jobs. `wells` gives each row of the pool its well in the ledger's programme.
    """

    def __init__(self, ledger: Ledger, wells: Ints) -> None:
        self._ledger, self._wells, self._options = ledger, wells, ledger.programme.options
        self._starts, self._ends = (np.searchsorted(self._options.well, wells, side) for side in ("left", "right"))
        self._found: dict[PilotJob, int] = {}

    def first_months(self, rows: Ints) -> Ints:
        """The first month that each job may have, whatever the limits."""
        return self._options.month[self._starts[rows]]

    def earliest(self, row: int) -> PilotJob | None:
        """The job in its first month that fits, if any does."""
        held = self._ledger.remove(int(self._wells[row]))
        option, job = self._ledger.first_fit(np.arange(self._starts[row], self._ends[row])), None
        if option is not None:
            cost_usd = self._options.cost_usd[option] + self._ledger.mobilisation_usd(np.array([option]), False)[0]
            job = PilotJob(row, int(self._options.month[option]), float(cost_usd))
            self._found[job] = option
        if held is not None:
            self._ledger.add(held)
        return job

    def book(self, job: PilotJob) -> None:
        """Take up the room of a job that `earliest` gave."""
        self._ledger.remove(int(self._wells[job.row]))
        self._ledger.add(self._found[job])


def pilots_by_size(pool: Pool, diary: Diary, max_jobs: int) -> list[Staging]:
    """The pilots of 0, 1, 2, ... jobs. Each adds to the last whichever of a few good wells raises the ENPV most."""
    rows, stagings, refusals = pool.merit_order, [Staging(pool)], 0
    rows = rows[np.lexsort((pool.jobs.breakeven_factor[rows], diary.first_months(rows), ~pool.typical[rows]))]
    while len(stagings) <= max_jobs and rows.size and refusals < MOST_REFUSALS:
        last = stagings[-1]
        tried = {row: diary.earliest(row) for row in _worth_trying(last, rows)}
        if refused := [row for row, job in tried.items() if job is None]:
            rows, refusals = rows[~np.isin(rows, refused)], refusals + len(refused)
            continue
        best = max((Staging(pool, (*last.pilot, job)) for job in tried.values() if job), key=lambda way: way.enpv_usd)
        diary.book(best.pilot[-1])
        rows = rows[rows != best.pilot[-1].row]
        stagings.append(best)
    return stagings


def _worth_trying(last: Staging, rows: Ints) -> Iterator[int]:
    """The best of `rows`, the best forced job, and the best of each of the groups that the pilot stands for least."""
    pool = last.pool
    yield from rows[pool.is_forced[rows]][:1].tolist()
    rows = rows[pool.typical[rows] == pool.typical[rows[0]]]
    yield int(rows[0])
    kinds = 2 * pool.jobs.group + pool.jobs.is_oil
    present, firsts = np.unique(kinds[rows], return_index=True)
    at_stake = np.bincount(
        kinds[rows], pool.jobs.uplift_usd[rows] / np.maximum(pool.jobs.breakeven_factor[rows], 1) ** 2
    )
    watched = np.bincount(kinds[np.append(last.rows, np.flatnonzero(pool.under_way))], minlength=at_stake.size)
    neglect = at_stake[present] / (1 + watched[present])
    yield from rows[firsts[np.argsort(-neglect, kind="stable")[:GROUPS_TRIED]]].tolist()


def smallest_near_best(enpvs_usd: Sequence[float]) -> int:
    """The first size whose expected NPV is within `NEAR_BEST_SHARE` of the greatest."""
    best_usd = max(enpvs_usd)
    return next(size for size, usd in enumerate(enpvs_usd) if usd >= best_usd - NEAR_BEST_SHARE * abs(best_usd))
