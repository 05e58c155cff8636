"""The paper's nine price paths: three trends by three cycles. The paper gives no formula, so this one is ours."""

import itertools

import numpy as np

from refrac_models.prices.outlook import PriceScenarios

_TRENDS = {"falling": -1, "level": 0, "rising": 1}
_CYCLES = {"trough first": -1, "no cycle": 0, "peak first": 1}


def cone_scenarios(spot: float, months: int, *, trend: float, swing: float, period_months: float) -> PriceScenarios:
    """spot * (1 + g (t - 1) / 12) * (1 + s sin(2 pi (t - 1) / period)), floored at 0, all equally likely."""
    elapsed = np.arange(months)
    cycle = swing * np.sin(2 * np.pi * elapsed / period_months)
    paths = {
        f"{g}, {s}": spot * (1 + _TRENDS[g] * trend * elapsed / 12) * (1 + _CYCLES[s] * cycle)
        for g, s in itertools.product(_TRENDS, _CYCLES)
    }
    prices = np.maximum(np.array(list(paths.values())), 0.0)
    return PriceScenarios(names=tuple(paths), probabilities=np.full(len(paths), 1 / len(paths)), prices=prices)
