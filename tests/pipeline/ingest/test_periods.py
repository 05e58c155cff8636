import pytest

from refrac_pipeline.base.errors import InputError
from refrac_pipeline.base.months import month_text
from refrac_pipeline.ingest.values.cells import Cells
from refrac_pipeline.ingest.values.periods import read_periods


def months(*texts, order=None):
    periods = read_periods(Cells.of(list(texts)), lambda at: f"row {at + 2}", order=order)
    return [month_text(month) if span else None for month, span in zip(periods.month, periods.span, strict=True)]


MARCH = (
    "2024-03|Mar 2024|MAR 24|3-2024|202403|3/1/24|01/03/2024|2024-03-31|2024-03-01T00:00:00Z|3/15/2024 12:00:00 AM|"
    "45366|20240315|15-Mar-24|March 1st, 2024|2024 March|01MAR2024|15.03.2024|2024M03|NGH24|3/24|24-03|Mar-24|"
    "Friday, March 15, 2024|2024/3/5|Mar 2024 (final)|2024-03-31 23:30:00-05:00"
)


@pytest.mark.parametrize("text", MARCH.split("|"))
def test_each_spelling_is_the_same_month(text):
    assert months(text) == ["2024-03"]


@pytest.mark.parametrize("text", ["2024-13", "2024-02-30", "March", "3", "soon", "2024.1", "0000-01", "٢٠٢٤-xx", ""])
def test_what_is_no_date_is_not_read(text):
    assert months(text) == [None]


@pytest.mark.parametrize(
    ("texts", "first"),
    [
        (("02/03/2024", "13/04/2024"), "2024-03"),
        (("02/03/2024", "04/13/2024"), "2024-02"),
        (("01/02/2024", "01/03/2024"), "2024-02"),
        (("24-02-01", "24-03-01"), "2024-02"),
        (("24-01-31", "24-02-29", "24-03-31"), "2024-01"),
    ],
)
def test_the_order_is_settled_from_the_whole_column(texts, first):
    assert months(*texts)[0] == first


def test_an_order_that_nothing_settles_is_refused_until_it_is_set():
    with pytest.raises(InputError, match='row 2: the date "02/03/2024" may be month first or day first'):
        months("02/03/2024", "04/05/2024")
    assert months("02/03/2024", "04/05/2024", order="day_first") == ["2024-03", "2024-05"]


def test_the_first_days_of_a_month_are_not_taken_for_months():
    with pytest.raises(InputError, match="may be month first or day first"):
        months(*(f"3/{day}/24" for day in range(1, 11)))


def test_mixed_orders_are_refused():
    with pytest.raises(InputError, match='row 4: the date "13/03/2024" is not month first'):
        months("01/13/2024", "02/13/2024", "13/03/2024")
