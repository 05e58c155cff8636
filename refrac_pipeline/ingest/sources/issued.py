"""When a forecast was issued. A plan sees only those that were issued before it starts."""

import re

import numpy as np
from numpy.typing import NDArray

from refrac_pipeline.base.months import month_text
from refrac_pipeline.ingest.files.rows import DATE_REMEDY
from refrac_pipeline.ingest.files.table import Table
from refrac_pipeline.ingest.findings import ALWAYS
from refrac_pipeline.ingest.values.dates import ORDERS, Period, readings

ISSUED_HEADERS = ("(date)?issued(on|date|at)?|issue(date|month)|asof(date)?|published", "vintage", "(trade|settle)date")
_LABEL = re.compile(r"(?i)(forecast|issue|release) date:?")


def issue_dates(table: Table) -> dict[str, NDArray | int]:
    """Each row's month `issued`, which is ALWAYS if it is undated, and its `issued_day`."""
    if "issued" in table.cells:
        dates = table.periods("issued")
        table.refuse(~dates.is_read & ~table.cells["issued"].is_missing(), "issued", "{} is not a date.", DATE_REMEDY)
        return {"issued": np.where(dates.is_read, dates.month + dates.span - 1, ALWAYS), "issued_day": dates.day}
    date = readings(table.options.issued)["year_first"] if table.options.issued else _date_above(table)
    table.facts["issued"] = month_text(date.month) if date else "undated"
    return {"issued": date.month if date else ALWAYS, "issued_day": date.day if date else 0}


def _date_above(table: Table) -> Period | None:
    """The date beside or under a label such as "Forecast date:", where the Short-Term Energy Outlook has it."""
    rows = table.sheet.head[: table.header.row + 1]
    cells = {(down, across): text for down, row in enumerate(rows) for across, text in enumerate(row) if text}
    for (down, across), text in cells.items():
        if down < table.header.row and _LABEL.fullmatch(text.strip()):
            for place in ((down + 1, across), (down, across + 1)):
                ways = readings(cells.get(place, ""))
                dates = {ways[order] for order in ORDERS if order in ways}
                if len(dates) == 1 and (date := dates.pop()).span == 1:
                    return date
    return None
