"""Each listed refrac, with what its well made since and what it would have made without the job."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from refrac_models.curves.baselines import baselines
from refrac_models.curves.fitting import Options
from refrac_models.curves.holdout import Forecast
from refrac_pipeline.steps.curves.wells import WellMaker

_TYPES = {"well_id": "str", "product": "str"} | dict.fromkeys(("month", "age", "number"), "int64")
_TYPES |= dict.fromkeys(("k", "k_sigma", "share_produced", "base_sigma"), "float64")
_TYPES |= dict.fromkeys(("volumes", "without", "base"), "object")


def past_jobs_table(maker: WellMaker, well_ids: pd.Series, forecast: Forecast | None, options: Options) -> pd.DataFrame:
    """The table `PAST_JOBS`, in the product's unit. Wells that are skipped because they made nothing since are in it.

    Three arrays begin in the job's `month`: the `volumes` on record, and to the end of life the forecasts `without`
    this job and with no listed job at all (`base`). `base_sigma` is the standard deviation of the log of the base's
    first year. `share_produced` is the share of its EUR that the well had made by then.
    """
    rows = [] if forecast is None else list(_rows(maker, well_ids, forecast, options))
    return pd.DataFrame(rows, columns=list(_TYPES)).astype(_TYPES)


def _rows(maker: WellMaker, well_ids: pd.Series, forecast: Forecast, options: Options) -> Iterator[dict[str, Any]]:
    history, sheet = forecast.records.history, maker.sheet
    jobs = baselines(forecast, options, maker.life_months + history.months.size)
    firsts = jobs.well.searchsorted(jobs.well)
    for job in np.flatnonzero(jobs.is_known & jobs.is_known[firsts]).tolist():
        well, began, first = jobs.well[job], jobs.month[job], firsts[job]
        row, month = np.flatnonzero(sheet.fit_row >= 0)[well], history.origin[well] + began
        if not (age := month - sheet.first_month[row] + 1) > 1:
            continue
        lengths = np.append(history.length[well, began:], np.ones(max(maker.life_months - int(age) + 1, 0)))
        lengths = lengths[: max(history.months.size - began, maker.life_months - int(age) + 1)]
        base, curve = jobs.volumes[first, began - jobs.month[first] :], sheet.curves[row].base_mcf(1, maker.life_months)
        yield {
            "well_id": well_ids[row],
            "product": maker.streams.product,
            "month": month,
            "age": age,
            "number": job - first + 1,
            "k": sheet.k_mcf[row],
            "k_sigma": sheet.k_sigma[row],
            "share_produced": curve[: int(age) - 1].sum() / (curve.sum() + 1e-9),
            "base_sigma": jobs.sigma[first, began - jobs.month[first] :][:12].mean(),
            "volumes": history.gas_mcf[well, began:] * history.length[well, began:],
            "without": jobs.volumes[job, : lengths.size] * lengths,
            "base": base[: lengths.size] * lengths[: base.size],
        }
