"""From a project's price histories and decks to the price model that every well is planned on."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from refrac_models.prices.outlook import PriceScenarios
from refrac_pipeline.base.months import year_of
from refrac_pipeline.ingest.inputs import Inputs
from refrac_pipeline.ingest.tables import DATA_ISSUES
from refrac_pipeline.steps.scenarios.fixed import cone_prices, forecast_prices
from refrac_pipeline.steps.scenarios.history import can_be_fitted
from refrac_pipeline.steps.scenarios.quotes import GAS, quotes_of
from refrac_pipeline.steps.scenarios.request import Model, Request
from refrac_pipeline.steps.scenarios.reverting import reverting_prices
from refrac_pipeline.steps.settings.sections import Settings
from refrac_pipeline.steps.step import ASSUMPTIONS

_MODELS: dict[str, Callable[[Request], Model]] = {
    "forecast": forecast_prices,
    "cone": cone_prices,
    "mean_reverting": reverting_prices,
}


@dataclass(frozen=True)
class Prices:
    """The price model of one plan, with its rows of `assumptions` and of `data_issues`."""

    model: Model
    notes: pd.DataFrame
    issues: pd.DataFrame


def build_prices(inputs: Inputs, settings: Settings) -> Prices:
    """The prices of the window that opens in `inputs.start`."""
    request = Request(quotes_of(inputs), inputs.start + np.arange(settings.horizon.months), settings)
    name = _automatic_model(request) if settings.prices.model == "auto" else settings.prices.model
    model = _MODELS[name](request)
    if name == "forecast" and settings.prices.model == "auto":
        _say_risk_is_missing(request, len(model.scenarios.names))
    if "gas" not in request.quotes:
        _say_gas_is_unpriced(request)
    notes = [{"topic": "Prices", "text": _levels(request, model.scenarios), "warning": False}, *request.notes]
    return Prices(model, ASSUMPTIONS.frame(notes), DATA_ISSUES.frame(request.issues))


def _automatic_model(request: Request) -> str:
    """Prices revert to a mean if there is a history to fit, or if the user asks for multistage on a single deck."""
    quotes, settings = request.quotes.values(), request.settings
    counts = [own.decks.scenario.nunique() for own in quotes]
    has_history = any(can_be_fitted(own, settings.prices.history_years) for own in quotes)
    needs_lattice = settings.solver.method == "multistage" and max(counts) == 1
    return "mean_reverting" if has_history or needs_lattice or not max(counts) else "forecast"


def _levels(request: Request, scenarios: PriceScenarios) -> str:
    """The expected price of each product in the plan's year, and in the window's last year and beyond."""
    sentences = []
    for product, quotes in request.quotes.items():
        expected, price = scenarios.probabilities @ scenarios.paths(product), quotes.commodity.price
        sentences.append(
            f"{product.title()} is expected to average {price(expected[:12].mean())} in {year_of(request.start)} "
            f"and {price(expected[-12:].mean())} in the long run."
        )
    return " ".join(sentences)


def _say_risk_is_missing(request: Request, scenarios: int) -> None:
    effect = "prices are taken as certain" if scenarios == 1 else "the only price risk is the spread between your decks"
    folders = " and ".join(quotes.commodity.history_folder for quotes in request.quotes.values())
    request.say(
        f"There is no price history to measure risk from, so {effect} and the chance of a loss is understated. "
        f'Put a history in {folders}, or set [prices] model = "mean_reverting" to assume the usual risk.',
        warning=scenarios == 1,
    )


def _say_gas_is_unpriced(request: Request) -> None:
    request.say(
        "There is no gas price, so gas earns nothing in this plan, apart from any NGL yield that you set, and still "
        f"bears its opex. To count it, put a history in {GAS.history_folder} or a deck in {GAS.deck_folder}.",
        warning=True,
    )
