"""A list of wells for the user to fill in, which changes nothing until they do."""

import csv
import io
import re

import pandas as pd

from refrac_pipeline.ingest.sources.wells.directory import Directory

TO_FILL_IN = (
    "status",
    "group",
    "pad",
    "first_month",
    "lateral_ft",
    "latitude",
    "longitude",
    "working_interest",
    "net_revenue_interest",
    "opex_usd_per_month",
    "refrac_cost_usd",
)
_LONG_API = re.compile(r"([0-9]{1,2})([0-9]{3})([0-9]{5})([0-9]{2})([0-9]{2})?")
_FORMULA_SIGNS = ("=", "+", "-", "@")


def template_text(descriptions: pd.DataFrame) -> str:
    """The text of a wells.csv that lists each well of the production, with its name.

    A spreadsheet rounds an API number of 12 digits or more when it saves the file. The column `api` holds the same
    number with dashes, which survives, and is then read in its place.
    """
    ids = Directory.of_production(descriptions).spellings.sort_values()
    named = descriptions[descriptions.column == "name"].sort_values("known", kind="stable")
    names = dict(zip(named.well.tolist(), named.value.tolist(), strict=True))
    columns = {
        "well_id": ids.tolist(),
        "api": list(map(_dashed, ids)),
        "name": [names.get(key, "") for key in ids.index],
    }
    if not any(columns["api"]):
        del columns["api"]
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow([*columns, *TO_FILL_IN])
    writer.writerows([*map(_as_text, row), *[""] * len(TO_FILL_IN)] for row in zip(*columns.values(), strict=True))
    return text.getvalue()


def _dashed(well_id: str) -> str:
    match = _LONG_API.fullmatch(well_id.zfill(len(well_id) + len(well_id) % 2)) if len(well_id) > 11 else None
    return "-".join(filter(None, match.groups())) if match else ""


def _as_text(cell: str) -> str:
    """A cell that a spreadsheet will not run as a formula."""
    return '="{}"'.format(cell.replace('"', '""')) if cell.startswith(_FORMULA_SIGNS) else cell
