"""Which of a file's columns or rows are the price of gas, and which the price of oil."""

from dataclasses import dataclass
from pathlib import PurePosixPath

import numpy as np
import pandas as pd

from refrac_pipeline.base.errors import InputError
from refrac_pipeline.ingest.files.opening import mapping_remedy
from refrac_pipeline.ingest.files.table import Table
from refrac_pipeline.ingest.findings import quoted
from refrac_pipeline.ingest.sources.prices.benchmarks import (
    BENCHMARKS,
    OIL_FROM_USD,
    REGIONAL,
    UNNAMED,
    case_name,
    series_of,
)
from refrac_pipeline.ingest.sources.prices.grid import Candidate, columns_of, date_roles, listed, rows_of, stack
from refrac_pipeline.ingest.sources.prices.units import unit_in
from refrac_pipeline.ingest.values.cells import Cells

_PLAUSIBLE_USD = {"gas": (0.5, 2 * OIL_FROM_USD), "oil": (OIL_FROM_USD / 2, 300.0)}
_CASE_COLUMNS = {"scenario", "probability"}


@dataclass(frozen=True)
class Named:
    """A series with its product, and how well it serves as that product's price."""

    series: Candidate
    product: str
    rank: int


def folder_product(file: str) -> str:
    """The product whose folder a file is in."""
    return "oil" if "oil" in file.casefold().split("/")[1:-1] else "gas"


def is_extra(table: Table, quotes: pd.DataFrame) -> pd.Series:
    """Which quotes are of the other product, in a file that also has its own folder's."""
    is_other = quotes["product"] != folder_product(table.file)
    return is_other & (not is_other.all())


def without_extras(quotes: pd.DataFrame) -> pd.DataFrame:
    """One product's quotes. A file of its own is preferred to a column in a file of the other product."""
    return quotes if quotes.is_extra.all() else quotes[~quotes.is_extra.astype(bool)]


def choose_series(table: Table, *, is_forecast: bool) -> None:
    """Leave the table with an entry for each price of gas or oil, and with the cells `price`, `product` and `label`."""
    columns = columns_of(table, "oil_price")
    if not columns and all(cells.is_missing().all() for cells in table.cells.values()):
        table.keep(np.zeros(len(table.rows), bool))
        return
    rows = rows_of(table, columns[0]) if sum(column.is_price for column in columns) == 1 or len(columns) == 1 else []
    found = rows or columns
    may_be_cases = is_forecast and not rows and not _CASE_COLUMNS & set(table.cells)
    named = [_named(table, series) for series in found]
    products = [product for product in BENCHMARKS if any(own.product == product for own in named)]
    chosen = {product: _best(named, product, may_be_cases) for product in products}
    chosen = _without_doubtful_extras(table, chosen, may_be_cases=may_be_cases or bool(rows))
    _refuse_unclear(table, chosen, found, may_be_cases=may_be_cases, are_rows=bool(rows))
    kept = [own for of_product in chosen.values() for own in of_product]
    stack(table, [own.series for own in kept], product=[own.product for own in kept])
    if may_be_cases and len(kept) > len(chosen):
        _name_cases(table, chosen)
    _report(table, chosen, [series for series in found if all(series is not own.series for own in kept)])


def _named(table: Table, series: Candidate) -> Named:
    """A series that does not name its product takes that of the title, the file's name, or else the folder."""
    if series.role == "oil_price":
        return Named(series, "oil", 0)
    product, rank = series_of(series.names, series.level)
    if product == "other" and series.is_price and not series.is_row:
        product, rank = None, UNNAMED
    return Named(series, product or _implied(table, series.level), rank)


def _implied(table: Table, level: float) -> str:
    """Words outside the header count only where the prices are of the size that they imply."""
    by_level = "oil" if level >= OIL_FROM_USD else "gas"
    texts = [*table.captions, table.sheet.title or "", PurePosixPath(table.file).stem]
    is_said = any(series_of([text], level).product == by_level for text in texts)
    return by_level if is_said and not np.isnan(level) else folder_product(table.file)


def _best(named: list[Named], product: str, may_be_cases: bool) -> list[Named]:
    """A column headed as the price is the only one of its product. Otherwise, each column of a deck is a scenario."""
    own = [one for one in named if one.product == product]
    best = min(one.rank for one in own)
    if headed := [one for one in own if one.series.is_price and not one.series.is_row]:
        return headed[-1:]
    if best == UNNAMED and any(one.series.is_price and not one.series.is_row for one in named):
        return []
    return [one for one in own if one.rank == best or (may_be_cases and one.rank < REGIONAL)]


