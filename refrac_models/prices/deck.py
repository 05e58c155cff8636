"""Price decks and basis series: each made to cover the window, and how far several decks disagree."""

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


def fill_by_season(months: Ints, values: Floats, window: Ints) -> Floats:
    """The value of each month of `window`, from `values` in the rising `months`.

    A month with none takes the same calendar month of the nearest year that has one, or else the mean of them all.
    """
    apart = np.abs(window[:, None] - months)
    same_season = np.where(apart % 12 == 0, apart, np.inf)
    return np.where(np.isfinite(same_season.min(axis=1)), values[same_season.argmin(axis=1)], values.mean())


def _never_falling(values: Floats) -> Floats:
    """The nearest series that never falls, by least squares. SciPy has this, but is slow to import."""
    sums, ends = np.append(0.0, np.cumsum(values)), np.arange(values.size)
    lengths = ends + 1 - ends[:, None]
    means = np.where(lengths > 0, (sums[1:] - sums[:-1, None]) / np.maximum(lengths, 1), np.inf)
    return np.maximum.accumulate(means.min(axis=1))


def disagreement(decks: Floats, probabilities: Floats) -> Floats:
    """The log variance by month that gives a lognormal price the spread of `decks[deck, month]` about their mean.

    It is modelled as news that lasts, so it cannot fall: where the decks draw together again, it is averaged.
    """
    mean = probabilities @ decks
    variances = np.log1p(probabilities @ (decks / mean - 1) ** 2)
    return _never_falling(variances)


def deck_correlation(gas: Floats, oil: Floats, probabilities: Floats) -> float:
    """The correlation of paired decks' mean prices; 0 if either product's decks all have the same mean."""
    means = np.array([gas.mean(axis=1), oil.mean(axis=1)])
    covariance = np.cov(means, aweights=probabilities, ddof=0)
    sds = np.sqrt(np.diag(covariance))
    return float(np.clip(covariance[0, 1] / sds.prod(), -1, 1)) if sds.min() > 1e-9 else 0.0
