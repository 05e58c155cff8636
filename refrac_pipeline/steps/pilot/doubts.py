"""Which refracs a pilot could speak for."""

from functools import cached_property

import numpy as np
import pandas as pd

from refrac_models.arrays import Bools, Ints
from refrac_models.pilot.reading import Watch
from refrac_models.pilot.stakes import Stakes
from refrac_models.pilot.verdict import is_settled
from refrac_models.response.parameters import USUAL_SHARED_SPREAD
from refrac_pipeline.steps.decisions.tables import DECISIONS
from refrac_pipeline.steps.field.jobs import Candidates
from refrac_pipeline.steps.pilot.earlier import Earlier
from refrac_pipeline.steps.response.stored import JOB_READINGS
from refrac_pipeline.steps.step import Given

HOPEFUL_SIGMAS = 3.0
"""A job that needs a response further than this above the expected one is left out."""
LEAST_UNTRIED_JOBS = 5
"""A group that has had no refrac, and has this many that pay, need not follow the verdict on its neighbours."""


class Doubts:
    """`groups` numbers the group of each offer. `wells` are those whose refracs may wait for a pilot, or join it."""

    READS = (JOB_READINGS, DECISIONS.name)

    def __init__(self, given: Given, candidates: Candidates) -> None:
        self._given, self._candidates, settings = given, candidates, given.settings
        spread = settings.refrac.shared_spread
        self.watch = Watch(settings.pilot.read_months, USUAL_SHARED_SPREAD if spread is None else spread)
        self.groups = pd.factorize(candidates.wells["group"], use_na_sentinel=False)[0].astype(np.int64)
        stakes = {well: candidates.offers[well].stake for well in np.unique(candidates.allowed.well).tolist()}
        doubted = {well: stake for well, stake in stakes.items() if stake and stake.shared_sigma > 0}
        self._wells = np.array(list(doubted), dtype=np.int64)
        self._jobs = Stakes.of(list(doubted.values()), self.groups[self._wells])

    @cached_property
    def earlier(self) -> dict[bool, Earlier]:
        """By whether they are of oil wells, the recent refracs of each product that has more to do."""
        readings = self._given[JOB_READINGS]
        readings, found = readings[readings.is_recent & (readings.status != "unmeasured")], {}
        for product in sorted(set(readings["product"])):
            remaining, recent = self._jobs[self._jobs.is_oil == (product == "oil")], readings["product"] == product
            if len(remaining):
                found[product == "oil"] = Earlier(
                    product=product,
                    recent=readings[recent],
                    remaining=remaining,
                    watch=self.watch,
                    start=self._given.start,
                )
        return found

    @cached_property
    def decisions(self) -> pd.DataFrame:
        """The product and the caution of each offer."""
        decisions = self._given[DECISIONS.name].set_index("well_id")[["product", "caution"]]
        return decisions.loc[self._candidates.wells.well_id]

    @cached_property
    def has_caution(self) -> Bools:
        """For each offer, whether something must be settled before its job is funded."""
        return self.decisions.caution.notna().to_numpy(bool)

    @cached_property
    def wells(self) -> Ints:
        """The refracs that gain now, made up to `[pilot] candidates` of each product with the next best sound ones.

        Further wells are no credit to a pilot, because a programme of that size would measure the field for them too.
        """
        jobs, settings = self._jobs, self._given.settings
        is_open = (settings.pilot.max_jobs > 0) & (jobs.uplift_per_day(self.watch.months) > 0) & ~self._is_settled()
        gains = np.isin(self._wells, self._candidates.options.well)
        is_near = np.log(jobs.breakeven_factor) < HOPEFUL_SIGMAS * jobs.shared_sigma
        hopeful = np.flatnonzero(is_open & ~gains & is_near & self._has_known_water() & ~self.has_caution[self._wells])
        hopeful, is_in = hopeful[np.argsort(jobs.breakeven_factor[hopeful], kind="stable")], is_open & gains
        for own in (~jobs.is_oil, jobs.is_oil):
            is_in[hopeful[own[hopeful]][: max(settings.pilot.candidates - (is_in & own).sum(), 0)]] = True
        return self._wells[is_in]

    def _is_settled(self) -> Bools:
        jobs, settled = self._jobs, np.zeros(len(self._jobs), dtype=bool)
        for is_oil, earlier in self.earlier.items():
            if earlier.is_settled:
                readings, own = self._given[JOB_READINGS], jobs.is_oil == is_oil
                tried = readings.group[(readings["product"] == earlier.product) & (readings.status != "unmeasured")]
                untried = own & ~self._candidates.wells["group"].isin(tried).to_numpy(bool)[self._wells]
                large = np.flatnonzero(np.bincount(jobs.group[untried & (jobs.npv_usd > 0)]) >= LEAST_UNTRIED_JOBS)
                still_open = [group for group in large if not is_settled(jobs[own & (jobs.group == group)])]
                settled |= own & ~np.isin(jobs.group, still_open)
        return settled

    def _has_known_water(self) -> Bools:
        """A job that does not pay is no reason to ask the user how much water it takes."""
        limits, own = self._given.settings.field, self._candidates.wells.water_bbl.notna().to_numpy(bool)[self._wells]
        return own | (limits.water_bbl_per_month is None or limits.refrac_water_bbl is not None)
