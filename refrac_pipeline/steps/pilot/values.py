"""What planned jobs are worth in their own months, and how that may turn out."""

from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from refrac_models.arrays import Floats, Ints
from refrac_models.field.stake import Stake, stake_of
from refrac_models.pilot.futures import DRAWS, PRICE_PATHS, Futures
from refrac_models.pilot.risk import Simulation, lots_of
from refrac_models.pilot.stakes import Stakes
from refrac_pipeline.steps.decisions.question import Problems
from refrac_pipeline.steps.field.jobs import Candidates
from refrac_pipeline.steps.field.planning import Solved
from refrac_pipeline.steps.pilot.doubts import Doubts
from refrac_pipeline.steps.scenarios.stored import model_of
from refrac_pipeline.steps.step import Given

POOL, FIRM_REFRACS, NEW_WELLS = range(3)
"""The parts of a plan, each with its own stream of luck."""
SEED = 0
"""Risk has draws of its own, so that [prices] seed cannot move its tail."""


class Worth(NamedTuple):
    """Of some jobs: their expected NPV, their NPV in each of the futures, and how many of them are firm."""

    enpv_usd: float
    npvs_usd: Floats
    jobs: int = 0

    def plus(self, other: "Worth") -> "Worth":
        """Of both sets of jobs."""
        return Worth(self.enpv_usd + other.enpv_usd, self.npvs_usd + other.npvs_usd, self.jobs + other.jobs)


NOTHING = Worth(0.0, np.zeros(DRAWS))


class Valuer:
    """Values the candidates' jobs in any month."""

    def __init__(self, given: Given, problems: Problems, candidates: Candidates, doubts: Doubts) -> None:
        self._given, self._problems, self._offers, self._doubts = given, problems, candidates.offers, doubts
        self._moved: dict[tuple[int, int], Stake] = {}

    @cached_property
    def futures(self) -> Futures:
        """The same for every part of every plan."""
        return Futures(model_of(self._given).draw(PRICE_PATHS, SEED), SEED)

    def stake(self, well: int, month: int = 0) -> Stake:
        """Of an offer's job in a window month; by default, in its best one."""
        offer = self._offers[well]
        if offer.stake and month in (0, offer.stake.month):
            return offer.stake
        if (well, month) not in self._moved:
            spread = self._problems.refrac_settings(offer.well_id).outcome_spread
            self._moved[well, month] = stake_of(self._problems.job(offer.well_id, month), spread)
        return self._moved[well, month]

    def stakes(self, wells: Ints, months: Ints, mobilisation_usd: Floats) -> Stakes:
        """Of these offers' jobs, with their discounted mobilisation taken from their NPVs."""
        jobs = Stakes.of(list(map(self.stake, wells.tolist(), months.tolist())), self._doubts.groups[wells])
        return replace(jobs, npv_usd=jobs.npv_usd - mobilisation_usd)

    def firm(self, solved: Solved, part: int) -> Worth:
        """Of a plan's `NEW_WELLS`, or of its `FIRM_REFRACS`: those that no pilot speaks for."""
        programme, chosen = solved.field.programme, solved.plan.chosen
        options, visits_usd = programme.options.take(chosen), programme.mobilisation_shares_usd(chosen, discounted=True)
        is_in = (options.is_drilling == (part == NEW_WELLS)) & ~np.isin(options.well, self._doubts.wells)
        if not is_in.any():
            return NOTHING
        jobs = self.stakes(options.well[is_in], options.month[is_in], visits_usd[is_in])
        lots = lots_of(jobs, np.zeros(len(jobs), np.int64), np.zeros(0, np.int64))
        npvs_usd = Simulation(jobs, lots, self._doubts.watch, self.futures, part).npvs_usd()
        return Worth(float(jobs.npv_usd.sum()), npvs_usd, len(jobs))
