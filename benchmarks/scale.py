"""Time and memory of `refrac plan` on invented fields, files in to report out, beside reading the files with pandas.

python benchmarks/scale.py 1000 10000 100000 [--cores 1] [--prospects 0.01] [--dask]
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd

from refrac_models.calendar import month_labels
from refrac_pipeline.base.months import month_of
from refrac_pipeline.studies.examples.invented import invented_history, invented_prices

END, HISTORY_MONTHS, GROUPS = month_of(2027), 72, 8
REFRAC = [sys.executable, "-m", "refrac_pipeline"]


def write_field(folder: Path, wells: int, prospects: float) -> None:
    """Wells of 6 to 10 years, so that every one may be refractured, and further prospects that all differ."""
    rng, parts = np.random.default_rng(0), []
    for name in ("production", "prices"):
        (folder / name).mkdir(parents=True)
    for _ in range(wells):
        history = invented_history(rng, END - int(rng.integers(HISTORY_MONTHS, 120)), END, rng.lognormal(12.1, 0.45))
        parts.append([column[-HISTORY_MONTHS:] for column in history] + [history[0][0]])
    months, gas, days, firsts = (np.ravel(column) for column in zip(*parts, strict=True))
    ids = np.char.add("W", np.arange(wells + round(wells * prospects)).astype(str))
    rows = {"well_id": ids[:wells].repeat(HISTORY_MONTHS), "month": month_labels(months), "gas_mcf": gas}
    pd.DataFrame(rows | {"days_on": days}).to_csv(folder / "production/field.csv", index=False)
    listed = pd.DataFrame({"well_id": ids, "group": np.arange(ids.size) % GROUPS})
    listed["status"] = np.where(listed.index < wells, "producing", "prospect")
    listed["first_month"] = pd.Series(month_labels(firsts))
    listed["lateral_ft"] = rng.integers(6000, 9000, ids.size)
    listed.to_csv(folder / "wells.csv", index=False)
    invented_prices(rng, month_of(2012), END, level=3.0, last=3.4).to_csv(folder / "prices/history.csv", index=False)


def measure(command: list[str], cores: int) -> tuple[float, float]:
    """A command's seconds, and the peak GB of its largest process."""
    began, allowed = time.perf_counter(), sorted(os.sched_getaffinity(0))[:cores]
    child = subprocess.Popen(command, stdout=subprocess.DEVNULL, preexec_fn=lambda: os.sched_setaffinity(0, allowed))
    _, status, usage = os.wait4(child.pid, 0)
    if status:
        sys.exit(f"{command} failed")
    return time.perf_counter() - began, usage.ru_maxrss * 1024 / 1e9


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("wells", type=int, nargs="*", default=[10_000])
    parser.add_argument("--cores", type=int, default=2)
    parser.add_argument("--prospects", type=float, default=0.0, help="further prospects, as a share of the wells")
    parser.add_argument("--dask", action="store_true", help="solve on a local cluster")
    parser.add_argument("--write", type=Path, help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.write:
        return write_field(options.write, options.wells[0], options.prospects)
    with tempfile.TemporaryDirectory() as scratch:
        first, _ = measure([*REFRAC, "demo", f"{scratch}/first"], options.cores)
        seconds, gigabytes = measure([*REFRAC, "demo", f"{scratch}/demo"], options.cores)
        print(
            "| Field | Seconds | ms a well | Peak GB | Report, MB | pandas.read_csv alone |\n|---|---|---|---|---|---|"
        )
        print(f"| The demo (first run {first:.1f} s) | {seconds:.1f} | | {gigabytes:.2f} | | |", flush=True)
        for wells in options.wells:
            folder = Path(scratch, str(wells))
            # A child's peak starts from its parent's size, so the field is written by a process of its own.
            measure([sys.executable, __file__, str(wells), f"--prospects={options.prospects}", f"--write={folder}"], 1)
            (folder / "refrac.toml").write_text('[run]\ndask = "local"' if options.dask else "")
            read = f"import pandas; pandas.read_csv({str(folder / 'production/field.csv')!r})"
            baseline = measure([sys.executable, "-c", read], options.cores)
            seconds, gigabytes = measure([*REFRAC, "plan", str(folder)], options.cores)
            report = next(folder.glob("out/report-*.html")).stat().st_size / 1e6
            print(
                f"| {wells:,} wells | {seconds:.0f} | {1000 * seconds / wells:.1f} | {gigabytes:.2f} | {report:.0f} "
                f"| {baseline[0]:.1f} s, {baseline[1]:.2f} GB |",
                flush=True,
            )


if __name__ == "__main__":
    main()
