"""The lengths and names of months, which are counted from January 1970 as in NumPy's datetime64[M]."""

import numpy as np

from refrac_models.arrays import Floats, Ints

DAYS_PER_MONTH = 365.25 / 12


def calendar_days(months: Ints) -> Floats:
    """The days in each month."""
    starts, ends = (np.asarray(month, "int64").astype("datetime64[M]") for month in (months, months + 1))
    return (ends.astype("datetime64[D]") - starts.astype("datetime64[D]")).astype(float)


def month_labels(months: Ints) -> np.ndarray:
    """Months as 2025-03."""
    return months.astype("datetime64[M]").astype(str)
