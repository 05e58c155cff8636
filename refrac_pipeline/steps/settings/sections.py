"""All the settings of a project."""

import dataclasses
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from types import SimpleNamespace
from typing import Any, TypeVar

from refrac_models.parameters import Economics, Horizon
from refrac_models.response.parameters import RefracSettings
from refrac_pipeline.ingest.settings import ColumnSettings, ReadingSettings
from refrac_pipeline.steps.curves.settings import CurveSettings, PerformanceSettings
from refrac_pipeline.steps.decisions.settings import SolverSettings
from refrac_pipeline.steps.economics.settings import AuditSettings
from refrac_pipeline.steps.field.settings import FieldSettings
from refrac_pipeline.steps.pilot.settings import PilotSettings
from refrac_pipeline.steps.scenarios.settings import PriceSettings
from refrac_pipeline.steps.settings.run import RunSettings

Record = TypeVar("Record")
INGEST_SECTIONS = ("columns", "reading", "economics", "refrac")


def with_only(kind: type[Record], values: Mapping[str, Any]) -> Record:
    """A dataclass with only some of its fields, so that using any other is an error."""
    record = object.__new__(kind)
    vars(record).update(values)
    return record


@dataclass(frozen=True, kw_only=True)
class Settings:
    """One attribute for each section of refrac.toml. `given` holds the keys that the user set, as "section.key"."""

    horizon: Horizon = dataclasses.field(default_factory=Horizon)
    economics: Economics = dataclasses.field(default_factory=Economics)
    refrac: RefracSettings = dataclasses.field(default_factory=RefracSettings)
    curves: CurveSettings = dataclasses.field(default_factory=CurveSettings)
    prices: PriceSettings = dataclasses.field(default_factory=PriceSettings)
    performance: PerformanceSettings = dataclasses.field(default_factory=PerformanceSettings)
    solver: SolverSettings = dataclasses.field(default_factory=SolverSettings)
    field: FieldSettings = dataclasses.field(default_factory=FieldSettings)
    pilot: PilotSettings = dataclasses.field(default_factory=PilotSettings)
    audit: AuditSettings = dataclasses.field(default_factory=AuditSettings)
    run: RunSettings = dataclasses.field(default_factory=RunSettings)
    columns: ColumnSettings = dataclasses.field(default_factory=ColumnSettings)
    reading: ReadingSettings = dataclasses.field(default_factory=ReadingSettings)
    given: frozenset[str] = frozenset()

    def only(self, names: Iterable[str]) -> "Settings":
        """Only these sections, or single keys such as "field.years"."""
        names, kept = set(names), dict[str, Any]()
        for section, _, key in (name.partition(".") for name in sorted(names)):
            if not key:
                kept[section] = getattr(self, section)
            elif section not in names:
                setattr(kept.setdefault(section, SimpleNamespace()), key, getattr(getattr(self, section), key))
        given = frozenset(key for key in self.given if {key, key.partition(".")[0]} & names)
        return with_only(Settings, kept | {"given": given})

    def values(self) -> list[object]:
        """All that can shape a result, in a fixed order. [run] never does."""
        given = sorted(key for key in self.given if not key.startswith("run."))
        return [value for name, value in vars(self).items() if name not in ("run", "given")] + given
