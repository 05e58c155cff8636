"""Time and memory to read production, beside pandas reading the same file with no checks.

    python benchmarks/readers.py [WELLS ...]

Each run is a fresh process on one invented CSV file of 72 months a well, in random order, with US dates.
"""

import multiprocessing
import resource
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
from pyarrow import csv

from refrac_pipeline.base.months import first_day, month_of
from refrac_pipeline.ingest.project import read_project
from refrac_pipeline.steps.settings.sections import Settings

MONTHS = range(month_of(2019), month_of(2025))


def write_field(path: Path, wells: int) -> None:
    rng = np.random.default_rng(0)
    well, month = np.divmod(rng.permutation(wells * len(MONTHS)), len(MONTHS))
    columns = {
        "API/UWI": pa.array([f"42-{at // 1000:03}-{at % 1000 + 30000}-00-00" for at in range(wells)]).take(well),
        "Monthly Production Date": pa.array([f"{first_day(at):%m/%d/%Y}" for at in MONTHS]).take(month),
        "Monthly Gas": (rng.lognormal(12, 0.5, wells)[well] * (month + 1.0) ** -0.7).round(2),
        "Days": rng.integers(20, 29, len(well)),
        "Group": pa.array(["north", "south", "east"]).take(well % 3),
    }
    csv.write_csv(pa.table(columns), path)


def with_refrac(path: Path) -> int:
    return len(read_project(path.parents[1], Settings()).known_before(MONTHS.stop).production)


def with_pandas(path: Path) -> int:
    rows = pd.read_csv(path, dtype={"API/UWI": "str"}, parse_dates=["Monthly Production Date"], date_format="%m/%d/%Y")
    return len(rows.groupby(["API/UWI", "Monthly Production Date"])[["Monthly Gas", "Days"]].sum())


def measure(read: Callable[[Path], int], path: Path) -> tuple[int, float, float]:
    """Rows, seconds of processor time, and the process's peak memory in GB."""
    began = time.process_time()
    rows = read(path)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return rows, time.process_time() - began, peak / 1e9


def main() -> None:
    print("| Wells | Rows | Reader | CPU seconds | Peak GB |\n|---|---|---|---|---|")
    for wells in map(int, sys.argv[1:] or (10_000, 100_000)):
        with tempfile.TemporaryDirectory() as folder, multiprocessing.get_context("spawn").Pool(1, None, (), 1) as pool:
            path = Path(folder, "production", "field.csv")
            path.parent.mkdir()
            pool.apply(write_field, (path, wells))
            for name, read in (("refrac", with_refrac), ("pandas, no checks", with_pandas)):
                rows, seconds, peak = pool.apply(measure, (read, path))
                print(f"| {wells:,} | {rows:,} | {name} | {seconds:.1f} | {peak:.2f} |")


if __name__ == "__main__":
    main()
