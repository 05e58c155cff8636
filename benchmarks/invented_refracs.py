"""Invented fields whose refracs have a known response, for the response benchmark and tests."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import ndtri

from benchmarks.invented_wells import PLAYS, START, capacity_mcf_per_day, inputs_of, production_of
from refrac_models.arrays import Floats, Ints
from refrac_models.calendar import calendar_days
from refrac_pipeline.steps.settings.sections import Settings
from tests.pipeline.steps.curves.fitted import Fitted, fitted

AGE, LIFE = 108, 480
"""Every well is this many months old at START."""
_ON_LINE = np.arange(1.0, LIFE + 1)
_TERMINAL = 0.94 ** ((_ON_LINE - 1) / 12)
POWER_LAW = _ON_LINE**-0.65 * _TERMINAL
PLATEAU = (1 + np.maximum(_ON_LINE - 6, 0) / 12) ** -1.0 * _TERMINAL
"""Flat for six months, with a second year of just over half its first, much as in real Bakken jobs."""
PLATEAUS = {
    "gentle": PLATEAU,
    "exponential": np.exp(-np.maximum(_ON_LINE - 6, 0) / 14),
    "abrupt": np.maximum(_ON_LINE - 5, 1) ** -0.6 * _TERMINAL,
}
"""Three ways in which six flat months may end. No method can tell them apart until they do."""
SLOW_CLEAN_UP = np.minimum(_ON_LINE / 3, np.exp(-(_ON_LINE - 3) / 20))
USUAL_SIZE = 1.5
"""About what the default settings give: the first year's uplift over the well's best month."""


@dataclass(frozen=True)
class Field:
    """Wells with no refrac yet. `rates` are Mcf/d by well and age."""

    rates: Floats
    seed: int

    @classmethod
    def of(cls, wells: int, seed: int) -> "Field":
        """With declines that are not of the form that is fitted."""
        ages = np.tile(np.arange(1.0, AGE + 14), (wells, 1))
        return cls(capacity_mcf_per_day(PLAYS["gentle, some choked"], ages, np.random.default_rng(seed)), seed)

    @property
    def last(self) -> str:
        """The id of the last well, which never has a job."""
        return f"W{len(self.rates) - 1:06}"

    @property
    def k_mcf(self) -> Floats:
        """Each well's best month."""
        return self.rates.max(axis=1) * 30.4

    @property
    def next_year_mcf(self) -> Floats:
        """Each well's base in the first year on line after a refrac at START."""
        return self.rates[:, AGE + 1 :].sum(axis=1) * 30.4

    def learn(
        self, sizes: Floats, months_seen: Ints | int, shape: Floats = POWER_LAW, base_kept: Floats | float = 1.0
    ) -> Fitted:
        """The product's tables, once the first wells have had jobs that add `sizes` in a first year."""
        return fitted(inputs_of(*self.records(sizes, months_seen, shape, base_kept)), Settings())

    def records(
        self, sizes: Floats, months_seen: Ints | int, shape: Floats = POWER_LAW, base_kept: Floats | float = 1.0
    ) -> tuple[pd.DataFrame, list[dict], list[dict]]:
        """The production, wells and refracs after such jobs."""
        rates, count = self.rates[:, :AGE].copy(), len(sizes)
        seen, kept = np.broadcast_to(months_seen, count), np.broadcast_to(base_kept, count)
        for well, months in enumerate(seen):
            rates[well, -months - 1] = 0
            rates[well, -months:] *= kept[well]
            rates[well, -months:] += sizes[well] * shape[:months] / shape[:12].sum() / 30.4
        noise = np.random.default_rng(self.seed).lognormal(-0.003, 0.08, rates.shape)
        production = production_of(rates * noise * calendar_days(np.arange(START - AGE, START)), START - AGE)
        refracs = [{"well_id": f"W{well:06}", "month": START - months - 1} for well, months in enumerate(seen)]
        wells = [{"well_id": f"W{well:06}", "first_month": START - AGE} for well in range(len(rates))]
        return production, wells, refracs


def usual_sizes(field: Field) -> Floats:
    """Of four good jobs."""
    return USUAL_SIZE * np.median(field.k_mcf) * np.array([1.2, 1.4, 1.6, 1.9])


@dataclass(frozen=True)
class Truth:
    """Each well's job: what it adds in its first year, the share of the base that it leaves, and the common shape."""

    sizes: Floats
    base_kept: Floats
    shape: Floats


def as_assumed(k_mcf: Floats, rank: float, rng: np.random.Generator) -> Truth:
    """Drawn much as the priors say. `rank`, from 0 to 1, places this field's response among all fields'."""
    middle, failure = np.median(k_mcf), rng.random(k_mcf.size)
    log_size = 0.6 * ndtri(rank) - 0.2 + 0.36 * rng.standard_t(4, k_mcf.size).clip(-8, 8)
    sizes = USUAL_SIZE * middle * (k_mcf / middle) ** rng.normal(0.5, 0.35) * np.exp(log_size)
    return Truth(sizes * (failure > 0.09), np.where(failure < 0.045, failure / 0.045, 1.0), POWER_LAW)


def unrelated_to_k(k_mcf: Floats, rank: float, rng: np.random.Generator) -> Truth:
    """Sizes that ignore the well's best month, with luck that is skewed to the low side, no duds, and a plateau."""
    sizes = USUAL_SIZE * np.median(k_mcf) * 6 ** (rank - 0.5) * rng.gamma(3, 1 / 3, k_mcf.size)
    return Truth(sizes, np.ones(k_mcf.size), PLATEAU)


def two_kinds(k_mcf: Floats, rank: float, rng: np.random.Generator) -> Truth:
    """Sizes in proportion to k, either weak or strong. One job in seven kills its well; the rest clean up slowly."""
    luck = rng.choice([0.6, 1.4], k_mcf.size) * rng.lognormal(0, 0.15, k_mcf.size)
    lives = rng.random(k_mcf.size) > 1 / 7
    return Truth(USUAL_SIZE * k_mcf * 6 ** (rank - 0.5) * luck * lives, lives * 1.0, SLOW_CLEAN_UP)


TRUTHS = {"as assumed": as_assumed, "unrelated to k": unrelated_to_k, "two kinds": two_kinds}


def predictions(truth: str, past_jobs: int, fields: int, candidates: int = 30) -> pd.DataFrame:
    """The untouched wells' rows of `refrac_response` in many fields, with what a job would really add as `actual`."""
    tables = []
    for number in range(fields):
        rng = np.random.default_rng([number, past_jobs])
        field = Field.of(past_jobs + candidates, number)
        real = TRUTHS[truth](field.k_mcf, (number + 0.5) / fields, rng)
        learnt = field.learn(
            real.sizes[:past_jobs], rng.integers(3, 41, past_jobs), real.shape, real.base_kept[:past_jobs]
        )
        actual = real.sizes - (1 - real.base_kept) * field.next_year_mcf
        tables.append(learnt.tables["refrac_response"].tail(candidates).assign(actual=actual[past_jobs:]))
    return pd.concat(tables, ignore_index=True)


def coverage(rows: pd.DataFrame) -> float:
    """The share of `predictions` whose actual uplift lies between P90 and P10."""
    return float(rows.actual.between(rows.extra_p90_mcf, rows.extra_p10_mcf).mean())


def lifetime_gain_mcf(learnt: Fitted, well_id: str) -> float:
    """What the plan expects a refrac at START to add over the rest of the well's life."""
    well = learnt.well(well_id)
    (case,) = well.performances
    return float((case.refractured_mcf(1, well.age_months + 1, 1) - case.base_mcf)[well.age_months :].sum())
