"""Invented wells and prices that behave like real ones, for the demo and the benchmarks."""

import numpy as np
import pandas as pd

from refrac_models.arrays import Floats, Ints
from refrac_models.calendar import DAYS_PER_MONTH, calendar_days, month_labels
from refrac_models.parameters import Response
from refrac_models.uplift import uplift_mcf

SHUT_IN_CHANCE = 0.012


def invented_history(
    rng: np.random.Generator, first: int, end: int, best_mcf: float, refrac: tuple[int, float] | None = None
) -> tuple[Ints, Floats, Floats]:
    """The months, gas and days on line of a well from its `first` month until before `end`.

    It has a part first month, a short plateau, a hyperbolic decline, noise and shut-ins. `refrac` is (month, peak).
    """
    months = np.arange(first, end)
    ages = months - first + 1
    b, decline = rng.uniform(0.9, 1.3), rng.uniform(0.09, 0.15)
    capacity = best_mcf * (1 + b * decline * np.maximum(ages - rng.integers(2, 6), 0)) ** (-1 / b)
    days = calendar_days(months) - rng.poisson(3, months.size) * (rng.random(months.size) < 0.2)
    for shut in np.flatnonzero(rng.random(months.size) < SHUT_IN_CHANCE):
        days[max(shut, 3) : shut + rng.integers(1, 4)] = 0
    days[0] = rng.integers(5, 25)
    if refrac:
        month, peak = refrac
        days[months == month] = 0
        after = months > month
        capacity[after] += uplift_mcf(Response(peak=peak), best_mcf, 1, month - first + 1, months[after] - month)
    return months, np.round(capacity * days / DAYS_PER_MONTH * rng.lognormal(0, 0.05, months.size)), days


def invented_stream(rng: np.random.Generator, product: Floats, ratio: float, exponent: float) -> Floats:
    """A byproduct or water, whose noisy ratio to the product starts at `ratio` and follows a power of age."""
    if not ratio:
        return np.zeros_like(product)
    return np.round(product * ratio * np.arange(1, product.size + 1) ** exponent * rng.lognormal(0, 0.08, product.size))


def invented_prices(
    rng: np.random.Generator, first: int, end: int, level: float, last: float, noise: float = 0.13, season: float = 0.07
) -> pd.DataFrame:
    """A seasonal, mean-reverting history around `level` that ends at the price `last`."""
    months = np.arange(first, end)
    swing = np.zeros(months.size)
    for i in range(1, months.size):
        swing[i] = 0.88 * swing[i - 1] + rng.normal(0, noise)
    logs = np.log(level) + swing - swing.mean() + season * np.cos(2 * np.pi * months / 12)
    logs += (np.log(last) - logs[-1]) * 0.85 ** np.arange(months.size)[::-1]
    return pd.DataFrame({"month": month_labels(months), "price": np.exp(logs).round(2)})
