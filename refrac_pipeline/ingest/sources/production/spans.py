"""What a row of production covers: a day, a month, or several months over which it is spread."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from refrac_pipeline.base.errors import InputError
from refrac_pipeline.ingest.files.table import Table
from refrac_pipeline.ingest.sources.production.columns import STREAMS

_DATES_FOR_A_PATTERN = 4
_SHORTEST_MONTH_DAYS = 28


def day_number(month: NDArray) -> NDArray:
    """Days from 1970 to the 1st of each month."""
    first, last = int(month.min(initial=0)), int(month.max(initial=0))
    days = np.arange(first, last + 1).astype("datetime64[M]").astype("datetime64[D]").astype(np.int32)
    return days[month - first]


def days_in(month: NDArray, span: NDArray | int) -> NDArray:
    """Calendar days in `span` months from each month."""
    return day_number(month + span) - day_number(month)


def period_days(rows: pd.DataFrame) -> NDArray:
    """Calendar days in the period of each row."""
    return np.where(rows.day.to_numpy() > 0, 1, days_in(rows.month.to_numpy(), rows.span.to_numpy()))


def streams_of(rows: pd.DataFrame) -> list[str]:
    """Those of gas, oil and water that the rows have."""
    return [stream for stream in ("gas", "oil", "water") if stream in rows]


def with_spans(table: Table, rows: pd.DataFrame) -> pd.DataFrame:
    """The rows with their true `span`, their last month as `known`, and a `day` only if they are daily."""
    table.refuse(rows.span.to_numpy() == 12, "month", "{} is a whole year.", "Export production by month or quarter.")
    period = table.options.period or _period(table, rows)
    if period == "day":
        table.refuse(rows.day.to_numpy() == 0, "month", "rows are daily, but {} has no day.", "Write the whole date.")
    else:
        rows["day"] = np.int32(0)
    if period == "quarter":
        rows["month"], rows["span"] = rows.month - rows.month % 3, np.int32(3)
    elif period == "as dated" and "period_end" in table.cells:
        rows["span"] = _spans_to_end(table, rows)
    table.facts["a row covers"] = {"day": "a day"}.get(period) or _span_text(rows.span.to_numpy())
    return rows.assign(known=rows.month + rows.span - 1)


def _span_text(spans: NDArray) -> str:
    return " or ".join({1: "a month", 3: "a quarter"}.get(span, f"{span} months") for span in sorted(pd.unique(spans)))


def _period(table: Table, rows: pd.DataFrame) -> str:
    if (rows.span > 1).any():
        return "as dated"
    gap = _usual_gap_days(rows)
    if gap <= 1:
        return "day"
    if gap < _SHORTEST_MONTH_DAYS / 2 + 1:
        cause = f"a well's rows are about {gap:g} days apart, which is neither daily nor monthly."
        raise InputError(
            table.file, cause, 'Export it by day or month, or set period = "month" in [reading] to sum it.'
        )
    months = np.sort(pd.unique(rows.month))
    if "period_end" in table.cells or len(months) < 2 or (np.diff(months) % 3).any():
        return "as dated"
    said = " ".join([table.title, *(label for role, label in table.labels.items() if role in STREAMS)]).casefold()
    if "quarter" in said or ("days_on" in rows and rows.days_on.between(32, 92).mean() > 0.25):
        return "quarter"
    if len(months) < _DATES_FOR_A_PATTERN:
        return "as dated"
    cause = "its dates are three or more months apart, so a row may hold one month's gas or several."
    raise InputError(table.file, cause, 'In refrac.toml, under [reading], set period = "quarter" or period = "month".')


def _usual_gap_days(rows: pd.DataFrame) -> float:
    """The median gap between one well's dates; infinite if no month has two different dates."""
    month, day = rows.month.to_numpy(), rows.day.to_numpy()
    if len(pd.unique(month * 32 + day)) == len(pd.unique(month)) or not day.all():
        return np.inf
    gaps = np.diff(np.sort((rows.well.cat.codes.to_numpy(np.int64) << 32) + day_number(month) + day))
    gaps = gaps[(gaps > 0) & (gaps < 1 << 24)]
    return float(np.median(gaps)) if len(gaps) > 2 or (len(gaps) and gaps.max() == 1) else np.inf


def _spans_to_end(table: Table, rows: pd.DataFrame) -> NDArray:
    """A period that ends on a 1st ends with the month before."""
    ends, month = table.periods("period_end"), rows.month.to_numpy()
    last = ends.month - ((ends.day == 1) & (ends.month > month))
    spans = np.where(ends.is_read, last - month + 1, rows.span)
    cause = "the period ends on {}, which is not within a year after its start."
    table.refuse((spans < 1) | (spans > 12), "period_end", cause, "Correct the dates of that row.")
    return spans.astype(np.int32)


def spread(table: Table, rows: pd.DataFrame) -> pd.DataFrame:
    """Share the volumes and days of each longer period among its months, by their calendar days."""
    span = rows.span.to_numpy()
    if span.max() == 1:
        return rows
    action = "Each is spread over its months at an even daily rate, and counts only once its last month has passed."
    table.note("Rows that cover a quarter or more.", action, rows.known[span > 1].min())
    source = np.repeat(np.arange(len(rows)), span)
    months = rows.iloc[source].reset_index(drop=True)
    month = (months.month.to_numpy() + np.arange(len(source)) - (np.cumsum(span) - span)[source]).astype(np.int32)
    days, length = days_in(month, 1), days_in(months.month.to_numpy(), span[source])
    shares = {name: months[name] * days / length for name in (*streams_of(rows), "days")}
    return months.assign(month=month, **shares)
