"""Every method on the same wells and the same price paths, beside perfect hindsight."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import stdtrit

from refrac_models.arrays import Floats
from refrac_models.backtest.course import Course, run_well
from refrac_models.backtest.methods import PLANNERS, YEAR
from refrac_models.parameters import Horizon
from refrac_models.planning.price_table import Prices
from refrac_models.planning.problem import Problem
from refrac_models.planning.two_stage import case_weights, drilled_usd, foresee
from refrac_models.prices.markets import Markets
from refrac_models.prices.models import RevertingPrices
from refrac_models.prices.outlook import Outlook, PriceScenarios, gas_and_oil

METHODS = (*PLANNERS, "hindsight")
CONFIDENCE = 0.95
_OWN_STREAM = (1,)


@dataclass(frozen=True)
class Future:
    """The one `path` of prices that came, and for each year the outlook that was made from the prices before it."""

    path: PriceScenarios
    outlooks: Sequence[Outlook]


def yearly(horizon: Horizon, years: int) -> Horizon:
    """The horizon of a backtest: whole years, each of which is committed."""
    if YEAR % horizon.step_months:
        raise ValueError(
            f"step_months = {horizon.step_months} does not divide a year, so yearly plans would not align."
        )
    return replace(horizon, months=YEAR * years, commit_months=YEAR, replan_months=YEAR)


def future_of(markets: Markets, path: PriceScenarios, *, count: int, seed: int, density: float = 1.0) -> Future:
    """The outlooks of a planner who knows the price model, and updates it each year from the prices so far."""
    horizon, first = Horizon(commit_months=YEAR, replan_months=YEAR), markets.driver("gas")
    later = (markets.after(path, seen) for seen in range(0, path.prices.shape[1], YEAR))
    return Future(path, [RevertingPrices(each, horizon, count, seed, density).outlook(first) for each in later])


def unseen_paths(markets: Markets, count: int, seed: int) -> list[PriceScenarios]:
    """Independent paths, from a random stream that no planner's scenarios share, whatever their seed."""
    rng = np.random.default_rng(np.random.SeedSequence(seed, spawn_key=_OWN_STREAM))
    paths = {product: markets.priced[product].prices(states) for product, states in markets.draw(count, rng).items()}
    return [PriceScenarios.certain(*gas_and_oil({p: own[row] for p, own in paths.items()})) for row in range(count)]


def hindsight_usd(problem: Problem, prices: Prices) -> Floats:
    """The best NPV on each path of `prices`, were it known from the start. A prospect's performance is not."""
    if not problem.well.is_prospect:
        return foresee(replace(problem, horizon=replace(problem.horizon, commit_months=1)), prices)[0].best_usd
    drillings = (replace(problem, drill_month=month) for month in range(1, problem.horizon.months, YEAR))
    return np.max([case_weights(problem) @ drilled_usd(foresee(p, prices)) for p in drillings], axis=0, initial=0.0)


def _jobs(course: Course) -> int:
    return 1 if course.problem.well.is_prospect else len(course.refrac_months)


def _results(problem: Problem, future: Future) -> Iterator[tuple[float, float]]:
    outlooks = [outlook.of(problem.well.product) for outlook in future.outlooks]
    for planner in PLANNERS.values():
        courses = run_well(problem, planner, outlooks)
        earned = sum(course.case.probability * course.earned_usd(future.path) for course in courses)
        yield earned, sum(course.case.probability * _jobs(course) for course in courses)
    yield hindsight_usd(problem, future.path)[0], np.nan


def score(problem: Problem, future: Future) -> tuple[Floats, Floats]:
    """For each of `METHODS`, the NPV gained over doing no job, and the refracs done; for a prospect, 1 if drilled."""
    earned, jobs = np.array(list(_results(problem, future))).T
    return earned - earned[METHODS.index("never")], jobs


def margin_of_error(samples: Floats) -> Floats:
    """Half the width of the confidence interval of each column's mean, over independent rows."""
    count = len(samples)
    return stdtrit(count - 1, (1 + CONFIDENCE) / 2) * samples.std(axis=0, ddof=1) / np.sqrt(count)
