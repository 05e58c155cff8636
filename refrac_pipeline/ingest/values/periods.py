"""A column of dates, read in the one order that suits all of it."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from refrac_models.arrays import Bools
from refrac_pipeline.base.errors import InputError
from refrac_pipeline.ingest.findings import quoted
from refrac_pipeline.ingest.values.cells import Cells
from refrac_pipeline.ingest.values.dates import ORDERS, Period, readings

_NO_PERIOD = Period(0, 0, 0)
_REMEDY = 'In refrac.toml, under [reading], set date_order = "month_first", "day_first" or "year_first".'


@dataclass(frozen=True)
class Periods:
    """Each row's first month, day (0 if not written) and months covered (0 if it has no date).

    `order` is how the dates were read, or None if it made no difference.
    """

    month: NDArray[np.int32]
    day: NDArray[np.int32]
    span: NDArray[np.int32]
    order: str | None

    def __getitem__(self, rows: NDArray) -> "Periods":
        return Periods(self.month[rows], self.day[rows], self.span[rows], self.order)

    @property
    def is_read(self) -> Bools:
        """The rows that have a date."""
        return self.span > 0


def read_periods(
    cells: Cells, where: Callable[[int], str], *, order: str | None, hint: str | None = None, last_year: int = 2049
) -> Periods:
    """Read a column in the given `order`, or else its own. `hint` settles a column that suits several."""
    cells = cells.used()
    found = [readings(text, last_year) for text in cells.values.to_pylist()]
    doubtful = {at: ways for at, ways in enumerate(found) if ways and len(set(map(ways.get, ORDERS))) > 1}

    def place(at: int) -> tuple[str, str]:
        return where(int(np.argmax(cells.codes == at))), quoted(cells.values[at].as_py())

    chosen = _settled(doubtful, place, order, hint) if doubtful else None
    periods = np.array([ways.get(chosen or ORDERS[0], _NO_PERIOD) for ways in found], np.int32).reshape(-1, 3)
    return Periods(periods[:, 0][cells.codes], periods[:, 1][cells.codes], periods[:, 2][cells.codes], chosen)


def _settled(
    doubtful: dict[int, dict[str, Period]], place: Callable[[int], tuple[str, str]], given: str | None, hint: str | None
) -> str:
    orders = [order for order in ORDERS if all(order in ways for ways in doubtful.values())]
    if not orders or (given and given not in orders):
        usual = given or max(ORDERS, key=lambda order: sum(order in ways for ways in doubtful.values()))
        where, text = place(next(at for at, ways in doubtful.items() if usual not in ways))
        reason = "as [reading] says" if given else "as other dates in its column are"
        raise InputError(
            where, f"the date {text} is not {usual.replace('_', ' ')}, {reason}.", "Write all dates alike."
        )
    if preferred := next((order for order in (given, hint) if order in orders), None):
        return preferred
    orders = _likely(orders, list(doubtful.values()))
    for at, ways in doubtful.items():
        if len({ways[order] for order in orders}) > 1:
            where, text = place(at)
            choices = " or ".join(order.replace("_", " ") for order in orders)
            raise InputError(where, f"the date {text} may be {choices}, and no other date settles it.", _REMEDY)
    return orders[0]


def _likely(orders: list[str], dates: list[dict[str, Period]]) -> list[str]:
    """The orders that put every date on the 1st, or else at the end of a month, as monthly rows are dated."""
    days = {order: {ways[order].day for ways in dates} for order in orders}
    months = {order: len({ways[order].month for ways in dates}) for order in orders}
    firsts = [order for order in orders if days[order] == {1}]
    month_ends = [order for order in orders if min(days[order]) >= 28 and months[order] > 2]
    return firsts or _closest(month_ends or orders, dates)


def _closest(orders: list[str], dates: list[dict[str, Period]]) -> list[str]:
    """Without year_first, unless it packs the dates far closer: read backwards, a run of days is a run of years."""
    year_last = [order for order in orders if order != "year_first"]
    if not year_last or "year_first" not in orders:
        return orders
    spread = {order: np.ptp([ways[order].month for ways in dates]) for order in orders}
    return orders if 2 * spread["year_first"] < min(spread[order] for order in year_last) else year_last
