"""What the planning models are told about future prices. Gas is in $/MMBtu and oil in $/bbl.

A field named `prices` always holds gas, and `oil_prices` beside it holds oil, or None in a project with no oil price.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, Protocol

import numpy as np

from refrac_models.arrays import Floats, Ints

Product = Literal["gas", "oil"]
OTHER_PRODUCT: dict[Product, Product] = {"gas": "oil", "oil": "gas"}


def gas_and_oil(prices: Mapping[Product, Floats]) -> tuple[Floats, Floats | None]:
    """The values of the fields `prices` and `oil_prices`, from the prices of each product that has any."""
    return prices["gas"] if "gas" in prices else np.zeros_like(prices["oil"]), prices.get("oil")


@dataclass(frozen=True, kw_only=True, eq=False)
class PriceScenarios:
    """Price paths over the window: gas in `prices[scenario, month]`, and oil, if it is priced, in `oil_prices`."""

    names: tuple[str, ...]
    probabilities: Floats
    prices: Floats
    oil_prices: Floats | None = None

    def __post_init__(self) -> None:
        if self.prices.ndim != 2 or not len(self.names) == len(self.probabilities) == len(self.prices):
            raise ValueError("Give one name, one probability and one row of prices for each scenario.")
        if self.oil_prices is not None and self.oil_prices.shape != self.prices.shape:
            raise ValueError("Give oil prices for the same scenarios and months as gas prices.")
        if not (np.isfinite(self.prices).all() and (self.oil_prices is None or np.isfinite(self.oil_prices).all())):
            raise ValueError("A price is not finite. Give a number for every month of every scenario.")
        if not (self.probabilities.min() >= 0 and abs(self.probabilities.sum() - 1) < 1e-6):
            raise ValueError(f"The probabilities {self.probabilities} must be at least 0 and sum to 1.")

    @classmethod
    def certain(cls, prices: Floats, oil_prices: Floats | None = None) -> "PriceScenarios":
        """The one scenario in which these prices come true."""
        gas = np.asarray(prices, dtype=float)[None, :]
        oil = None if oil_prices is None else np.asarray(oil_prices, dtype=float)[None, :]
        return cls(names=("certain",), probabilities=np.ones(1), prices=gas, oil_prices=oil)

    @classmethod
    def of(cls, names: tuple[str, ...], probabilities: Floats, paths: Mapping[Product, Floats]) -> "PriceScenarios":
        """From the paths of each product that has a price. Gas with no price sells for 0."""
        gas, oil = gas_and_oil(paths)
        return cls(names=names, probabilities=probabilities, prices=gas, oil_prices=oil)

    def paths(self, product: Product) -> Floats:
        """One product's `prices[scenario, month]`: 0 if it has no price."""
        paths = self.prices if product == "gas" else self.oil_prices
        return np.zeros_like(self.prices) if paths is None else paths

    @cached_property
    def expected(self) -> Floats:
        """The probability-weighted gas price of each month."""
        return self.probabilities @ self.prices

    @cached_property
    def expected_oil(self) -> Floats | None:
        """The probability-weighted oil price of each month."""
        return None if self.oil_prices is None else self.probabilities @ self.oil_prices


@dataclass(frozen=True, kw_only=True)
class Stage:
    """The months from one plan to the next.

    `prices[month, node]` is the gas price expected in each of them by someone who stands at `node` when the stage
    opens, and `oil_prices` likewise. `transition[node, next_node]` leads to the next stage; the last stage has none.
    """

    prices: Floats
    transition: Floats | None
    oil_prices: Floats | None = None


@dataclass(frozen=True, kw_only=True, eq=False)
class Lattice:
    """A Markov model of one product's price, stage by stage, whose stages' months add up to the window.

    The first stage's nodes are the same day under different values of the outlook's `spot`: `spots`, in rising order.
    Node `root` is the price as it is; the others show at which price a decision would flip. `tail_prices[node]` is the
    mean of the window's last 12 gas prices as expected from each node of the last stage; `oil_tail_prices` is oil's.
    """

    stages: tuple[Stage, ...]
    tail_prices: Floats
    spots: Floats
    root: int = 0
    oil_tail_prices: Floats | None = None


class PriceModel(Protocol):
    """What an outlook was made from."""

    def outlook(self, product: Product) -> "Outlook":
        """The outlook for wells of this product."""

    def draw(self, count: int, seed: int) -> PriceScenarios:
        """`count` equally likely paths; or the scenarios themselves, where they are fixed."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Outlook:
    """One view of future prices, in each form that a method needs, for wells of one `product`.

    `spot` is the price of that product in which a trigger is stated: the last price of the history or, if the product
    `follows_deck`, the deck's mean over the first 12 months. Had it been x times as high, the product's prices in month
    t would be x ** `spot_elasticity[t]` times as high. With a deck the elasticity is 1, so that the whole deck moves.

    Only a Markov model has a `lattice`; `nodes[scenario, stage]` is then the node nearest to each scenario as each
    stage opens. In it, the other product's price is at its expectation given the node.
    """

    scenarios: PriceScenarios
    spot: float | None
    spot_elasticity: Floats
    lattice: Lattice | None = None
    nodes: Ints | None = None
    product: Product = "gas"
    follows_deck: bool = False
    model: PriceModel | None = None

    def of(self, product: Product) -> "Outlook":
        """The same scenarios, with the spot and the lattice of `product`. It is built once, when first asked for."""
        return self if product == self.product else self._of_other_product

    @cached_property
    def _of_other_product(self) -> "Outlook":
        other = OTHER_PRODUCT[self.product]
        return self.model.outlook(other) if self.model else replace(self, product=other, spot=None)

    def draw(self, count: int, seed: int) -> PriceScenarios:
        """`count` fresh paths whose mean is the expected path; or the scenarios themselves, where they are fixed."""
        return self.model.draw(count, seed) if self.model else self.scenarios
