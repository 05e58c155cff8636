"""All the settings of a project."""

import dataclasses
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from refrac_models.parameters import Economics, Horizon
from refrac_pipeline.settings.curves import CurveSettings
from refrac_pipeline.settings.field import FieldSettings
from refrac_pipeline.settings.planning import PerformanceSettings, RefracSettings, SolverSettings
from refrac_pipeline.settings.prices import PriceSettings
from refrac_pipeline.settings.reading import ColumnSettings, ReadingSettings
from refrac_pipeline.settings.run import RunSettings

ECONOMICS_KEYS = frozenset(key.name for key in dataclasses.fields(Economics))
REFRAC_KEYS = frozenset(key.name for key in dataclasses.fields(RefracSettings))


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
    run: RunSettings = dataclasses.field(default_factory=RunSettings)
    columns: ColumnSettings = dataclasses.field(default_factory=ColumnSettings)
    reading: ReadingSettings = dataclasses.field(default_factory=ReadingSettings)
    given: frozenset[str] = frozenset()

    def for_well(self, overrides: Mapping[str, Any]) -> tuple[Economics, RefracSettings]:
        """The economics and refrac settings of a well that has values of its own."""
        if not overrides:
            return self.economics, self.refrac
        economics = {key: value for key, value in overrides.items() if key in ECONOMICS_KEYS}
        refrac = {key: value for key, value in overrides.items() if key in REFRAC_KEYS}
        return dataclasses.replace(self.economics, **economics), dataclasses.replace(self.refrac, **refrac)
