"""The gas basis by month: one series for every well, or one for each group."""

import re
from pathlib import PurePosixPath

import numpy as np
import pandas as pd

from refrac_pipeline.base.errors import InputError
from refrac_pipeline.base.months import month_text
from refrac_pipeline.ingest.files.table import Table
from refrac_pipeline.ingest.findings import ALWAYS, Finding, quoted, remark
from refrac_pipeline.ingest.sources.issued import issue_dates
from refrac_pipeline.ingest.sources.prices.grid import Candidate, columns_of, listed, rows_of, stack
from refrac_pipeline.ingest.sources.prices.quotes import monthly_forecast, read_quotes
from refrac_pipeline.ingest.sources.prices.thereafter import carried_on
from refrac_pipeline.ingest.tables import BASIS
from refrac_pipeline.ingest.values import units
from refrac_pipeline.ingest.values.cells import squashed

COLUMNS = ["file", "issued", "issued_day", "group", "label", "month", "price", "growth"]
PRICE_LIKE_USD, CENTS_LIKE_USD, MAX_USD = 1.5, 8.0, 400.0
"""A producing region's basis is a discount or a small premium, so a usual value above the first of these is a price."""
_OIL = re.compile(r"\b(oil|crude|wti|brent|bbl|barrel)\b")
_HUB_PRICE = re.compile(r"(nymex|henry ?hub|hh)( (gas|price|spot|strip|usd|per|mm ?btu))*")
_DISCOUNT = re.compile(r"\b(discount|deduct(ion)?)\b")
_BASIS_WORDS = re.compile(r"\b(basis|diff|differential|discount|gas|usd|per|mm ?btu|mcf|dth)\b")
_EVERY_GROUP = ("", "all", "allwells", "default", "other", "others")


def read_basis(table: Table, mmbtu_per_mcf: float) -> pd.DataFrame:
    """A table's monthly basis in $/MMBtu, in COLUMNS. `group` is blank for a series that names none."""
    _choose_series(table)
    quotes = read_quotes(table, mmbtu_per_mcf, is_forecast=True)
    quotes = quotes.assign(**{role: table.cells[role].texts() for role in ("group", "label")}, **issue_dates(table))
    is_discount = quotes.label.map(lambda label: bool(_DISCOUNT.search(units.words(label)))).astype(bool)
    if (is_flipped := is_discount & (quotes.groupby("label").price.transform("median") > 0)).any():
        table.note("The basis is headed as a discount, and its numbers are positive.", "It is taken off the price.")
        quotes["price"] = quotes.price.mask(is_flipped, -quotes.price)
    table.first_known = quotes.issued.min()
    quotes["label"] = quotes.groupby("group").label.transform("min")
    months = monthly_forecast(table, quotes, ["issued", "issued_day", "group", "label"])
    return months.assign(file=table.file)[COLUMNS]


def _choose_series(table: Table) -> None:
    """Several columns, or several labels of rows, are each a group's."""
    columns = _gas_columns(table)
    headed = [column for column in columns if column.is_price][-1:]
    if not headed and len(columns) > 1 and "group" in table.cells:
        cause = f"the basis could be any of the columns {listed(column.label for column in columns)}."
        raise InputError(table.file, cause, 'Head the right one "basis", or name it as basis under [columns].')
    columns = headed or columns
    found = (len(columns) == 1 and rows_of(table, columns[0])) or columns
    names = [one.names[0] if one.is_row else table.header.names[one.column] for one in found]
    groups = {} if "group" in table.cells else {"group": names if len(found) > 1 else [""]}
    stack(table, found, product=["gas"] * len(found), **groups)
    facts = [table.facts.pop("price", "")] if table.header.months or found[0].is_row else []
    table.facts.pop("price", None)
    table.facts["basis"] = ": ".join(filter(None, [*facts, listed(series.label for series in found)]))


