"""A well's volume after a refrac: equation 1 of Drouven, Cafaro and Grossmann (2017), with a terminal decline."""

import math

import numpy as np

from refrac_models.arrays import Floats, Ints
from refrac_models.parameters import Response, by_number


def repeat_factor(response: Response, number: int) -> float:
    """What `repeat` leaves of the `number`-th refrac's peak. It applies only past the end of a list of peaks."""
    listed = len(response.peak) if isinstance(response.peak, tuple) else 1
    return response.repeat ** max(number - listed, 0)


def peak_share(response: Response, number: int) -> float:
    """First-month uplift of the `number`-th refrac as a share of k, before the fade with age."""
    return by_number(response.peak, number) * repeat_factor(response, number)


def retained_share(response: Response, number: int) -> float:
    """The share of the base curve that is left after `number` refracs."""
    return math.prod(by_number(response.retention, i) for i in range(1, number + 1))


def uplift_mcf(
    response: Response, k_mcf: float, number: int, age: int, months_on: Ints, shape: Floats | None = None
) -> Floats:
    """The uplift of the `number`-th refrac, begun at `age`, in each of `months_on` (1 is the first back on line).

    A `shape`, by month on line, takes the place of the power law and its terminal decline.
    """
    peak = k_mcf * peak_share(response, number) * math.exp(-response.fade_per_year * age / 12)
    if shape is not None:
        return peak * shape[months_on - 1]
    exponent = by_number(response.decline, number) + by_number(response.steepening, number) * age
    return peak * months_on ** -float(exponent) * (1 - response.terminal_decline_per_year) ** ((months_on - 1) / 12)


def refractured_mcf(
    base_mcf: Floats,
    response: Response,
    k_mcf: float,
    number: int,
    age: int,
    downtime_months: int,
    shape: Floats | None = None,
) -> Floats:
    """Volume by age (index 0 is age 1) when the latest refrac is the `number`-th and began at `age`; 0 before it."""
    back = max(age + downtime_months - 1, 0)
    months_on = np.arange(back + 1, base_mcf.size + 1) - age - downtime_months + 1
    gas = np.zeros_like(base_mcf)
    gas[back:] = retained_share(response, number) * base_mcf[back:]
    gas[back:] += uplift_mcf(response, k_mcf, number, age, months_on, shape)
    return gas
