"""Whether each well is a gas well or an oil well, and which of its given curves follows from that."""

from collections.abc import Collection

import numpy as np
import pandas as pd

from refrac_pipeline.base.errors import InputError
from refrac_pipeline.base.months import month_text
from refrac_pipeline.base.wording import counted
from refrac_pipeline.ingest.findings import remark
from refrac_pipeline.ingest.sources.wells.columns import ARPS_DECLINES, ARPS_RATES, ARPS_SHAPE, STREAMS
from refrac_pipeline.ingest.sources.wells.roster import Roster

OIL_WELL_MCF_PER_BBL = 6.0
"""A well that begins below this gas-oil ratio is an oil well. Six Mcf hold about the energy of a barrel."""
EARLY_MONTHS = 6
OIL_PRICES = "prices/oil/"
_OIL_REMEDY = f"Put a history of oil prices in {OIL_PRICES}, or a deck in forecasts/oil/."
_ARPS = [*ARPS_RATES.values(), *ARPS_SHAPE]


def settle_products(roster: Roster, production: pd.DataFrame, forecasts: pd.DataFrame, priced: Collection[str]) -> None:
    """Give every well a `product`. `priced` holds the products that have a price."""
    wells = roster.wells
    wells["product"] = _products(roster, production, forecasts, priced)
    if wells[[column for column in wells if "arps" in column]].notna().any(axis=None):
        _choose_arps_curves(roster)
        _check_curves(roster)


def _products(roster: Roster, production: pd.DataFrame, forecasts: pd.DataFrame, priced: Collection[str]) -> pd.Series:
    wells = roster.wells
    has_oil = "oil" in priced or bool((production.oil.to_numpy() > 0).any())
    if not has_oil and not has_liquids(wells, production, forecasts):
        return pd.Series("gas", wells.index)
    produced = _by_early_months(production if has_oil else production[:0]).reindex(wells.index)
    stated = wells["product"].fillna(_by_arps_rate(wells))
    own = stated.fillna(produced).fillna(_by_early_months(forecasts)).fillna(_by_ratios(wells))
    own = own.fillna(wells.well_type.where(wells.well_type.isin(STREAMS)))
    if "oil" not in priced:
        _plan_oil_wells_as_gas(roster, production, is_stated=stated == "oil", is_oil=own == "oil")
        return pd.Series("gas", wells.index)
    return own.fillna(_by_neighbours(roster, own, "gas" if "gas" in priced else "oil"))


def has_liquids(wells: pd.DataFrame, production: pd.DataFrame, forecasts: pd.DataFrame) -> bool:
    """Whether any well has made oil, or is expected to make oil or natural gas liquids."""
    if any((rows.oil.to_numpy() > 0).any() for rows in (production, forecasts)):
        return True
    is_said = (wells[["product", "well_type"]] == "oil").any(axis=None)
    has_numbers = (wells[[ARPS_RATES["oil"], "gor_mcf_per_bbl", "yield_bbl_per_mmcf"]] > 0).any(axis=None)
    return bool(is_said or has_numbers) or any(own.get("ngl_bbl_per_mmcf") for own in wells.overrides)


def _named(is_oil: pd.Series, is_known: pd.Series) -> pd.Series:
    return pd.Series(np.where(is_oil, "oil", "gas"), is_oil.index, dtype="str").where(is_known)


def _by_early_months(rows: pd.DataFrame) -> pd.Series:
    """Each well's product by its first months with gas or oil, counted from the first month in which oil is given."""
    gas, oil, month = rows.gas.to_numpy(), rows.oil.to_numpy(), rows.month.to_numpy()
    flows, oil_months = (gas > 0) | (oil > 0), month[~np.isnan(oil)]
    flowing = np.flatnonzero(flows & (month >= oil_months.min()) if oil_months.size else flows)
    wells, keys = rows.well.cat.codes.to_numpy()[flowing], rows.well.cat.categories
    is_early = np.arange(wells.size) - np.searchsorted(wells, np.arange(len(keys)))[wells] < EARLY_MONTHS
    early_gas, early_oil = (
        pd.Series(np.bincount(wells[is_early], np.nan_to_num(volumes[flowing[is_early]]), len(keys)), keys)
        for volumes in (gas, oil)
    )
    return _named(early_gas < OIL_WELL_MCF_PER_BBL * early_oil, early_gas + early_oil > 0)


def _by_arps_rate(wells: pd.DataFrame) -> pd.Series:
    """The product of the wells that have an Arps curve of only one stream."""
    has_gas, has_oil = (wells[ARPS_RATES[stream]].notna() for stream in STREAMS)
    return _named(has_oil, has_gas != has_oil)


def _by_ratios(wells: pd.DataFrame) -> pd.Series:
    ratio = _initial_gor(wells).fillna(wells.gor_mcf_per_bbl).fillna(1000 / wells.yield_bbl_per_mmcf)
    return _named(ratio < OIL_WELL_MCF_PER_BBL, ratio.notna())


