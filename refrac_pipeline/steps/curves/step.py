"""From a project's inputs to a curve for every well that can be planned."""

import pandas as pd

from refrac_pipeline.base.schema import Frames
from refrac_pipeline.ingest.inputs import Inputs
from refrac_pipeline.steps.curves.notes import curve_notes
from refrac_pipeline.steps.curves.one_product import fit_product
from refrac_pipeline.steps.curves.possible_refracs import likeliest_first
from refrac_pipeline.steps.curves.products import STREAMS
from refrac_pipeline.steps.curves.stored import (
    CURVE_FITS,
    HISTORY_FITS,
    PAST_JOBS,
    SKIPPED,
    WELL_CURVES,
)
from refrac_pipeline.steps.curves.tables import FORECAST_QUALITY, FORECASTS, PERFORMANCE, POSSIBLE_REFRACS, TYPE_CURVES
from refrac_pipeline.steps.inputs.details import WELL_DETAILS
from refrac_pipeline.steps.settings.sections import Settings
from refrac_pipeline.steps.step import NOTES, Step, probability_check


def fit_curves(inputs: Inputs, settings: Settings) -> Frames:
    """Fit the gas wells and the oil wells apart, and join their tables."""
    wells = inputs.wells.sort_values("well_id")
    parts = [
        fit_product(inputs, settings, own.reset_index(drop=True), STREAMS[product])
        for product, own in wells.groupby("product")
    ]
    tables = {name: _joined([part[name] for part in parts]) for name in parts[0]}
    tables[POSSIBLE_REFRACS.name] = likeliest_first(tables[POSSIBLE_REFRACS.name])
    return tables | {NOTES: curve_notes(inputs, tables)}


def _joined(frames: list[pd.DataFrame]) -> pd.DataFrame:
    filled = [frame for frame in frames if len(frame)]
    if len(filled) < 2:
        return (filled or frames)[0]
    joined = pd.concat(filled, ignore_index=True)
    return joined.sort_values("well_id", kind="stable", ignore_index=True) if "well_id" in joined else joined


STEPS = (
    Step(
        name="curves",
        doing="Fitting curves",
        run=lambda given: fit_curves(given.inputs(), given.settings),
        reads=("production", "refracs", "well_forecasts", WELL_DETAILS),
        settings=("curves", "performance", "refrac", "horizon.months", "horizon.well_life_months"),
        tables=(*FORECASTS.values(), PERFORMANCE, TYPE_CURVES, FORECAST_QUALITY, POSSIBLE_REFRACS),
        working=(CURVE_FITS, WELL_CURVES, HISTORY_FITS, PAST_JOBS, SKIPPED),
        checks=(probability_check(PERFORMANCE.name, "well_id"),),
    ),
)
