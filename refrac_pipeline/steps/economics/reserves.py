"""What each producing well has made, and has still to make with no further job."""

import numpy as np
import pandas as pd

from refrac_models.arrays import Floats
from refrac_pipeline.steps.curves.history import well_rows
from refrac_pipeline.steps.curves.stored import WELL_CURVES
from refrac_pipeline.steps.decisions.cash import BASE_CASH, OWNERSHIP, YEARLY_CASH
from refrac_pipeline.steps.decisions.question import Problems
from refrac_pipeline.steps.economics.lines import net_shares
from refrac_pipeline.steps.economics.tables import BASE, RESERVES
from refrac_pipeline.steps.step import Given

_PRODUCED = ("gas_mcf", "oil_bbl")


def tabulate_reserves(given: Given, problems: Problems) -> pd.DataFrame:
    """The table `reserves`."""
    wells, yearly = given[BASE_CASH], given[YEARLY_CASH]
    curves = given[WELL_CURVES][~given[WELL_CURVES].is_prospect.astype(bool)]
    curves = curves.iloc[well_rows(wells.well_id, curves)]
    recorded = _totals(given["production"], wells, _PRODUCED)
    estimated, estimated_months = _unrecorded(given, curves)
    cumulative = {stream: recorded[stream] + estimated[stream] for stream in _PRODUCED}
    usual_yield = given.settings.economics.ngl_bbl_per_mmcf
    yields = np.array([problems.overrides[well].get("ngl_bbl_per_mmcf", usual_yield) for well in wells.well_id])
    cumulative["ngl_bbl"] = cumulative["gas_mcf"] * yields / 1000
    remaining = _totals(yearly[yearly.case == BASE], wells, tuple(cumulative))
    columns = {f"recorded_{stream}": volumes for stream, volumes in recorded.items()}
    for stream, share in net_shares(given[OWNERSHIP], wells.well_id).items():
        made, left = cumulative[stream], remaining[stream]
        for period, gross in (("cumulative", made), ("remaining", left), ("ultimate", made + left)):
            columns |= {f"{period}_{stream}": gross, f"net_{period}_{stream}": gross * share}
    keys = wells[["well_id", "pv10_usd"]].assign(product=curves["product"].to_numpy())
    return RESERVES.frame(keys.assign(estimated_months=estimated_months, **columns))


def _totals(table: pd.DataFrame, wells: pd.DataFrame, columns: tuple[str, ...]) -> dict[str, Floats]:
    rows = well_rows(table.well_id, wells) + 1
    volumes = {name: table[name].to_numpy(float, na_value=0) for name in columns}
    return {name: np.bincount(rows, each, len(wells) + 1)[1:].astype(float) for name, each in volumes.items()}


def _unrecorded(given: Given, curves: pd.DataFrame) -> tuple[dict[str, Floats], Floats]:
    """Each well's volumes by its curve, and their months, before its first row and after the files' newest month."""
    production = given["production"]
    rows, first_row = well_rows(production.well_id, curves) + 1, np.full(len(curves) + 1, given.start)
    np.minimum.at(first_row, rows, production.month.to_numpy("int64"))
    ages = curves.age_months.to_numpy("int64")
    before = (ages - (given.start - first_row[1:])).clip(0)
    gap = given.start - 1 - int(production.month.max()) if len(production) else 0
    resumed = np.maximum(ages - gap, before)
    months, volumes = before + ages - resumed, np.zeros((2, len(curves)))
    base, standing, ratios = (curves[name].tolist() for name in ("base_mcf", "standing_mcf", "byproduct_ratio"))
    for row in np.flatnonzero(months).tolist():
        early, late = slice(before[row]), slice(resumed[row], ages[row])
        for curve, span in ((base[row], early), (base[row] if standing[row] is None else standing[row], late)):
            volumes[0, row] += curve[span].sum()
            volumes[1, row] += 0 if ratios[row] is None else curve[span] @ ratios[row][span]
    gas, oil = np.where(curves["product"].to_numpy() == "gas", volumes, volumes[::-1])
    return {"gas_mcf": gas, "oil_bbl": oil}, months
