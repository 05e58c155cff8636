"""A well's own values of the keys of [economics] and [refrac]."""

import re
from collections import defaultdict
from typing import Any

import numpy as np
from pydantic import ValidationError

from refrac_pipeline.ingest.files.table import Table
from refrac_pipeline.ingest.findings import quoted
from refrac_pipeline.ingest.overrides import with_overrides
from refrac_pipeline.ingest.settings import IngestSettings
from refrac_pipeline.ingest.sources.wells.amounts import Amounts
from refrac_pipeline.ingest.sources.wells.columns import OVERRIDES
from refrac_pipeline.ingest.sources.wells.faults import Faults
from refrac_pipeline.ingest.values.cells import Cells
from refrac_pipeline.ingest.values.numbers import Mark


def own_settings(amounts: Amounts, settings: IngestSettings, faults: Faults) -> list[dict[str, Any]]:
    """Each row's own settings, checked as those of refrac.toml are. A row with a bad one keeps none."""
    table = amounts.table
    keys = [key for key in OVERRIDES if key in table.cells]
    values = {key: _values(amounts, key) for key in keys}
    codes = zip(*(table.cells[key].codes.tolist() for key in keys), strict=True) if keys else [()] * len(table.rows)
    alike = defaultdict(list)
    for at, combination in enumerate(codes):
        alike[combination].append(at)
    overrides: list[dict[str, Any]] = [{} for _ in table.rows]
    for combination, rows in alike.items():
        own = {key: value for key, code in zip(keys, combination, strict=True) if (value := values[key][code]) != ()}
        try:
            economics, refrac = with_overrides(settings.economics, own), with_overrides(settings.refrac, own)
        except ValidationError as error:
            for at in rows:
                faults.add_row(at, _explained(table, at, error))
        else:
            for at in rows:
                overrides[at] = {key: getattr(economics if hasattr(economics, key) else refrac, key) for key in own}
    return overrides


def _values(amounts: Amounts, key: str) -> list[float | tuple[float, ...]]:
    """Each distinct cell of a column as a number, a tuple for a list, or () for none. What is no number is NaN."""
    texts = amounts.table.cells[key].values
    distinct = Cells(texts, np.arange(len(texts), dtype=np.int32))
    wholes = amounts.read(key, distinct).tolist()
    lists = [
        _entries(text, amounts.mark) if np.isnan(whole) else []
        for whole, text in zip(wholes, distinct.texts(), strict=True)
    ]
    numbers = iter(amounts.read(key, Cells.of([entry for entries in lists for entry in entries])).tolist())
    values = [tuple(next(numbers) for _ in entries) or whole for entries, whole in zip(lists, wholes, strict=True)]
    return [value if has_value else () for value, has_value in zip(values, ~distinct.is_missing(), strict=True)]


def _entries(text: str, mark: Mark) -> list[str]:
    """The entries of a list such as [0.35, 0.2] or 0.35; 0.2, and none if the text is no list."""
    inner = text.strip("[] ").replace("_", "")
    has_bare_commas = mark == "point" and not re.search(r"[;|]|, |,[0-9]{3}\b", inner)
    entries = re.split("," if has_bare_commas else r"[;|]|, ", inner)
    is_list = text.startswith("[") or (len(entries) > 1 and not re.fullmatch(r"[0-9]+,[0-9]{1,2}", inner))
    return entries if is_list else []


def _explained(table: Table, at: int, error: ValidationError) -> str:
    problem = error.errors()[0]
    key = str(problem["loc"][0]) if problem["loc"] else ""
    message = problem["msg"].replace("Input", "it").replace("finite ", "").removeprefix("Value error, ")
    return f"{key} is {quoted(table.cells[key].at(at))}; {message}" if key in table.cells else message
