"""The user's own monthly forecasts, from well_forecasts/, as curves over each well's whole life."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from refrac_models.arrays import Floats, Ints
from refrac_models.curves.columns import rows_by_label
from refrac_models.curves.uncertainty import Uncertainty
from refrac_pipeline.steps.curves.history import numbers, well_rows
from refrac_pipeline.steps.curves.products import Streams
from refrac_pipeline.steps.curves.sheet import Sheet

LAST_MONTHS = 12
"""The end of a forecast whose decline is carried on, where the well has no other curve."""


@dataclass(frozen=True)
class OwnForecast:
    """One well's product and its `others`, the byproduct and water, in `months`. The others may hold NaN."""

    months: Ints
    product: Floats
    others: tuple[Floats, ...]

    def by_age(self, first_month: int, otherwise: Floats, terminal_per_year: float) -> Floats:
        """The product by age. The curve `otherwise`, unless it is 0, fills earlier months and shapes later ones."""
        given, ages = self.months - first_month, np.arange(otherwise.size)
        volumes, last = np.interp(ages, given, self.product), int(given[-1])
        if otherwise.any():
            volumes = np.where(ages < given[0], otherwise, volumes)
        if 0 <= last < ages.size and otherwise[last] > 0:
            return volumes * np.where(ages > last, otherwise / otherwise[last], 1)
        return volumes * np.exp(-self._last_decline(terminal_per_year) * np.maximum(ages - last, 0) / 12)

    def ratio_by_age(self, stream: int, first_month: int, months: int) -> Floats | None:
        """One of the `others` for a unit of the product, held level beyond the months given; None if there are none."""
        volumes = self.others[stream]
        known = ~np.isnan(volumes) & (self.product > 0)
        if not known.any():
            return None
        return np.interp(np.arange(months), self.months[known] - first_month, volumes[known] / self.product[known])

    def _last_decline(self, terminal_per_year: float) -> float:
        """The nominal yearly decline over the forecast's last year, and at least the terminal one."""
        earlier = self.product[self.months == self.months[-1] - LAST_MONTHS]
        is_known = earlier.size and earlier[0] > 0 and self.product[-1] > 0
        return max(float(np.log(earlier[0] / self.product[-1])) if is_known else 0.0, -np.log1p(-terminal_per_year))


def own_forecasts(table: pd.DataFrame, wells: pd.DataFrame, streams: Streams) -> dict[int, OwnForecast]:
    """The forecasts that give some of a well's product, by the well's row. A prospect's begins with its first sales."""
    table = table.dropna(subset=streams.column).sort_values("month", kind="stable")
    months, product = table.month.to_numpy("int64"), numbers(table[streams.column])
    others = [numbers(table[column]) for column in streams.other_columns]
    is_usable, is_prospect = wells.fault.isna().to_numpy(), (wells.status == "prospect").to_numpy()
    found = {}
    for row, places in rows_by_label(well_rows(table.well_id, wells)).items():
        if row >= 0 and is_usable[row] and product[places].any():
            places = places[(product[places] > 0).argmax() :] if is_prospect[row] else places
            found[row] = OwnForecast(months[places], product[places], tuple(other[places] for other in others))
    return found


def with_own_forecasts(sheet: Sheet, forecasts: dict[int, OwnForecast]) -> Sheet:
    """Mark these wells' curves as given. With no history, a well's age and best month come from its forecast too."""
    rows = np.array(list(forecasts), dtype=int)
    firsts = np.array([forecast.months[0] for forecast in forecasts.values()], dtype=float)
    best, own = np.array([forecast.product.max() for forecast in forecasts.values()]), sheet[rows]
    keeps_k = (own.k_mcf > 0) & ~own.is_prospect
    changed = replace(
        own,
        uncertainty=Uncertainty.none(rows.size),
        is_given=np.ones(rows.size, bool),
        first_month=np.where(np.isnan(own.first_month) & ~own.is_prospect, firsts, own.first_month),
        k_mcf=np.where(keeps_k, own.k_mcf, best),
        k_sigma=own.k_sigma * keeps_k,
    )
    return sheet.with_rows(rows, changed)
