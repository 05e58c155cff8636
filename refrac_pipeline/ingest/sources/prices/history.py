"""The history of prices, as monthly means."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from refrac_pipeline.ingest.files.table import Table
from refrac_pipeline.ingest.findings import Finding
from refrac_pipeline.ingest.sources.prices.quotes import by_month, read_quotes, refuse_conflicts
from refrac_pipeline.ingest.sources.prices.series import choose_series, is_extra, without_extras
from refrac_pipeline.ingest.sources.prices.units import check_sizes, refuse_wrong_folder
from refrac_pipeline.ingest.tables import OIL_PRICES, PRICE_COLUMNS, PRICES

_SAME_USD = 0.005
_TYPES = {"month": "int64", "day": "int64", "known": "int64", "price": "float64", "file": "str", "product": "str"}
_TYPES |= {"is_extra": "bool"}


def read_prices(table: Table, mmbtu_per_mcf: float) -> pd.DataFrame | None:
    """A table's `price` by `month` and `day`, which is 0 unless it has several prices a month."""
    choose_series(table, is_forecast=False)
    if not len(table.rows):
        return None
    quotes = read_quotes(table, mmbtu_per_mcf, is_forecast=False)
    refuse_wrong_folder(table, quotes)
    refuse_conflicts(table, quotes, ["product"])
    months = by_month(quotes.assign(file=table.file, is_extra=is_extra(table, quotes)))
    cases, table.first_known = months[["known", "month"]], months.known.min()
    table.flag(
        "A price is missing", "Left out: a month's price is the mean of those given.", cases[months.price.isna()]
    )
    table.flag("A price is zero or negative", "Kept, and counted in its month's mean.", cases[months.price <= 0])
    table.flag(
        "One price for a year or a quarter", "It fills each month, once the last has passed.", cases[months.span > 1]
    )
    months = months.dropna(subset="price").sort_values("span").drop_duplicates(["product", "month", "day"])
    return months[list(_TYPES)]


@dataclass(frozen=True)
class PriceHistory:
    """The quotes of all files, in the order of the files' names."""

    quotes: pd.DataFrame
    product: str

    @classmethod
    def of(cls, parts: list[pd.DataFrame], product: str) -> "PriceHistory":
        """The history of tables given in the order of their names."""
        quotes = pd.concat(parts or [pd.DataFrame(columns=list(_TYPES))], ignore_index=True).astype(_TYPES)
        return cls(without_extras(quotes[quotes["product"] == product]), product)

    def whole(self) -> pd.DataFrame:
        """The table `prices`, with every month."""
        return _table(_monthly(self.quotes)[0], self.product)

    def before(self, start: int) -> tuple[pd.DataFrame, list[Finding]]:
        """The table `prices` as it was known before `start`, with its restatements and gaps."""
        if self.quotes.empty:
            return self.whole(), []
        months, findings = _monthly(self.quotes[self.quotes.known < start])
        findings += check_sizes(months, self.product)
        given = months.month.tolist()
        gaps = np.setdiff1d(np.arange(min(given, default=0), max(given, default=0)), given)
        cases = pd.DataFrame({"known": gaps, "month": gaps})
        return _table(months, self.product), [
            *findings,
            Finding(
                "prices/oil" if self.product == "oil" else "prices",
                "No price at all",
                "Those months are left out.",
                cases,
            ),
        ]


def _monthly(quotes: pd.DataFrame) -> tuple[pd.DataFrame, list[Finding]]:
    """Files of days join day by day, so that two of them may share a month. Otherwise a file's month stands whole."""
    if quotes.empty:
        return quotes, []
    if not quotes.day.any() and quotes.month.is_unique:
        return quotes.sort_values("month"), []
    quotes = quotes.assign(rank=pd.factorize(quotes.file)[0])
    days, restated_days = _latest(quotes[quotes.day > 0], ["month", "day"])
    means = days.groupby("month", as_index=False).agg({"known": "max", "price": "mean", "rank": "max"})
    means["file"] = pd.unique(quotes.file)[means["rank"]]
    months, restated = _latest(pd.concat([quotes[quotes.day == 0], means], ignore_index=True), ["month"])
    return months, restated_days + restated


def _latest(quotes: pd.DataFrame, key: list[str]) -> tuple[pd.DataFrame, list[Finding]]:
    quotes = quotes.sort_values([*key, "rank"])
    changed = quotes[quotes.groupby(key).price.diff().abs() > _SAME_USD]
    findings = [
        Finding(file, "Restates the price of another file", "The file later by name is used.", own[["known", "month"]])
        for file, own in changed.groupby("file")
    ]
    return quotes.drop_duplicates(key, keep="last"), findings


def _table(months: pd.DataFrame, product: str) -> pd.DataFrame:
    return (OIL_PRICES if product == "oil" else PRICES).frame(
        {"month": months.month, PRICE_COLUMNS[product]: months.price}
    )
