"""Time of small runs, beside importing the libraries that no run can do without, and beside the first release.

python benchmarks/startup.py [--repeats 5]
"""

import argparse
import statistics
import sys
import tempfile
from collections import defaultdict
from pathlib import Path

from commands import REFRAC, measure, warm_sources

BARE_IMPORT = "import dagster, pandas, pyarrow.parquet"
CORES = 2


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=5)
    repeats, seconds = parser.parse_args().repeats, defaultdict(list)
    with tempfile.TemporaryDirectory() as scratch:
        sources = warm_sources(Path(scratch), CORES)
        for repeat in range(repeats):
            seconds[f"`{BARE_IMPORT}`", ""].append(measure([sys.executable, "-c", BARE_IMPORT], CORES).seconds)
            for name, source in sources.items():
                demo = Path(scratch, f"{name} {repeat}")
                what_if = ["plan", demo, "--set", "economics.refrac_cost_usd=1200000"]
                for run, words in (("The demo, in a new folder", ["demo", demo]), ("A what-if on its costs", what_if)):
                    seconds[run, name].append(measure([*REFRAC, *words], CORES, source).seconds)
    medians = {run: statistics.median(times) for run, times in seconds.items()}
    bare = next(iter(medians.values()))
    print("| Run | Code | Median seconds | Times the import |\n|---|---|---|---|")
    for (run, name), median in medians.items():
        print(f"| {run} | {name} | {median:.1f} | {median / bare:.1f} |")


if __name__ == "__main__":
    main()
