"""The chosen series of a table, as dated quotes in $/MMBtu or $/bbl."""

import re

import numpy as np
import pandas as pd

from refrac_models.arrays import Floats
from refrac_pipeline.ingest.files.rows import DATE_REMEDY, drop_furniture, drop_notes
from refrac_pipeline.ingest.files.table import Table
from refrac_pipeline.ingest.findings import ALWAYS
from refrac_pipeline.ingest.sources.prices.grid import NUMBER, date_roles
from refrac_pipeline.ingest.sources.prices.thereafter import mark_tails, tail_growth, tail_months, with_tails
from refrac_pipeline.ingest.sources.prices.units import in_usual_units
from refrac_pipeline.ingest.values.numbers import read_numbers
from refrac_pipeline.ingest.values.periods import Periods

_ESTIMATE_MARK = re.compile(r"(?i)(?<=\b(?:19|20)[0-9]{2}) ?[aefp]$")


def read_quotes(table: Table, mmbtu_per_mcf: float, *, is_forecast: bool) -> pd.DataFrame:
    """For each entry left in the table: `product`, `month`, `day`, `span` in months, and `price`, NaN if it is missing.

    A forecast's entry that prices every later year has a span of 0, and a yearly `growth`.
    """
    _drop_undated_blanks(table)
    drop_furniture(table)
    mark_tails(table, date_roles(table) if is_forecast else [])
    periods = _dated_rows(table, last_year=2089 if is_forecast else 2049)
    is_tail, growth = ~table.cells["tail"].equals(""), tail_growth(table)
    prices = in_usual_units(table, _numbers(table, is_relative=~np.isnan(growth)), mmbtu_per_mcf)
    _flag_errors(table, periods, is_forecast=is_forecast)
    dates = pd.DataFrame({"month": periods.month, "day": periods.day, "span": periods.span})
    dated = _with_spans(table, dates[~is_tail], dates_for_a_pattern=2 if is_forecast else 3)
    table.count(np.concatenate([dated.month, dated.month + dated.span - 1]))
    tails = dates[is_tail].assign(month=tail_months(table.cells["tail"][is_tail]), day=0, span=0)
    quotes = pd.concat([dated, tails]).sort_index() if len(tails) else dated
    product = pd.array(table.cells["product"].texts(), dtype="str")
    return quotes.assign(price=prices, product=product, growth=np.where(is_tail, np.nan_to_num(growth), np.nan))


def by_month(quotes: pd.DataFrame) -> pd.DataFrame:
    """The quotes, with one for a year or a quarter repeated in each of its months. `known` is the last of those."""
    quotes = quotes.reset_index(drop=True)
    months = quotes.assign(known=quotes.month + quotes.span - 1).loc[quotes.index.repeat(quotes.span)]
    return months.assign(month=months.month + months.groupby(level=0).cumcount()).reset_index(drop=True)


def monthly_forecast(table: Table, quotes: pd.DataFrame, series: list[str]) -> pd.DataFrame:
    """The `price` of each series and month, from the shortest periods that give one, with `span` and `growth`."""
    refuse_conflicts(table, quotes, series)
    months = by_month(quotes.dropna(subset="price").drop_duplicates([*series, "month", "day", "span"]))
    months = months[months.span == months.groupby([*series, "month"]).span.transform("min")].sort_values("day")
    means = months.groupby([*series, "month"], as_index=False).agg({"span": "max", "price": "mean", "growth": "max"})
    return with_tails(means, tails, series) if len(tails := quotes[quotes.span == 0]) else means


def refuse_conflicts(table: Table, quotes: pd.DataFrame, series: list[str]) -> None:
    """Refuse two prices of one series for one date, as from two hubs in one column."""
    key = [*series, "month", "day", "span"]
    priced = quotes.dropna(subset="price").drop_duplicates([*key, "price"])
    is_second = quotes.index.isin(priced.index[priced.duplicated(key)])
    remedy = (
        "Keep one series in the file, or give its label as row under [reading] in refrac.toml. "
        "In a forecast, name each case in a column headed scenario; in a basis, each group in one headed group."
    )
    table.refuse(is_second, "month", "{} has two different prices.", remedy)


def _drop_undated_blanks(table: Table) -> None:
    table.keep(~np.all([table.cells[role].is_missing() for role in ("price", *date_roles(table))], axis=0))


def _dated_rows(table: Table, last_year: int) -> Periods:
    for role in date_roles(table):
        if table.cells[role].matches("[0-9] ?[aefp]$").any():
            table.cells[role] = table.cells[role].mapped(lambda text: _ESTIMATE_MARK.sub("", text))
    periods = table.periods(last_year=last_year)
    is_kept = periods.is_read | ~table.cells["tail"].equals("")
    is_note = ~is_kept & ~table.cells["price"].matches(NUMBER)
    is_total = ~is_kept & table.cells["month"].matches("^$|total|average")
    table.flag_rows("A price with no date", "Left out.", is_total & ~is_note, "price")
    table.refuse(~is_kept & ~is_note & ~is_total, "month", "{} is not a date.", DATE_REMEDY)
    drop_notes(table, is_note)
    table.keep(is_kept[~is_note])
    return periods[is_kept]


def _numbers(table: Table, is_relative: np.ndarray) -> Floats:
    """A mark for no price is left out. A number that cannot be read is refused."""
    cells = table.cells["price"].blank_unless(~is_relative)
    prices = read_numbers(cells, table.mark([cells], are_small=True))
    is_unread = np.isnan(prices) & (cells.matches("[0-9]") & ~cells.is_broken())
    is_unread |= np.isnan(prices).all() & ~cells.is_missing()
    remedy = "Write it as a plain number of dollars, or leave the cell blank."
    table.refuse(is_unread | cells.matches("%"), "price", "the price {} is not a number.", remedy)
    return prices


def _flag_errors(table: Table, periods: Periods, *, is_forecast: bool) -> None:
    """Publishers write #N/A for a day with no trading. Any other error stands where a price was meant to."""
    cells = table.cells["price"]
    is_error = cells.is_broken() & ~cells.matches("^#N/?A$") & periods.is_read
    months = periods.month[is_error]
    cases = pd.DataFrame({"known": ALWAYS if is_forecast else months, "month": months, "text": cells[is_error].texts()})
    table.flag("A price is a spreadsheet's error", "It is left out. Correct the cell.", cases, warning=True)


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
