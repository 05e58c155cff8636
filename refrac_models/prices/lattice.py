"""A market as scenarios and as a lattice, both of which average to its expected path."""

import itertools
import math

import numpy as np

from refrac_models.arrays import Floats, Ints
from refrac_models.parameters import Horizon
from refrac_models.prices.grid import Grid
from refrac_models.prices.outlook import Lattice, Outlook, PriceScenarios, Stage
from refrac_models.prices.process import Market

SPOT_RATIOS = 4.0 ** np.linspace(-1, 1, 15)
_ROOT = SPOT_RATIOS.size // 2
_SLOW_NODES, _MOST_SLOW_NODES, _FAST_NODES = 13, 25, 7
_FARTHEST_SPOT_SDS = 3.0


def _odd(count: float) -> int:
    return 2 * int(count // 2) + 1


def _grid(market: Market, opens: int, stage_months: int, density: float) -> Grid:
    """The nodes after `opens` window months, with room for the other spots. Many short stages need a finer grid."""
    lag = market.bridged_months + opens
    farthest = market.process.response(lag) * math.log(SPOT_RATIOS[-1]) / _FARTHEST_SPOT_SDS
    slow_nodes = np.clip(4 * math.sqrt(lag / stage_months), _SLOW_NODES, _MOST_SLOW_NODES)
    covariance = market.process.covariance(lag) + np.outer(farthest, farthest)
    return Grid.covering(covariance, _odd(slow_nodes * density), max(_odd(_FAST_NODES * density), 5))


def _node_prices(market: Market, grid: Grid, chances: Floats, opens: int, months: Ints) -> Floats:
    """Expected `prices[month, node]` for the month indices `months`, seen after `opens` window months.

    They are stretched and scaled so that the grid's coarseness changes neither their variance nor their mean.
    """
    decay = market.process.decay(np.maximum(months + 1 - opens, 0))
    logs = decay @ grid.states.T
    wanted = ((decay @ market.process.covariance(market.bridged_months + opens)) * decay).sum(axis=1)
    relative = np.exp(logs * np.sqrt((wanted + 1e-9) / (logs**2 @ chances + 1e-9))[:, None])
    return relative * (market.expected[months] / (relative @ chances))[:, None]


def build_lattice(market: Market, horizon: Horizon, density: float = 1.0) -> tuple[Lattice, list[Grid]]:
    """The lattice, and the grid of each stage after the first. `density` multiplies the nodes along each factor."""
    process, window = market.process, np.arange(market.expected.size)
    bounds = [0, *range(horizon.commit_months, window.size, horizon.replan_months), window.size]
    grids = [_grid(market, opens, horizon.replan_months, density) for opens in bounds[1:-1]]
    ahead = market.expected[:, None] * SPOT_RATIOS ** market.spot_elasticity[:, None]
    prices, tail, stages = ahead[: bounds[1]], ahead[-12:], []
    states, known = np.outer(np.log(SPOT_RATIOS), process.response(0)), -market.bridged_months
    chances = np.eye(SPOT_RATIOS.size)[_ROOT]
    for grid, (opens, closes) in zip(grids, itertools.pairwise(bounds[1:]), strict=True):
        transition = grid.chances(states * process.decay(opens - known), process.covariance(opens - known))
        stages.append(Stage(prices=prices, transition=transition))
        states, known, chances = grid.states, opens, chances @ transition
        prices = _node_prices(market, grid, chances, opens, window[opens:closes])
    if grids:
        tail = _node_prices(market, grids[-1], chances, known, window[-12:])
    stages.append(Stage(prices=prices, transition=None))
    spots = SPOT_RATIOS * (market.spot or market.expected[0])
    return Lattice(stages=tuple(stages), tail_prices=tail.mean(axis=0), spots=spots, root=_ROOT), grids


def market_outlook(market: Market, horizon: Horizon, *, count: int, seed: int, density: float = 1.0) -> Outlook:
    """`count` seeded paths in mirrored pairs, scaled so that their mean is the expected path, and the lattice."""
    states = market.draw(count, np.random.default_rng(seed), mirrored=True)
    prices = market.prices(states)
    names = tuple(f"path {path + 1:0{len(str(count))}}" for path in range(count))
    lattice, grids = build_lattice(market, horizon, density)
    last_months = range(horizon.commit_months - 1, market.expected.size - 1, horizon.replan_months)
    nodes = [grid.nearest(states[:, month]) for grid, month in zip(grids, last_months, strict=True)]
    return Outlook(
        scenarios=PriceScenarios(
            names=names, probabilities=np.full(count, 1 / count), prices=prices * market.expected / prices.mean(axis=0)
        ),
        spot=market.spot,
        spot_elasticity=market.spot_elasticity,
        lattice=lattice,
        nodes=np.column_stack((np.full(count, _ROOT), *nodes)),
    )
