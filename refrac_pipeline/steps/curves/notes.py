"""What the curves have to say in `assumptions`; the warnings reach the first screen."""

import numpy as np
import pandas as pd

from refrac_pipeline.base.months import month_text
from refrac_pipeline.base.schema import Frames
from refrac_pipeline.base.wording import counted
from refrac_pipeline.ingest.inputs import Inputs
from refrac_pipeline.steps.curves.flags import differs_much
from refrac_pipeline.steps.curves.stored import CURVE_FITS
from refrac_pipeline.steps.curves.tables import FORECAST_QUALITY, POSSIBLE_REFRACS
from refrac_pipeline.steps.step import ASSUMPTIONS, STALE_MONTHS

LARGEST_BIAS = 0.05
LEAST_WELLS, ENOUGH_WELLS = 3, 10
Notes = list[dict[str, object]]


def curve_notes(inputs: Inputs, tables: Frames) -> pd.DataFrame:
    """The step's rows of `assumptions`."""
    return ASSUMPTIONS.frame(
        _gap_notes(inputs)
        + _given_curve_notes(tables[CURVE_FITS])
        + _bias_notes(tables[FORECAST_QUALITY.name], tables[CURVE_FITS])
        + _rise_notes(tables[POSSIBLE_REFRACS.name])
    )


def _gap_notes(inputs: Inputs) -> Notes:
    last = int(inputs.production.month.max()) if len(inputs.production) else inputs.start
    if (gap := inputs.start - 1 - last) <= 0:
        return []
    text = f"Production ends in {month_text(last)}, so the forecast begins {counted(gap, 'month')} before the plan."
    return [{"topic": "Data", "text": text, "warning": gap > STALE_MONTHS}]


def _given_curve_notes(curves: pd.DataFrame) -> Notes:
    differing = curves[differs_much(curves.given_over_fitted)]
    if differing.empty:
        return []
    furthest = differing.loc[np.log(differing.given_over_fitted.clip(lower=1e-9)).abs().idxmax()]
    text = (
        f"Your own forecasts were used. For {counted(len(differing), 'well')} they are far from our fit of the "
        f"production: over the next five years, yours for {furthest.well_id} is {furthest.given_over_fitted:.2f} times "
        "ours. Check the units and the decline convention; the well's chart shows both forecasts."
    )
    return [{"topic": "Your forecasts", "text": text, "warning": True}]


def _bias_notes(quality: pd.DataFrame, curves: pd.DataFrame) -> Notes:
    """For each product on our own curves: a bias of all its wells, or else one of an age class that is no chance."""
    is_clear = quality.bias.abs() > 2 * quality.bias_sigma
    is_all, is_many = quality.wells_scored == "all", quality.wells >= ENOUGH_WELLS
    counts = (is_all & is_many) | (is_clear & (is_many | (is_all & (quality.wells >= LEAST_WELLS))))
    in_force = quality["product"].isin(curves["product"][curves.curve_source != "given"])
    biased = quality.assign(is_clear=is_clear)[counts & in_force & (quality.bias.abs() > LARGEST_BIAS)]
    if biased.empty:
        return []
    found = " ".join(_bias_sentence(row) for _, row in biased.drop_duplicates("product").iterrows())
    text = f"{found} The forecasts are not corrected for this, so look at the largest wells' curves."
    return [{"topic": "Forecast check", "text": text, "warning": True}]


def _bias_sentence(row: pd.Series) -> str:
    which = "" if row.wells_scored == "all" else f" {row.wells_scored}"
    return (
        f"With the last {counted(row.held_out_months, 'month')} of production hidden, our forecast of "
        f"{counted(row.wells, row['product'] + ' well')}{which} came out {abs(row.bias):.0%} too "
        f"{'high' if row.bias > 0 else 'low'} in total{'' if row.is_clear else ', mostly through a few of them'}."
    )


def _rise_notes(rises: pd.DataFrame) -> Notes:
    wells = rises.well_id[rises.likelihood == "likely"].nunique()
    text = (
        f"In {counted(wells, 'well')} the rate rose as it does after a refrac, but refracs.csv lists none. Copy those "
        "that you can confirm from the table possible_refracs: until then they teach nothing of the uplift, and the "
        "plan may refracture those wells again."
    )
    return [{"topic": "Unlisted refracs", "text": text, "warning": True}] if wells else []
