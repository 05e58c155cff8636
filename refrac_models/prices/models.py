"""The two kinds of price model behind an outlook: scenarios that are given, and markets that paths are drawn from."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from refrac_models.arrays import Floats
from refrac_models.parameters import Horizon
from refrac_models.prices.lattice import build_lattice
from refrac_models.prices.markets import Markets
from refrac_models.prices.outlook import Outlook, PriceScenarios, Product


@dataclass(frozen=True)
class FixedPrices:
    """Decks or a cone. A change in a product's entry in `spots` moves all of its prices in proportion.

    For the products that `follow_decks`, that entry is the mean of the first 12 months; for the others, the last price.
    """

    scenarios: PriceScenarios
    spots: Mapping[Product, float]
    follow_decks: frozenset[Product] = frozenset()

    @property
    def products(self) -> tuple[Product, ...]:
        """Those that have a price."""
        return tuple(self.spots)

    def outlook(self, product: Product) -> Outlook:
        """The outlook for wells of this product. It has no lattice."""
        spot, elasticity = self.spots.get(product, 0.0), np.ones(self.scenarios.prices.shape[1])
        return Outlook(
            scenarios=self.scenarios,
            spot=spot if spot > 0 else None,
            spot_elasticity=elasticity,
            follows_deck=product in self.follow_decks,
            product=product,
            model=self,
        )

    def draw(self, count: int, seed: int) -> PriceScenarios:
        """The scenarios themselves."""
        return self.scenarios


@dataclass(frozen=True)
class RevertingPrices:
    """Mean-reverting markets, as `count` seeded paths in mirrored pairs and as a lattice on each product."""

    markets: Markets
    horizon: Horizon
    count: int
    seed: int
    density: float = 1.0

    @property
    def products(self) -> tuple[Product, ...]:
        """Those that have a price."""
        return tuple(self.markets.priced)

    @cached_property
    def _states(self) -> dict[Product, Floats]:
        return self.markets.draw(self.count, np.random.default_rng(self.seed), mirrored=True)

    @cached_property
    def scenarios(self) -> PriceScenarios:
        """The paths, whose mean is the expected path."""
        return self.markets.scenarios(self._states)

    def outlook(self, product: Product) -> Outlook:
        """The outlook for wells of this product, with its lattice."""
        driver, horizon = self.markets.driver(product), self.horizon
        market, states = self.markets.priced[driver], self._states[driver]
        lattice, grids = build_lattice(self.markets, horizon, self.density, product)
        last_months = range(horizon.commit_months - 1, market.expected.size - 1, horizon.replan_months)
        nodes = [grid.nearest(states[:, month]) for grid, month in zip(grids, last_months, strict=True)]
        return Outlook(
            scenarios=self.scenarios,
            spot=market.spot if driver == product else None,
            spot_elasticity=market.spot_elasticity,
            follows_deck=market.follows_deck,
            lattice=lattice,
            nodes=np.column_stack((np.full(self.count, lattice.root), *nodes)),
            product=product,
            model=self,
        )

    def draw(self, count: int, seed: int) -> PriceScenarios:
        """`count` paths in mirrored pairs, whose mean is the expected path."""
        return self.markets.scenarios(self.markets.draw(count, np.random.default_rng(seed), mirrored=True))
