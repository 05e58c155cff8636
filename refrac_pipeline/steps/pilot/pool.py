"""From the plan that does every job at once to the pool of refracs from which pilots are made."""

from dataclasses import replace

import numpy as np

from refrac_models.arrays import Floats, Ints
from refrac_models.field.ledger import Ledger
from refrac_models.field.limits import CREWS, WATER
from refrac_models.field.programme import Programme
from refrac_models.pilot.pool import Pool, npv_by_month
from refrac_models.pilot.stakes import Stakes
from refrac_pipeline.steps.field.limits import Field
from refrac_pipeline.steps.pilot.doubts import Doubts
from refrac_pipeline.steps.pilot.values import Valuer

MOST_UNDER_WAY = 30


def build_pool(field: Field, chosen: Ints, doubts: Doubts, valuer: Valuer) -> tuple[Pool, Ints]:
    """The pool, and the offer of each of its rows.

    `field` has every option of the doubted wells, and `chosen` are those of the plan with no pilot.
    """
    programme, horizon, count = field.programme, field.settings.horizon, len(field.candidates.offers)
    options, wells = programme.options, doubts.wells
    months, visits_usd, bills_usd = np.zeros(count, np.int64), np.zeros(count), np.zeros(count)
    months[options.well[chosen]] = options.month[chosen]
    jobs = valuer.stakes(wells, months[wells], np.zeros(wells.size))
    by_merit = wells[np.argsort(jobs.breakeven_factor, kind="stable")]
    placed = _with_room_for(programme, chosen, by_merit[months[by_merit] == 0])
    for booked in (placed, chosen):
        visits_usd[options.well[booked]] = programme.mobilisation_shares_usd(booked, discounted=True)
        bills_usd[options.well[booked]] = options.cost_usd[booked] + programme.mobilisation_shares_usd(booked)
    jobs = replace(jobs, npv_usd=jobs.npv_usd - visits_usd[wells])
    rows = np.append(np.arange(wells.size), _stand_ins(jobs, doubts, field))
    jobs, wells, is_real = jobs[rows], wells[rows], np.arange(rows.size) < wells.size
    offers = [field.candidates.offers[well] for well in wells.tolist()]
    by_month_usd, waiting_usd = npv_by_month(offers, jobs, field.span, horizon.commit_months)
    running = {is_oil: earlier for is_oil, earlier in doubts.earlier.items() if earlier.is_running}
    return Pool(
        jobs=jobs,
        watch=doubts.watch,
        npv_by_month_usd=by_month_usd,
        capex_usd=bills_usd[wells],
        waiting_usd=waiting_usd,
        at_once=is_real & (months[wells] > 0),
        have_room=is_real & np.isin(wells, options.well[placed]),
        is_forced=is_real & np.isin(wells, options.well[options.is_forced]),
        typical=~(doubts.has_caution[wells] | jobs.is_repeat),
        under_way=~is_real,
        must_wait=np.isin(jobs.is_oil, list(running)),
        not_before=max((earlier.read_month for earlier in running.values()), default=1),
        jobs_per_month=_jobs_per_month(programme),
        step_months=horizon.step_months,
    ), wells


def _with_room_for(programme: Programme, chosen: Ints, wells: Ints) -> Ints:
    """The chosen options, and one for each of these wells in turn that still fits the limits."""
    options = programme.options
    if not programme.limits and programme.risk is None:
        best = options.best()
        return np.union1d(chosen, best[np.isin(options.well[best], wells)])
    ledger = Ledger(programme, chosen)
    for first, end in zip(*(np.searchsorted(options.well, wells, side) for side in ("left", "right")), strict=True):
        if (option := ledger.best_fit(np.arange(first, end), -np.inf)) is not None:
            ledger.add(option)
    return ledger.chosen


def _stand_ins(jobs: Stakes, doubts: Doubts, field: Field) -> Ints:
    """For each job of a running pilot that has taught nothing yet, the best remaining job of its group or product."""
    groups, rows = field.candidates.wells["group"].iloc[doubts.wells], []
    for is_oil, earlier in doubts.earlier.items():
        own = jobs.is_oil == is_oil
        if earlier.is_running and own.any():
            for group in earlier.unread.group[earlier.unread.status == "too_early"].tolist()[:MOST_UNDER_WAY]:
                rows.append(np.lexsort((jobs.breakeven_factor, ~groups.isin([group]).to_numpy(bool), ~own))[0])
    return np.array(rows, dtype=np.int64)


def _jobs_per_month(programme: Programme) -> float:
    """How many refracs the crews and the water allow in a usual month."""
    is_refrac = ~programme.options.is_drilling
    paces = [np.inf]
    for limit in programme.limits:
        if limit.name in (CREWS, WATER) and (uses := _positive(limit.use[:, is_refrac].sum(axis=0))).size:
            paces.append(max(limit.periods.available.mean() / uses.mean(), 1 / 12))
    return float(min(paces))


def _positive(values: Floats) -> Floats:
    return values[values > 0]
