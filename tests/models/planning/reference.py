"""Random small problems, and a brute force written from the model's text that shares no code with the solver."""

import itertools
import math

import numpy as np

from refrac_models.parameters import Economics, Horizon, Response, Rules
from refrac_models.planning.problem import Problem
from refrac_models.prices.outlook import PriceScenarios
from refrac_models.well import Performance, Well


def random_response(rng):
    listed = rng.random() < 0.3
    return Response(
        peak=tuple(rng.uniform(0, 2, 2)) if listed else rng.uniform(0.2, 2),
        decline=tuple(rng.uniform(0.3, 2, 2)) if listed else rng.uniform(0.3, 2),
        steepening=rng.uniform(0, 0.01),
        repeat=rng.uniform(0.5, 1.5),
        fade_per_year=rng.uniform(0, 0.1),
        retention=tuple(rng.uniform(0.7, 1, 2)) if listed else rng.uniform(0.7, 1),
        terminal_decline_per_year=rng.choice([0, 0.3]),
    )


def random_well(rng, life, is_prospect):
    def case(name, probability):
        k = rng.uniform(2e4, 1e5)
        base = k * np.arange(1, life + 1) ** -rng.uniform(0.3, 1)
        if rng.random() < 0.3:
            base *= rng.uniform(0.3, 1.7, life)
        return Performance(name=name, probability=probability, k_mcf=k, base_mcf=base, response=random_response(rng))

    if is_prospect:
        return Well(is_prospect=True, performances=(case("low", 0.3), case("high", 0.7)))
    age, known = int(rng.integers(1, 14)), case("known", 1.0)
    past = (int(rng.integers(1, age + 1)),) if rng.random() < 0.4 else ()
    standing = known.base_mcf * 1.3 if past and rng.random() < 0.5 else None
    return Well(performances=(known,), age_months=age, refrac_ages=past, standing_mcf=standing)


def random_problem(seed, *, is_prospect, **horizon):
    """A problem small enough for brute force, in which each rule binds now and then, and its price scenarios."""
    rng = np.random.default_rng(seed)
    drawn = {
        "months": int(rng.integers(4, 11)),
        "step_months": int(rng.choice([1, 1, 2, 3])),
        "commit_months": int(rng.integers(1, 5)),
        "lead_months": int(rng.choice([0, 0, 2, 12])),
        "well_life_months": int(rng.integers(10, 40)),
        "tail": bool(rng.integers(2)),
        "abandon": bool(rng.integers(2)),
    }
    horizon = Horizon(**drawn | horizon)
    economics = Economics(
        discount_rate=rng.uniform(0, 0.3),
        well_cost_usd=rng.uniform(1e4, 6e5),
        refrac_cost_usd=tuple(rng.uniform(1e3, 1.5e5, 2)) if rng.random() < 0.3 else rng.uniform(1e3, 1.5e5),
        production_tax=0.05,
        opex_usd_per_month=rng.choice([0, 2e3, 3e4]),
        basis_usd_per_mmbtu=-0.5,
    )
    rules = Rules(
        max_count=int(rng.choice([0, 1, 2, 3, 3])),
        downtime_months=int(rng.integers(3)),
        min_age_months=int(rng.integers(6)),
        min_gap_months=int(rng.integers(5)),
    )
    well = random_well(rng, horizon.well_life_months, is_prospect)
    prices = rng.uniform(0.3, 6, (3, 1)) * rng.uniform(0.5, 1.5, (3, horizon.months))
    scenarios = PriceScenarios(names=("a", "b", "c"), probabilities=rng.dirichlet(np.ones(3)), prices=prices)
    return Problem(well=well, horizon=horizon, economics=economics, rules=rules), scenarios


def entry(value, number):
    return value[min(number, len(value)) - 1] if isinstance(value, tuple) else value


def behind(problem):
    well = problem.well
    return -problem.horizon.lead_months - (problem.drill_month - 1) if well.is_prospect else well.age_months


