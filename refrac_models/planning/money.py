"""What one unit of a well's product brings with it, sells for and costs, month by month.

    sales = gas * ((1 - shrink) * mmbtu_per_mcf * (G + basis) + ngl_bbl_per_mmcf / 1000 * ngl_share_of_oil * O)
          + oil * (O + oil_differential_usd_per_bbl)

Sales are linear in the gas price G and the oil price O. So they are held as "terms": an array of three rows, with the
dollars for each $/MMBtu of G, the dollars for each $/bbl of O, and the dollars that depend on neither.
"""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from refrac_models.arrays import Floats
from refrac_models.parameters import Economics

PER_GAS_PRICE, PER_OIL_PRICE, CONSTANT = range(3)


@lru_cache(maxsize=1024)
def discount_factors(rate: float, months: int) -> Floats:
    """Of months 1, 2, ... `months`, at an effective yearly `rate`."""
    return (1 + rate) ** (-np.arange(1, months + 1) / 12)


@lru_cache(maxsize=1024)
def escalation_factors(rate: float, months: int) -> Floats:
    """Costs in months 1, 2, ... `months` over those of month 1, at an effective yearly `rate`."""
    return (1 + rate) ** (np.arange(months) / 12)


@dataclass(frozen=True, kw_only=True)
class UnitEconomics:
    """By month, the gross volumes that come with one unit of the product, and the owner's share of their money.

    `cost_factors` turn a cost of the whole well in month 1 into the owner's cost in each month.
    """

    economics: Economics
    gas_mcf: Floats
    oil_bbl: Floats
    water_bbl: Floats
    basis_usd_per_mmbtu: Floats | float
    cost_factors: Floats

    @cached_property
    def streams(self) -> Floats:
        """The gas, the oil, the natural gas liquids that the gas yields, and the water, a row each."""
        ngl_bbl = self.gas_mcf * (self.economics.ngl_bbl_per_mmcf / 1000)
        return np.array([self.gas_mcf, self.oil_bbl, ngl_bbl, self.water_bbl])

    def _sales(self, gas_share: float, oil_share: float) -> Floats:
        """These shares of the owner's sales of gas and NGL, and of oil."""
        economics = self.economics
        gas_share, oil_share = gas_share * economics.revenue_share, oil_share * economics.revenue_share
        mmbtu = self.gas_mcf * (gas_share * (1 - economics.shrink) * economics.mmbtu_per_mcf)
        oil = self.oil_bbl * oil_share
        liquids = oil + self.gas_mcf * (gas_share * economics.ngl_bbl_per_mmcf / 1000 * economics.ngl_share_of_oil)
        differentials = mmbtu * self.basis_usd_per_mmbtu + oil * economics.oil_differential_usd_per_bbl
        return np.array([mmbtu, liquids, differentials])

    @cached_property
    def sales_terms(self) -> Floats:
        """The owner's sales before tax."""
        return self._sales(1.0, 1.0)

    @cached_property
    def tax_terms(self) -> Floats:
        """The production tax on the owner's sales."""
        return self._sales(self.economics.production_tax, self.economics.oil_tax)

    @cached_property
    def opex_usd(self) -> Floats:
        """The owner's share of the opex that follows volume."""
        economics = self.economics
        whole = self.gas_mcf * economics.opex_usd_per_mcf + self.oil_bbl * economics.opex_usd_per_bbl
        return (whole + self.water_bbl * economics.water_usd_per_bbl) * self.cost_factors

    @cached_property
    def margin_terms(self) -> Floats:
        """Sales, less tax and the opex that follows volume."""
        terms = self.sales_terms - self.tax_terms
        terms[CONSTANT] -= self.opex_usd
        return terms