def _gas_columns(table: Table) -> list[Candidate]:
    """The columns of numbers, without those of oil and the hub's own price."""
    columns = columns_of(table, "basis")
    of_oil = [column for column in columns if _OIL.search(units.words(column.label))]
    kept = [one for one in columns if one not in of_oil and not _HUB_PRICE.fullmatch(units.words(one.label))]
    remedy = "Only gas has a monthly basis. For oil, set oil_differential_usd_per_bbl in refrac.toml or wells.csv."
    if not kept:
        cause = f"no column holds a gas basis. The headers are {listed(table.header.names)}."
        raise InputError(table.file, cause, remedy if of_oil else 'Head its numbers "basis", in $/MMBtu.')
    if of_oil:
        table.note(f"The basis of oil is not read: {listed(one.label for one in of_oil)}.", remedy, warning=True)
    return kept


def serving(rows: pd.DataFrame, start: int, groups: pd.Series) -> tuple[pd.DataFrame, list[Finding]]:
    """The table `basis` of a plan whose wells are in these `groups`: each group's latest issue before `start`."""
    rows = rows[rows.issued < start]
    if rows.empty:
        return BASIS.frame([]), []
    rows, findings = _with_groups(rows, groups.dropna().unique().tolist())
    date = rows.issued * 32 + rows.issued_day
    rows = rows[(rows.issued == ALWAYS) | (date == date.groupby(rows.group).transform("max"))]
    rows = carried_on(rows, start)
    is_restated = rows.groupby(["group", "month"]).price.diff().abs() > 0
    found = "The file gives another basis for wells and months that already have one"
    action = "The file later by name is used. If the two are for different wells, add a column headed group."
    for file, own in rows[is_restated].groupby("file"):
        findings.append(Finding(file, found, action, own[["month"]].assign(known=ALWAYS), warning=True))
    rows = rows.drop_duplicates(["group", "month"], keep="last").sort_values(["group", "month"])
    table = rows[["month"]].assign(group=rows.group.where(rows.group != ""), basis_usd_per_mmbtu=rows.price)
    return BASIS.frame(table), findings + _check_sizes(rows)


def _with_groups(rows: pd.DataFrame, groups: list[str]) -> tuple[pd.DataFrame, list[Finding]]:
    """Spell each group as the wells do. A series with no group is that of one which its header or its file names."""
    known = {_bare(group): group for group in groups if _bare(group)} | {squashed(group): group for group in groups}
    series = rows[["file", "group", "label"]].drop_duplicates()
    matches, findings = [], []
    for file, group, label in series.itertuples(index=False):
        keys = [squashed(group), _bare(group)] if group else [_bare(label), _bare(PurePosixPath(file).stem)]
        match = next((known[key] for key in keys if key in known), "" if squashed(group) in _EVERY_GROUP else None)
        matches.append(match)
        if match is None:
            action = f"Its basis is not used. The wells' groups are {listed(sorted(groups)) or 'not given'}."
            findings.append(remark(file, f"No well is in the group {quoted(group)}.", action, warning=True))
        elif match and not group:
            found = f"Its header or name is that of the group {quoted(match)}."
            findings.append(remark(file, found, "Its basis is used for that group alone."))
    rows = rows.merge(series.assign(match=pd.array(matches, dtype="str"))).dropna(subset="match")
    return rows.assign(group=rows.match), findings


def _bare(name: str) -> str:
    return squashed(_BASIS_WORDS.sub("", units.words(name)))


def _check_sizes(rows: pd.DataFrame) -> list[Finding]:
    for row in rows[np.abs(rows.price) > MAX_USD].head(1).itertuples():
        cause = f"the basis of {month_text(row.month)} is {row.price:g}, which is no basis in $/MMBtu."
        raise InputError(row.file, cause, "Correct it or leave it blank, and check the column's unit.")
    findings = []
    for (file, _), usual in rows.groupby(["file", "group"]).price.median().items():
        if abs(usual) > CENTS_LIKE_USD or usual > PRICE_LIKE_USD:
            likely = "in cents" if abs(usual) > CENTS_LIKE_USD else "the local price, and not that less the hub's"
            found = f"A basis of about {usual:+.2f} $/MMBtu is far from any usual one."
            findings.append(remark(file, found, f"It is used as it stands, but it may be {likely}.", warning=True))
    return findings
