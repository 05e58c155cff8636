"""What the planning models are told about future prices. All prices are in $/MMBtu."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from refrac_models.arrays import Floats, Ints


@dataclass(frozen=True, kw_only=True)
class PriceScenarios:
    """Price paths over the window: `prices[scenario, month]`."""

    names: tuple[str, ...]
    probabilities: Floats
    prices: Floats

    def __post_init__(self) -> None:
        if self.prices.ndim != 2 or not len(self.names) == len(self.probabilities) == len(self.prices):
            raise ValueError("Give one name, one probability and one row of prices for each scenario.")
        if not np.isfinite(self.prices).all():
            raise ValueError("A price is not finite. Give a number for every month of every scenario.")
        if not (self.probabilities.min() >= 0 and abs(self.probabilities.sum() - 1) < 1e-6):
            raise ValueError(f"The probabilities {self.probabilities} must be at least 0 and sum to 1.")

    @classmethod
    def certain(cls, prices: Floats) -> "PriceScenarios":
        """The one scenario in which `prices` come true."""
        return cls(names=("certain",), probabilities=np.ones(1), prices=np.asarray(prices, dtype=float)[None, :])

    @cached_property
    def expected(self) -> Floats:
        """The probability-weighted price of each month."""
        return self.probabilities @ self.prices


@dataclass(frozen=True, kw_only=True)
class Stage:
    """The months from one plan to the next.

    `prices[month, node]` is the price expected in each of them by someone who stands at `node` when the stage opens.
    `transition[node, next_node]` leads to the next stage; the last stage has none.
    """

    prices: Floats
    transition: Floats | None


@dataclass(frozen=True, kw_only=True, eq=False)
class Lattice:
    """A Markov model of prices, stage by stage, whose stages' months add up to the window.

    The first stage's nodes are the same day under different spot prices, `spots`, in rising order. Node `root` is the
    spot as it is; the others show at which spot a decision would flip. `tail_prices[node]` is the mean of the window's
    last 12 prices as expected from each node of the last stage.
    """

    stages: tuple[Stage, ...]
    tail_prices: Floats
    spots: Floats
    root: int = 0


@dataclass(frozen=True, kw_only=True)
class Outlook:
    """One view of future prices, in each form that a method needs.

    Had the spot been x times as high, month t's prices would be x ** `spot_elasticity[t]` times as high. Only a Markov
    model has a `lattice`; `nodes[scenario, stage]` is then the node nearest to each scenario as each stage opens.
    """

    scenarios: PriceScenarios
    spot: float | None
    spot_elasticity: Floats
    lattice: Lattice | None = None
    nodes: Ints | None = None
