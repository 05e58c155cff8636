"""Random small problems, and a brute force written from the model's text that shares no code with the solver."""

import itertools
import math
from dataclasses import replace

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
    problem = Problem(well=well, horizon=horizon, economics=economics, rules=rules)
    return with_liquids(rng, problem, scenarios) if rng.random() < 0.6 else (problem, scenarios)


def with_liquids(rng, problem, scenarios):
    """The problem as that of an oil or wet-gas well, with every setting for ownership, liquids and costs in use."""
    life, months, is_oil = problem.horizon.well_life_months, problem.horizon.months, rng.random() < 0.5
    interest, trend = rng.uniform(0.3, 1), np.linspace(1, rng.uniform(0.5, 2), life)
    economics = replace(
        problem.economics,
        working_interest=interest,
        net_revenue_interest=interest * rng.uniform(0.7, 1) if rng.random() < 0.5 else None,
        oil_production_tax=0.1 if rng.random() < 0.5 else None,
        shrink=rng.uniform(0, 0.3),
        ngl_bbl_per_mmcf=rng.uniform(0, 40),
        ngl_share_of_oil=rng.uniform(0.2, 0.5),
        oil_differential_usd_per_bbl=rng.uniform(-8, 2),
        opex_usd_per_bbl=rng.uniform(0, 15),
        water_usd_per_bbl=rng.uniform(0, 4),
        cost_escalation=rng.uniform(-0.1, 0.3),
        plugging_cost_usd=rng.choice([0, 2e4, 3e5]),
    )
    scale, shape = 0.05 if is_oil else 1.0, rng.uniform(0.2, 1.2, life) if rng.random() < 0.4 else None
    cases = [
        replace(case, k_mcf=scale * case.k_mcf, base_mcf=scale * case.base_mcf, uplift_shape=shape)
        for case in problem.well.performances
    ]
    if len(cases) > 1 and rng.random() < 0.5:
        cases[1] = replace(cases[0], k_mcf=2 * cases[0].k_mcf, base_mcf=2 * cases[0].base_mcf, probability=0.7)
    standing = problem.well.standing_mcf
    well = replace(
        problem.well,
        performances=tuple(cases),
        standing_mcf=None if standing is None else scale * standing,
        product="oil" if is_oil else "gas",
        byproduct_ratio=trend * rng.uniform(0, 3 if is_oil else 0.02),
        water_ratio=trend[::-1] * rng.uniform(0, 2 if is_oil else 0.05),
        is_duc=problem.well.is_prospect and rng.random() < 0.3,
    )
    basis = rng.uniform(-1, 0.3, months) if rng.random() < 0.5 else None
    oil = rng.uniform(15, 100, (3, 1)) * rng.uniform(0.7, 1.3, (3, months))
    return replace(problem, well=well, economics=economics, basis=basis), replace(scenarios, oil_prices=oil)


def paths(scenarios):
    """Each scenario's (gas, oil) prices by month."""
    oil = 0 * scenarios.prices if scenarios.oil_prices is None else scenarios.oil_prices
    return np.stack((scenarios.prices, oil), axis=-1)


def expected_path(scenarios):
    return np.tensordot(scenarios.probabilities, paths(scenarios), 1)


def entry(value, number):
    return value[min(number, len(value)) - 1] if isinstance(value, tuple) else value


def behind(problem):
    well, h = problem.well, problem.horizon
    lead = min(h.lead_months, h.duc_lead_months) if well.is_duc else h.lead_months
    return -lead - (problem.drill_month - 1) if well.is_prospect else well.age_months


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
    r *= math.exp(-response.fade_per_year * m / 12)
    kept = math.prod(entry(response.retention, j + 1) for j in range(i))
    if case.uplift_shape is not None:
        return kept * case.base_mcf[n - 1] + r * case.uplift_shape[n - m - rt]
    r *= (1 - response.terminal_decline_per_year) ** ((n - m - rt) / 12)
    return kept * case.base_mcf[n - 1] + r * (n - m - rt + 1) ** -(entry(response.decline, i) + response.steepening * m)


def owners_cost(problem, cost, t):
    e = problem.economics
    return e.working_interest * cost * (1 + e.cost_escalation) ** ((t - 1) / 12)


