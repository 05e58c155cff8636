"""The dp engine against a plain NumPy loop over the same graph, on one prospect with 27 scenarios and 5 refracs.

python benchmarks/longest_path.py
"""

import timeit
from collections.abc import Callable
from functools import partial

import numpy as np

from refrac_models.arrays import Floats
from refrac_models.parameters import Economics, Horizon, Response, Rules
from refrac_models.planning.problem import Problem
from refrac_models.planning.two_stage import solve_two_stage
from refrac_models.prices.cone import cone_scenarios
from refrac_models.prices.outlook import PriceScenarios
from refrac_models.well import Performance, Well


def prospect(step_months: int, months: int = 120, min_age_months: int = 12) -> tuple[Problem, PriceScenarios]:
    """An invented well under the paper's rules: three performances by nine price paths."""
    response = Response(peak=0.6, steepening=0.001, repeat=0.85, fade_per_year=0.02, terminal_decline_per_year=0)
    cases = tuple(
        Performance(k_mcf=k, base_mcf=k * np.arange(1, 241) ** -0.7, response=response, probability=1 / 3)
        for k in (70e3, 100e3, 140e3)
    )
    problem = Problem(
        well=Well(performances=cases, is_prospect=True),
        horizon=Horizon(
            months=months, step_months=step_months, lead_months=0, well_life_months=240, tail=False, abandon=False
        ),
        economics=Economics(
            well_cost_usd=3e6, refrac_cost_usd=7e5, royalty=0, opex_usd_per_mcf=0, opex_usd_per_month=0
        ),
        rules=Rules(max_count=5, min_age_months=min_age_months, min_gap_months=12),
    )
    return problem, cone_scenarios(4.0, months, trend=0.05, swing=0.15, period_months=48)


def best_seconds(run: Callable[[], object]) -> float:
    """The fastest of five batches, after a run that warms any cache."""
    run()
    timer = timeit.Timer(run)
    number, _ = timer.autorange()
    return min(timer.repeat(5, number)) / number


def longest_path_usd(problem: Problem, gas: dict[tuple[int, int], Floats], worth: Floats) -> float:
    """One scenario's best NPV. A loop visits the nodes, last first, and NumPy values each node's arcs together."""
    window, gap = problem.horizon.months, problem.rules.gap_months
    values = np.full((problem.rules.max_count + 2, window + 1), -np.inf)
    for (i, s), monthly in reversed(gas.items()):
        after = np.cumsum(monthly * worth)
        opens = s + gap if s else 2
        onward = (after[opens - 2 : window - 1] + values[i + 1, opens:]).max(initial=after[-1])
        values[i, s] = onward - (problem.refrac_cost_usd(i) * problem.discount[s - 1] if s else 0.0)
    return values[0, 0]


def numpy_loop_usd(problem: Problem, scenarios: PriceScenarios) -> float:
    """The ENPV of drilling, scenario by scenario, over the nodes that can be reached."""
    total, worths, starts = (
        -problem.well_cost_usd,
        problem.margins(scenarios.prices) * problem.discount,
        problem.start_months,
    )
    for case in problem.well.performances:
        gas = {(0, 0): problem.standing_mcf(case)}
        for i in range(1, problem.rules.max_count + 1):
            for s in starts[starts >= starts[0] + (i - 1) * problem.rules.gap_months].tolist():
                gas[i, s] = problem.refractured_mcf(case, i, s)
        total += case.probability * scenarios.probabilities @ [longest_path_usd(problem, gas, w) for w in worths]
    return total


def main() -> None:
    problem, scenarios = prospect(step_months=1, min_age_months=1)
    solvers = {"NumPy loop": numpy_loop_usd, "dp": lambda *given: solve_two_stage(*given).enpv_act_usd}
    seconds = {name: best_seconds(partial(solve, problem, scenarios)) for name, solve in solvers.items()}
    print("| Solver | ENPV, $ | Milliseconds | Times as fast |\n|---|---|---|---|")
    for name, solve in solvers.items():
        ratio = seconds["NumPy loop"] / seconds[name]
        print(f"| {name} | {solve(problem, scenarios):,.2f} | {1e3 * seconds[name]:.2f} | {ratio:,.0f} |")


if __name__ == "__main__":
    main()
