"""The spread of a programme's NPV over prices, the response that its jobs share, and each job's own luck.

    NPV = sum over the jobs that go ahead of (uplift at the path's prices * shared factor * luck - base lost - hurdle)

A large programme's jobs are valued in lots of like jobs, so that the work does not grow with their number.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from refrac_models.arrays import Floats, Ints
from refrac_models.curves.columns import rows_by_label
from refrac_models.pilot.futures import DRAWS, Futures
from refrac_models.pilot.reading import WIDEST_SCORE, Watch
from refrac_models.pilot.staging import Rule
from refrac_models.pilot.stakes import Stakes
from refrac_models.planning.risk import CVAR_SHARE
from refrac_models.response.outcomes import Outcomes

LOTS_OF_A_KIND = 32
MOST_GROUPS = 32
"""Further groups share the draws of these, which overstates the risk a little."""
SIGMA_DECIMALS = 2
LEAST_LOSS_USD = 1.0


class Risk(NamedTuple):
    """Of an NPV. P90 is the low case, and the conditional value at risk (CVaR) is the mean of the worst tenth."""

    loss_probability: float
    cvar_usd: float
    p90_usd: float
    p50_usd: float
    p10_usd: float


def risk_of(npvs_usd: Floats) -> Risk:
    """From equally likely outcomes."""
    ordered = np.sort(npvs_usd)
    low, middle, high = (float(ordered[int(level * ordered.size)]) for level in (0.1, 0.5, 0.9))
    worst_usd = ordered[: round(CVAR_SHARE * ordered.size)].mean()
    return Risk(float(ordered.searchsorted(-LEAST_LOSS_USD) / ordered.size), float(worst_usd), low, middle, high)


def lots_of(jobs: Stakes, kinds: Ints, alone: Ints) -> list[Ints]:
    """The jobs of each kind and product, in runs of like merit. Kind -1 is left out, and the `alone` stand alone."""
    labels = np.where(kinds < 0, -1, 2 * kinds + jobs.is_oil)
    labels[alone] = -1
    order = np.argsort(jobs.breakeven_factor, kind="stable")
    alike = [order[rows] for label, rows in rows_by_label(labels[order]).items() if label >= 0]
    return [*alone[:, None], *(lot for rows in alike for lot in np.array_split(rows, min(rows.size, LOTS_OF_A_KIND)))]


class Simulation:
    """How these `lots` of jobs turn out in each of the `futures`. Each well that is read is a lot of its own."""

    def __init__(self, jobs: Stakes, lots: list[Ints], watch: Watch, futures: Futures, stream: int) -> None:
        self._jobs, self._lots, self._watch, self._futures = jobs, lots, watch, futures
        self._rng = futures.luck(stream)
        self._rows = np.concatenate([np.zeros(0, np.int64), *lots])
        self._lot = np.repeat(np.arange(len(lots)), [lot.size for lot in lots]).astype(np.int64)
        self._uplift_usd = self._sum(jobs.uplift_usd)
        self._luck, self._base_usd = self._draw_luck()
        self._read: dict[int, Floats] = {}

    def npvs_usd(self, rule: Rule | None = None) -> Floats:
        """The NPV of all the lots in each future, under the `rule` or else with every job done as it stands."""
        jobs = self._jobs
        if rule is None:
            return self._sum(jobs.npv_usd).sum() + self._uplift_usd.astype(np.float32) @ (self._factors - 1)
        needed = (self._sum(rule.needed * jobs.uplift_usd) / self._uplift_usd).astype(np.float32)
        uplift_usd, hurdle_usd = (self._sum(usd).astype(np.float32) for usd in (rule.uplift_usd, rule.hurdle_usd))
        total_usd, is_oil = np.zeros(DRAWS), self._sum(jobs.is_oil) > 0
        for oil in (False, True):
            lots = np.flatnonzero((is_oil == oil) & (needed < WIDEST_SCORE - 1))
            goes = (self._score(rule, oil) > needed[lots, None]).astype(np.float32)
            total_usd += uplift_usd[lots] @ (goes * self._factors[lots]) - hurdle_usd[lots] @ goes
        return total_usd

    def _sum(self, by_job: np.ndarray) -> Floats:
        return np.bincount(self._lot, by_job[self._rows], len(self._lots)).astype(float)

    def _score(self, rule: Rule, is_oil: bool) -> np.ndarray:
        if (reading := rule.readings.get(is_oil)) is None:
            return np.zeros(DRAWS, np.float32)
        ratio = reading.weights @ np.array([self._early(well) for well in reading.wells.tolist()])
        return reading.score(ratio).astype(np.float32)

    def _early(self, well: int) -> Floats:
        """A well's early uplift over what was expected of it."""
        if well not in self._read:
            (place,) = np.flatnonzero(self._rows == well)
            noise = _lognormal(self._watch.noise_sigma, self._rng.standard_normal(DRAWS))
            readable, _ = self._shared(self._doubts[1][place])
            self._read[well] = readable * self._luck[self._lot[place]] * noise
        return self._read[well]

    @cached_property
    def _factors(self) -> np.ndarray:
        """[lot, draw]: what the lot earns, before its hurdle, over its expected uplift."""
        jobs, futures, (doubts, doubt) = self._jobs, self._futures, self._doubts
        shares = np.zeros((len(self._lots), len(doubts)), np.float32)
        np.add.at(shares, (self._lot, doubt), jobs.uplift_usd[self._rows] / self._uplift_usd[self._lot])
        shared = np.array([np.multiply(*self._shared(index)) for index in range(len(doubts))], np.float32)
        exposure = np.array([jobs.price_exposure[lot].sum() for lot in self._lots])
        prices = 1 + exposure.reshape(-1, futures.surprises.shape[1]) @ futures.surprises.T / self._uplift_usd[:, None]
        factors = shares @ shared.reshape(-1, DRAWS) * self._luck * prices.astype(np.float32)[:, futures.path]
        return factors + self._base_usd / self._uplift_usd[:, None].astype(np.float32)

    @cached_property
    def _doubts(self) -> tuple[Floats, Ints]:
        """The distinct shared factors, each as its product, group and three sigmas; and that of each of the rows."""
        jobs = self._jobs
        readable = self._watch.readable_sigma(jobs.common_sigma)
        sigmas = np.column_stack([readable, np.sqrt(jobs.common_sigma**2 - readable**2), jobs.group_sigma])
        keys = np.column_stack([jobs.is_oil, jobs.group % MOST_GROUPS, sigmas.round(SIGMA_DECIMALS)])
        return np.unique(keys[self._rows], axis=0, return_inverse=True)

    def _shared(self, doubt: int) -> tuple[Floats, Floats]:
        """The part of a shared factor that early months show, and the rest."""
        is_oil, group, readable, unreadable, by_group = self._doubts[0][doubt]
        futures, oil = self._futures, bool(is_oil)
        seen = _lognormal(readable, futures.readable(oil)) * _lognormal(by_group, futures.of_group(oil, int(group)))
        return seen, _lognormal(unreadable, futures.unreadable(oil))

    def _draw_luck(self) -> tuple[np.ndarray, np.ndarray]:
        """[lot, draw]: the factor on its uplift, and the change in its base. A lot of several jobs is lognormal."""
        jobs, (luck, base_usd) = self._jobs, np.zeros((2, len(self._lots), DRAWS), np.float32)
        lost = jobs.dud_share * jobs.dud_base_loss
        variance = jobs.uplift_usd**2 * jobs.luck_variance + jobs.base_usd**2 * lost / (1 - lost)
        sigmas = np.sqrt(np.log1p(self._sum(variance) / self._uplift_usd**2))
        for index, (job, *others) in enumerate(self._lots):
            if others or not jobs.has_heavy_tails[job]:
                luck[index] = _lognormal(float(sigmas[index]), self._rng.standard_normal(DRAWS, np.float32))
            else:
                own = _outcomes(jobs, job).own(self._rng.random(DRAWS))
                luck[index], base_usd[index] = own.extra, (own.base - 1) * jobs.base_usd[job]
        return luck, base_usd


def _outcomes(jobs: Stakes, job: int) -> Outcomes:
    own = {name: float(getattr(jobs, name)[job]) for name in ("luck_sigma", "dud_share", "dud_base_loss")}
    return Outcomes(shared_sigma=0.0, common_sigma=0.0, is_measured=False, **own)


def _lognormal(sigma: float, normal: np.ndarray) -> np.ndarray:
    """Factors of mean 1."""
    return np.exp(sigma * normal - sigma**2 / 2)
