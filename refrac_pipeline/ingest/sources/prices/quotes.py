"""One table of prices, past or forecast, as dated quotes in $/MMBtu."""

import re

import numpy as np
import pandas as pd
import pyarrow as pa

from refrac_pipeline.base.errors import InputError
from refrac_pipeline.ingest.files.opening import mapping_remedy
from refrac_pipeline.ingest.files.rows import DATE_REMEDY, drop_furniture, drop_notes
from refrac_pipeline.ingest.files.table import Table
from refrac_pipeline.ingest.findings import quoted
from refrac_pipeline.ingest.values import units
from refrac_pipeline.ingest.values.cells import Cells, squashed
from refrac_pipeline.ingest.values.numbers import read_numbers
from refrac_pipeline.ingest.values.periods import Periods

_NUMBER = r"^[-+($ ]*(US)?\$? ?[0-9]*[.,]?[0-9]+\W*$"
_NOT_GAS_PRICE = re.compile(r"\b(oil|wti|brent|ngl|volume|interest|change|index|unnamed|id|inflation)\b")
_PROBABILITY = "^(probability|probabilities|prob|weight)"


def read_quotes(table: Table, mmbtu_per_mcf: float, *, is_forecast: bool) -> pd.DataFrame:
    """For each row left in the table: `month`, `day`, `span` in months, and `price`, NaN where it is missing."""
    if table.header.months:
        _choose_rows(table, is_forecast)
    elif "price" not in table.cells:
        _choose_columns(table, is_forecast)
    elif unused := [quoted(table.header.names[at]) for at in _number_columns(table)]:
        table.note(f"Other columns of numbers: {', '.join(unused)}.", f"Only {quoted(table.labels['price'])} is read.")
    drop_furniture(table)
    periods = _dated_rows(table, last_year=2089 if is_forecast else 2049)
    prices = read_numbers(table.cells["price"], table.mark([table.cells["price"]], are_small=True))
    remedy = "Write it as a plain number of dollars, or leave the cell blank."
    is_unread = np.isnan(prices) & table.cells["price"].matches("[0-9]")
    table.refuse(is_unread | table.cells["price"].matches("%"), "price", "the price {} is not a number.", remedy)
    if len(prices) and np.isnan(prices).all():
        table.refuse(~table.cells["price"].is_missing(), "price", "the price {} is not a number.", remedy)
    quotes = pd.DataFrame({"month": periods.month, "day": periods.day, "span": periods.span})
    quotes = _with_spans(table, quotes, dates_for_a_pattern=2 if is_forecast else 3)
    table.count(np.concatenate([quotes.month, quotes.month + quotes.span - 1]))
    return quotes.assign(price=prices if is_oil(table) else prices / _mmbtu_per_unit(table, mmbtu_per_mcf))


def is_oil(table: Table) -> bool:
    """Whether a table holds prices of oil."""
    return "oil" in table.file.casefold().split("/")[1:-1]


def by_month(quotes: pd.DataFrame) -> pd.DataFrame:
    """The quotes, with one for a year or a quarter repeated in each of its months. `known` is the last of those."""
    quotes = quotes.reset_index(drop=True)
    months = quotes.assign(known=quotes.month + quotes.span - 1).loc[quotes.index.repeat(quotes.span)]
    return months.assign(month=months.month + months.groupby(level=0).cumcount()).reset_index(drop=True)


def refuse_conflicts(table: Table, quotes: pd.DataFrame, key: list[str]) -> None:
    """Refuse two prices for one date, as from two hubs in one column."""
    priced = quotes.dropna(subset="price").drop_duplicates([*key, "price"])
    is_second = quotes.index.isin(priced.index[priced.duplicated(key)])
    remedy = "Keep one series in a file; in a forecast, name each series in a column headed scenario."
    table.refuse(is_second, "month", "{} has two different prices.", remedy)


def _dated_rows(table: Table, last_year: int) -> Periods:
    periods = table.periods(last_year=last_year)
    is_note = ~periods.is_read & ~table.cells["price"].matches(_NUMBER)
    is_total = ~periods.is_read & table.cells["month"].matches("^$|total|average")
    table.flag_rows("A price with no date", "Left out.", is_total & ~is_note, "price")
    table.refuse(~periods.is_read & ~is_note & ~is_total, "month", "{} is not a date.", DATE_REMEDY)
    drop_notes(table, is_note)
    table.keep(periods.is_read[~is_note])
    return periods[periods.is_read]


def _with_spans(table: Table, quotes: pd.DataFrame, dates_for_a_pattern: int) -> pd.DataFrame:
    """Dates that all stand a year or a quarter apart each name the calendar year or quarter that holds them."""
    gaps = np.diff(np.unique(quotes.month))
    if (quotes.span == 1).all() and len(gaps) + 1 >= dates_for_a_pattern:
        span = next((span for span in (12, 3) if not (gaps % span).any() and gaps.min() == span), 1)
        quotes = quotes.assign(month=quotes.month - quotes.month % span, span=span)
    has_days = quotes.groupby("month").day.nunique().max() > 1
    names = {1: "a day or a week" if has_days else "a month", 3: "a quarter", 12: "a year"}
    table.facts["a row covers"] = " or ".join(names[span] for span in sorted(quotes.span.unique()))
    return quotes.assign(day=quotes.day * has_days)


