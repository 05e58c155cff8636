"""Columns of text. Each distinct value is held, and later parsed, once."""

import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from refrac_models.arrays import Bools

MISSING = (
    "",
    ".",
    "..",
    "...",
    "-",
    "--",
    "\u2013",
    "\u2014",
    "na",
    "n/a",
    "n.a.",
    "nan",
    "nat",
    "null",
    "none",
    "no rpt",
    "\\n",
)
_ERROR = r"^(#(n/a|nv|name\?|getting_data|[\p{L}/0_¡]+[!?]|#+)|err:\d+)$"
_FORMULA = "^=."
_ARRAY_BYTES = 2**30
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")
_PADDING = " \u200b\ufeff"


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
        return cls(_tidied(whole.dictionary), whole.indices.to_numpy())

    @classmethod
    def of_amounts(cls, column: pa.ChunkedArray) -> "Cells":
        """A column whose values seldom repeat, so that encoding it would cost more than it saves."""
        if column.nbytes > _ARRAY_BYTES:
            return cls.of(column)
        return cls(_tidied(column.combine_chunks()), np.arange(len(column), dtype=np.int32))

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

    def blank_unless(self, kept: Bools) -> "Cells":
        """The column with only some rows' values."""
        values = pa.concat_arrays([self.values, pa.array([""], pa.string())])
        return Cells(values, np.where(kept, self.codes, np.int32(len(self.values))))

    def equals(self, text: str) -> Bools:
        """The rows that hold exactly this text."""
        return self._by_row(pc.equal(self.values, text))

    def matches(self, pattern: str) -> Bools:
        """The rows in which a regular expression is found, in any case."""
        return self._by_row(pc.match_substring_regex(self.values, pattern, ignore_case=True))

    def is_missing(self) -> Bools:
        """The rows that are blank, or hold a mark for no value."""
        return self._by_row(pc.is_in(pc.ascii_lower(self.values), pa.array(MISSING)))

    def is_error(self) -> Bools:
        """The rows that hold a spreadsheet's error, such as #REF! or #N/A."""
        return self.matches(_ERROR)

    def is_formula(self) -> Bools:
        """The rows that hold a formula in place of its value. In an id or a name, such text may be meant."""
        return self.matches(_FORMULA)

    def is_broken(self) -> Bools:
        """The rows in which a spreadsheet lost a figure: to an error, or to a formula that was never calculated."""
        return self.matches(f"{_ERROR}|{_FORMULA}")

    def _by_row(self, flags: pa.Array) -> Bools:
        return flags.to_numpy(zero_copy_only=False)[self.codes]


def _tidied(values: pa.Array) -> pa.Array:
    """Values in one Unicode form, without padding, control codes or the ="..." that guards text in a spreadsheet."""
    is_odd = pc.or_(pc.invert(pc.ascii_is_printable(values)), pc.starts_with(values, "="))
    plain = [_CONTROL.sub(" ", unicodedata.normalize("NFKC", text)) for text in values.filter(is_odd).to_pylist()]
    bare = pc.replace_substring_regex(pa.array(plain, pa.string()), r'^="(.*)"$', r"\1")
    return pc.utf8_trim(pc.replace_with_mask(values, is_odd, bare), _PADDING)


def squashed(text: str) -> str:
    """Text with only its letters and digits, in lower case: how headers and labels are compared."""
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", text).casefold())
