"""From past refracs to the response in force for each well."""

import numpy as np

from refrac_models.parameters import by_number
from refrac_pipeline.base.schema import Frames
from refrac_pipeline.steps.curves.stored import CURVE_FITS
from refrac_pipeline.steps.curves.tables import CURVES
from refrac_pipeline.steps.inputs.details import WELL_DETAILS
from refrac_pipeline.steps.response.stored import WELL_RESPONSES
from refrac_pipeline.steps.step import Given, Step


def learn_response(given: Given) -> Frames:
    """Each well's response, and the `curves` table, which the response completes."""
    fits, settings = given[CURVE_FITS], given.settings
    overrides = given.inputs().wells.set_index("well_id").overrides[fits.well_id]
    own = np.array([by_number(values.get("peak", np.nan), 1) for values in overrides], dtype=float)
    is_taught = (fits.group_jobs > 0) & settings.curves.learn_response
    is_learnt = is_taught & np.isnan(own)
    usual = np.minimum(by_number(settings.refrac.peak, 1) * np.where(is_learnt, fits.peak_factor, 1), 100)
    curves = fits[[column.name for column in CURVES.columns]].assign(
        peak=np.where(np.isnan(own), usual, own),
        response_source=np.select([~is_learnt, fits.own_jobs > 0], ["assumed", "fitted"], "neighbours"),
    )
    return {
        CURVES.name: CURVES.frame(curves),
        WELL_RESPONSES: fits.loc[is_taught, ["well_id", "peak_factor", "added_decline"]],
    }


STEPS = (
    Step(
        name="response",
        doing="Learning from past refracs",
        run=learn_response,
        reads=(CURVE_FITS, WELL_DETAILS, "production", "refracs"),
        settings=("refrac", "curves.learn_response"),
        tables=(CURVES,),
        working=(WELL_RESPONSES,),
    ),
)
