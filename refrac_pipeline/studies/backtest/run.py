"""`refrac backtest`: the planning methods compared on a sample of a project's wells."""

import itertools
import pickle
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from threadpoolctl import threadpool_limits

from refrac_models.arrays import Floats
from refrac_models.backtest.methods import YEAR
from refrac_models.backtest.trial import (
    METHODS,
    hindsight_usd,
    margin_of_error,
    score,
    yearly,
)
from refrac_models.parameters import MAX_WINDOW_MONTHS
from refrac_models.planning.problem import Problem
from refrac_models.planning.two_stage import foresee
from refrac_models.prices.models import RevertingPrices
from refrac_models.prices.outlook import PriceScenarios
from refrac_pipeline.base.digests import digest_of
from refrac_pipeline.base.errors import InputError
from refrac_pipeline.steps.curves.stored import SKIPPED
from refrac_pipeline.steps.decisions.question import Problems
from refrac_pipeline.steps.decisions.step import WELL_FAULTS
from refrac_pipeline.steps.plan import Plan, fingerprint_of
from refrac_pipeline.steps.project import Project
from refrac_pipeline.steps.scenarios.stored import OUTLOOK_TABLES, model_of
from refrac_pipeline.steps.settings.load import SETTINGS_FILE
from refrac_pipeline.steps.work import Progress, Work, quietly
from refrac_pipeline.studies.backtest.futures import RealPrices, simulated_futures
from refrac_pipeline.studies.backtest.tables import BACKTEST

WELLS_PER_PROSPECT = 8
LEAST_SHARE_OF_COST = 0.02


def _sample(work: Work, prices: PriceScenarios, wells: int, seed: int) -> dict[str, list[Problem]]:
    """For each kind of job, the first distinct wells, in a seeded order, for which it can matter."""
    known = Problems(work.given(Problems.READS))
    planned = known.wells[~known.wells.well_id.isin(work.table(SKIPPED).well_id)]
    shuffled = planned.iloc[np.random.default_rng(seed).permutation(len(planned))]
    sizes = {"refrac": ("producing", wells), "drill": ("prospect", -(-wells // WELLS_PER_PROSPECT))}
    drawn = {
        job: list(itertools.islice(_candidates(known, shuffled[shuffled.status == status], prices), size))
        for job, (status, size) in sizes.items()
    }
    return {job: problems for job, problems in drawn.items() if problems}


def _candidates(known: Problems, wells: pd.DataFrame, prices: PriceScenarios) -> Iterator[Problem]:
    seen: set[int] = set()
    for row in wells.itertuples():
        try:
            problem = known.problem(row.well_id)
            key = hash(pickle.dumps((problem.well, problem.basis, row.overrides)))
        except WELL_FAULTS:
            continue
        if key not in seen and _can_matter(problem, prices):
            yield problem
        seen.add(key)


def _can_matter(problem: Problem, prices: PriceScenarios) -> bool:
    """Whether even perfect hindsight would, on average, gain a small share of the job's cost."""
    if problem.well.is_prospect:
        return bool(hindsight_usd(problem, prices).mean() > LEAST_SHARE_OF_COST * problem.well_cost_usd)
    (known,), cost = foresee(problem, prices), problem.refrac_cost_usd(problem.past_count + 1)
    return bool((known.best_usd - known.never_usd).mean() > LEAST_SHARE_OF_COST * cost)


def _work(project: Project, year: int, years: int) -> Work:
    """The plan's steps, with the backtest's own horizon and price model."""
    settings = project.settings
    try:
        horizon = yearly(settings.horizon, years)
    except ValueError as error:
        raise InputError(SETTINGS_FILE, str(error), "For a backtest, set it to 1, 2, 3, 4, 6 or 12.") from None
    own = replace(settings, horizon=horizon, prices=replace(settings.prices, model="mean_reverting"))
    return replace(Plan(project, year).work, settings=own)


def _check_options(paths: int, years: int, wells: int, seed: int) -> None:
    ranges = {"paths": (paths, 2, 10**5), "years": (years, 1, MAX_WINDOW_MONTHS // YEAR)}
    for name, (value, least, most) in (ranges | {"wells": (wells, 1, 10**5), "seed": (seed, 0, 2**63)}).items():
        if not least <= value <= most:
            raise InputError(f"--{name}", f"{value} is out of range.", f"Give a number from {least} to {most:,}.")


def _summary(scores: Floats, *, independent: bool) -> pd.DataFrame:
    """From `scores[path, well, (gain, jobs), method]`. Wells share each path, so the paths are the sample."""
    gains, jobs = np.moveaxis(scores.mean(axis=1), 1, 0)
    leads = gains - gains[:, [METHODS.index("multistage")]]
    columns: dict[str, Any] = {"method": METHODS, "paths": len(scores), "wells": scores.shape[1]}
    for name, values in (("gain", gains), ("over_multistage", leads)):
        columns[f"{name}_usd"] = values.mean(axis=0)
        columns[f"{name}_error_usd"] = margin_of_error(values) if independent else np.nan
    return pd.DataFrame(columns | {"jobs_per_well": jobs.mean(axis=0)})


def run_backtest(
    project: Project,
    year: int,
    *,
    paths: int,
    years: int,
    wells: int,
    seed: int,
    progress: Progress = quietly,
) -> pd.DataFrame:
    """Work out and store the `BACKTEST` table for the wells as they stand in January of `year`."""
    _check_options(paths, years, wells, seed)
    work = _work(project, year, years)
    scores: dict[tuple[str, str], list] = {}
    with threadpool_limits(1):
        model = model_of(work.given(OUTLOOK_TABLES))
        assert isinstance(model, RevertingPrices)
        real = RealPrices.of(project.sources, model.products, work.settings)
        if not (sample := _sample(work, model.scenarios, wells, seed)):
            cause = "no refrac or new well comes near to paying, even with hindsight, so there is nothing to compare."
            raise InputError(project.folder.name, cause, "Check the costs and the refrac response, or raise --years.")
        futures = {"history": real.futures(), "simulated": simulated_futures(model, paths, seed)}
        for done, (prices, future) in enumerate(((k, f) for k, each in futures.items() for f in each), start=1):
            for job, problems in sample.items():
                scores.setdefault((job, prices), []).append([score(problem, future) for problem in problems])
            progress("Backtesting", done, len(real.spans) + paths)
    parts = [
        _summary(np.array(scores[job, prices]), independent=prices == "simulated").assign(job=job, prices=prices)
        for job, prices in sorted(scores, reverse=True)
    ]
    frame = BACKTEST.frame(pd.concat(parts).assign(years=years))
    fingerprint = fingerprint_of(work, digest_of(frames=[*real.histories.values(), frame]))
    project.store.publish([(BACKTEST, year, frame)], fingerprint, {})
    return frame
