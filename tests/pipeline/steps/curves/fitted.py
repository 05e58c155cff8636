"""The curves and response steps, run on inputs that a test made in memory."""

from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

from refrac_pipeline.steps.curves.step import STEPS as CURVE_STEPS
from refrac_pipeline.steps.curves.step import fit_curves
from refrac_pipeline.steps.curves.stored import HISTORY_FITS, SKIPPED, WELL_CURVES
from refrac_pipeline.steps.inputs.details import WELL_DETAILS, details_of
from refrac_pipeline.steps.response.step import STEPS as RESPONSE_STEPS
from refrac_pipeline.steps.response.stored import StoredWells
from refrac_pipeline.steps.step import ISSUES, Given


@dataclass
class Fitted:
    given: Given

    @property
    def tables(self):
        return self.given.tables

    @property
    def issues(self):
        return self.tables[ISSUES]

    @property
    def faults(self):
        tables = (*CURVE_STEPS[0].tables, *RESPONSE_STEPS[0].tables)
        return [fault for table in tables for fault in table.faults(self.tables[table.name])]

    @property
    def skipped(self):
        return dict(self.tables[SKIPPED].itertuples(index=False))

    @property
    def planned(self):
        return self.tables[WELL_CURVES].well_id.unique().tolist()

    @cached_property
    def _stored(self):
        return StoredWells(self.given), self.given.inputs().wells.set_index("well_id").overrides

    def well(self, well_id):
        stored, overrides = self._stored
        return stored.well(well_id, overrides[well_id])

    def history_fit(self, well_id):
        return tuple(self.tables[HISTORY_FITS].set_index("well_id").loc[well_id, ["first_month", "volumes"]])


def fitted(inputs, settings):
    """The tables of both steps. The issues and notes are those of the curves."""
    files = {name: frame for name, frame in vars(inputs).items() if name not in ("start", "wells", "warnings", ISSUES)}
    details = details_of(inputs.wells.sort_values("well_id", ignore_index=True))
    tables = files | {WELL_DETAILS: details} | fit_curves(inputs, settings)
    given = Given(
        start=inputs.start, settings=settings, tables=tables, progress=lambda done, total: None, models=Path()
    )
    return Fitted(replace(given, tables=RESPONSE_STEPS[0].run(given) | tables))
