"""The data behind each well's panel, and the type curves that are drawn over the wells."""

from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from refrac_models.arrays import Floats, Ints
from refrac_pipeline.report.facts import FACTS, sensitivity_label, with_words
from refrac_pipeline.report.forms import PRODUCTS
from refrac_pipeline.report.overrides import override_header, override_lines
from refrac_pipeline.report.page.packing import deflated, pack, rows_json
from refrac_pipeline.report.results import Results
from refrac_pipeline.report.sections.money import DISCOUNTED, LINES
from refrac_pipeline.report.sections.review import doubts
from refrac_pipeline.report.wells import places_in_the_plan
from refrac_pipeline.steps.curves.flags import differs_much
from refrac_pipeline.steps.curves.stored import HISTORY_FITS
from refrac_pipeline.steps.decisions.stored import JOB_CURVES

MOST_PANELS, MOST_CASH_FLOWS, MOST_TYPE_CURVES = 10_000, 1_000, 300
CASH_COLUMNS = (*LINES, DISCOUNTED)
_TEXTS = ("well_id", "product", "verdict", "doubt", "note", "place", "override", "recorded_gas_mcf", "recorded_oil_bbl")


def wells_with_panels(results: Results, wells: pd.DataFrame, reviewed: pd.Series) -> pd.DataFrame:
    """The wells that the report names come first, and then the rest of the ranking."""
    is_named = wells.plan_month.notna() | wells.well_id.isin(pd.concat([reviewed, results["refracs"].well_id]))
    return wells.iloc[np.argsort(~is_named.to_numpy(), kind="stable")[:MOST_PANELS]].reset_index(drop=True)


class _Rows:
    """The rows of a table that belong to some wells. `owners` holds each row's place among those wells."""

    def __init__(self, table: pd.DataFrame, well_ids: pd.Series) -> None:
        ids, wanted = (pa.array(each, pa.large_string()) for each in (table.well_id, well_ids))
        places = np.asarray(pc.index_in(ids, wanted).fill_null(-1))
        self.table, self.kept = table, np.flatnonzero(places >= 0)
        self.owners: Ints = places[self.kept]

    def __getitem__(self, name: str) -> Floats:
        return self.table[name].array[self.kept].to_numpy(float, na_value=np.nan)

    def arrays(self, name: str) -> tuple[Ints, Ints, Floats]:
        """For a column whose cells are arrays: each value's row, its place in its array, and the value."""
        cells = self.table[name].to_numpy()[self.kept]
        sizes = np.array([len(cell) for cell in cells], dtype=int)
        rows = np.repeat(np.arange(sizes.size), sizes)
        return rows, np.arange(rows.size) - (sizes.cumsum() - sizes)[rows], np.concatenate([np.zeros(0), *cells])


def panel_data(results: Results, wells: pd.DataFrame) -> dict[str, Any]:
    """Everything that the panels of these rows of `gather_wells` show."""
    cases, job_curves = _job_curves(results, wells)
    changes, sensitivity = _sensitivity(results, wells)
    types, type_curves = _type_curves(results)
    tables = {
        "history": _history(results, wells),
        **_fits(results, wells),
        **{name: table for product in PRODUCTS for name, table in _forecasts(results, wells, product).items()},
        "refracs": _by_month(results["refracs"], wells),
        "gains": _by_month(results["job_values"], wells, "gain_usd"),
        "timing": _timing(results, wells),
        "cash": _cash(results, wells),
        "job_curves": job_curves,
        "sensitivity": sensitivity,
        "type_curves": type_curves,
    }
    headers = {name: override_header(pd.DataFrame({"product": [name]})) for name in PRODUCTS}
    labels = {"cases": cases, "changes": changes, "types": types, "override_headers": headers}
    return {"wells": deflated(rows_json(_facts(results, wells)).encode()), "tables": tables, **labels}


def _facts(results: Results, wells: pd.DataFrame) -> pd.DataFrame:
    keys = dict.fromkeys([*_TEXTS, *(fact.key for facts in FACTS.values() for fact in facts)])
    lines = pd.concat([override_lines(results, wells[wells["product"].eq(product)]) for product in PRODUCTS])
    return with_words(wells).assign(
        product=wells["product"].fillna("gas"), doubt=doubts(wells), place=places_in_the_plan(wells), override=lines
    )[list(keys)]


def _by_month(table: pd.DataFrame, wells: pd.DataFrame, *amounts: str) -> dict[str, Any]:
    rows = _Rows(table, wells.well_id)
    return pack(rows.owners, len(wells), {"month": rows["month"]}, {name: rows[name] for name in amounts})


def _history(results: Results, wells: pd.DataFrame) -> dict[str, Any]:
    rows = _Rows(results["production"], wells.well_id)
    volumes = np.where(wells["product"].eq("oil").to_numpy()[rows.owners], rows["oil_bbl"], rows["gas_mcf"])
    return pack(rows.owners, len(wells), {"month": rows["month"]}, {"volume": volumes, "days": rows["days_on"]})


