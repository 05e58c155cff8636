"""Every method on the same wells and the same price paths, beside perfect hindsight."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.stats import t as student

from refrac_models.arrays import Floats
from refrac_models.backtest.course import Course, run_well
from refrac_models.backtest.methods import PLANNERS, YEAR
from refrac_models.parameters import Horizon
from refrac_models.planning.price_table import Prices
from refrac_models.planning.problem import Problem
from refrac_models.planning.two_stage import case_weights, drilled_usd, foresee
from refrac_models.prices.lattice import market_outlook
from refrac_models.prices.outlook import Outlook, PriceScenarios
from refrac_models.prices.process import Market

METHODS = (*PLANNERS, "hindsight")
CONFIDENCE = 0.95
_OWN_STREAM = (1,)


@dataclass(frozen=True)
class Future:
    """The prices that came, and for each year the outlook that was made from the prices before it."""

    prices: Floats
    outlooks: Sequence[Outlook]
    oil_prices: Floats | None = None

    @property
    def path(self) -> PriceScenarios:
        """The prices that came, as the one scenario."""
        return PriceScenarios.certain(self.prices, self.oil_prices)


def yearly(horizon: Horizon, years: int) -> Horizon:
    """The horizon of a backtest: whole years, each of which is committed."""
    if YEAR % horizon.step_months:
        raise ValueError(
            f"step_months = {horizon.step_months} does not divide a year, so yearly plans would not align."
        )
    return replace(horizon, months=YEAR * years, commit_months=YEAR, replan_months=YEAR)


def future_of(market: Market, prices: Floats, *, count: int, seed: int, density: float = 1.0) -> Future:
    """A planner who knows the process, and updates its two factors from the prices so far."""
    markets = [market.after(prices[:seen]) for seen in range(0, prices.size, YEAR)]
    horizon = Horizon(commit_months=YEAR, replan_months=YEAR)
    return Future(prices, [market_outlook(m, horizon, count=count, seed=seed, density=density) for m in markets])


def unseen_paths(market: Market, paths: int, seed: int) -> Floats:
    """Independent paths, from a random stream that no planner's scenarios share, whatever their seed."""
    rng = np.random.default_rng(np.random.SeedSequence(seed, spawn_key=_OWN_STREAM))
    return market.prices(market.draw(paths, rng))


def hindsight_usd(problem: Problem, prices: Prices) -> Floats:
    """The best NPV on each path of `prices`, were it known from the start. A prospect's performance is not."""
    if not problem.well.is_prospect:
        return foresee(replace(problem, horizon=replace(problem.horizon, commit_months=1)), prices)[0].best_usd
    drillings = (replace(problem, drill_month=month) for month in range(1, problem.horizon.months, YEAR))
    return np.max([case_weights(problem) @ drilled_usd(foresee(p, prices)) for p in drillings], axis=0, initial=0.0)


def _jobs(course: Course) -> int:
    return 1 if course.problem.well.is_prospect else len(course.refrac_months)


def _results(problem: Problem, future: Future) -> Iterator[tuple[float, float]]:
    for planner in PLANNERS.values():
        courses = run_well(problem, planner, future.outlooks)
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
    return student.ppf((1 + CONFIDENCE) / 2, count - 1) * samples.std(axis=0, ddof=1) / np.sqrt(count)
