"""The markets of gas and oil together, and how they move with each other."""

import math
from dataclasses import dataclass, replace

import numpy as np

from refrac_models.arrays import Floats
from refrac_models.prices.outlook import OTHER_PRODUCT, PriceScenarios, Product
from refrac_models.prices.process import Market

LEAST_PATHS_TO_SCALE = 10
"""Fewer paths are not scaled to the model's spread, because the scale would jump from month to month."""


def _normals(count: int, months: int, rng: np.random.Generator, mirrored: bool) -> Floats:
    normals = rng.standard_normal((count, months))
    if mirrored:
        normals[1::2] = -normals[:-1:2]
    return normals


def _correlated(leading: Floats, own: Floats, correlation: float) -> Floats:
    """`own` normal draws, correlated with the `leading` ones in the months that both have. Both end together."""
    shared, mixed = min(leading.shape[1], own.shape[1]), own.copy()
    mixed[:, -shared:] = correlation * leading[:, -shared:] + math.sqrt(1 - correlation**2) * own[:, -shared:]
    return mixed


def _with_spread_of(market: Market, states: Floats) -> Floats:
    """The states, scaled so that each month's log price has the model's variance, whatever the seed."""
    drawn = (states.sum(axis=-1) ** 2).mean(axis=0)
    return states * np.sqrt((market.log_variances + 1e-18) / (drawn + 1e-18))[:, None]


@dataclass(frozen=True, kw_only=True)
class Markets:
    """At least one of the two is given. With no market for gas, gas sells for 0.

    `correlation` is that of their monthly surprises, and `deck_correlation` that of their decks' disagreement.
    """

    gas: Market | None = None
    oil: Market | None = None
    correlation: float = 0.0
    deck_correlation: float = 0.0

    @property
    def priced(self) -> dict[Product, Market]:
        """The markets that there are, gas first."""
        both: dict[Product, Market | None] = {"gas": self.gas, "oil": self.oil}
        return {product: market for product, market in both.items() if market}

    def driver(self, product: Product) -> Product:
        """The price that the lattice for wells of `product` is on: their own, if it has one."""
        return product if product in self.priced else OTHER_PRODUCT[product]

    def draw(self, count: int, rng: np.random.Generator, *, mirrored: bool = False) -> dict[Product, Floats]:
        """Each product's random `states[path, window month]`. Gas is drawn first, so oil leaves its paths alone.

        If `mirrored`, every second path is the opposite of the one before, and together they have the model's spread.
        """
        states: dict[Product, Floats] = {}
        leading: list[Floats] = []
        for product, market in self.priced.items():
            months = market.expected.size
            normals = [_normals(count, size, rng, mirrored) for size in (market.bridged_months + months, months)]
            if leading:
                normals = list(map(_correlated, leading, normals, (self.correlation, self.deck_correlation)))
            states[product], leading = market.states(*normals), normals
            if mirrored and count >= LEAST_PATHS_TO_SCALE:
                states[product] = _with_spread_of(market, states[product])
        return states

    def scenarios(self, states: dict[Product, Floats]) -> PriceScenarios:
        """The paths along drawn states, scaled so that their mean is the expected path."""
        drawn = {product: market.prices(states[product]) for product, market in self.priced.items()}
        paths = {product: own * self.priced[product].expected / own.mean(axis=0) for product, own in drawn.items()}
        count = len(next(iter(paths.values())))
        names = tuple(f"path {path + 1:0{len(str(count))}}" for path in range(count))
        return PriceScenarios.of(names, np.full(count, 1 / count), paths)

    def regression(self, product: Product, months: int) -> Floats:
        """The matrix that gives the other product's expected state from this one's, after `months` window months."""
        own, other = self.priced[product], self.priced[OTHER_PRODUCT[product]]
        shared_months = min(own.bridged_months, other.bridged_months) + months
        cross = self.correlation * other.process.covariance(shared_months, own.process)
        cross[1, 1] += self.deck_correlation * np.sqrt(own.disagreement_steps * other.disagreement_steps)[:months].sum()
        return cross @ np.linalg.pinv(own.covariance(months), rtol=1e-9)

    def after(self, came: PriceScenarios, months: int) -> "Markets":
        """The rest of the window, as expected once its first `months` have had the prices of the one path `came`."""
        rest = {product: market.after(came.paths(product)[0, :months]) for product, market in self.priced.items()}
        return replace(self, gas=rest.get("gas"), oil=rest.get("oil"))