def _fits(results: Results, wells: pd.DataFrame) -> dict[str, Any]:
    fits = _Rows(results[HISTORY_FITS], wells.well_id)
    rows, places, volumes = fits.arrays("volumes")
    left_rows, _, left_out = fits.arrays("left_out")
    return {
        "fit": pack(fits.owners[rows], len(wells), {"month": fits["first_month"][rows] + places}, {"volume": volumes}),
        "left_out": pack(fits.owners[left_rows], len(wells), {"month": left_out}, {}),
    }


def _forecasts(results: Results, wells: pd.DataFrame, product: str) -> dict[str, Any]:
    """The forecast of each well of this product, and our own fit beside a user's forecast that differs much."""
    table, unit, ids = (
        results[f"{product}_forecast"],
        PRODUCTS[product].unit,
        wells.well_id.where(wells["product"] == product),
    )
    rows, differing = _Rows(table, ids), ids.where(differs_much(wells.given_over_fitted))
    beside = _Rows(table if differing.notna().any() else table.head(0), differing)
    cases = {case: rows[f"{product}{part}_{unit}"] for case, part in (("mean", ""), ("low", "_p90"), ("high", "_p10"))}
    return {
        f"{product}_forecast": pack(rows.owners, len(wells), {}, cases),
        f"{product}_ours": pack(beside.owners, len(wells), {}, {"volume": beside[f"{product}_fitted_{unit}"]}),
    }


def _job_curves(results: Results, wells: pd.DataFrame) -> tuple[list[str], dict[str, Any]]:
    curves = _Rows(results[JOB_CURVES], wells.well_id)
    rows, _, volumes = curves.arrays("volumes")
    numbers, names = pd.factorize(curves.table.performance.iloc[curves.kept])
    return names.tolist(), pack(curves.owners[rows], len(wells), {"case": numbers[rows]}, {"volume": volumes})


def _sensitivity(results: Results, wells: pd.DataFrame) -> tuple[list[str], dict[str, Any]]:
    rows = _Rows(results["sensitivity"], wells.well_id)
    changes = rows.table.iloc[rows.kept].groupby(["factor", "change"], sort=False)
    labels = [sensitivity_label(*change) for change in changes.size().index]
    return labels, pack(rows.owners, len(wells), {"change": changes.ngroup()}, {"npv_usd": rows["npv_usd"]})


def _timing(results: Results, wells: pd.DataFrame) -> dict[str, Any]:
    """The chance of each of a well's refracs in each year of the window."""
    rows = _Rows(results["schedules"], wells.well_id)
    jobs = rows.table.iloc[rows.kept]
    scenarios = results["price_scenarios"].groupby("scenario").probability.first()
    cases = jobs[["well_id", "performance"]].merge(results["performance"], "left", on=["well_id", "performance"])
    chances = pd.Series(scenarios.reindex(jobs.scenario).to_numpy() * cases.probability.fillna(1.0).to_numpy())
    keys = [rows.owners, rows["refrac_number"], 1970 + rows["month"] // 12]
    totals = chances.groupby(keys).sum()
    owners, numbers, years = (totals.index.get_level_values(level).to_numpy(int) for level in range(3))
    return pack(owners, len(wells), {"number": numbers, "year": years}, {"percent": 100 * totals.to_numpy()})


def _cash(results: Results, wells: pd.DataFrame) -> dict[str, Any]:
    rows = _Rows(results["cash_flow"], wells.well_id.head(MOST_CASH_FLOWS))
    whole = {"is_job": rows.table.case.iloc[rows.kept].eq("job"), "year": rows["year"]}
    return pack(rows.owners, len(wells), whole, {column.key: rows[column.key] for column in CASH_COLUMNS})


def _type_curves(results: Results) -> tuple[list[dict[str, Any]], dict[str, Any]]:
    """The curves that new wells take come first, and then those of the most wells."""
    table, keys = results["type_curves"], ["product", "group", "vintage"]
    groups = table.groupby(keys, dropna=False, sort=False)
    curves = groups.wells.max().reset_index()
    order = np.lexsort([-curves.wells.to_numpy(int), curves.vintage.notna().to_numpy()])[:MOST_TYPE_CURVES]
    owners = pd.Index(order).get_indexer(groups.ngroup())
    rows, kept = table[owners >= 0], curves.iloc[order].astype(object)
    whole, amounts = {"age": rows.age_months.to_numpy(int)}, {"volume": rows.gas_mcf.fillna(rows.oil_bbl).to_numpy()}
    return kept.where(kept.notna(), None).to_dict("records"), pack(owners[owners >= 0], order.size, whole, amounts)