def _initial_gor(wells: pd.DataFrame) -> pd.Series:
    return wells[ARPS_RATES["gas"]] / wells[ARPS_RATES["oil"]]


def _by_neighbours(roster: Roster, own: pd.Series, usual: str) -> pd.Series:
    """The product of most wells in each well's group, or else in the project. A bare curve_k is of the `usual` one."""
    wells = roster.wells
    is_oil = (own == "oil").astype(float).where(own.notna())
    share = is_oil.groupby(wells.group).transform("mean").fillna(is_oil.mean())
    neighbours = _named(share > 0.5, share.notna()).fillna(usual)
    has_bare_curve = own.isna() & wells[["curve_k", "arps_qi_per_day"]].notna().any(axis=1)
    found = "The well has a curve but no product, so the curve could be in Mcf or in barrels"
    action = f"It is planned as {usual}. Give its product in the list of wells."
    roster.flag(has_bare_curve & ((neighbours == "oil") != (usual == "oil")), found, action, warning=True)
    return neighbours.mask(has_bare_curve, usual)


def _plan_oil_wells_as_gas(roster: Roster, production: pd.DataFrame, is_stated: pd.Series, is_oil: pd.Series) -> None:
    """With no oil price, say what that leaves out, and let no curve in barrels pass for one in Mcf."""
    wells = roster.wells
    _report_unpriced_oil(roster, production, int(is_oil.sum()))
    has_gas_curve = wells[ARPS_RATES["gas"]].notna()
    has_rows = wells.index.isin(production.well.cat.categories.take(pd.unique(production.well.cat.codes)))
    cause = f"it is an oil well with no production, and there is no oil price; put one in {OIL_PRICES}"
    roster.fault(is_oil & ~has_rows & ~has_gas_curve, cause)
    found = "The well is listed as an oil well, but there is no oil price"
    action = f"It is planned on its gas alone, if it has any. {_OIL_REMEDY}"
    roster.flag(is_stated, found, action, warning=True)
    wells.loc[is_oil & ~has_gas_curve, ["curve_k", "curve_a", "arps_qi_per_day", "arps_month", *_ARPS]] = np.nan


def _report_unpriced_oil(roster: Roster, production: pd.DataFrame, oil_wells: int) -> None:
    has_oil = production.oil.to_numpy() > 0
    if not has_oil.any():
        return
    if not (production.gas.to_numpy() > 0).any():
        raise InputError("production/", "the wells made oil and no gas, but there is no oil price.", _OIL_REMEDY)
    last = int(production.month[has_oil].max())
    recent = production[has_oil & (production.month.to_numpy() > last - 12)]
    found = (
        f"There is no oil price, so oil earns nothing in this plan. {counted(recent.well.nunique(), 'well')} made "
        f"{recent.oil.sum():,.0f} bbl of oil or condensate in the 12 months to {month_text(last)}."
    )
    action = f"It leaves {counted(oil_wells, 'oil well')} planned on gas alone. " * bool(oil_wells) + _OIL_REMEDY
    roster.findings.append(remark(OIL_PRICES, found, action, warning=True))


def _choose_arps_curves(roster: Roster) -> None:
    """Keep the Arps curve of each well's product. A new well's other stream follows at the ratio of the two rates."""
    wells = roster.wells
    gor = _initial_gor(wells)
    found = "The well has Arps curves for both gas and oil"
    roster.flag(gor.notna(), found, "The curve of its product is used, and the other stream follows by a ratio.")
    gor = gor.where(wells.status == "prospect")
    wells["gor_mcf_per_bbl"] = wells.gor_mcf_per_bbl.fillna(gor.where(wells["product"] == "oil"))
    wells["yield_bbl_per_mmcf"] = wells.yield_bbl_per_mmcf.fillna(1000 / gor.where(wells["product"] == "gas"))
    curve_product = _by_arps_rate(wells)
    cause = "its product is " + wells["product"] + ", but its Arps rate is of " + curve_product + "; correct one"
    roster.fault(curve_product.notna() & (curve_product != wells["product"]), cause)
    for stream, rate in ARPS_RATES.items():
        is_own = wells["product"] == stream
        wells[rate] = wells[rate].fillna(wells.arps_qi_per_day).where(is_own)
        for name in ARPS_SHAPE:
            wells[name] = wells[f"{stream}_{name}"].where(is_own).fillna(wells[name])


def _check_curves(roster: Roster) -> None:
    given = roster.wells[["curve_k", "arps_month", *_ARPS]].notna()
    has_arps = given.drop(columns="curve_k").any(axis=1)
    has_rate = given[list(ARPS_RATES.values())].any(axis=1)
    is_whole = has_rate & given.arps_b & (given[list(ARPS_DECLINES)].sum(axis=1) == 1)
    roster.fault(has_arps & given.curve_k, "give curve_k and curve_a, or the Arps parameters, not both")
    roster.fault(has_arps & ~is_whole, "Arps needs an initial rate, b, and one initial decline, nominal or effective")
