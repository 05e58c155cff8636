"""The prices that a backtest is run on: simulated paths, and spans of the real history."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from refrac_models.backtest.methods import YEAR
from refrac_models.backtest.trial import Future, future_of, unseen_paths
from refrac_models.prices.models import RevertingPrices
from refrac_models.prices.outlook import Outlook, PriceScenarios, Product, gas_and_oil
from refrac_pipeline.ingest.inputs import Inputs
from refrac_pipeline.ingest.project import Sources
from refrac_pipeline.ingest.tables import FORECASTS, OIL_PRICE_FORECASTS, OIL_PRICES, PRICE_COLUMNS, PRICES
from refrac_pipeline.steps.scenarios.build import build_prices
from refrac_pipeline.steps.settings.sections import Settings, with_only

LEAST_PRIOR_MONTHS = 36
_HISTORY_TABLES = {"gas": PRICES.name, "oil": OIL_PRICES.name}


def simulated_futures(model: RevertingPrices, count: int, seed: int) -> Iterator[Future]:
    """Paths of the project's price model that no planner has seen."""
    for path in unseen_paths(model.markets, count, seed):
        yield future_of(model.markets, path, count=model.count, seed=model.seed, density=model.density)


@dataclass(frozen=True)
class RealPrices:
    """The whole history of each product that has a price, including any months after the plan's year."""

    histories: dict[Product, pd.DataFrame]
    settings: Settings

    @classmethod
    def of(cls, sources: Sources, products: Collection[Product], settings: Settings) -> "RealPrices":
        """From the project's files."""
        files = {"gas": sources.prices, "oil": sources.oil_prices}
        return cls({product: files[product].whole().dropna() for product in products}, settings)

    @cached_property
    def spans(self) -> dict[int, PriceScenarios]:
        """The prices from each January that has, for every product, some history before it and a window after it."""
        series = {p: own.set_index("month")[PRICE_COLUMNS[p]] for p, own in self.histories.items()}
        starts = set.intersection(
            *({int(month) for month in own.index[LEAST_PRIOR_MONTHS:]} for own in series.values())
        )
        spans = {}
        for start in sorted(month for month in starts if month % YEAR == 0):
            window = start + np.arange(self.settings.horizon.months)
            prices = {product: own.reindex(window).to_numpy(float) for product, own in series.items()}
            if np.isfinite(list(prices.values())).all():
                spans[start] = PriceScenarios.certain(*gas_and_oil(prices))
        return spans

    def futures(self) -> Iterator[Future]:
        """Each span, with the outlook that each of its years had."""
        months = self.settings.horizon.months
        for start, span in self.spans.items():
            yield Future(span, [self._refitted(start + seen, months - seen) for seen in range(0, months, YEAR)])

    def _refitted(self, start: int, months: int) -> Outlook:
        """The outlook of a plan made in month `start`, from earlier prices alone."""
        tables = {table.name: table.frame([]) for table in (PRICES, OIL_PRICES, FORECASTS, OIL_PRICE_FORECASTS)}
        tables |= {_HISTORY_TABLES[product]: own[own.month < start] for product, own in self.histories.items()}
        settings = replace(self.settings, horizon=replace(self.settings.horizon, months=months))
        model = build_prices(with_only(Inputs, tables | {"start": start}), settings).model
        return model.outlook(model.products[0])
