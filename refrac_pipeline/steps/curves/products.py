"""The two products, and the columns in which each one's volumes stand."""

from dataclasses import dataclass

import pandas as pd

from refrac_models.prices.outlook import Product


@dataclass(frozen=True)
class Streams:
    """What the wells of one product make. `ratios` are the columns of wells.csv for the byproduct and for water.

    Those ratios are quoted for `ratio_units` of the product: a barrel of oil, or an MMcf of gas.
    """

    product: Product
    unit: str
    column: str
    byproduct_column: str
    rate_column: str
    ratios: tuple[str, str]
    ratio_units: float

    @property
    def other_columns(self) -> tuple[str, str]:
        """The columns of the byproduct and of water."""
        return self.byproduct_column, "water_bbl"

    def in_own_unit(self, frame: pd.DataFrame) -> pd.DataFrame:
        """A frame of these wells whose `_mcf` columns hold their product, with those columns named for its unit."""
        if self.product == "gas":
            return frame
        names = frame.columns.difference(self.ratios)
        return frame.rename(columns={name: name.replace("gas_", "oil_").replace("_mcf", "_bbl") for name in names})


GAS = Streams(
    "gas", "Mcf", "gas_mcf", "oil_bbl", "arps_qi_mcf_per_day", ("yield_bbl_per_mmcf", "water_bbl_per_mmcf"), 1000
)
OIL = Streams("oil", "bbl", "oil_bbl", "gas_mcf", "arps_qi_bbl_per_day", ("gor_mcf_per_bbl", "water_oil_ratio"), 1)
STREAMS = {"gas": GAS, "oil": OIL}
