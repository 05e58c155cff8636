"""The unit of a price, and whether its size is possible in that unit."""

import re

import numpy as np
import pandas as pd

from refrac_models.arrays import Floats
from refrac_pipeline.base.errors import InputError
from refrac_pipeline.base.months import month_text
from refrac_pipeline.ingest.files.table import Table
from refrac_pipeline.ingest.findings import ALWAYS, Finding, quoted
from refrac_pipeline.ingest.sources.prices.benchmarks import OIL_FROM_USD, series_of
from refrac_pipeline.ingest.values import units
from refrac_pipeline.ingest.values.liquids import BBL_PER_M3

UNITS = {"gas": "$/MMBtu", "oil": "$/bbl"}
MAX_USD = {"gas": 500.0, "oil": 2000.0}
MIN_USD = -50.0
"""A month's price beyond these is a mark for a missing one, such as -999, or is in another unit."""
LIKELY_UNITS = {
    "gas": (
        (0.0, 0.6, "$/therm, or a basis"),
        (25.0, 140.0, "$/bbl of oil"),
        (140.0, np.inf, "cents per MMBtu, or dollars per thousand m³"),
    ),
    "oil": (
        (0.0, 8.0, "$/MMBtu of gas, or dollars per gallon"),
        (250.0, np.inf, "dollars per m³, or cents per barrel"),
    ),
}
"""The unit that a price in each range is likelier to be in. Henry Hub's monthly mean has lain between $1.49 and $13.42
since 1997, and WTI's between $11 and $134 since 1986.
"""
_BARRELS, _METRES = re.compile(r"\b(bbls?|barrels?)\b"), re.compile(r"\bm ?3\b")
_NAMES = {"mmbtu": "$/MMBtu", "mcf": "$/Mcf", "bbl": "$/bbl", "m3": "$/m³"}


def unit_in(text: str, product: str) -> str | None:
    """A key of _NAMES that suits the product, "other" for any other currency or measure, or None."""
    if product == "gas":
        return units.price_unit(text)
    plain = units.words(text)
    if units.price_unit(_METRES.sub("", _BARRELS.sub("", plain))):
        return "other"
    return "bbl" if _BARRELS.search(plain) else "m3" if _METRES.search(plain) else None


def in_usual_units(table: Table, prices: Floats, mmbtu_per_mcf: float) -> Floats:
    """The prices in $/MMBtu and $/bbl. A series is in the unit of its label, or else of the title."""
    sizes = {"mcf": mmbtu_per_mcf, "m3": BBL_PER_M3}
    labels, prices = table.cells["label"], prices.copy()
    for code, first in zip(*np.unique(labels.codes, return_index=True), strict=True):
        label, product = labels.at(first), table.cells["product"].at(first)
        said = label if unit_in(label, product) else _title_of(table, product)
        if (unit := unit_in(said, product)) == "other":
            cause = f"its {product} prices are not all in US dollars, as {UNITS[product]}: {quoted(said)}."
            raise InputError(table.file, cause, f"Convert them to {UNITS[product]}, and say so in their header.")
        table.facts[f"{product} price unit"] = _NAMES.get(unit or "", f"{UNITS[product]}, as the file names none")
        if unit in sizes:
            prices[labels.codes == code] /= sizes[unit]
            name = "mmbtu_per_mcf" if unit == "mcf" else "the barrels in one"
            table.note(f"Prices are per {_NAMES[unit][2:]}.", f"Divided by {name}, {sizes[unit]:g}.")
    return prices


def _title_of(table: Table, product: str) -> str:
    """The clauses of the title that may give this product's unit. In a file of both, some give the other's."""
    if len(set(table.cells["product"].used().values.to_pylist())) == 1:
        return table.title
    clauses = [part for text in table.captions for part in re.split(r";|[,.] | and ", text)]
    return " ".join(text for text in clauses if series_of([text], np.nan).product in (None, product))


def refuse_wrong_folder(table: Table, quotes: pd.DataFrame) -> None:
    """Refuse prices whose header names no product, and that are all the size of the other product's."""
    labels = table.cells["label"]
    for code, own in quotes.groupby(labels.codes):
        label, product, prices = labels.values[code].as_py(), own["product"].iloc[0], own.price.dropna()
        if prices.empty or series_of([label], prices.median()).product or unit_in(table.title, product):
            continue
        kind, usual = table.file.partition("/")[0], prices.median()
        if product == "gas" and usual >= OIL_FROM_USD and 2 * OIL_FROM_USD <= prices.quantile(0.9) < 200:
            other, place = "oil", f"{kind}/oil/"
        elif product == "oil" and prices.max() < OIL_FROM_USD:
            other, place = "gas", f"{kind}/"
        else:
            continue
        cause = f"its prices are about ${usual:,.2f}, which looks like {other} in {UNITS[other]}, not {product}."
        remedy = f'If so, move the file to {place}. If not, head its prices "Price ({UNITS[product]})".'
        raise InputError(table.file, cause, remedy)


def check_sizes(months: pd.DataFrame, product: str) -> list[Finding]:
    """Warn of monthly prices that are likely to be in another unit, and refuse one that no market has seen."""
    absurd = months[(months.price > MAX_USD[product]) | (months.price < MIN_USD)]
    if len(absurd):
        first = absurd.sort_values(["month", "price"]).iloc[0]
        cause = f"the price of {month_text(first.month)} is {first.price:g}, which is no {product} price "
        cause += f"in {UNITS[product]}."
        likely = f" It may be in {LIKELY_UNITS[product][-1][-1]}." * bool(first.price > 0)
        raise InputError(first.file, cause, f"Correct it or leave it blank, and check the column's unit.{likely}")
    findings = []
    for low, high, unit in LIKELY_UNITS[product]:
        is_odd = months.price.between(low or -np.inf, high, inclusive="left")
        for file, own in months[is_odd].groupby("file") if is_odd.any() else []:
            found = (
                f"A {product} price of about ${own.price.median():,.2f} is far from any usual one in {UNITS[product]}"
            )
            action = f"It is used as it stands, but it may be in {unit}. Check the file."
            findings.append(Finding(file, found, action, own[["month"]].assign(known=ALWAYS), warning=True))
    return findings
