"""Which well a row of a list means, where the list names wells otherwise than the production does."""

import re
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pandas as pd

from refrac_pipeline.ingest.files.headers import WELL_ID
from refrac_pipeline.ingest.files.table import Table
from refrac_pipeline.ingest.findings import quoted
from refrac_pipeline.ingest.values.cells import Cells, squashed
from refrac_pipeline.ingest.values.ids import read_ids, spelling, well_key

ID_HEADERS = (
    *WELL_ID,
    "(ndic)?file(no|num|number)",
    "chosenid",
    "ariesid",
    "phdwinid",
    "uniqueid",
    "inptid",
    "(property|case|lease|entity)(name)?",
)
"""The headers of production, and then those of reserves software."""


@dataclass(frozen=True)
class Directory:
    """`spellings` holds each known well's id by its key. `aliases` holds a `well` (a key) for each other `text`."""

    spellings: pd.Series
    aliases: list[pd.DataFrame] = field(default_factory=list)

    @classmethod
    def of_production(cls, descriptions: pd.DataFrame) -> "Directory":
        """The wells of the production files, which are also known by their names."""
        ids, names = (descriptions[descriptions.column == column] for column in ("well_id", "name"))
        spellings = ids.sort_values("known", kind="stable").drop_duplicates("well").set_index("well").value
        return cls(spellings.astype("str"), [pd.DataFrame({"well": names.well, "text": names.value})])

    def with_list(self, wells: pd.DataFrame, aliases: pd.DataFrame) -> "Directory":
        """These wells and those of the list of wells."""
        new = wells.well_id[self.spellings.index.get_indexer(wells.index) < 0]
        return Directory(pd.concat([self.spellings, new]), [*self.aliases, aliases])

    @cached_property
    def _by_alias(self) -> dict[str, str]:
        """An alias that two wells share names neither."""
        pairs = pd.concat(self.aliases).dropna()
        pairs = pairs.assign(text=[well_key(spelling(text)) for text in pairs.text.tolist()]).drop_duplicates()
        pairs = pairs.drop_duplicates("text", keep=False)
        return dict(zip(pairs.text.tolist(), pairs.well.tolist(), strict=True))

    def use_known_ids(self, table: Table) -> dict[int, Cells]:
        """Make the table's ids those of the known wells, and return its other columns that identify a well."""
        places = [at for at in table.header.others if _is_id_header(table.header.names[at])]
        others = dict(zip(places, table.read_columns(places), strict=True))
        if others and len(self.spellings):
            self._choose_column(table, others)
        ids = table.cells["well_id"].used()
        if len(self.spellings) and (known := self._known_as(ids)):
            table.cells["well_id"] = ids.mapped(lambda text: known.get(text, text))
            found = f"Some rows give a well's name or another of its numbers, such as {quoted(min(known))}."
            table.note(found, "Each is read as the one well that has it.")
        return others

    def _is_known(self, texts: list[str]) -> np.ndarray:
        return self.spellings.index.get_indexer([well_key(spelling(text)) for text in texts]) >= 0

    def _known_as(self, ids: Cells) -> dict[str, str]:
        """The id of the well that each unknown text is an alias of."""
        texts = ids.values.to_pylist()
        strangers = [text for text, is_known in zip(texts, self._is_known(texts), strict=True) if not is_known]
        wells = {text: self._by_alias.get(well_key(spelling(text))) for text in strangers}
        return {text: self.spellings[key] for text, key in wells.items() if key}

    def _matches(self, ids: Cells) -> int:
        distinct = ids.used()
        return int(self._is_known(distinct.values.to_pylist()).sum()) + len(self._known_as(distinct))

    def _choose_column(self, table: Table, others: dict[int, Cells]) -> None:
        """Take the ids from the column that names the most known wells. It changes places with the one in use."""
        usual = table.cells["well_id"]
        if (matched := self._matches(usual)) == len(usual.used().values):
            return
        matches = {at: self._matches(cells) for at, cells in others.items()}
        best = max(matches, key=lambda at: matches[at])
        if matches[best] > matched:
            is_blank = others[best].is_missing()
            table.cells["well_id"] = Cells.of(np.where(is_blank, usual.texts(), others[best].texts()).tolist())
            found = f"{quoted(table.header.names[best])} names more known wells than {quoted(table.labels['well_id'])}."
            table.note(found, "It is read as the well's id.")
            others[best], table.labels["well_id"] = usual, table.header.label(best)
            table.facts["well_id"] = quoted(table.labels["well_id"])


def _is_id_header(header: str) -> bool:
    return any(re.fullmatch(name, squashed(header)) for name in ID_HEADERS)


def keys_and_ids(table: Table) -> tuple[pd.Index, pd.Index]:
    """Each row's key, and its id as it is spelt there."""
    keys, spellings = read_ids(table)
    return pd.Index(keys.astype("str")), pd.Index(spellings.astype("str"))
