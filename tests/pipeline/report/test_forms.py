import pandas as pd
import pytest

from refrac_pipeline.base.months import month_of
from refrac_pipeline.report.forms import a_chance, month_span, written

EXAMPLES = [
    ("usd", 950, "$950"),
    ("usd", 180_400, "$180k"),
    ("usd", 999_700, "$1.00M"),
    ("usd", -1_650_000, "-$1.65M"),
    ("usd", -0.1, "$0"),
    ("gas", 1_900_000, "1.90 Bcf"),
    ("gas", 999_600, "1.00 Bcf"),
    ("gas", -45_200, "-45.2 MMcf"),
    ("oil", 805_000, "805 Mbbl"),
    ("oil", 0, "0 bbl"),
    ("gas_rate", 1943.2, "1,943 Mcf/d"),
    ("oil_rate", 9.757, "9.76 bbl/d"),
    ("gas_price", -0.24, "-$0.24/MMBtu"),
    ("oil_price", 28.891, "$28.89/bbl"),
    ("chance", 0.001, "under 1%"),
    ("chance", 0.999, "over 99%"),
    ("irr", 0.381, "38%"),
    ("irr", 40, "over 500%"),
    ("months", 26, "26 mo"),
    ("month", month_of(2027, 3), "Mar 2027"),
]


@pytest.mark.parametrize(("form", "value", "text"), EXAMPLES)
def test_figures_are_written_in_the_trades_units(form, value, text):
    assert written(form, value) == text


def test_chances_and_months_read_as_english():
    assert [a_chance(p) for p in (0.19, 0.08, 0.11, 0)] == [
        *("a 19% chance", "an 8% chance", "an 11% chance", "a chance of under 1%")
    ]
    spans = [month_span(month_of(2027) + pd.Series(months)) for months in ([0], [2, 0], [11, 12])]
    assert spans == ["in January 2027", "from January to March 2027", "from December 2027 to January 2028"]
