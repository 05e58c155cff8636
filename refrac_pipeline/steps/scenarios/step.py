"""The step that makes the price paths, the model behind them, and the monthly basis."""

import numpy as np
import pandas as pd

from refrac_pipeline.base.schema import Frames
from refrac_pipeline.ingest.tables import BASIS, DATA_ISSUES, FORECASTS, OIL_PRICE_FORECASTS, OIL_PRICES, PRICES
from refrac_pipeline.steps.scenarios.basis import WINDOW_BASIS, basis_notes, tabulate_basis
from refrac_pipeline.steps.scenarios.build import build_prices
from refrac_pipeline.steps.scenarios.quotes import Issues
from refrac_pipeline.steps.scenarios.stored import PRICE_MODEL, tabulate_price_model, tabulate_scenarios
from refrac_pipeline.steps.scenarios.tables import PRICE_SCENARIOS
from refrac_pipeline.steps.step import ASSUMPTIONS, ISSUES, NOTES, Given, Step, probability_check


def build_scenarios(given: Given) -> Frames:
    """The tables of the step."""
    inputs, window = given.inputs(), given.start + np.arange(given.settings.horizon.months)
    prices, basis_issues = build_prices(inputs, given.settings), Issues()
    basis = tabulate_basis(inputs.basis, window, basis_issues, has_gas_price="gas" in prices.model.products)
    return {
        PRICE_SCENARIOS.name: tabulate_scenarios(prices.model.scenarios, given.start),
        PRICE_MODEL: tabulate_price_model(prices.model),
        WINDOW_BASIS: basis,
        ISSUES: pd.concat([prices.issues, DATA_ISSUES.frame(basis_issues)], ignore_index=True),
        NOTES: pd.concat([prices.notes, ASSUMPTIONS.frame(basis_notes(basis, given.start))], ignore_index=True),
    }


STEPS = (
    Step(
        name="scenarios",
        doing="Building price scenarios",
        run=build_scenarios,
        reads=tuple(table.name for table in (PRICES, FORECASTS, OIL_PRICES, OIL_PRICE_FORECASTS, BASIS)),
        settings=("prices", "horizon", "solver.lattice_density", "solver.method"),
        tables=(PRICE_SCENARIOS,),
        working=(PRICE_MODEL, WINDOW_BASIS),
        checks=(probability_check(PRICE_SCENARIOS.name, "month"),),
    ),
)
