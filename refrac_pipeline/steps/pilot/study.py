"""The pilot of each size, the one to take, and the field's programme around it."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from refrac_models.arrays import Ints
from refrac_models.field.ledger import Ledger
from refrac_models.pilot.risk import Simulation, lots_of
from refrac_models.pilot.sizing import Diary, pilots_by_size, smallest_near_best
from refrac_models.pilot.staging import Staging
from refrac_pipeline.base.months import month_text
from refrac_pipeline.steps.decisions.question import Problems
from refrac_pipeline.steps.field.limits import Field
from refrac_pipeline.steps.field.planning import Solved
from refrac_pipeline.steps.field.tables import AFTER_PILOT, PILOT
from refrac_pipeline.steps.pilot.doubts import Doubts
from refrac_pipeline.steps.pilot.pool import build_pool
from refrac_pipeline.steps.pilot.values import FIRM_REFRACS, NOTHING, POOL, Valuer, Worth
from refrac_pipeline.steps.step import Given


class PilotStudy:
    """`stagings` has the pilot of each size, and `wells` the offer of each row of their `pool`.

    `firm_refracs` are those of the plan `at_once` that are not in the pool.
    """

    def __init__(self, given: Given, problems: Problems, doubts: Doubts, at_once: Solved) -> None:
        candidates, allowed = at_once.field.candidates, at_once.field.candidates.allowed
        self.doubts, self.at_once, self.valuer = doubts, at_once, Valuer(given, problems, candidates, doubts)
        is_kept = allowed.is_forced | (allowed.gain_usd > 0) | np.isin(allowed.well, doubts.wells)
        self._field = at_once.field.with_options(allowed.take(is_kept))
        programme = self._field.programme
        chosen = programme.options.places_of(candidates.options.take(at_once.plan.chosen))
        self.pool, self.wells = build_pool(self._field, chosen, doubts, self.valuer)
        diary = Diary(Ledger(programme, chosen[programme.options.is_forced[chosen]]), self.wells)
        self.stagings = pilots_by_size(self.pool, diary, given.settings.pilot.max_jobs)
        self.firm_refracs = self.valuer.firm(at_once, FIRM_REFRACS)

    @cached_property
    def chosen(self) -> Staging:
        """The smallest pilot that is near the best."""
        return self.stagings[smallest_near_best([way.enpv_usd + self.firm_refracs.enpv_usd for way in self.stagings])]

    def worth(self, staging: Staging) -> Worth:
        """Of the pool's jobs, done in this way."""
        if not staging.has_stages and not self.pool.at_once.any():
            return NOTHING
        return Worth(staging.enpv_usd, self._simulation.npvs_usd(staging.rule()))

    @cached_property
    def worth_at_once(self) -> Worth:
        """The same with no job waiting, even for a pilot that is under way."""
        none = np.zeros(len(self.pool.jobs), dtype=bool)
        return self.worth(Staging(replace(self.pool, under_way=none, must_wait=none)))

    @cached_property
    def _simulation(self) -> Simulation:
        pool = self.pool
        kinds = np.where(pool.have_room, pool.at_once.astype(np.int64) + pool.is_forced, -1)
        lots = lots_of(pool.jobs, kinds, np.append(np.flatnonzero(pool.under_way), self.stagings[-1].rows))
        return Simulation(pool.jobs, lots, pool.watch, self.valuer.futures, POOL)

    def rows_of(self, wells: Ints) -> Ints:
        """The pool's rows for offers that are in it."""
        return np.searchsorted(self.doubts.wells, wells)

    def staged_field(self) -> Field:
        """The field with the chosen pilot fixed, and with the jobs that wait for it offered only after its reading."""
        way, pool, options, before = (
            self.chosen,
            self.pool,
            self._field.candidates.options,
            self.at_once.field.candidates,
        )
        stages, pilot_month = before.stages.copy(), np.zeros(before.stages.size, np.int64)
        stages[self.wells[way.waits]], stages[self.wells[way.rows]] = AFTER_PILOT, PILOT
        pilot_month[self.wells[way.rows]] = [job.month for job in way.pilot]
        crowded_out = way.waits & ~pool.have_room & np.isin(self.wells, before.options.well)
        offered = self.wells[np.append(way.followers[way.lined_up], np.flatnonzero(crowded_out))]
        follows = np.isin(options.well, offered) & (options.month >= way.after_month)
        rows, gain_usd = self.rows_of(options.well[follows]), options.gain_usd.copy()
        gain_usd[follows] = way.gains_usd(rows, way.choices_in(rows, options.month[follows]))
        is_staged = np.isin(options.well, self.wells[way.waits]) | (pilot_month[options.well] > 0)
        is_pilot = pilot_month[options.well] == options.month
        is_kept = is_pilot | (follows & (gain_usd > 0)) | (~is_staged & (options.is_forced | (gain_usd > 0)))
        options = replace(options, gain_usd=gain_usd, is_forced=options.is_forced | is_pilot).take(is_kept)
        due = month_text(self._field.inputs.start + way.after_month - 1)
        reason = f"It waits for the pilot's reading, which is due in {due}, and is then left to a later plan."
        left = before.options.take(~np.isin(before.options.well, options.well))
        return self._field.with_options(options, stages=stages, set_aside=(*before.set_aside, (left, PILOT, reason)))
