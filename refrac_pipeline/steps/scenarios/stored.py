"""The price outlook as tables, and back."""

from dataclasses import asdict, fields

import numpy as np
import pandas as pd

from refrac_models.prices.lattice import market_outlook
from refrac_models.prices.outlook import Outlook, PriceScenarios
from refrac_models.prices.process import Market, Process
from refrac_pipeline.steps.scenarios.tables import PRICE_SCENARIOS
from refrac_pipeline.steps.settings.sections import Settings
from refrac_pipeline.steps.step import Given

PRICE_MODEL = "price_model"
"""One row: the spot price and, where prices revert to a mean, all that gives their paths and their lattice."""
OUTLOOK_TABLES = (PRICE_SCENARIOS.name, PRICE_MODEL)


def fixed_outlook(scenarios: PriceScenarios, spot: float | None) -> Outlook:
    """Of scenarios that no model stands behind."""
    spot = spot if spot is not None and spot > 0 else None
    return Outlook(scenarios=scenarios, spot=spot, spot_elasticity=np.ones(scenarios.prices.shape[1]))


def tabulate_scenarios(scenarios: PriceScenarios, start: int) -> pd.DataFrame:
    """The table `price_scenarios`."""
    window = start + np.arange(scenarios.prices.shape[1])
    return PRICE_SCENARIOS.frame(
        {
            "scenario": np.repeat(scenarios.names, window.size),
            "probability": np.repeat(scenarios.probabilities, window.size),
            "month": np.tile(window, len(scenarios.names)),
            "price_usd_per_mmbtu": scenarios.prices.ravel(),
        }
    )


def tabulate_price_model(market: Market | None, spot: float | None, settings: Settings) -> pd.DataFrame:
    """The table `PRICE_MODEL`."""
    if market is None:
        return pd.DataFrame([{"spot": spot}])
    drawing = {"count": settings.prices.count, "seed": settings.prices.seed, "density": settings.solver.lattice_density}
    centre = {"spot": spot, "expected": market.expected, "bridged_months": market.bridged_months}
    return pd.DataFrame([centre | asdict(market.process) | drawing])


def scenarios_of(given: Given) -> PriceScenarios:
    """The price paths, from `OUTLOOK_TABLES`."""
    table = given[PRICE_SCENARIOS.name]
    firsts = table[table.month == given.start]
    return PriceScenarios(
        names=tuple(firsts.scenario),
        probabilities=firsts.probability.to_numpy(copy=True),
        prices=table.price_usd_per_mmbtu.to_numpy(copy=True).reshape(len(firsts), -1),
    )


def outlook_of(given: Given) -> Outlook:
    """The paths with their lattice, from `OUTLOOK_TABLES` and [horizon]."""
    (model,) = given[PRICE_MODEL].to_dict("records")
    if "expected" not in model:
        return fixed_outlook(scenarios_of(given), model["spot"])
    market = Market(
        process=Process(**{field.name: model[field.name] for field in fields(Process)}),
        expected=np.array(model["expected"]),
        spot=model["spot"],
        bridged_months=model["bridged_months"],
    )
    drawing = {name: model[name] for name in ("count", "seed", "density")}
    return market_outlook(market, given.settings.horizon, **drawing)
