"""Time and memory of `refrac plan` on invented fields, from files to report, beside the first release.

python benchmarks/scale.py 10000 100000 [--oil] [--repeats 3] [--cores 1] [--prospects 0.01] [--dask]
"""

import argparse
import shutil
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
from commands import REFRAC, Cost, measure, warm_sources

from refrac_models.calendar import month_labels
from refrac_pipeline.base.months import month_of
from refrac_pipeline.studies.examples.invented import invented_history, invented_prices, invented_stream

END, HISTORY_MONTHS, GROUPS, FEWEST_WELLS = month_of(2027), 72, 8, 10
MCF_A_BARREL = 24
"""An oil well's volumes are a gas well's over this, so that about as many refracs pay in both fields."""


def write_field(folder: Path, wells: int, prospects: float = 0.0, product: str = "gas") -> None:
    """Wells of 6 to 10 years, so that every one may be refractured, and further prospects that all differ."""
    rng, parts = np.random.default_rng(0), []
    for name in ("production", "prices/oil"):
        (folder / name).mkdir(parents=True)
    for _ in range(wells):
        history = invented_history(rng, END - int(rng.integers(HISTORY_MONTHS, 120)), END, rng.lognormal(12.1, 0.45))
        parts.append([column[-HISTORY_MONTHS:] for column in history] + [history[0][0]])
    months, volumes, days, firsts = (np.ravel(column) for column in zip(*parts, strict=True))
    ids = np.char.add("W", np.arange(wells + round(wells * prospects)).astype(str))
    rows = {"well_id": ids[:wells].repeat(HISTORY_MONTHS), "month": month_labels(months), "days_on": days}
    listed = pd.DataFrame({"well_id": ids, "group": np.arange(ids.size) % GROUPS})
    listed["status"] = np.where(listed.index < wells, "producing", "prospect")
    listed["first_month"] = pd.Series(month_labels(firsts))
    listed["lateral_ft"] = rng.integers(6000, 9000, ids.size)
    invented_prices(rng, month_of(2012), END, level=3.0, last=3.4).to_csv(folder / "prices/history.csv", index=False)
    if product == "oil":
        oil, listed["product"] = np.round(volumes / MCF_A_BARREL), "oil"
        volumes = invented_stream(rng, oil, 1.5, 0)
        rows |= {"oil_bbl": oil, "water_bbl": invented_stream(rng, oil, 1.2, 0)}
        prices = invented_prices(rng, month_of(2012), END, level=62, last=66, noise=0.07, season=0)
        prices.to_csv(folder / "prices/oil/history.csv", index=False)
    else:
        (folder / "prices/oil").rmdir()
    pd.DataFrame(rows | {"gas_mcf": volumes}).to_csv(folder / "production/field.csv", index=False)
    listed.to_csv(folder / "wells.csv", index=False)


def plan_cost(folder: Path, wells: int, product: str, source: Path, options: argparse.Namespace) -> Cost:
    """The cost of planning a fresh field."""
    # A child's peak memory starts from its parent's size, so the field is written by a process of its own.
    writing = [str(wells), f"--prospects={options.prospects}", f"--write={folder}", *["--oil"] * (product == "oil")]
    measure([sys.executable, Path(__file__).resolve(), *writing], 1)
    (folder / "refrac.toml").write_text('[run]\ndask = "local"' if options.dask else "")
    cost = measure([*REFRAC, "plan", folder], options.cores, source)
    shutil.rmtree(folder)
    return cost


def median_costs(
    folder: Path, wells: int, runs: list[tuple[str, str]], sources: dict[str, Path], options: argparse.Namespace
) -> dict[tuple[str, str], Cost]:
    """By the code's name and the product. The runs take turns, because a machine's speed wanders."""
    costs = [
        [plan_cost(folder, wells, product, sources[name], options) for name, product in runs]
        for _ in range(options.repeats)
    ]
    return {run: Cost(*cost) for run, cost in zip(runs, np.median(costs, axis=0).tolist(), strict=True)}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("wells", type=int, nargs="*", default=[10_000])
    parser.add_argument("--oil", action="store_true", help="plan an oil field too")
    parser.add_argument("--repeats", type=int, default=1)
    parser.add_argument("--cores", type=int, default=2)
    parser.add_argument("--prospects", type=float, default=0.0, help="further prospects, as a share of the wells")
    parser.add_argument("--dask", action="store_true", help="solve on a local cluster")
    parser.add_argument("--write", type=Path, help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.write:
        return write_field(options.write, options.wells[0], options.prospects, "oil" if options.oil else "gas")
    with tempfile.TemporaryDirectory() as scratch:
        sources, folder = warm_sources(Path(scratch), options.cores), Path(scratch, "field")
        runs = [(name, "gas") for name in sources] + [("refrac", "oil")] * options.oil
        print(
            f"| Wells | Code | Seconds | For {FEWEST_WELLS} wells | ms a further well | Peak GB |\n" + "|---" * 6 + "|"
        )
        fixed = median_costs(folder, FEWEST_WELLS, runs, sources, options)
        for wells in options.wells:
            for (name, product), (seconds, gigabytes) in median_costs(folder, wells, runs, sources, options).items():
                least = fixed[name, product].seconds
                further = 1000 * (seconds - least) / (wells - FEWEST_WELLS)
                cells = f"{wells:,} {product} | {name} | {seconds:.0f} | {least:.1f} | {further:.2f} | {gigabytes:.2f}"
                print(f"| {cells} |", flush=True)


if __name__ == "__main__":
    main()
