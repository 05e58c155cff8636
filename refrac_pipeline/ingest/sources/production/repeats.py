"""Several rows of one well and period within one file."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from refrac_models.arrays import Bools, Ints
from refrac_pipeline.ingest.files.table import Table
from refrac_pipeline.ingest.sources.production.amendments import find_replaced
from refrac_pipeline.ingest.sources.production.namesakes import check_one_well, check_repeats
from refrac_pipeline.ingest.sources.production.spans import period_days, streams_of
from refrac_pipeline.ingest.values.cells import Cells
from refrac_pipeline.ingest.values.ids import DIGITS_REMEDY

_ROUNDED_ID = r"^\d{6}0{8}$"


def period_key(rows: pd.DataFrame) -> Ints:
    """A number that sorts rows by well, month and day."""
    key = rows.well.cat.codes.to_numpy(np.int64) << 17
    key += (rows.month.to_numpy() + 1024) * 32 + rows.day.to_numpy()
    return key


def is_first(key: NDArray) -> Bools:
    """The first of each run of equal keys."""
    return np.append(True, key[1:] != key[:-1])[: len(key)]


def sums(values: NDArray, starts: Ints) -> NDArray:
    """The sum of each run of values, which is NaN only if they all are."""
    is_given = ~np.isnan(values)
    return np.where(np.logical_or.reduceat(is_given, starts), np.add.reduceat(np.nan_to_num(values), starts), np.nan)


def summed(table: Table, rows: pd.DataFrame) -> pd.DataFrame:
    """One row for each well and period. Copies count once, amendments replace, and the parts of a well add up."""
    key = period_key(rows) * 16 + rows.span.to_numpy()
    if "product_role" not in table.cells:
        return _without_repeats(table, rows, key)
    products = Cells.of(table.cells["product_role"].values).codes[table.cells["product_role"].codes]
    return _products_joined(_without_repeats(table, rows, key * 8 + products))


def _without_repeats(table: Table, rows: pd.DataFrame, key: Ints) -> pd.DataFrame:
    if is_first(np.sort(key)).all():
        return rows
    is_repeated = pd.Series(key).duplicated(keep=False).to_numpy()
    cause = "well id {} ends in eight zeros and has several rows a month, so a spreadsheet has rounded it."
    table.refuse(is_repeated & table.cells["well_id"].matches(_ROUNDED_ID), "well_id", cause, DIGITS_REMEDY)
    repeated, streams = rows[is_repeated].assign(key=key[is_repeated]), streams_of(rows)
    check_repeats(table, repeated)
    is_copy = _is_copy(table, repeated)
    cases = ["known", "well", "month"]
    table.flag("The same row twice", "Counted once.", repeated.loc[is_copy, cases])
    reports = repeated[~is_copy]
    is_replaced, in_doubt = find_replaced(table, reports)
    check_one_well(table, in_doubt)
    table.flag("A report that was amended", "Only the latest amendment is used.", reports.loc[is_replaced, cases])
    found = "Several rows for one period, and no known column says whether they are reservoirs, wells or corrections"
    action = (
        "They are summed. Name the column that tells them apart under [columns], as reservoir, well_id or amendment."
    )
    table.flag(found, action, reports.loc[in_doubt, cases], warning=True)
    parts = reports[~is_replaced].sort_values(["key", *streams])
    first = is_first(parts.key.to_numpy())
    action = "Their volumes are summed, as reservoirs or owners of one well."
    table.flag("Several rows for one period", action, parts.loc[~first, cases])
    starts = np.flatnonzero(first)
    totals = {stream: sums(parts[stream].to_numpy(), starts) for stream in streams} | {"days": _days_on(parts, starts)}
    totals["parts"] = np.add.reduceat((parts[streams] > 0).any(axis=1).to_numpy(np.float32), starts)
    return pd.concat([rows[~is_repeated], parts[first].drop(columns="key").assign(**totals)], ignore_index=True)


def _products_joined(rows: pd.DataFrame) -> pd.DataFrame:
    """One row from those of a period's products. Its days are those of the gas, or else the most of any product."""
    key = period_key(rows) * 16 + rows.span.to_numpy()
    order = np.argsort(key, kind="stable")
    rows, starts = rows.take(order), np.flatnonzero(is_first(key[order]))
    days, has_gas = rows.days.to_numpy(), rows.gas.to_numpy() > 0 if "gas" in rows else False
    gas_days = np.fmax.reduceat(np.where(has_gas & (days > 0), days, np.nan), starts)
    totals = {stream: sums(rows[stream].to_numpy(), starts) for stream in streams_of(rows)}
    totals |= {"parts": np.fmax.reduceat(rows.parts.to_numpy(), starts)} if "parts" in rows else {}
    days = np.where(np.isnan(gas_days), np.fmax.reduceat(days, starts), gas_days)
    return rows.iloc[starts].assign(days=days, **totals).reset_index(drop=True)


def _days_on(parts: pd.DataFrame, starts: Ints) -> NDArray:
    """Owners follow each other, so unequal days that fit in the period add up. Reservoirs flow together."""
    days, first = parts.days.to_numpy(), parts.iloc[starts]
    total, most = sums(days, starts), np.fmax.reduceat(days, starts)
    return np.where((total <= period_days(first)) & (np.fmin.reduceat(days, starts) < most), total, most)


def _is_copy(table: Table, rows: pd.DataFrame) -> Bools:
    """The rows that agree with an earlier one in every column of the file, those with no role too."""
    compared = rows[["key", "days", *streams_of(rows)]]
    if not compared.duplicated().any():
        return np.zeros(len(rows), bool)
    header = table.header
    known = {header.roles[role][0] for role in ("well_id", "month", "gas_mcf", "days_on") if role in header.roles}
    others = table.read_columns([at for at, name in enumerate(header.names) if name and at not in known])
    codes = {f"column {at}": cells.codes[rows.index] for at, cells in enumerate(others)}
    return compared.assign(**codes).duplicated().to_numpy()
