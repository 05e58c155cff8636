"""A deck's tail: a last row, such as "Thereafter" or "2030+", that prices every later year."""

import re

import numpy as np
import pandas as pd

from refrac_models.arrays import Floats
from refrac_models.parameters import MAX_WINDOW_MONTHS
from refrac_pipeline.base.months import month_of
from refrac_pipeline.ingest.files.table import Table
from refrac_pipeline.ingest.findings import ALWAYS
from refrac_pipeline.ingest.values.cells import Cells

THEREAFTER = (
    r"there ?after|beyond|onwards?|[0-9] forward$|^(after|post)\b|(and|&) (after|later|on)\b|[0-9] ?\+$"
    r"|^(long[- ]?(term|run)|l/?t|terminal|out[- ]?years|remaining( life| years)?|remainder|life|flat)( price)?\W*$"
)
_HELD = re.compile(r"(?i)((held|hold) )?(flat|constant|unchanged)")
_GROWTH = re.compile(r"(?i)(?:esc\w*\.? ?(?:at|by|@)? ?)?([-+]?\d+(?:[.,]\d+)?) ?% ?(?:(?:/|per|a) ?y\w*|p\.?a\.?)?")
_YEAR = re.compile(r"(?:19|2[01])[0-9]{2}")


def mark_tails(table: Table, date_roles: list[str]) -> None:
    """Give the table the cells `tail`, with the label of each tail that has a price or a rule."""
    labels = np.full(len(table.rows), "", object)
    for role in date_roles:
        is_tail = table.cells[role].matches(THEREAFTER) & table.cells["price"].matches(f"[0-9]|{_HELD.pattern}")
        labels[is_tail] = table.cells[role][is_tail].texts()
    table.cells["tail"] = Cells.of(labels.tolist())


def tail_growth(table: Table) -> Floats:
    """The yearly rise of each tail that gives a rule, such as "flat" or "2%", in place of a price; NaN for all else."""
    growth = np.full(len(table.rows), np.nan)
    for at in np.flatnonzero(~table.cells["tail"].equals("")).tolist():
        text = table.cells["price"].at(at)
        if match := _GROWTH.fullmatch(text):
            growth[at] = float(match[1].replace(",", ".")) / 100
        elif _HELD.fullmatch(text):
            growth[at] = 0.0
    return growth


def tail_months(labels: Cells) -> list[int]:
    """The month in which each tail begins, or ALWAYS if its label names no year. "After 2029" begins in 2030."""
    years = [(_YEAR.search(text), bool(re.match("(?i)after|post|beyond", text))) for text in labels.texts()]
    return [month_of(int(year[0]) + is_after) if year else ALWAYS for year, is_after in years]


def with_tails(months: pd.DataFrame, tails: pd.DataFrame, series: list[str]) -> pd.DataFrame:
    """The monthly prices, and a row for the first month of each series' tail. Only that row has a `growth`.

    A tail that gives no price carries on from the mean of its series' last twelve months.
    """
    by_series = months.sort_values("month").groupby(series)
    last = pd.DataFrame({"last": by_series.month.max(), "level": by_series.tail(12).groupby(series).price.mean()})
    tails = tails.sort_values("month").drop_duplicates(series, keep="last").merge(last.reset_index(), "left", series)
    tails["month"] = np.fmax(tails.month, tails["last"] + 1).astype("int64")
    tails["price"] = tails.price.fillna(tails.level * (1 + tails.growth))
    tails = tails[tails.price.notna() & (tails.month != ALWAYS)].assign(span=1)
    return pd.concat([months, tails[months.columns]], ignore_index=True)


def carried_on(months: pd.DataFrame, start: int) -> pd.DataFrame:
    """The rows, with each tail repeated to the end of the longest window that can begin in month `start`."""
    if months.growth.isna().all():
        return months
    months = months.reset_index(drop=True)
    counts = np.where(months.growth.notna(), np.maximum(start + MAX_WINDOW_MONTHS - months.month, 1), 1)
    rows = months.loc[months.index.repeat(counts.astype(int))]
    later = rows.groupby(level=0).cumcount().to_numpy()
    grown = rows.price * (1 + rows.growth.fillna(0).to_numpy()) ** (later // 12)
    return rows.assign(month=rows.month + later, price=grown).reset_index(drop=True)
