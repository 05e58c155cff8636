"""The three engines on one prospect with 27 scenarios and yearly refrac slots, model building included.

python benchmarks/engines.py [--months 120]    (the paper engine takes minutes at the full size)
"""

import argparse
import time

from longest_path import best_seconds, prospect

from refrac_models.milp.engine import solve_milp
from refrac_models.planning.two_stage import solve_two_stage


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--months", type=int, default=120)
    problem, scenarios = prospect(step_months=12, months=parser.parse_args().months)
    solve_milp(*prospect(step_months=12, months=12))
    results = {}
    for engine in ("paper", "milp"):
        began = time.perf_counter()
        solution = solve_milp(problem, scenarios, engine=engine, time_limit_seconds=3600)
        results[engine] = solution, time.perf_counter() - began
    results["dp"] = solve_two_stage(problem, scenarios), best_seconds(lambda: solve_two_stage(problem, scenarios))
    print("| Engine | ENPV, $ | Status | Seconds | Times as fast as paper |\n|---|---|---|---|---|")
    for engine, (solution, seconds) in results.items():
        ratio = results["paper"][1] / seconds
        print(f"| {engine} | {solution.enpv_act_usd:,.2f} | {solution.status} | {seconds:.3g} | {ratio:,.0f} |")


if __name__ == "__main__":
    main()
