"""Held-out accuracy of `gas_forecast`, beside per-well least squares.

    python benchmarks/forecast_holdout.py [EXPORT YEAR...]

With a production export, each YEAR is planned and its months are scored. Invented young wells are always scored.
"""

import shutil
import sys
import tempfile
import warnings
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.optimize import least_squares

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from benchmarks.invented_wells import PLAYS, START, field, inputs_of
from refrac_models.arrays import Floats
from refrac_pipeline.base.months import month_of
from refrac_pipeline.ingest.inputs import Inputs
from refrac_pipeline.ingest.project import read_project
from refrac_pipeline.steps.curves.step import fit_curves
from refrac_pipeline.steps.settings.sections import Settings

LEAST_PRODUCING_MONTHS = 6
YOUNG_MONTHS = 30
Shape = Callable[[Floats, Floats], Floats]
BASELINES: dict[str, tuple[Shape, list[float], tuple[list[float], list[float]]]] = {
    "Power law, least squares": (lambda p, n: p[0] * n ** -p[1], [1, 0.5], ([0, 0], [np.inf, 3])),
    "Arps, least squares": (
        lambda p, n: p[0] * (1 + p[2] * p[1] * (n - 1)) ** (-1 / p[2]),
        [1, 0.05, 1],
        ([0, 0, 0.01], [np.inf, 5, 2]),
    ),
}


def scored_rows(inputs: Inputs, production: pd.DataFrame, months: int) -> pd.DataFrame:
    """The future rows of wells with six producing months, gas in the last, and a row for each month, with some gas."""
    past = inputs.production[inputs.production.gas_mcf > 0].groupby("well_id").month.agg(["size", "max"])
    known = past.index[(past["size"] >= LEAST_PRODUCING_MONTHS) & (past["max"] == inputs.start - 1)]
    rows = production[production.month.between(inputs.start, inputs.start + months - 1)]
    rows = rows[rows.well_id.isin(known)]
    by_well = rows.groupby("well_id").gas_mcf
    rows = rows[(by_well.transform("size") == rows.month.nunique()) & (by_well.transform("sum") > 0)]
    return rows[["well_id", "month"]].assign(actual_mcf=rows.gas_mcf.fillna(0))


def scores(rows: pd.DataFrame) -> dict[str, float]:
    """The errors of each well's total, and how often the band holds a total and a single month."""
    totals = rows.drop(columns="month").groupby("well_id").sum()
    misses = totals.gas_mcf - totals.actual_mcf
    result = {
        "median": (misses.abs() / totals.actual_mcf).median(),
        "weighted": misses.abs().sum() / totals.actual_mcf.sum(),
        "bias": misses.sum() / totals.actual_mcf.sum(),
    }
    if "gas_p90_mcf" in rows:
        for name, part in (("totals in band", totals), ("months in band", rows)):
            result[name] = part.actual_mcf.between(part.gas_p90_mcf, part.gas_p10_mcf).mean()
    return result


def product(inputs: Inputs, rows: pd.DataFrame) -> pd.DataFrame:
    """`rows` with the product's forecast, under default settings."""
    return rows.merge(fit_curves(inputs, Settings())["gas_forecast"], how="left", on=["well_id", "month"])


def least_squares_curve(name: str, ages: Floats, gas_mcf: Floats) -> Callable[[Floats], Floats]:
    """A baseline, fitted to one well."""
    shape, guess, bounds = BASELINES[name]
    with warnings.catch_warnings(action="ignore"):
        fitted = least_squares(lambda p: shape(p, ages) - gas_mcf / gas_mcf.max(), guess, bounds=bounds).x
    return lambda later: gas_mcf.max() * shape(fitted, later)


def baseline(name: str, inputs: Inputs, rows: pd.DataFrame) -> pd.DataFrame:
    """`rows` with a baseline's forecast, fitted to each well's months with gas from its best one on."""
    past, parts = inputs.production[inputs.production.gas_mcf > 0].groupby("well_id"), []
    for well_id, future in rows.groupby("well_id"):
        months, gas = past.get_group(well_id)[["month", "gas_mcf"]].to_numpy(float).T
        best = min(gas.argmax(), gas.size - 3)
        curve = least_squares_curve(name, months[best:] - months[best] + 1, gas[best:])
        parts.append(future.assign(gas_mcf=curve(future.month.to_numpy(float) - months[best] + 1)))
    return pd.concat(parts)


def real_cases(export: Path, years: list[int]) -> Iterator[tuple[str, Inputs, pd.DataFrame]]:
    """Each year's inputs, and the rows to score."""
    with tempfile.TemporaryDirectory() as folder:
        (Path(folder) / "production").mkdir()
        (Path(folder) / "prices").mkdir()
        (Path(folder) / "prices" / "unused.csv").write_text("month,price\n2000-01,3\n")
        shutil.copy(export, Path(folder) / "production")
        sources = read_project(Path(folder), Settings())
    for year in years:
        inputs, later = sources.known_before(month_of(year)), sources.known_before(month_of(year + 1))
        yield f"{export.stem} {year}", inputs, scored_rows(inputs, later.production, 12)


def invented_cases(seed: int = 100) -> Iterator[tuple[str, Inputs, pd.DataFrame]]:
    """Fields with one and with four years of drilling behind them. Wells under two years old are scored."""
    for name, play in PLAYS.items():
        for years in (1, 4):
            production = field(play, 300, 12 * years, YOUNG_MONTHS, seed + years)
            inputs = inputs_of(production)
            is_young = production.groupby("well_id").month.transform("min") > START - 24
            yield f"Invented: {name}, {years} y", inputs, scored_rows(inputs, production[is_young], YOUNG_MONTHS)


def main(arguments: list[str]) -> None:
    """Print the table."""
    real = real_cases(Path(arguments[0]), [int(year) for year in arguments[1:]]) if arguments else []
    print("| Data | Wells | Method | Median | Weighted | Bias | Totals in band | Months in band |\n" + "|---" * 8 + "|")
    for label, inputs, rows in (*real, *invented_cases()):
        forecasts = {"refrac": product(inputs, rows)} | {name: baseline(name, inputs, rows) for name in BASELINES}
        for name, forecast in forecasts.items():
            cells = [f"{value:.1%}" for value in scores(forecast).values()]
            print(f"| {label} | {rows.well_id.nunique()} | {name} | {' | '.join([*cells, '', ''][:5])} |")


if __name__ == "__main__":
    main(sys.argv[1:])
