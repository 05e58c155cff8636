"""The project's files, cut to what was known before the window."""

from refrac_pipeline.base.errors import InputError
from refrac_pipeline.base.months import year_of
from refrac_pipeline.base.schema import Frames
from refrac_pipeline.ingest.tables import FORECASTS, PRICES, PRODUCTION, REFRACS
from refrac_pipeline.steps.inputs.details import WELL_DETAILS, details_of
from refrac_pipeline.steps.inputs.tables import WELLS, tabulate_wells
from refrac_pipeline.steps.settings.sections import INGEST_SECTIONS
from refrac_pipeline.steps.step import ISSUES, Given, Step

_AS_READ = (PRODUCTION, REFRACS, PRICES, FORECASTS)


def read_inputs(given: Given) -> Frames:
    """A table for each kind of file."""
    assert given.sources is not None
    inputs = given.sources.known_before(given.start)
    if inputs.wells.empty:
        remedy = "Plan a later year, add earlier production, or list prospects in wells.csv."
        raise InputError("production/", f"no well is known before the window of {year_of(given.start)}.", remedy)
    return {table.name: getattr(inputs, table.name) for table in _AS_READ} | {
        WELLS.name: tabulate_wells(inputs.wells),
        WELL_DETAILS: details_of(inputs.wells),
        ISSUES: inputs.issues,
    }


STEPS = (
    Step(
        name="inputs",
        doing="Reading files",
        run=read_inputs,
        reads_files=True,
        settings=INGEST_SECTIONS,
        tables=(WELLS, *_AS_READ),
        working=(WELL_DETAILS,),
    ),
)
