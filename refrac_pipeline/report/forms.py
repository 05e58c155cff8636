"""How each kind of figure is written. page/scripts/forms.js writes the same forms in the browser."""

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

import pandas as pd

from refrac_pipeline.base.months import first_day
from refrac_pipeline.base.wording import usd, usd_to_the_cent

LARGEST_IRR = 5.0
"""Above this an IRR says only that the job pays out within months."""


class Form(NamedTuple):
    """`write` gives the text. A spreadsheet keeps the number, with `excel` as its format and `unit` in its header."""

    write: Callable[[Any], str]
    excel: str = "@"
    unit: str = ""


def month_name(month: int) -> str:
    """A month in a sentence: January 2027."""
    return f"{first_day(month):%B %Y}"


def month_span(months: pd.Series) -> str:
    """When some jobs fall: in March 2027, or from January to March 2027."""
    first, last = first_day(months.min()), first_day(months.max())
    if first == last:
        return f"in {first:%B %Y}"
    return f"from {first:{'%B' if first.year == last.year else '%B %Y'}} to {last:%B %Y}"


def chance(share: float) -> str:
    """A probability, which is never written as a certainty."""
    return "under 1%" if share < 0.005 else "over 99%" if share >= 0.995 else f"{share:.0%}"


def a_chance(share: float) -> str:
    """A probability in a sentence: a 19% chance, an 8% chance."""
    text = chance(share)
    if not text[0].isdigit():
        return f"a chance of {text}"
    return f"{'an' if text.startswith(('8', '11', '18')) else 'a'} {text} chance"


def listed(parts: Iterable[str]) -> str:
    """Some phrases as one: a, b and c."""
    *first, last = parts
    return f"{', '.join(first)} and {last}" if first else last


def _figures(value: float) -> str:
    """About three significant figures."""
    size = abs(value)
    return f"{value:,.{0 if size >= 99.95 or size < 0.005 else 1 if size >= 9.995 else 2}f}"


def _scaled(*units: str) -> Callable[[float], str]:
    """Each of `units` is a thousand times the one before."""

    def write(value: float) -> str:
        power = sum(abs(value) >= 999.5 * 1000**step for step in range(len(units) - 1))
        return f"{_figures(value / 1000**power)} {units[power]}"

    return write


FORMS = {
    "text": Form(str),
    "well": Form(str),
    "tag": Form(str),
    "code": Form(str),
    "figure": Form(str),
    "month": Form(lambda month: f"{first_day(month):%b %Y}", "mmm yyyy"),
    "year": Form("{:.0f}".format, "0"),
    "count": Form("{:,.0f}".format, "#,##0"),
    "ratio": Form("{:.2f}".format, "0.00"),
    "percent": Form("{:.0%}".format, "0%"),
    "chance": Form(chance, "0%"),
    "irr": Form(lambda irr: f"over {LARGEST_IRR:.0%}" if irr > LARGEST_IRR else f"{irr:.0%}", "0%"),
    "months": Form("{:.0f} mo".format, "0", "months"),
    "usd": Form(usd, "$#,##0"),
    "gas": Form(_scaled("Mcf", "MMcf", "Bcf"), "#,##0", "Mcf"),
    "oil": Form(_scaled("bbl", "Mbbl", "MMbbl"), "#,##0", "bbl"),
    "gas_rate": Form(lambda rate: f"{_figures(rate)} Mcf/d", "#,##0", "Mcf/d"),
    "oil_rate": Form(lambda rate: f"{_figures(rate)} bbl/d", "#,##0.0", "bbl/d"),
    "gas_price": Form(lambda price: f"{usd_to_the_cent(price)}/MMBtu", "$0.00", "$/MMBtu"),
    "oil_price": Form(lambda price: f"{usd_to_the_cent(price)}/bbl", "$0.00", "$/bbl"),
}


def written(form: str, value: Any) -> str:
    """A value in one of `FORMS`; nothing if it is null."""
    return "" if pd.isna(value) else FORMS[form].write(value)


class Product(NamedTuple):
    """The endings of a product's columns in the stored tables. Its `name` is also that of its volumes' form."""

    name: str
    unit: str
    price: str

    def rate_text(self, rate: float) -> str:
        """A daily rate with its unit."""
        return written(f"{self.name}_rate", rate)

    def price_text(self, price: float) -> str:
        """A price with its unit."""
        return written(f"{self.name}_price", price)


PRODUCTS = {"gas": Product("gas", "mcf", "usd_per_mmbtu"), "oil": Product("oil", "bbl", "usd_per_bbl")}
