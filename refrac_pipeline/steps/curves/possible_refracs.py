"""The `possible_refracs` table: lasting rises in rate that refracs.csv does not explain, the likeliest refrac first."""

import numpy as np
import pandas as pd

from refrac_models.curves.records import Records
from refrac_models.curves.rises import LIKELIHOODS, POSSIBLE_RATIO, Places, rises
from refrac_pipeline.base.wording import counted
from refrac_pipeline.steps.curves.history import numbers
from refrac_pipeline.steps.curves.tables import POSSIBLE_REFRACS


def possible_refracs(wells: pd.DataFrame, records: Records) -> pd.DataFrame:
    """The unlisted rises of `wells`, whose `records` these are."""
    places = Places(
        pad=pd.factorize(wells.pad)[0], latitude=numbers(wells.latitude), longitude=numbers(wells.longitude)
    )
    found, ids = rises(records, places), wells.well_id.to_numpy()
    neighbours = np.where(found.neighbour >= 0, ids[found.neighbour], "")
    return POSSIBLE_REFRACS.frame(
        {
            "well_id": ids[found.well],
            "month": found.month + records.history.origin[found.well],
            "likelihood": np.array(LIKELIHOODS)[found.likelihood],
            "rate_ratio": found.ratio,
            "months_off_line": found.idle_months,
            "reason": list(map(_reason, found.ratio, found.idle_months.tolist(), neighbours)),
        }
    )


def likeliest_first(table: pd.DataFrame) -> pd.DataFrame:
    """The rows in order of likelihood, and then of size."""
    order = np.lexsort([-table.rate_ratio.to_numpy(), pd.Categorical(table.likelihood, LIKELIHOODS).codes])
    return table.iloc[order].reset_index(drop=True)


def _reason(ratio: float, idle_months: int, neighbour: str) -> str:
    downtime = f"after {counted(idle_months, 'month')} off line" if idle_months else "with no whole month off line"
    text = f"Its rate rose {ratio:.1f} times and stayed up, {downtime}."
    if neighbour:
        return f"{text} Its neighbour {neighbour} was fractured at about that time, which can do the same."
    return text + " A workover or a new pump can do as much." * bool(ratio < POSSIBLE_RATIO)
