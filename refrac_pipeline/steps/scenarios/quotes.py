"""What the user's files say of one product's price, and the words and limits that belong to that product."""

from dataclasses import dataclass

import pandas as pd

from refrac_models.prices.fit import TYPICAL, TYPICAL_OIL
from refrac_models.prices.outlook import Product
from refrac_models.prices.process import Process
from refrac_pipeline.base.wording import usd_to_the_cent
from refrac_pipeline.ingest.inputs import Inputs
from refrac_pipeline.ingest.tables import PRICE_COLUMNS

Issues = list[dict[str, str]]
"""Rows of `data_issues`, which the functions of this step add to."""


@dataclass(frozen=True, kw_only=True)
class Commodity:
    """`hub` is the usual benchmark, whose price behaves as `typical`. The setting `differential` makes it local."""

    product: Product
    unit: str
    hub: str
    typical: Process
    differential: str
    history_folder: str
    deck_folder: str

    def price(self, amount: float) -> str:
        """A price with its unit: $3.10/MMBtu."""
        return f"{usd_to_the_cent(amount)}/{self.unit}"


GAS = Commodity(
    product="gas",
    unit="MMBtu",
    hub="Henry Hub",
    typical=TYPICAL,
    differential="basis_usd_per_mmbtu",
    history_folder="prices/",
    deck_folder="forecasts/",
)
OIL = Commodity(
    product="oil",
    unit="bbl",
    hub="WTI",
    typical=TYPICAL_OIL,
    differential="oil_differential_usd_per_bbl",
    history_folder="prices/oil/",
    deck_folder="forecasts/oil/",
)


@dataclass(frozen=True)
class Quotes:
    """One product's `history` and `decks`. In both, the column of prices is named `price`."""

    commodity: Commodity
    history: pd.DataFrame
    decks: pd.DataFrame

    @property
    def issued(self) -> int | None:
        """The month of the decks' issue; None if any is undated, since such a deck is taken to be current."""
        return int(self.decks.issued.max()) if len(self.decks) and self.decks.issued.notna().all() else None


def quotes_of(inputs: Inputs) -> dict[Product, Quotes]:
    """The quotes of each product that has any, gas first. A project with none at all is asked for gas prices."""
    tables = {GAS: (inputs.prices, inputs.forecasts), OIL: (inputs.oil_prices, inputs.oil_price_forecasts)}
    quotes = {}
    for commodity, frames in tables.items():
        history, decks = (frame.rename(columns={PRICE_COLUMNS[commodity.product]: "price"}) for frame in frames)
        quotes[commodity.product] = Quotes(commodity, history.dropna(), decks)
    priced = {product: own for product, own in quotes.items() if len(own.history) or len(own.decks)}
    return priced or {"gas": quotes["gas"]}


def issue(file: str, found: str, action: str) -> dict[str, str]:
    """A row of `data_issues`."""
    return {"file": file, "found": found, "action": action}
