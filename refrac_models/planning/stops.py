"""Compiled searches for the month in which a well best stops. `terms` are discounted margins, as `money` describes."""

import numpy as np
from numba import njit

from refrac_models.arrays import Floats, Ints


@njit(cache=True, fastmath={"contract"})
def stopped_tails(
    volume: Floats,
    terms: Floats,
    running: Floats,
    window: int,
    own: Floats,
    other: Floats,
    rising: Ints,
    scales: Floats,
) -> Floats:
    """Each state's cash after the window at each pair of flat prices, when it stops in the best month.

    `own` is the price of the first of the `terms`, and `rising` sorts it. The best stop is no sooner than the first
    month that could lose money, and no later than the last that could make some. Both bounds rise with the price, so
    one pass finds each for all prices, and only the months between them are tried. For a declining well there are few.
    """
    end, count, one = np.uint64(volume.shape[1]), own.size, np.uint64(1)
    per_own, per_other, constant = terms[0], terms[1], terms[2]
    least, most = np.empty(end), np.empty(end)
    lowest, highest = np.inf, -np.inf
    for column in range(count):
        lowest, highest = min(lowest, other[column]), max(highest, other[column])
    for each in range(end):
        least[each] = constant[each] + per_other[each] * lowest
        most[each] = constant[each] + per_other[each] * highest
    values, latest = np.empty((volume.shape[0], scales.size * count)), np.empty(count, dtype=np.uint64)
    for state in range(volume.shape[0]):
        row = volume[state]
        for block in range(scales.size):
            scale, month = scales[block], end
            for rank in range(count - 1, -1, -1):
                price = own[rising[rank]]
                while month > np.uint64(window):
                    last = month - one
                    if scale * row[last] * (per_own[last] * price + most[last]) > running[last]:
                        break
                    month = last
                latest[rank] = month
            month, by_own, by_other, rest = np.uint64(window), 0.0, 0.0, 0.0
            for rank in range(count):
                column = rising[rank]
                price, other_price = own[column], other[column]
                while month < latest[rank]:
                    sold = scale * row[month]
                    if sold * (per_own[month] * price + least[month]) < running[month]:
                        break
                    by_own += sold * per_own[month]
                    by_other += sold * per_other[month]
                    rest += sold * constant[month] - running[month]
                    month += one
                best = cash = by_own * price + by_other * other_price + rest
                for later in range(month, latest[rank]):
                    margin = per_own[later] * price + per_other[later] * other_price + constant[later]
                    cash += scale * row[later] * margin - running[later]
                    best = max(best, cash)
                values[state, block * count + column] = best
    return values


@njit(cache=True, fastmath={"contract"})
def best_stops(volume: Floats, terms: Floats, running: Floats, window: Floats, tail: Floats, earliest: int) -> Ints:
    """After how many months, and at least `earliest`, cash is greatest on each path of a `PriceTable`."""
    paths = tail.shape[1]
    stops, since_best = np.empty(paths, dtype=np.int64), np.zeros(paths)
    for path in range(paths):
        stops[path] = earliest
    for month in range(earliest, volume.size):
        gas, oil = (window[0, month], window[1, month]) if month < window.shape[1] else (tail[0], tail[1])
        sold = volume[month]
        by_gas, by_oil, rest = sold * terms[0, month], sold * terms[1, month], sold * terms[2, month] - running[month]
        for path in range(paths):
            cash = since_best[path] + by_gas * gas[path] + by_oil * oil[path] + rest
            stops[path] = month + 1 if cash > 0 else stops[path]
            since_best[path] = min(cash, 0.0)
    return stops


@njit(cache=True, fastmath={"contract"})
def best_cash(volumes: Floats, worth: Floats, running: Floats, earliest: int) -> Floats:
    """For each row of `volumes`, the most cash that any stop after `earliest` months or more gives."""
    best = np.zeros(volumes.shape[0])
    for month in range(volumes.shape[1] - 1, -1, -1):
        least = 0.0 if month >= earliest else -np.inf
        for row in range(best.size):
            best[row] = max(best[row] + volumes[row, month] * worth[month] - running[month], least)
    return best


@njit(cache=True, fastmath={"nnan", "nsz", "contract"})
def best_cash_by_path(
    volume: Floats, terms: Floats, running: Floats, window: Floats, tail: Floats, earliest: int
) -> Floats:
    """On each path of a `PriceTable`, the most cash that any stop after `earliest` months or more gives."""
    best = np.zeros(tail.shape[1])
    for month in range(volume.size - 1, -1, -1):
        gas, oil = (window[0, month], window[1, month]) if month < window.shape[1] else (tail[0], tail[1])
        sold, least = volume[month], 0.0 if month >= earliest else -np.inf
        by_gas, by_oil, rest = sold * terms[0, month], sold * terms[1, month], sold * terms[2, month] - running[month]
        for path in range(best.size):
            best[path] = max(best[path] + by_gas * gas[path] + by_oil * oil[path] + rest, least)
    return best


@njit(cache=True, fastmath={"contract", "reassoc"})
def sums_until(
    volumes: Floats, terms: Floats, window: Floats, tail: Floats, weights: Floats, stops: Ints
) -> tuple[Floats, Floats]:
    """Two sums over a `PriceTable`, in which each path counts only until its stop.

    The first is the discounted margin on each row of `volumes`, by path. The second is by month: the expected gas
    price, oil price and 1, which weigh the three terms of any margin.
    """
    earned, expected = np.zeros((volumes.shape[0], weights.size)), np.zeros((3, volumes.shape[1]))
    worth = np.empty(weights.size)
    for month in range(volumes.shape[1]):
        gas, oil = (window[0, month], window[1, month]) if month < window.shape[1] else (tail[0], tail[1])
        per_gas, per_oil, constant = terms[0, month], terms[1, month], terms[2, month]
        gas_price, oil_price, chance = 0.0, 0.0, 0.0
        for path in range(weights.size):
            runs = 1.0 if month < stops[path] else 0.0
            worth[path] = runs * (per_gas * gas[path] + per_oil * oil[path] + constant)
            gas_price += runs * weights[path] * gas[path]
            oil_price += runs * weights[path] * oil[path]
            chance += runs * weights[path]
        expected[0, month], expected[1, month], expected[2, month] = gas_price, oil_price, chance
        for row in range(volumes.shape[0]):
            sold = volumes[row, month]
            for path in range(weights.size):
                earned[row, path] += sold * worth[path]
    return earned, expected


@njit(cache=True)
def least_multiples(
    volumes: Floats, added: Floats, worth: Floats, running: Floats, needed: Floats, earliest: int
) -> Floats:
    """For each row, the least multiple of `added` on top of `volumes` at which some stop earns the `needed` cash.

    The stop is after `earliest` months or more. Where no multiple would do, it is infinite.
    """
    least = np.empty(needed.size)
    for row in range(needed.size):
        shortfall, earned, best = needed[row], 0.0, np.inf
        for month in range(worth.size):
            shortfall -= volumes[row, month] * worth[month] - running[month]
            earned += added[row, month] * worth[month]
            if month + 1 >= earliest and earned > 0:
                best = min(best, shortfall / earned)
        least[row] = best
    return least
