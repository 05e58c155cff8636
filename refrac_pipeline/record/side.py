"""One of the two plans in a comparison."""

from collections.abc import Mapping
from dataclasses import dataclass

import pandas as pd

from refrac_pipeline.base.months import year_of
from refrac_pipeline.base.storage.store import Store
from refrac_pipeline.steps.catalog import MAKERS, PLAN_TABLES

INPUTS = MAKERS["production"]
_RESULTS = ("gas_forecast", "oil_forecast", "price_scenarios", "decisions", "field_plan", "field_summary")
COMPARED = (*INPUTS.tables, *(PLAN_TABLES[name] for name in ("settings", *_RESULTS, "field_left_out", "budget")))


@dataclass(frozen=True)
class Side:
    """The `COMPARED` tables of the plan that begins in month `start`. `name` reads well in a sentence."""

    name: str
    start: int
    tables: Mapping[str, pd.DataFrame]
    fingerprint: str

    @classmethod
    def read(cls, name: str, store: Store, start: int) -> "Side":
        """A stored plan."""
        return cls(name, start, *store.read(COMPARED, year_of(start)))

    def __getitem__(self, table: str) -> pd.DataFrame:
        return self.tables[table]

    @property
    def newest_month(self) -> int:
        """The last month of which the plan knew the production."""
        months = self["production"].month
        return int(months.max()) if len(months) else self.start - 1
