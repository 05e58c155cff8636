"""Backtest the planning methods on two invented fields, and on a real one if given.

Each is run on two grids: with refracs allowed in any month, and only in January. Settings are the defaults, except that
the refrac's `peak` is given, so that every method plans on the paper's own form of the uplift.

python benchmarks/backtest.py HISTORY.csv [--production EXPORT.csv] [--year 2021] [--paths 200] [--grid yearly]
"""

import argparse
import itertools
import shutil
import tempfile
from collections.abc import Iterator
from pathlib import Path

import pandas as pd

from refrac_pipeline.steps.project import Project
from refrac_pipeline.studies.backtest.run import run_backtest

# The first month's Mcf of four producing wells, and then of a prospect.
INVENTED = {"Marginal": (200e3, 230e3, 260e3, 290e3, 330e3), "Strong": (400e3, 450e3, 500e3, 550e3, 500e3)}
STEP_MONTHS = {"monthly": 1, "yearly": 12}
PEAK = 0.35


def invented_wells(first_months_mcf: tuple[float, ...], year: int) -> str:
    """A wells.csv of power-law wells, five to eight years old."""
    *producing, prospect = first_months_mcf
    rows = [f"old-{i},producing,{year - 5 - i}-01,{k:.0f},0.7" for i, k in enumerate(producing)]
    return "\n".join(["well_id,status,first_month,curve_k,curve_a", *rows, f"new,prospect,,{prospect:.0f},0.7\n"])


def projects(root: Path, arguments: argparse.Namespace) -> Iterator[Path]:
    """Each field's folder, named for it."""
    for name in [*INVENTED, *(["Real"] if arguments.production else [])]:
        folder = root / name
        (folder / "prices").mkdir(parents=True)
        shutil.copy(arguments.history, folder / "prices")
        if name in INVENTED:
            (folder / "wells.csv").write_text(invented_wells(INVENTED[name], arguments.year))
        else:
            (folder / "production").mkdir()
            shutil.copy(arguments.production, folder / "production")
            (folder / "wells.csv").write_text("well_id,status\nnew,prospect\n")
        yield folder


def cells(rows: pd.DataFrame) -> list[str]:
    """In $1,000 a well: the gain of multistage, and every other method's lead over it."""
    first, *others = rows[rows.method != "never"].itertuples()
    pairs = [(first.gain_usd, first.gain_error_usd, ",.0f")]
    pairs += [(row.over_multistage_usd, row.over_multistage_error_usd, "+,.0f") for row in others]
    return [
        format(mean / 1e3, form) + ("" if pd.isna(error) else f" ± {error / 1e3:,.0f}") for mean, error, form in pairs
    ]


def ratio(rows: pd.DataFrame) -> str:
    """The gain of multistage over that of the paper's method."""
    gains = rows.set_index("method").gain_usd
    return f"{gains['multistage'] / gains['paper']:.2f}" if gains["paper"] > 0 else "none"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("history")
    parser.add_argument("--production")
    parser.add_argument("--year", type=int, default=2021)
    parser.add_argument("--paths", type=int, default=200)
    parser.add_argument("--grid", choices=STEP_MONTHS, help="run only this grid")
    parser.add_argument("--field", help="run only this field")
    arguments = parser.parse_args()
    methods = "Multistage | Two-stage | Paper | Expected price | Rule of thumb | Hindsight | Multistage / paper"
    print(f"| Grid | Job | Prices | Field | {methods} |\n" + "|---" * 11 + "|")
    with tempfile.TemporaryDirectory() as root:
        folders = [folder for folder in projects(Path(root), arguments) if arguments.field in (None, folder.name)]
        for grid, folder in itertools.product([arguments.grid] if arguments.grid else STEP_MONTHS, folders):
            project = Project(folder, {"horizon.step_months": STEP_MONTHS[grid], "refrac.peak": PEAK})
            frame = run_backtest(project, arguments.year, paths=arguments.paths, years=10, wells=8, seed=0)
            for (job, prices), rows in frame.groupby(["job", "prices"], sort=False):
                print("|", " | ".join([grid, job, prices, folder.name, *cells(rows), ratio(rows)]), "|", flush=True)


if __name__ == "__main__":
    main()
