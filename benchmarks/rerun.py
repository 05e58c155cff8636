"""Time of `refrac plan` on an invented field: the first run, and then a rerun with nothing changed.

python benchmarks/rerun.py [3000] [--cores 2]
"""

import argparse
import resource
import sys
import tempfile
from pathlib import Path

from commands import REFRAC, measure
from scale import write_field

TARGET_SHARE = 0.3


def timed(command: list[str], cores: int) -> tuple[float, float]:
    """A command's seconds on the clock, and of CPU."""
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    seconds, _ = measure(command, cores)
    return seconds, sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("wells", type=int, nargs="?", default=3000)
    parser.add_argument("--cores", type=int, default=2)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        # The demo compiles the kernels, so that the first run is not charged for that.
        measure([*REFRAC, "demo", f"{scratch}/demo"], options.cores)
        write_field(folder := Path(scratch, "field"), options.wells, 0.0)
        plan = [*REFRAC, "plan", str(folder)]
        commands = {
            "First run": plan,
            "Unchanged rerun": plan,
            "`import dagster`": [sys.executable, "-c", "import dagster"],
        }
        times = {name: timed(command, options.cores) for name, command in commands.items()}
    print(f"| {options.wells:,} wells | Seconds | CPU seconds | Share of the first run's seconds |\n|---|---|---|---|")
    for name, (seconds, cpu) in times.items():
        print(f"| {name} | {seconds:.1f} | {cpu:.1f} | {seconds / times['First run'][0]:.0%} |")
    print(f"The target for the rerun is under {TARGET_SHARE:.0%}.")


if __name__ == "__main__":
    main()
