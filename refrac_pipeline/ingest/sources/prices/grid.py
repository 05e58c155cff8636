"""The series in a file of prices, which may be its columns, or its rows by what they are labelled."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd
import pyarrow as pa

from refrac_models.arrays import Ints
from refrac_pipeline.base.errors import InputError
from refrac_pipeline.ingest.files.table import Table
from refrac_pipeline.ingest.findings import quoted
from refrac_pipeline.ingest.sources.prices.columns import names_a_series
from refrac_pipeline.ingest.sources.prices.thereafter import THEREAFTER
from refrac_pipeline.ingest.values.cells import Cells, squashed
from refrac_pipeline.ingest.values.numbers import read_numbers
from refrac_pipeline.ingest.values.units import price_unit

NUMBER = r"^[-+($ ]*(US)?\$? ?[-0-9]*[.,]?[0-9]+\W*$"
_CONTRACT = re.compile(r"(?i)[/@]?([a-z]{1,4}) ?([fghjkmnquvxz] ?(?:\d\d|\d{4}))(?:[. ](?:nym|comdty))?")
_MOST_LISTED = 40


@dataclass(frozen=True, kw_only=True, eq=False)
class Candidate:
    """The `prices` of some `entries` of a table, and the `names` that the file gives them.

    `role` is that of their `column`, if it has one. `is_row` says that they were told apart by their rows' labels.
    """

    names: tuple[str, ...]
    prices: Cells
    entries: Ints
    column: int
    role: str | None = None
    is_row: bool = False

    @property
    def is_price(self) -> bool:
        """Whether its column is headed as the price."""
        return self.role is not None

    @property
    def label(self) -> str:
        """Its names as one text."""
        return " ".join(self.names)

    @cached_property
    def level(self) -> float:
        """Its median price, with either decimal mark, or NaN if it has none."""
        used = self.prices.used()
        numbers = np.fmin(read_numbers(used, "point"), read_numbers(used, "comma"))
        return float(np.nanmedian(numbers)) if np.isfinite(numbers).any() else np.nan


def listed(texts: Iterable[str]) -> str:
    """The first few distinct texts, each in quotes."""
    names = [quoted(text) for text in dict.fromkeys(texts) if text]
    return ", ".join(names[:_MOST_LISTED]) + " and more" * (len(names) > _MOST_LISTED)


def date_roles(table: Table) -> list[str]:
    """The roles of the columns that date the table's entries."""
    return [role for role in ("month", "quarter", "year") if role in table.cells]


def columns_of(table: Table, stand_in: str) -> list[Candidate]:
    """The columns with the roles `price` and `stand_in`, and then every other column of numbers."""
    _add_last_column(table)
    header, entries = table.header, np.arange(len(table.rows))
    if header.months:
        unit = table.labels["price"] if price_unit(table.labels["price"]) else ""
        return [Candidate(names=(unit,), prices=table.cells["price"], entries=entries, column=0, role="price")]
    places = {header.roles[role][0]: role for role in ("price", stand_in) if role in table.cells}
    cells = {at: table.cells.pop(role) for at, role in places.items()}
    others = zip(header.others, table.read_columns(header.others), strict=True)
    cells |= {at: own for at, own in others if own.matches(NUMBER).any() and not names_a_series(header.names[at])}
    return [
        Candidate(names=(header.label(at),), prices=own, entries=entries, column=at, role=places.get(at))
        for at, own in cells.items()
    ]


def _add_last_column(table: Table) -> None:
    """Where dates stand across, a last column such as "Thereafter" is one more of them."""
    header = table.header
    last = [
        at
        for at in header.others
        if at > max(header.months, default=at) and re.search(THEREAFTER, header.names[at].casefold())
    ]
    if last:
        count, firsts = len(table.rows), np.unique(table.rows, return_index=True)[1]
        added = {
            "month": [header.names[last[0]]] * len(firsts),
            "price": table.read_columns(last[:1])[0][firsts].texts(),
        }
        table.keep(np.concatenate([np.arange(count), firsts]))
        table.cells |= {role: Cells.of(table.cells[role].texts()[:count] + texts) for role, texts in added.items()}


def rows_of(table: Table, column: Candidate) -> list[Candidate]:
    """The series within a column, by their rows' labels, if it has any. The setting `row` picks among them."""
    labels = _row_labels(table)
    is_priced = np.isin(table.rows, table.rows[column.prices.matches("[0-9]")])
    if not labels or not is_priced.any():
        return []
    entries = np.flatnonzero(is_priced)
    texts = pd.DataFrame({at: cells[entries].texts() for at, cells in enumerate(labels)})
    found = [
        replace(
            column,
            names=tuple(filter(None, (*names, *column.names))) or ("",),
            prices=column.prices[entries[rows.index]],
            entries=entries[rows.index],
            is_row=True,
        )
        for names, rows in texts.groupby(list(texts.columns), sort=False)
    ]
    return _picked(table, found, table.options.row) if table.options.row else found


def _picked(table: Table, found: list[Candidate], wanted: str) -> list[Candidate]:
    """The setting may be meant for another file. Where dates stand across, though, it must match."""
    picked = [series for series in found if squashed(wanted) in map(squashed, series.names)]
    if picked:
        table.facts["row"] = quoted(wanted)
    elif table.header.months or table.own_options.row:
        remedy = f"Under [reading] in refrac.toml, set row to one of {listed(series.names[0] for series in found)}."
        raise InputError(table.file, f"no row is labelled {quoted(wanted)}.", remedy)
    return picked or found


def _row_labels(table: Table) -> list[Cells]:
    """The columns that say what each row is a price of. A scenario, a group or a date does not."""
    header = table.header
    if header.months:
        taken = {at for places in header.roles.values() for at in places}
        places = [at for at in range(min(header.months)) if at not in taken]
    else:
        places = [at for at in header.others if names_a_series(header.names[at])]
    if places and not header.months:
        table.facts["series named by"] = listed(header.names[at] for at in places)
    labels = [*table.read_columns(places), *_contract_roots(table)]
    return [*labels, table.cells["unit"]] if "unit" in table.cells else labels


def _contract_roots(table: Table) -> list[Cells]:
    """Split a column of contracts such as CLF25 into their products, which are returned, and their months."""
    if "month" not in table.cells:
        return []
    months = table.cells["month"]
    matches = {text: _CONTRACT.fullmatch(text) for text in months.values.to_pylist()}
    parts = {
        text: match.groups()
        for text, match in matches.items()
        if match and not re.match("(?i)(jan|jun|aug|nov) ?[0-9]", text)
    }
    if not parts:
        return []
    table.cells["month"] = months.mapped(lambda text: parts[text][1] if text in parts else text)
    return [months.mapped(lambda text: parts[text][0] if text in parts else "")]


def stack(table: Table, chosen: Sequence[Candidate], **values: list[str]) -> None:
    """Leave the table with the entries of these series, one after another, and each series' `values` as cells.

    The codes of the cells `label` number the series.
    """
    which = np.repeat(np.arange(len(chosen), dtype=np.int32), [len(series.entries) for series in chosen])
    table.keep(np.concatenate([series.entries for series in chosen]))
    table.cells["price"] = Cells.of(pa.chunked_array([s.prices.values.take(s.prices.codes) for s in chosen]))
    for role, texts in (values | {"label": [series.label for series in chosen]}).items():
        table.cells[role] = Cells(pa.array(texts, pa.string()), which)
