"""Forecasts of real wells whose later months were hidden, beside least-squares Arps and AutoDCA.

    python benchmarks/forecast_holdout.py ../shared/data

A well's error is that of its total over the hidden months.
"""

import sys
import warnings
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.optimize import least_squares

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from benchmarks import real_wells as real
from benchmarks.real_wells import Holdout
from refrac_models.arrays import Floats
from refrac_pipeline.base.months import month_of
from refrac_pipeline.steps.curves.step import fit_curves
from refrac_pipeline.steps.curves.tables import FORECASTS
from refrac_pipeline.steps.settings.sections import Settings

YOUNG_MONTHS, OLD_MONTHS, ENOUGH_WELLS = 24, 60, 30
PENNSYLVANIA_CUTS = {6: [(2019, 7), (2020, 1), (2020, 7), (2021, 1)], 12: [(2019, 7), (2020, 1), (2020, 7)]}
PENNSYLVANIA_CUTS[19] = [(2019, 7), (2020, 1)]
BAKKEN_YEARS = {12: range(2011, 2024), 36: range(2011, 2022), 60: range(2011, 2020)}


def arps_total(months: Floats, volumes: Floats, later: Floats) -> float:
    """Arps by least squares on a well's producing months from its best one on, with b up to 2."""

    def rate(p: Floats, month: Floats) -> Floats:
        return p[0] * (1 + p[2] * p[1] * (month - months[best])) ** (-1 / p[2])

    best, top = min(volumes.argmax(), volumes.size - 3), volumes.max()
    with warnings.catch_warnings(action="ignore"):
        bounds = ([0, 0, 0.01], [np.inf, 5, 2])
        found = least_squares(lambda p: rate(p, months[best:]) - volumes[best:] / top, [1, 0.05, 1], bounds=bounds)
    return float(top * rate(found.x, later).sum())


def totals(task: Holdout, column: str | None = None, with_arps: bool = True) -> pd.DataFrame:
    """For each scored well: its `actual` total, our `forecast` with its `low` and `high` cases, and that of `arps`."""
    column = column or task.column
    stream, unit = column.split("_")
    ours = fit_curves(task.inputs, Settings())[FORECASTS[column].name]
    ours = ours.rename(columns={column: "forecast", f"{stream}_p90_{unit}": "low", f"{stream}_p10_{unit}": "high"})
    rows = task.actual[["well_id", "month"]].assign(actual=task.actual[column]).merge(ours, how="left")
    wells = rows.groupby("well_id")[[name for name in ("actual", "forecast", "low", "high") if name in rows]].sum()
    wells = wells[wells.actual > 0].assign(age=task.months_on_record)
    if with_arps:
        known, later = task.inputs.production, np.unique(task.actual.month).astype(float)
        past = known[(known[column] > 0) & known.well_id.isin(wells.index)].groupby("well_id")[["month", column]]
        wells["arps"] = pd.Series({well: arps_total(*own.to_numpy(float).T, later) for well, own in past})
    return wells


def scores(wells: pd.DataFrame, method: str = "forecast") -> dict[str, float]:
    """The median error, the volume-weighted error and the bias of one method."""
    misses = wells[method].fillna(0) - wells.actual
    return {
        "median": (misses.abs() / wells.actual).median(),
        "weighted": misses.abs().sum() / wells.actual.sum(),
        "bias": misses.sum() / wells.actual.sum(),
    }


def in_band(wells: pd.DataFrame) -> float:
    """The share of totals between P90 and P10."""
    return float(wells.actual.between(wells.low, wells.high).mean()) if "low" in wells else np.nan


def by_age(label: str, wells: pd.DataFrame) -> Iterator[tuple[str, pd.DataFrame]]:
    """All the wells, and each class of age that has enough of them but not all."""
    yield label, wells
    classes = {
        "under 2 years": wells.age < YOUNG_MONTHS,
        "2 to 5 years": wells.age.between(YOUNG_MONTHS, OLD_MONTHS - 1),
        "over 5 years": wells.age >= OLD_MONTHS,
    }
    for name, among in classes.items():
        if ENOUGH_WELLS <= among.sum() < len(wells):
            yield f"… {name} old", wells[among]


def rolling(data: Path, with_arps: bool = True) -> Iterator[tuple[str, pd.DataFrame]]:
    """Each row pools the holdouts of one length, so a well may count once for each date."""
    for months, cuts in PENNSYLVANIA_CUTS.items():
        tasks = [real.gas_holdout(data, real.PENNSYLVANIA, month_of(*cut), months) for cut in cuts]
        yield from by_age(f"Pennsylvania gas, {months} months", pd.concat(totals(t, None, with_arps) for t in tasks))
    for month in (7, 10):
        task = real.gas_holdout(data, real.OHIO, month_of(2020, month), 13 - month)
        yield f"Ohio gas, {13 - month} months after {(month - 1) // 3} quarters", totals(task, None, with_arps)
    for months, years in BAKKEN_YEARS.items():
        tasks = [real.bakken_holdout(data, year, months) for year in years]
        yield from by_age(f"Bakken oil, {months} months", pd.concat(totals(t, None, with_arps) for t in tasks))
    for column in ("gas_mcf", "water_bbl"):
        yield f"Bakken {column.split('_')[0]}, 60 months", pd.concat(totals(t, column, with_arps) for t in tasks)
    for age in (6, 12, 24):
        for months in (12, 30, 60):
            task = real.young_bakken_holdout(data, age, months)
            yield f"Bakken oil, all {task.label}, {months} months", totals(task, None, with_arps)


def _row(label: str, wells: pd.DataFrame, *others: float) -> str:
    ours, arps = scores(wells), scores(wells, "arps")
    cells = [f"{ours['median']:.1%}", f"{ours['weighted']:.1%}", f"{ours['bias']:+.1%}", f"{in_band(wells):.0%}"]
    cells += [f"{error:.1%}" for error in (arps["median"], arps["weighted"], *others)]
    return f"| {label} | {len(wells):,} | {' | '.join(cells).replace('nan%', '')} |"


def main(data: Path) -> None:
    """Print both tables."""
    head = "| Holdout | Wells | Median | Weighted | Bias | In band | Arps median | Arps weighted |"
    print(f"{head} AutoDCA median | AutoDCA weighted |\n" + "|---" * 10 + "|")
    for task, errors in real.peer_holdouts(data):
        print(_row(task.label, totals(task), *errors), flush=True)
    print(f"\n{head}\n" + "|---" * 8 + "|")
    for label, wells in rolling(data):
        print(_row(label, wells), flush=True)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