def well_cost(problem):
    t, e = problem.drill_month, problem.economics
    return owners_cost(problem, e.well_cost_usd, t) * (1 + e.discount_rate) ** ((1 - t) / 12)


def plugging(problem, u):
    """The discounted cost of plugging a well whose cash stops after month u."""
    end, e = problem.horizon.well_life_months - behind(problem), problem.economics
    if end < 1 or u == last_month(problem) < end:
        return 0.0
    t = max(min(u, end), problem.drill_month)
    return owners_cost(problem, e.plugging_cost_usd, t) * (1 + e.discount_rate) ** (-t / 12)


def cash(problem, case, schedule, t, price):
    """Discounted cash of month t, before plugging, at a pair of gas and oil prices."""
    e, well, n, (G, O) = problem.economics, problem.well, behind(problem) + t, price  # noqa: E741
    if not 1 <= n <= problem.horizon.well_life_months:
        return 0.0
    volume, basis = gas(problem, case, schedule, t), e.basis_usd_per_mmbtu
    if problem.basis is not None:
        basis = problem.basis[t - 1] if t <= problem.horizon.months else problem.basis[-12:].mean()
    other, water = (0 if ratio is None else ratio[n - 1] * volume for ratio in (well.byproduct_ratio, well.water_ratio))
    mcf, bbl = (other, volume) if well.product == "oil" else (volume, other)
    per_mcf = (1 - e.shrink) * e.mmbtu_per_mcf * (G + basis) + e.ngl_bbl_per_mmcf / 1000 * e.ngl_share_of_oil * O
    oil_tax = e.production_tax if e.oil_production_tax is None else e.oil_production_tax
    sales = mcf * per_mcf * (1 - e.production_tax) + bbl * (O + e.oil_differential_usd_per_bbl) * (1 - oil_tax)
    costs = mcf * e.opex_usd_per_mcf + bbl * e.opex_usd_per_bbl + water * e.water_usd_per_bbl + e.opex_usd_per_month
    if t in schedule:
        costs += entry(e.refrac_cost_usd, len(well.refrac_ages) + schedule.index(t) + 1)
    share = e.net_revenue_interest or e.working_interest * (1 - e.royalty)
    return (share * sales - owners_cost(problem, costs, t)) * (1 + e.discount_rate) ** (-t / 12)


def last_month(problem):
    h = problem.horizon
    return max(h.months, h.well_life_months - behind(problem)) if h.tail else h.months


def npv(problem, case, schedule, prices):
    """Before any well cost."""
    h = problem.horizon
    path = [*prices, *[np.mean(prices[-12:], axis=0)] * (last_month(problem) - h.months)]
    totals = [0, *itertools.accumulate(cash(problem, case, schedule, t, p) for t, p in enumerate(path, start=1))]
    totals = [total - plugging(problem, u) for u, total in enumerate(totals)]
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
        for p, prices in zip(scenarios.probabilities, paths(scenarios), strict=True)
    )


def brute_force(problem, scenarios):
    """({month: ENPV of acting then}, ENPV of waiting), by trying every schedule in every scenario."""
    schedules, commit = all_schedules(problem), problem.horizon.commit_months
    if problem.well.is_prospect:
        return {1: expected_best(problem, scenarios, schedules) - well_cost(problem)}, 0.0
    by_opening = {}
    for schedule in schedules:
        by_opening.setdefault(tuple(s for s in schedule if s <= commit), []).append(schedule)
    acts = {o[0]: expected_best(problem, scenarios, group) for o, group in by_opening.items() if len(o) == 1}
    return acts, expected_best(problem, scenarios, by_opening[()])


def enpv_of_schedules(problem, scenarios, rows):
    """What the rows of Solution.schedules earn, before any well cost. Fails on a schedule that breaks a rule."""
    total = 0.0
    for i, case in enumerate(problem.well.performances):
        for f, prices in enumerate(paths(scenarios)):
            own = rows[(rows[:, 0] == i) & (rows[:, 1] == f)]
            schedule = tuple(sorted(int(month) for month in own[:, 3]))
            assert is_allowed(problem, schedule)
            assert sorted(own[:, 2]) == [len(problem.well.refrac_ages) + j + 1 for j in range(len(own))]
            total += case.probability * scenarios.probabilities[f] * npv(problem, case, schedule, prices)
    return total
