"""Gas and oil prices laid out as the compiled loops take them."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from refrac_models.arrays import Floats
from refrac_models.prices.outlook import PriceScenarios, Product

TAIL_PRICE_MONTHS = 12


def tail_prices(prices: Floats) -> Floats:
    """The flat price after the window: the mean of each path's last 12 prices."""
    return prices[..., -TAIL_PRICE_MONTHS:].mean(axis=-1)


def stacked(gas: Floats, oil: Floats | None) -> Floats:
    """Gas and then oil along a new first axis. Where there is no oil price, oil sells for nothing."""
    prices = np.zeros((2, *gas.shape))
    prices[0], prices[1] = gas, 0.0 if oil is None else oil
    return prices


@dataclass(frozen=True, eq=False)
class PriceTable:
    """Price paths, a column each: `window[gas or oil, month, path]`, and the probability of each path."""

    window: Floats
    weights: Floats

    @cached_property
    def tail(self) -> Floats:
        """The flat prices after the window: `tail[gas or oil, path]`."""
        return tail_prices(self.window.transpose(0, 2, 1))

    @cached_property
    def expected(self) -> "PriceTable":
        """The expected prices, as the only path."""
        return PriceTable((self.window @ self.weights)[..., None], np.ones(1))

    @cached_property
    def with_expected(self) -> "PriceTable":
        """These paths, and the expected prices as a last one with no probability."""
        return PriceTable(np.concatenate((self.window, self.expected.window), axis=2), np.append(self.weights, 0.0))

    def by_month(self, months: int) -> Floats:
        """`prices[gas or oil, path, month]` over the window and as much of the tail as makes up `months`."""
        window = self.window.shape[1]
        prices = np.empty((2, self.weights.size, months))
        prices[..., :window], prices[..., window:] = self.window.transpose(0, 2, 1), self.tail[..., None]
        return prices

    def scaled(self, product: Product, factors: Floats) -> "PriceTable":
        """With the price of `product` multiplied by a factor for each month."""
        window = self.window.copy()
        window[int(product == "oil")] *= factors[:, None]
        return replace(self, window=window)


Prices = PriceScenarios | PriceTable | Floats
"""Scenarios, or bare gas prices: one path, or equally likely `prices[path, month]`."""


def price_table(prices: Prices, months: int) -> PriceTable:
    """The table of any form of prices, which must cover a window of `months`."""
    if isinstance(prices, np.ndarray):
        paths = prices.reshape(-1, prices.shape[-1])
        prices = PriceTable(stacked(paths.T, None), np.full(len(paths), 1 / len(paths)))
    table = _of_scenarios(prices) if isinstance(prices, PriceScenarios) else prices
    if table.window.shape[1] != months:
        raise ValueError(f"The prices cover {table.window.shape[1]} months, but the window has {months}.")
    return table


def _of_scenarios(scenarios: PriceScenarios) -> PriceTable:
    oil = None if scenarios.oil_prices is None else scenarios.oil_prices.T
    return PriceTable(stacked(scenarios.prices.T, oil), np.asarray(scenarios.probabilities, dtype=float))
