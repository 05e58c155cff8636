"""Columns of text. Each distinct value is held, and later parsed, once."""

import re
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from refrac_models.arrays import Bools

MISSING = ("", ".", "-", "--", "\u2013", "\u2014", "na", "n/a", "n.a.", "#n/a", "nan", "nat", "null", "none", "\\n")
_PADDING = " \t\r\n\xa0\u202f\u200b\ufeff\x1a"


@dataclass(frozen=True)
class Cells:
    """A column: row `i` holds `values[codes[i]]`, with no padding. Some values may be in no row."""

    values: pa.Array
    codes: NDArray[np.int32]

    @classmethod
    def of(cls, column: pa.ChunkedArray | pa.Array | list[str]) -> "Cells":
        """A column of text, encoded."""
        text = pa.array(column, pa.string()) if isinstance(column, list) else column
        encoded = pc.dictionary_encode(text)
        whole = encoded.combine_chunks() if isinstance(encoded, pa.ChunkedArray) else encoded
        values = pc.replace_substring_regex(pc.utf8_trim(whole.dictionary, _PADDING), r'^="(.*)"$', r"\1")
        return cls(values, whole.indices.to_numpy())

    def __len__(self) -> int:
        return len(self.codes)

    def __getitem__(self, rows: NDArray) -> "Cells":
        return Cells(self.values, self.codes[rows])

    def at(self, row: int) -> str:
        """One row's text."""
        return self.values[int(self.codes[row])].as_py()

    def texts(self) -> list[str]:
        """Every row's text."""
        return self.values.take(self.codes).to_pylist()

    def used(self) -> "Cells":
        """The same column without the values that are in no row."""
        is_used = np.zeros(len(self.values), bool)
        is_used[self.codes] = True
        if is_used.all():
            return self
        return Cells(self.values.filter(is_used), (np.cumsum(is_used, dtype=np.int32) - 1)[self.codes])

    def mapped(self, change: Callable[[str], str]) -> "Cells":
        """The column with each value changed."""
        return Cells(pa.array([change(text) for text in self.values.to_pylist()], pa.string()), self.codes)

    def joined(self, other: "Cells", join: Callable[[str, str], str]) -> "Cells":
        """One column from two."""
        pairs = pc.dictionary_encode(pa.array(self.codes.astype(np.int64) * len(other.values) + other.codes))
        left, right = np.divmod(pairs.dictionary.to_numpy(), max(len(other.values), 1))
        texts = map(join, self.values.take(left).to_pylist(), other.values.take(right).to_pylist())
        return Cells(pa.array(list(texts), pa.string()), pairs.indices.to_numpy())

    def matches(self, pattern: str) -> Bools:
        """The rows in which a regular expression is found, in any case."""
        return self._by_row(pc.match_substring_regex(self.values, pattern, ignore_case=True))

    def is_missing(self) -> Bools:
        """The rows that are blank, or hold a mark for no value."""
        return self._by_row(pc.is_in(pc.ascii_lower(self.values), pa.array(MISSING)))

    def _by_row(self, flags: pa.Array) -> Bools:
        return flags.to_numpy(zero_copy_only=False)[self.codes]


def squashed(text: str) -> str:
    """Text with only its letters and digits, in lower case: how headers and labels are compared."""
    return re.sub(r"[\W_]+", "", text.casefold())
