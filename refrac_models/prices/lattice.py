"""One product's price as a lattice, which averages to its expected path."""

import itertools
import math
from dataclasses import dataclass

import numpy as np

from refrac_models.arrays import Floats, Ints
from refrac_models.parameters import Horizon
from refrac_models.prices.grid import Grid
from refrac_models.prices.markets import Markets
from refrac_models.prices.outlook import OTHER_PRODUCT, Lattice, Product, Stage, gas_and_oil
from refrac_models.prices.process import Market

SPOT_RATIOS = 4.0 ** np.linspace(-1, 1, 15)
_SLOW_NODES, _MOST_SLOW_NODES, _FAST_NODES = 13, 25, 7
_FARTHEST_SPOT_SDS = 3.0
# A shifted deck never fades, so the slow factor's axis is longer and takes nodes from the fast one, which matters less.
_DECK_SLOW_NODES, _MOST_DECK_SLOW_NODES, _DECK_FAST_NODES = 19, 35, 5
_DECK_AXIS_LENGTH = 3.8


def _odd(count: float) -> int:
    return 2 * int(count // 2) + 1


def _node_counts(market: Market, opens: int, stage_months: int) -> tuple[float, float]:
    """Along the slow and the fast factor. The smaller one stage's move is beside the axis, the more it takes."""
    slow = min(max(4 * math.sqrt((market.bridged_months + opens) / stage_months), _SLOW_NODES), _MOST_SLOW_NODES)
    if not market.follows_deck:
        return slow, _FAST_NODES
    move = math.sqrt(market.process.covariance(stage_months)[1, 1])
    wanted = min(_DECK_AXIS_LENGTH / (move + 1e-9), _MOST_DECK_SLOW_NODES)
    return max(wanted, slow, _DECK_SLOW_NODES), _DECK_FAST_NODES


def _grid(market: Market, opens: int, stage_months: int, density: float) -> Grid:
    """The nodes after `opens` window months, with room for the other spots."""
    farthest = market.spot_response(opens) * math.log(SPOT_RATIOS[-1]) / _FARTHEST_SPOT_SDS
    slow, fast = _node_counts(market, opens, stage_months)
    covariance = market.covariance(opens) + np.outer(farthest, farthest)
    return Grid.covering(covariance, _odd(slow * density), max(_odd(fast * density), 5))


@dataclass(frozen=True)
class _Nodes:
    """The nodes of one stage: each product's expected `states[node]` after `opens` window months, and their chances.

    `covariances` are what those states would have on a grid with no coarseness.
    """

    markets: Markets
    opens: int
    chances: Floats
    states: dict[Product, Floats]
    covariances: dict[Product, Floats]

    @classmethod
    def on(cls, markets: Markets, product: Product, opens: int, chances: Floats, states: Floats) -> "_Nodes":
        """From the `states` of `product`. The other product's follow by regression."""
        covariance = markets.priced[product].covariance(opens)
        weights = {product: np.eye(2)}
        if OTHER_PRODUCT[product] in markets.priced:
            weights[OTHER_PRODUCT[product]] = markets.regression(product, opens)
        covariances = {each: w @ covariance @ w.T for each, w in weights.items()}
        return cls(markets, opens, chances, {each: states @ w.T for each, w in weights.items()}, covariances)

    def prices(self, months: Ints) -> dict[Product, Floats]:
        """Each product's expected `prices[month, node]` for the month indices `months`.

        They are stretched and scaled so that the grid's coarseness changes neither their variance nor their mean.
        """
        prices = {}
        for product, market in self.markets.priced.items():
            decay = market.process.decay(np.maximum(months + 1 - self.opens, 0))
            logs = decay @ self.states[product].T
            wanted = ((decay @ self.covariances[product]) * decay).sum(axis=1)
            relative = np.exp(logs * np.sqrt((wanted + 1e-9) / (logs**2 @ self.chances + 1e-9))[:, None])
            prices[product] = relative * (market.expected[months] / (relative @ self.chances))[:, None]
        return prices


def _first_stage_prices(
    markets: Markets, product: Product, commit_months: int, ratios: Floats
) -> dict[Product, Floats]:
    """`prices[window month, spot]`. The other product moves with the spot as it does in the later stages."""
    own = markets.priced[product]
    elasticities = {product: own.spot_elasticity}
    if other := markets.priced.get(OTHER_PRODUCT[product]):
        state = markets.regression(product, commit_months) @ own.spot_response(commit_months)
        lags = np.maximum(np.arange(1, own.expected.size + 1) - commit_months, 0)
        elasticities[OTHER_PRODUCT[product]] = other.process.decay(lags) @ state
    return {each: markets.priced[each].expected[:, None] * ratios ** e[:, None] for each, e in elasticities.items()}


def _stage(prices: dict[Product, Floats], transition: Floats | None) -> Stage:
    gas, oil = gas_and_oil(prices)
    return Stage(prices=gas, oil_prices=oil, transition=transition)


def build_lattice(
    markets: Markets, horizon: Horizon, density: float = 1.0, product: Product = "gas"
) -> tuple[Lattice, list[Grid]]:
    """The lattice for wells of `product`, and the grid of each stage after the first.

    `density` multiplies the nodes along each factor. A product with no price borrows the other's lattice, with only
    the spot as it is, so that it has no trigger price.
    """
    ratios = SPOT_RATIOS if product in markets.priced else np.ones(1)
    product = markets.driver(product)
    market = markets.priced[product]
    window = np.arange(market.expected.size)
    bounds = [0, *range(horizon.commit_months, window.size, horizon.replan_months), window.size]
    grids = [_grid(market, opens, horizon.replan_months, density) for opens in bounds[1:-1]]
    ahead = _first_stage_prices(markets, product, bounds[1], ratios)
    prices, tail = {each: p[: bounds[1]] for each, p in ahead.items()}, {each: p[-12:] for each, p in ahead.items()}
    means, since = np.outer(np.log(ratios), market.spot_response(bounds[1])), None
    chances, stages = np.eye(ratios.size)[ratios.size // 2], []
    for grid, (opens, closes) in zip(grids, itertools.pairwise(bounds[1:]), strict=True):
        transition = grid.chances(means, market.covariance(opens, since))
        stages.append(_stage(prices, transition))
        means, since, chances = grid.states * market.process.decay(closes - opens), opens, chances @ transition
        nodes = _Nodes.on(markets, product, opens, chances, grid.states)
        prices, tail = nodes.prices(window[opens:closes]), nodes.prices(window[-12:])
    gas_tail, oil_tail = gas_and_oil({each: p.mean(axis=0) for each, p in tail.items()})
    lattice = Lattice(
        stages=(*stages, _stage(prices, None)),
        tail_prices=gas_tail,
        oil_tail_prices=oil_tail,
        spots=ratios * (market.spot or market.expected[0]),
        root=ratios.size // 2,
    )
    return lattice, grids
