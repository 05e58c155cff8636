"""The price model as tables, and back."""

from collections.abc import Mapping
from dataclasses import asdict, fields
from typing import Any

import numpy as np
import pandas as pd

from refrac_models.arrays import Floats
from refrac_models.prices.markets import Markets
from refrac_models.prices.models import FixedPrices, RevertingPrices
from refrac_models.prices.outlook import Outlook, PriceScenarios
from refrac_models.prices.process import Market, Process
from refrac_pipeline.steps.scenarios.basis import WINDOW_BASIS
from refrac_pipeline.steps.scenarios.request import Model
from refrac_pipeline.steps.scenarios.tables import PRICE_SCENARIOS
from refrac_pipeline.steps.step import Given

PRICE_MODEL = "price_model"
"""A row for each priced product: its spot and, where prices revert to a mean, all that gives paths and lattices."""
OUTLOOK_TABLES = (PRICE_SCENARIOS.name, PRICE_MODEL, WINDOW_BASIS)
_DRAWING, _CORRELATIONS = ("count", "seed", "density"), ("correlation", "deck_correlation")


def tabulate_scenarios(scenarios: PriceScenarios, start: int) -> pd.DataFrame:
    """The table `price_scenarios`."""
    window = start + np.arange(scenarios.prices.shape[1])
    return PRICE_SCENARIOS.frame(
        {
            "scenario": np.repeat(scenarios.names, window.size),
            "probability": np.repeat(scenarios.probabilities, window.size),
            "month": np.tile(window, len(scenarios.names)),
            "price_usd_per_mmbtu": scenarios.prices.ravel(),
            "price_usd_per_bbl": np.nan if scenarios.oil_prices is None else scenarios.oil_prices.ravel(),
        }
    )


def tabulate_price_model(model: Model) -> pd.DataFrame:
    """The table `PRICE_MODEL`."""
    if isinstance(model, FixedPrices):
        rows = [(product, spot, product in model.follow_decks) for product, spot in model.spots.items()]
        return pd.DataFrame(rows, columns=["product", "spot", "follows_deck"])
    shared = {name: getattr(model, name) for name in _DRAWING}
    shared |= {name: getattr(model.markets, name) for name in _CORRELATIONS}
    return pd.DataFrame([{"product": p, **_cells(market), **shared} for p, market in model.markets.priced.items()])


def _cells(market: Market) -> dict[str, Any]:
    cells = asdict(market)
    disagreement = np.zeros(market.expected.size) if market.disagreement is None else market.disagreement
    return cells.pop("process") | cells | {"disagreement": disagreement}


def _market(row: Mapping[Any, Any]) -> Market:
    return Market(
        process=Process(**{field.name: row[field.name] for field in fields(Process)}),
        expected=np.array(row["expected"]),
        disagreement=np.array(row["disagreement"]),
        **{name: row[name] for name in ("spot", "bridged_months", "follows_deck")},
    )


def scenarios_of(given: Given) -> PriceScenarios:
    """The price paths, from `OUTLOOK_TABLES`."""
    table = given[PRICE_SCENARIOS.name]
    firsts = table[table.month == given.start]

    def paths(prices: pd.Series) -> Floats:
        return prices.to_numpy(copy=True).reshape(len(firsts), -1)

    return PriceScenarios(
        names=tuple(firsts.scenario),
        probabilities=firsts.probability.to_numpy(copy=True),
        prices=paths(table.price_usd_per_mmbtu),
        oil_prices=paths(table.price_usd_per_bbl) if table.price_usd_per_bbl.notna().any() else None,
    )


def model_of(given: Given) -> Model:
    """The price model, from `OUTLOOK_TABLES` and [horizon]."""
    rows = {row["product"]: row for row in given[PRICE_MODEL].to_dict("records")}
    first = next(iter(rows.values()))
    if "expected" not in first:
        follow_decks = frozenset(product for product, row in rows.items() if row["follows_deck"])
        return FixedPrices(scenarios_of(given), {product: row["spot"] for product, row in rows.items()}, follow_decks)
    priced: dict[str, Any] = {product: _market(row) for product, row in rows.items()}
    markets = Markets(**priced, **{name: first[name] for name in _CORRELATIONS})
    return RevertingPrices(markets, given.settings.horizon, *(first[name] for name in _DRAWING))


def outlook_of(given: Given) -> Outlook:
    """The outlook for gas wells. `Outlook.of` gives that for oil wells."""
    return model_of(given).outlook("gas")
