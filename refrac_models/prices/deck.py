"""A given price forecast, made to cover every month of the window."""

import numpy as np

from refrac_models.arrays import Floats, Ints


def fill_deck(months: Ints, prices: Floats, window: Ints) -> Floats:
    """The price of each month of `window`, from `prices` in the rising `months`.

    Earlier months take the first price, and gaps a straight line. After its end the deck repeats its last 12 months,
    which keeps its seasons; one that spans fewer goes on at its mean.
    """
    last = months[-1]
    if last - months[0] < 11:
        return np.where(window > last, prices.mean(), np.interp(window, months, prices))
    return np.interp(np.where(window > last, last - (last - window) % 12, window), months, prices)