def gas(problem, case, schedule, t):
    n = behind(problem) + t
    if not 1 <= n <= problem.horizon.well_life_months:
        return 0.0
    new = [behind(problem) + s for s in schedule if s <= t]
    if not new and problem.well.standing_mcf is not None:
        return problem.well.standing_mcf[n - 1]
    ages = [*problem.well.refrac_ages, *new]
    if not ages:
        return case.base_mcf[n - 1]
    i, m, rt, response = len(ages), ages[-1], problem.rules.downtime_months, case.response
    if n < m + rt:
        return 0.0
    listed = len(response.peak) if isinstance(response.peak, tuple) else 1
    r = case.k_mcf * entry(response.peak, i) * response.repeat ** max(i - listed, 0)
    r *= math.exp(-response.fade_per_year * m / 12) * (1 - response.terminal_decline_per_year) ** ((n - m - rt) / 12)
    kept = math.prod(entry(response.retention, j + 1) for j in range(i))
    return kept * case.base_mcf[n - 1] + r * (n - m - rt + 1) ** -(entry(response.decline, i) + response.steepening * m)


def cash(problem, case, schedule, t, price):
    """Discounted cash of month t."""
    e = problem.economics
    margin = (price + e.basis_usd_per_mmbtu) * e.mmbtu_per_mcf * (1 - e.royalty) * (1 - e.production_tax)
    total = gas(problem, case, schedule, t) * (margin - e.opex_usd_per_mcf)
    if 1 <= behind(problem) + t <= problem.horizon.well_life_months:
        total -= e.opex_usd_per_month
    if t in schedule:
        total -= entry(e.refrac_cost_usd, len(problem.well.refrac_ages) + schedule.index(t) + 1)
    return total * (1 + e.discount_rate) ** (-t / 12)


def last_month(problem):
    h = problem.horizon
    return max(h.months, h.well_life_months - behind(problem)) if h.tail else h.months


def npv(problem, case, schedule, prices):
    """Before any well cost."""
    h = problem.horizon
    path = [*prices, *[np.mean(prices[-12:])] * (last_month(problem) - h.months)]
    totals = [0, *itertools.accumulate(cash(problem, case, schedule, t, p) for t, p in enumerate(path, start=1))]
    earliest = max([0 if problem.well.is_prospect else h.commit_months, *schedule])
    return max(totals[earliest:]) if h.abandon else totals[-1]


def is_allowed(problem, schedule):
    h, rules = problem.horizon, problem.rules
    ages = [behind(problem) + s for s in schedule]
    chain = [*problem.well.refrac_ages[-1:], *ages]
    return (
        (not schedule or len(problem.well.refrac_ages) + len(schedule) <= rules.max_count)
        and all((s - 1) % h.step_months == 0 and 1 <= s <= h.months for s in schedule)
        and all(rules.min_age_months < n <= h.well_life_months for n in ages)
        and all(b - a >= max(rules.min_gap_months, rules.downtime_months + 1) for a, b in itertools.pairwise(chain))
    )


def all_schedules(problem):
    months = range(1, problem.horizon.months + 1)
    every = (s for count in range(problem.rules.max_count + 1) for s in itertools.combinations(months, count))
    return [s for s in every if is_allowed(problem, s)]


def expected_best(problem, scenarios, schedules):
    return sum(
        case.probability * p * max(npv(problem, case, s, prices) for s in schedules)
        for case in problem.well.performances
        for p, prices in zip(scenarios.probabilities, scenarios.prices, strict=True)
    )


def brute_force(problem, scenarios):
    """({month: ENPV of acting then}, ENPV of waiting), by trying every schedule in every scenario."""
    schedules, commit = all_schedules(problem), problem.horizon.commit_months
    if problem.well.is_prospect:
        return {1: expected_best(problem, scenarios, schedules) - problem.economics.well_cost_usd}, 0.0
    by_opening = {}
    for schedule in schedules:
        by_opening.setdefault(tuple(s for s in schedule if s <= commit), []).append(schedule)
    acts = {o[0]: expected_best(problem, scenarios, group) for o, group in by_opening.items() if len(o) == 1}
    return acts, expected_best(problem, scenarios, by_opening[()])


def enpv_of_schedules(problem, scenarios, rows):
    """What the rows of Solution.schedules earn, before any well cost. Fails on a schedule that breaks a rule."""
    total = 0.0
    for i, case in enumerate(problem.well.performances):
        for f, prices in enumerate(scenarios.prices):
            own = rows[(rows[:, 0] == i) & (rows[:, 1] == f)]
            schedule = tuple(sorted(int(month) for month in own[:, 3]))
            assert is_allowed(problem, schedule)
            assert sorted(own[:, 2]) == [len(problem.well.refrac_ages) + j + 1 for j in range(len(own))]
            total += case.probability * scenarios.probabilities[f] * npv(problem, case, schedule, prices)
    return total
