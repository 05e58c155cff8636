"""Holdouts on the public production files: what a plan knew at a date, and what each well went on to make."""

import shutil
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd

from refrac_pipeline.base.months import month_of, month_text
from refrac_pipeline.ingest.inputs import Inputs
from refrac_pipeline.ingest.project import Sources, read_project
from refrac_pipeline.steps.settings.sections import Settings

PENNSYLVANIA, OHIO, BAKKEN = "pa-dep/southwest.csv", "ohio-odnr/production-2020.xls", "nd-dmr/production.csv"
LEAST_PRODUCING_MONTHS = 6
STEP_UP, STEP_MONTHS = 2.5, 6
"""A well steps up if its median rate over so many producing months is this many times that of as many before."""
LONGEST_MONTHS = 60


@dataclass(frozen=True, kw_only=True)
class Holdout:
    """`actual` has the rows of `production` that were hidden from `inputs`, for the wells that are scored."""

    label: str
    column: str
    inputs: Inputs
    actual: pd.DataFrame

    @property
    def months_on_record(self) -> pd.Series:
        """Of each well, from its first month with a volume. It is NaN for a well that is older than the export."""
        known = self.inputs.production
        first = known[known[self.column] > 0].groupby("well_id").month.min()
        return self.inputs.start - first.where(first > known.month.min() + 2)


def read_files(files: dict[str, Path]) -> Sources:
    """A project that holds each file at the given place."""
    with tempfile.TemporaryDirectory() as folder:
        for place, path in files.items():
            Path(folder, place).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(path, Path(folder, place))
        return read_project(Path(folder), Settings())


@cache
def read_export(data: Path, name: str) -> Sources:
    """One of the files, untouched, with the prices that make its wells gas wells or oil wells."""
    prices = (
        {"prices/oil/wti.csv": "wti-monthly.csv"} if name == BAKKEN else {"prices/gas.csv": "henry-hub-monthly.csv"}
    )
    files = {place: data / "prices" / file for place, file in prices.items()}
    return read_files(files | {f"production/{Path(name).name}": data / name})


def _whole(sources: Sources) -> Inputs:
    return sources.known_before((sources.newest_production or 0) + 1)


def holdout_of(label: str, column: str, inputs: Inputs, whole: pd.DataFrame, months: int) -> Holdout:
    """A well is scored if it has six producing months, the last among them, and a row for every month ahead."""
    past = inputs.production[inputs.production[column] > 0].groupby("well_id").month.agg(["size", "max"])
    known = past.index[(past["size"] >= LEAST_PRODUCING_MONTHS) & (past["max"] == inputs.start - 1)]
    rows = whole[whole.month.between(inputs.start, inputs.start + months - 1) & whole.well_id.isin(known)]
    by_well = rows.groupby("well_id")[column]
    rows = rows[(by_well.transform("size") == months) & (by_well.transform("sum") > 0)]
    return Holdout(label=label, column=column, inputs=inputs, actual=rows.fillna(0))


def gas_holdout(data: Path, name: str, start: int, months: int) -> Holdout:
    """Of the Pennsylvania or the Ohio file."""
    sources = read_export(data, name)
    return holdout_of(month_text(start), "gas_mcf", sources.known_before(start), _whole(sources).production, months)


@cache
def _steady_bakken(data: Path) -> pd.DataFrame:
    """The production of the Bakken pool's wells whose oil never steps up."""
    pools = pd.read_csv(data / BAKKEN, usecols=["File Number", "Pool"], dtype=str)
    rows = _whole(read_export(data, BAKKEN)).production
    rows = rows[rows.well_id.isin(pools["File Number"][pools.Pool == "BAKKEN"])]
    return rows[~rows.groupby("well_id").oil_bbl.transform(_steps_up).astype(bool)]


def _steps_up(oil: pd.Series) -> bool:
    level = oil[oil > 0].rolling(STEP_MONTHS).median()
    return bool((level / level.shift(STEP_MONTHS)).max() >= STEP_UP)


def bakken_holdout(data: Path, year: int, months: int) -> Holdout:
    """The plan sees every well of the file, but only steady Bakken wells are scored."""
    inputs = read_export(data, BAKKEN).known_before(month_of(year))
    return holdout_of(str(year), "oil_bbl", inputs, _steady_bakken(data), months)


def young_bakken_holdout(data: Path, age_months: int, months: int) -> Holdout:
    """Every steady Bakken well, moved in time to be of one age. So no well has an older one to lean on."""
    whole, rows = _whole(read_export(data, BAKKEN)), _steady_bakken(data)
    first = rows.month.where(rows.oil_bbl > 0).groupby(rows.well_id).transform("min")
    rows = rows.assign(month=rows.month - first + whole.start - age_months)[rows.month >= first]
    rows = rows.astype({"month": whole.production.month.dtype}).reset_index(drop=True)
    wells = whole.wells[whole.wells.well_id.isin(rows.well_id)].reset_index(drop=True)
    inputs = replace(whole, production=rows[rows.month < whole.start].reset_index(drop=True), wells=wells)
    return holdout_of(f"{age_months} months old", "oil_bbl", inputs, rows, months)


def peer_holdouts(data: Path) -> Iterator[tuple[Holdout, tuple[float, float]]]:
    """The tasks of peer-forecasts.md, each with AutoDCA's median and volume-weighted error."""
    table = [line.split("|")[1:-1] for line in (data / "peer-forecasts.md").read_text().splitlines() if "%" in line]
    listed = pd.read_csv(data / "peer-forecasts.csv", dtype={"file_number": str})
    for file, when, months, _, *errors in table:
        name, year = file.split(",")[0].strip(), int(when.split()[-1])
        if name == BAKKEN:
            sources = read_export(data, name)
            rows = _whole(sources).production
            rows = rows[rows.well_id.isin(listed.file_number[listed.from_year == year])]
            task = holdout_of("", "oil_bbl", sources.known_before(month_of(year)), rows, int(months))
        else:
            task = gas_holdout(data, name, month_of(year), int(months))
        median, weighted = np.array([float(error.strip(" %")) for error in errors]) / 100
        label = f"{'Bakken oil' if name == BAKKEN else 'Pennsylvania gas'}, {int(months)} months from {year}"
        yield replace(task, label=label), (median, weighted)
