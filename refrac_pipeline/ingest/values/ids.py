"""Well ids. Spellings of one well share a key; the id that users see is one of their own spellings."""

import re
from collections.abc import Iterable

import numpy as np
import pandas as pd

from refrac_pipeline.ingest.files.table import Table
from refrac_pipeline.ingest.findings import quoted

DIGITS_REMEDY = "Export the file again with the id column formatted as text."
_SCIENTIFIC = r"^\d([.,]\d+e\+?|e\+)\d+$"
_DASHED_API = re.compile(
    r"(?:[0-9]{1,2}[- ][0-9]{3}[- ][0-9]{5}|[0-9]{9,10})([- ][0-9]{2}([- ]?[0-9]{2})?|[- ][0-9]{4})?"
)


def spelling(text: str) -> str:
    """An id without what a spreadsheet or a data frame adds to a number."""
    plain = " ".join(text.split())
    return match[1] if (match := re.fullmatch(r"'?([0-9]+)(\.0)?", plain)) else plain


def well_key(well_id: str) -> str:
    """An API number as 14 digits, whatever its dashes, its length or its leading zero; any other id in lower case."""
    digits = re.sub("[- ]", "", well_id) if _DASHED_API.fullmatch(well_id) else well_id
    if re.fullmatch("[0-9]{9,14}", digits):
        return ("0" * (len(digits) % 2) + digits).ljust(14, "0")
    return well_id.casefold()


def preferred(spellings: Iterable[str]) -> str:
    """The spelling with the most digits, and then the shortest."""
    return min(spellings, key=lambda text: (-sum(map(str.isdigit, text)), len(text), text))


def read_ids(table: Table) -> tuple[pd.Categorical, pd.Categorical]:
    """Each row's key, and its id as spelt there."""
    cause = "well id {} has lost digits to a spreadsheet."
    table.refuse(table.cells["well_id"].matches(_SCIENTIFIC), "well_id", cause, DIGITS_REMEDY)
    cells = table.cells["well_id"].used()
    if (is_formula := cells.is_formula()).any():
        found = f"A well id, such as {quoted(cells.at(int(is_formula.argmax())))}, looks like a formula with no value."
        table.note(found, "It is kept as text. If it is a formula, save the workbook again in Excel.", warning=True)
    spelt = [spelling(text) for text in cells.values.to_pylist()]
    keys = _categorical([well_key(text) for text in spelt], cells.codes)
    table.facts["wells"] = f"{len(keys.categories):,}"
    return keys, _categorical(spelt, cells.codes)


def _categorical(values: list[str], codes: np.ndarray) -> pd.Categorical:
    own, categories = pd.factorize(pd.Index(values, dtype="str"), sort=True)
    return pd.Categorical.from_codes(own.astype(np.int32)[codes], categories, validate=False)
