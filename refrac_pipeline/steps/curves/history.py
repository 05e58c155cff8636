"""The production table as the arrays that are fitted."""

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from refrac_models.arrays import Floats, Ints
from refrac_models.calendar import DAYS_PER_MONTH, calendar_days, month_labels
from refrac_models.curves.history import History
from refrac_pipeline.ingest.inputs import Inputs

SAMPLE_WELLS = 1000


def numbers(values: pd.Series) -> Floats:
    """A column as floats, with NaN for null."""
    return values.to_numpy(float, na_value=np.nan)


def month_texts(months: Floats | Ints) -> pd.Series:
    """Months as users read them: 2025-03."""
    return pd.Series(month_labels(np.nan_to_num(months).astype("int64")), dtype="str")


def well_rows(well_ids: pd.Series, wells: pd.DataFrame) -> Ints:
    """The row of each id in `wells`, or -1."""
    ids, known = (pa.array(values, pa.large_string()) for values in (well_ids, wells.well_id))
    return np.asarray(pc.index_in(ids, value_set=known).fill_null(-1), dtype=np.int64)


def group_numbers(wells: pd.DataFrame) -> Ints:
    """A number for each well's group. Wells with none form group 0."""
    return pd.factorize(wells.group, sort=True)[0] + 1


def history_of(inputs: Inputs, wells: pd.DataFrame, column: str = "gas_mcf") -> tuple[Ints, History | None]:
    """The rows of `wells` with some volume in `column`, and their history, from the export's start to the last."""
    production, well = inputs.production, well_rows(inputs.production.well_id, wells)
    flowing = (numbers(production[column]) > 0) & (well >= 0)
    flowing[flowing] = wells.fault.isna().to_numpy()[well[flowing]]
    rows = np.flatnonzero(np.bincount(well[flowing], minlength=len(wells)))
    if not rows.size:
        return rows, None
    origin = int(production.month.min())
    cells = np.searchsorted(rows, well[flowing]), production.month.to_numpy("int64")[flowing] - origin
    days = calendar_days(origin + np.arange(cells[1].max() + 1))
    gas, days_on = np.zeros((rows.size, days.size)), np.zeros((rows.size, days.size))
    gas[cells], days_on[cells] = numbers(production[column])[flowing], numbers(production.days_on)[flowing]
    own, length = wells.iloc[rows], _month_lengths(gas, days)
    return rows, History(
        gas_mcf=gas / length,
        length=np.broadcast_to(length, gas.shape),
        on_share=np.where(days_on > 0, np.minimum(days_on / days, 1), 1),
        first_month=numbers(own.first_month) - origin,
        spud=numbers(own.spud) - origin,
        refracs=_refrac_months(inputs.refracs, own) - origin,
        group=group_numbers(wells)[rows],
        origin=np.full(rows.size, origin),
    )


def _month_lengths(gas_mcf: Floats, days: Floats) -> Floats:
    """Each month over the average one; all 1 if the volumes are smoother so, as in an export of equal months."""
    some, length = gas_mcf[:: 1 + len(gas_mcf) // SAMPLE_WELLS], days / DAYS_PER_MONTH
    kinks = np.diff(np.log(np.where(some > 0, some, np.nan)), 2)
    as_given, per_day = (np.nansum(np.abs(k).clip(max=0.3)) for k in (kinks, kinks - np.diff(np.log(length), 2)))
    return length if per_day <= as_given else np.ones_like(length)


def _refrac_months(refracs: pd.DataFrame, wells: pd.DataFrame) -> Floats:
    """Each well's listed refracs, in order, padded with NaN."""
    listed = refracs.assign(row=well_rows(refracs.well_id, wells)).query("row >= 0").sort_values("month")
    place = listed.groupby("row").cumcount().to_numpy()
    months = np.full((len(wells), place.max(initial=0) + 1), np.nan)
    months[listed.row.to_numpy(), place] = numbers(listed.month)
    return months
