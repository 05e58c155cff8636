"""A project folder, read once, from which any year's inputs can be cut."""

from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from refrac_pipeline.errors import InputError
from refrac_pipeline.inputs import Inputs
from refrac_pipeline.settings.project import ECONOMICS_KEYS, REFRAC_KEYS, Settings
from refrac_pipeline.tables.inputs import DATA_ISSUES, FORECASTS, PRICES, PRODUCTION, REFRACS

_NAMES = {
    "well_permit_num": "well_id",
    "production_period_start_date": "month",
    "gas_quantity": "gas_mcf",
    "gas_production_days": "days_on",
    "spud_date": "spud",
    "price": "price_usd_per_mmbtu",
}
_MONTHS = ("month", "first_month", "spud", "arps_month", "job_month")
_TEXTS = ("well_id", "status", "name", "group", "pad", "job", "fault")
_NUMBERS = (
    "lateral_ft",
    "curve_k",
    "curve_a",
    "arps_qi_mcf_per_day",
    "arps_b",
    "arps_di_nominal_per_year",
    "arps_di_secant_per_year",
    "arps_terminal_per_year",
    "water_bbl",
)
_WELLS = (
    dict.fromkeys(_TEXTS, "str")
    | dict.fromkeys(_MONTHS[1:], "Int32")
    | dict.fromkeys(_NUMBERS, "float64")
    | {"row": "Int64"}
)


def input_files(folder: Path) -> list[Path]:
    """The files that a plan reads, sorted."""
    patterns = ("production/*.csv", "prices/*.csv", "forecasts/*.csv", "wells.csv", "refracs.csv")
    return sorted(path for pattern in patterns for path in folder.glob(pattern))


@dataclass(frozen=True)
class Sources:
    """Every file of a project, parsed."""

    production: pd.DataFrame
    wells: pd.DataFrame
    refracs: pd.DataFrame
    price_history: pd.DataFrame
    forecasts: pd.DataFrame
    readings: tuple[str, ...]

    @property
    def newest_production(self) -> int | None:
        """The last month with a production row."""
        return int(self.production.month.max()) if len(self.production) else None

    def known_before(self, start: int) -> Inputs:
        """The inputs of a plan whose window begins in month `start`."""
        rows = self.production[self.production.month < start].sort_values(["well_id", "month"])
        wells = self.wells.set_index("well_id").combine_first(rows.groupby("well_id")[["spud", "group"]].last())
        overrides = wells[[key for key in wells if key in ECONOMICS_KEYS | REFRAC_KEYS]].to_dict("index")
        wells = wells.sort_index().reset_index().reindex(columns=list(_WELLS)).astype(_WELLS)
        wells["overrides"] = [{k: v for k, v in overrides[well].items() if pd.notna(v)} for well in wells.well_id]
        producing = wells.well_id.isin(rows.well_id.unique()) | wells.first_month.notna()
        wells["status"] = wells.status.fillna(producing.map({True: "producing", False: "prospect"}))
        deck = self.forecasts[self.forecasts.month >= start].fillna({"scenario": "forecast"})
        deck = deck.fillna({"probability": 1 / max(deck.scenario.nunique(), 1)})
        return Inputs(
            start=start,
            production=PRODUCTION.frame(rows[["well_id", "month", "gas_mcf", "days_on"]]),
            wells=wells,
            refracs=REFRACS.frame(self.refracs[self.refracs.month < start].sort_values(["well_id", "month"])),
            prices=PRICES.frame(self.price_history[self.price_history.month < start]),
            forecasts=FORECASTS.frame(deck.sort_values(["scenario", "month"])),
            issues=DATA_ISSUES.frame([]),
        )


def _read(paths: list[Path], columns: list[str]) -> pd.DataFrame:
    frames = [
        pd.read_csv(path, dtype={"well_id": "str"}).rename(columns=str.lower).rename(columns=_NAMES) for path in paths
    ]
    frame = pd.concat(frames, ignore_index=True) if frames else pd.DataFrame(columns=columns)
    for name in set(_MONTHS) & set(frame):
        dates = pd.to_datetime(frame[name], format="mixed")
        frame[name] = ((dates.dt.year - 1970) * 12 + dates.dt.month - 1).astype("Int32")
    return frame.reindex(columns=list(dict.fromkeys([*columns, *frame])))


def read_project(folder: Path, settings: Settings) -> Sources:
    """Parse every file of a project."""
    files = input_files(folder)

    def read(name: str, *columns: str) -> pd.DataFrame:
        return _read([path for path in files if path.relative_to(folder).parts[0] == name], list(columns))

    production = read("production", "well_id", "month", "gas_mcf", "days_on", "spud", "group")
    wells = read("wells.csv", "well_id")
    if production.empty and wells.empty:
        raise InputError(
            folder.name, "there are no wells.", "Put production files in production/, or list wells in wells.csv."
        )
    return Sources(
        production,
        wells.assign(row=wells.index + 2),
        read("refracs.csv", "well_id", "month"),
        PRICES.frame(read("prices", "month", "price_usd_per_mmbtu").sort_values("month")),
        read("forecasts", "scenario", "probability", "month", "price_usd_per_mmbtu"),
        tuple(path.relative_to(folder).as_posix() for path in files),
    )
