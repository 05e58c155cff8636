"""Price inputs written as lists, and the prices that are built from them."""

import numpy as np

from refrac_models.parameters import Horizon
from refrac_pipeline.base.months import month_of
from refrac_pipeline.ingest.inputs import Inputs
from refrac_pipeline.ingest.tables import DATA_ISSUES, FORECASTS, OIL_PRICE_FORECASTS, OIL_PRICES, PRICES
from refrac_pipeline.steps.decisions.settings import SolverSettings
from refrac_pipeline.steps.scenarios.build import build_prices
from refrac_pipeline.steps.scenarios.settings import PriceSettings
from refrac_pipeline.steps.scenarios.stored import tabulate_scenarios
from refrac_pipeline.steps.scenarios.tables import PRICE_SCENARIOS
from refrac_pipeline.steps.settings.sections import Settings, with_only

START = month_of(2025)
WAVY = 3 + np.sin(np.arange(60) / 5)
NOISY = 3 * np.exp(np.convolve(np.random.default_rng(0).normal(0, 0.14, 143), 0.9 ** np.arange(24), "valid"))


def _history(table, prices, ends):
    return table.frame({"month": np.arange(ends - len(prices), ends), table.columns[1].name: prices}).dropna()


def _decks(table, decks, issued):
    rows = [
        {"scenario": name, "probability": chance, "month": START + t, table.columns[3].name: price, "issued": issued}
        for name, (chance, prices) in (decks or {}).items()
        for t, price in enumerate(prices)
    ]
    return table.frame(rows)


def build(history=(), decks=None, *, oil=(), oil_decks=None, ends=START, issued=None, months=24, solver=None, **own):
    """Decks are {scenario: (probability, prices)}. A history price of NaN is a month with no row."""
    tables = {
        "prices": _history(PRICES, history, ends),
        "oil_prices": _history(OIL_PRICES, oil, ends),
        "forecasts": _decks(FORECASTS, decks, issued),
        "oil_price_forecasts": _decks(OIL_PRICE_FORECASTS, oil_decks, issued),
    }
    solver = SolverSettings(**(solver or {}))
    settings = Settings(horizon=Horizon(months=months), prices=PriceSettings(**own), solver=solver)
    prices = build_prices(with_only(Inputs, tables | {"start": START}), settings)
    assert PRICE_SCENARIOS.faults(tabulate_scenarios(prices.model.scenarios, START)) == []
    assert DATA_ISSUES.faults(prices.issues) == []
    return prices


def flat(**decks):
    """Flat decks, from a price each or from (probability, price)."""
    pairs = {name: own if isinstance(own, tuple) else (1 / len(decks), own) for name, own in decks.items()}
    return {name: (chance, [float(price)] * 24) for name, (chance, price) in pairs.items()}


def long_run(prices):
    return prices.model.scenarios.expected[-12:].mean()


def said(prices):
    return " ".join(prices.notes.text)
