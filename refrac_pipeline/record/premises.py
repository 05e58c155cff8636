"""All that a stored plan was made from, read back from its own tables so that it can be made again."""

import tomllib
from dataclasses import dataclass, replace
from typing import Any

import pandas as pd

from refrac_pipeline.base.schema import Frames
from refrac_pipeline.record.side import INPUTS, Side
from refrac_pipeline.steps.inputs.details import WELL_DETAILS, details_of
from refrac_pipeline.steps.inputs.tables import WELLS, tabulate_wells, wells_from
from refrac_pipeline.steps.project import Project
from refrac_pipeline.steps.settings.load import settings_of
from refrac_pipeline.steps.work import Progress, Work

PRICE_TABLES = {
    "prices": "gas price history",
    "forecasts": "gas price decks",
    "oil_prices": "oil price history",
    "oil_price_forecasts": "oil price decks",
    "basis": "basis",
}
_WELL_TABLES = {"refracs": "refracs done", "well_forecasts": "your own forecasts"}
_WELL_SETTINGS = ["overrides", "job", "job_month"]
"""The columns of `Inputs.wells` that are choices, and not facts about the well."""
SETTINGS_NAMED = 5


def given_settings(table: pd.DataFrame) -> dict[str, Any]:
    """What the user set, by "section.key", from a plan's table `settings`."""
    given = table[table.given & table.value.notna()]
    return {
        key: tomllib.loads(f"value = {text}")["value"] for key, text in zip(given.setting, given.value, strict=True)
    }


@dataclass(frozen=True)
class Premises:
    """A plan's first month, its input tables, its `Inputs.wells`, and its table `settings`."""

    start: int
    tables: Frames
    wells: pd.DataFrame
    settings: pd.DataFrame

    @classmethod
    def of(cls, side: Side) -> "Premises":
        """Those of a plan."""
        tables = {table.name: side[table.name] for table in INPUTS.tables if table is not WELLS}
        return cls(side.start, tables, wells_from(side[WELLS.name]), side["settings"])

    def work(self, project: Project, progress: Progress, overrides: dict[str, Any]) -> Work:
        """The steps, on these premises. They read none of the project's files, and write only to its work area."""
        settings = replace(settings_of(given_settings(self.settings) | overrides), run=project.settings.run)
        settings = replace(settings, solver=replace(settings.solver, write_models="none"))
        work = Work(project, self.start, settings, project.folder / "models", progress)
        work.assume(
            INPUTS, self.tables | {WELLS.name: tabulate_wells(self.wells), WELL_DETAILS: details_of(self.wells)}
        )
        return work

    def with_start(self, other: "Premises") -> tuple["Premises", list[str]]:
        """Each `with_` method takes one group of premises from `other`, and says what that changes."""
        months = other.start - self.start
        return replace(self, start=other.start), [f"a start {months} month{'s' * (months > 1)} later"] * (months != 0)

    def with_prices(self, other: "Premises") -> tuple["Premises", list[str]]:
        """Price history, decks and basis."""
        return self._with_tables(other, PRICE_TABLES)

    def with_production(self, other: "Premises") -> tuple["Premises", list[str]]:
        """Every other input, but a well keeps its own settings."""
        names = {name: _WELL_TABLES.get(name, name) for name in self.tables if name not in PRICE_TABLES}
        moved, changed = self._with_tables(other, names)
        wells, place = other.wells.copy(), pd.Index(self.wells.well_id).get_indexer(other.wells.well_id)
        for column in _WELL_SETTINGS:
            wells[column] = wells[column].mask(place >= 0, self.wells[column].iloc[place].set_axis(wells.index))
        return replace(moved, wells=wells), changed + ["the list of wells"] * (not wells.equals(self.wells))

    def with_settings(self, other: "Premises") -> tuple["Premises", list[str]]:
        """refrac.toml, and the wells' own settings. It comes last, when the wells are already the same."""
        old, new = (each.settings.set_index("setting").fillna({"value": "unset"}) for each in (self, other))
        keys = sorted({*old.index[old.given], *new.index[new.given]})
        changed = [line for key in keys if (line := _setting_change(key, old, new))]
        if len(changed) > SETTINGS_NAMED:
            changed[SETTINGS_NAMED:] = [f"{len(changed) - SETTINGS_NAMED} more"]
        return other, changed + ["wells' own settings in wells.csv"] * (not other.wells.equals(self.wells))

    def _with_tables(self, other: "Premises", names: dict[str, str]) -> tuple["Premises", list[str]]:
        changed = [words for name, words in names.items() if not self.tables[name].equals(other.tables[name])]
        return replace(self, tables=self.tables | {name: other.tables[name] for name in names}), changed


def _setting_change(key: str, old: pd.DataFrame, new: pd.DataFrame) -> str | None:
    """Setting a key to its default counts, since a default cost or uplift gives way to what past jobs show."""
    was, now = (f"{each.value.get(key, 'unset')}" for each in (old, new))
    if was != now:
        return f"{key} from {was} to {now}"
    if old.given.get(key, False) != new.given.get(key, False):
        return f"{key} is {'now' if new.given.get(key, False) else 'no longer'} set"
    return None
