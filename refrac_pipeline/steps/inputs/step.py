"""The project's files, cut to what was known before the window."""

from refrac_pipeline.base.errors import InputError
from refrac_pipeline.base.months import year_of
from refrac_pipeline.base.schema import Frames
from refrac_pipeline.ingest import tables
from refrac_pipeline.steps.inputs.details import WELL_DETAILS, details_of
from refrac_pipeline.steps.inputs.tables import WELLS, tabulate_wells
from refrac_pipeline.steps.settings.sections import INGEST_SECTIONS
from refrac_pipeline.steps.step import ASSUMPTIONS, ISSUES, NOTES, Given, Step

_AS_READ = (
    tables.PRODUCTION,
    tables.REFRACS,
    tables.PRICES,
    tables.FORECASTS,
    tables.OIL_PRICES,
    tables.OIL_PRICE_FORECASTS,
    tables.BASIS,
    tables.WELL_FORECASTS,
)


def read_inputs(given: Given) -> Frames:
    """A table for each kind of file."""
    assert given.sources is not None
    inputs = given.sources.known_before(given.start)
    if inputs.wells.empty:
        remedy = "Plan a later year, add earlier production, or list prospects in wells.csv."
        raise InputError("production/", f"no well is known before the window of {year_of(given.start)}.", remedy)
    notes = [
        {"topic": topic, "text": line, "warning": True} for topic, lines in inputs.warnings.items() for line in lines
    ]
    return {table.name: getattr(inputs, table.name) for table in _AS_READ} | {
        WELLS.name: tabulate_wells(inputs.wells),
        WELL_DETAILS: details_of(inputs.wells),
        ISSUES: inputs.issues,
        NOTES: ASSUMPTIONS.frame(notes),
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