def _mmbtu_per_unit(table: Table, mmbtu_per_mcf: float) -> float:
    column = table.cells["unit"].used().values.to_pylist() if "unit" in table.cells else []
    named = {units.price_unit(text) for text in [table.labels["price"], *column]} - {None}
    unit = "other" if len(named) > 1 else next(iter(named), None) or units.price_unit(table.title)
    if unit == "other":
        label = " ".join([table.labels["price"], *column]) if named else table.title
        cause = f"its prices are not all in US dollars per MMBtu, or all per Mcf: {quoted(label)}."
        raise InputError(table.file, cause, 'Convert them to $/MMBtu, and head the column "price".')
    table.facts["price unit"] = "$/Mcf" if unit == "mcf" else "$/MMBtu"
    if unit == "mcf":
        table.note("Prices are per Mcf.", f"Divided by mmbtu_per_mcf, {mmbtu_per_mcf:g}.")
    return mmbtu_per_mcf if unit == "mcf" else 1.0


def _number_columns(table: Table) -> dict[int, Cells]:
    columns = dict(zip(table.header.others, table.read_columns(table.header.others), strict=True))
    return {at: cells for at, cells in columns.items() if cells.matches(_NUMBER).any()}


def _choose_columns(table: Table, is_forecast: bool) -> None:
    """With no header that says price, the one column of numbers is it; in a forecast, each is a scenario."""
    header, numbers = table.header, _number_columns(table)
    columns = {
        at: cells
        for at, cells in numbers.items()
        if is_oil(table) or not _NOT_GAS_PRICE.search(units.words(header.names[at]))
    }
    may_be_many = is_forecast and not {"scenario", "probability"} & set(table.cells)
    if all(cells.is_missing().all() for cells in table.cells.values()):
        table.cells["price"], table.labels["price"] = Cells.of([""] * len(table.rows)), ""
    elif not columns or (len(columns) > 1 and not may_be_many):
        names = ", ".join(quoted(name) for name in header.names if name)
        cause = f"no one column was recognised as price. The headers in row {header.row + 1} are {names}."
        raise InputError(table.file, cause, mapping_remedy(header, ["price"], list(columns) or header.others))
    elif len(columns) == 1:
        ((at, table.cells["price"]),) = columns.items()
        table.labels["price"], table.facts["price"] = header.label(at), quoted(header.label(at))
    else:
        _stack_scenarios(table, columns)
    if unused := [quoted(header.names[at]) for at in numbers if at not in columns]:
        table.note(f"Columns that are no price of gas: {', '.join(unused)}.", "Not read.")


def _stack_scenarios(table: Table, columns: dict[int, Cells]) -> None:
    """Turn a column a scenario into a row a scenario. A row labelled probability gives theirs."""
    count, names = len(table.rows), [table.header.names[at] for at in columns]
    if len(set(names)) < len(names):
        raise InputError(table.file, "two scenarios have the same header.", "Give each column its own name.")
    which = np.repeat(np.arange(len(columns)), count)
    table.keep(np.tile(np.arange(count), len(columns)))
    prices = Cells.of(pa.chunked_array([cells.values.take(cells.codes) for cells in columns.values()]))
    table.cells |= {"price": prices, "scenario": Cells.of(names)[which]}
    table.cells["unit"] = table.cells.get("unit") or Cells.of([table.header.label(at) for at in columns])[which]
    table.labels["price"], table.facts["price"] = "", f"a column a scenario: {', '.join(map(quoted, names))}"
    is_weight = next(table.cells[role] for role in ("month", "quarter", "year") if role in table.cells).matches(
        _PROBABILITY
    )
    if is_weight.sum() == len(columns):
        table.cells["probability"] = prices[is_weight][which]
        table.keep(~is_weight)


def _choose_rows(table: Table, is_forecast: bool) -> None:
    """With a column a month, keep the row that the settings name, or the rows that are scenarios or years."""
    labels = table.read_columns(range(min(table.header.months)))
    is_priced = np.isin(table.rows, table.rows[table.cells["price"].matches("[0-9]")])
    texts = np.array([cells.texts() for cells in labels], object).reshape(len(labels), len(table.rows))
    is_chosen = is_priced
    if wanted := table.options.row:
        is_chosen = is_priced & np.isin(texts, [t for t in set(texts.flat) if squashed(t) == squashed(wanted)]).any(
            axis=0
        )
        table.facts["row"] = quoted(wanted)
    count = len(set(table.rows[is_chosen]))
    is_grid = "year" in table.cells or (is_forecast and {"scenario", "issued"} & set(table.cells))
    if (wanted and not count) or (count > 1 and not is_grid):
        names = ", ".join(list(dict.fromkeys(quoted(text) for text in texts[:1, is_priced].flat))[:40])
        cause = f"{count} rows are labelled {quoted(wanted)}." if wanted else f"it has {count} rows of monthly numbers."
        remedy = f'Under [reading] in refrac.toml, set row to one of {names}; or head a column of cases "scenario".'
        raise InputError(table.file, cause, remedy)
    table.labels["price"] = " ".join([table.labels["price"], *dict.fromkeys(texts[:, is_chosen].flat)])
    table.keep(is_chosen)