def _without_doubtful_extras(
    table: Table, chosen: dict[str, list[Named]], *, may_be_cases: bool
) -> dict[str, list[Named]]:
    """Beside one product's price, the other's is read only if it is plain which series it is, and in what unit."""

    def is_plain(product: str, own: list[Named]) -> bool:
        low, high = _PLAUSIBLE_USD[product]
        is_one = len(own) == 1 or (may_be_cases and own[0].rank < REGIONAL)
        is_named = own[0].rank != UNNAMED or not own[0].series.is_row
        has_unit = all(unit_in(one.series.label, product) != "other" for one in own)
        return is_one and is_named and has_unit and all(low <= one.series.level <= high for one in own)

    chosen = {product: own for product, own in chosen.items() if own}
    if len(chosen) < len(BENCHMARKS):
        return chosen
    usual = folder_product(table.file)
    is_wanted = chosen[usual][0].rank != UNNAMED or chosen[usual][0].series.is_price > chosen[usual][0].series.is_row
    plain = {
        product: own for product, own in chosen.items() if is_plain(product, own) or (product == usual and is_wanted)
    }
    return plain or {usual: chosen[usual]}


def _refuse_unclear(
    table: Table, chosen: dict[str, list[Named]], found: list[Candidate], *, may_be_cases: bool, are_rows: bool
) -> None:
    tied = [own for own in chosen.values() if len(own) > 1 and not (may_be_cases and own[0].rank < REGIONAL)]
    if are_rows and (not chosen or (tied and table.header.months)):
        labels = listed([series.names[0] for series in found])
        cause = f"no one series in it is plainly Henry Hub gas or WTI oil. Its series are {labels}."
        remedy = f'Under [reading] in refrac.toml, set row to one of {labels}; or head a column of cases "scenario".'
        raise InputError(table.file, cause, f"{remedy} A basis belongs in basis/.")
    if not are_rows and (tied or not chosen):
        header = table.header
        cause = (
            f"no one column was recognised as price. The headers in row {header.row + 1} are {listed(header.names)}."
        )
        offered = [one.series.column for one in tied[0]] if tied else header.others
        role = "oil_price" if tied and tied[0][0].product == "oil" else "price"
        raise InputError(table.file, cause, mapping_remedy(header, [role], offered))


def _name_cases(table: Table, chosen: dict[str, list[Named]]) -> None:
    """Each column is a scenario. A product with one column has one scenario, named after the file."""
    names = []
    for own in chosen.values():
        headers = [table.header.names[one.series.column] for one in own]
        cases = list(map(case_name, headers)) if len(chosen) > 1 else headers
        cases = cases if len(set(cases)) == len(cases) else headers
        if len(set(cases)) < len(cases):
            raise InputError(table.file, "two scenarios have the same header.", "Give each column its own name.")
        names += cases if len(own) > 1 else [PurePosixPath(table.file).stem]
    which = table.cells["label"].codes
    table.cells["scenario"] = Cells.of(names)[which]
    is_weight = table.cells[date_roles(table)[0]].matches("^(probability|probabilities|prob|weight)")
    if is_weight.sum() == len(names):
        has_cases = np.repeat([len(own) > 1 for own in chosen.values()], [len(own) for own in chosen.values()])
        table.cells["probability"] = table.cells["price"][is_weight][which].blank_unless(has_cases[which])
        table.keep(~is_weight)


def _report(table: Table, chosen: dict[str, list[Named]], unused: list[Candidate]) -> None:
    if not table.header.months and not any(own[0].series.is_row for own in chosen.values()):
        table.pass_over("oil_price")
        table.facts.pop("price", None)
    for product, own in chosen.items():
        labels = table.facts[f"{product} price"] = listed([one.series.label for one in own])
        if product != folder_product(table.file):
            found = f"By its header, title or name, the file holds prices of {product}: {labels}."
            table.note(found, f"They are read as {product} prices.")
        if own[0].rank == REGIONAL:
            setting = "basis" if product == "gas" else "oil differential"
            action = f"It is used in its place, and any {setting} that you set is added to it."
            table.note(f"{quoted(own[0].series.label)} is not {BENCHMARKS[product]}.", action)
    if unused:
        table.note(f"Other series in the file: {listed([series.label for series in unused])}.", "Not read.")
