"""Numbers as people write them: 1,234.5, 1.234,5, $3.10, (12), 15%."""

from collections.abc import Iterable
from typing import Literal

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from refrac_models.arrays import Floats
from refrac_pipeline.base.errors import InputError
from refrac_pipeline.ingest.findings import quoted
from refrac_pipeline.ingest.values.cells import Cells

Mark = Literal["point", "comma"]
_PLAIN = r"^[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?$"
_WRITTEN = {
    "point": r"^[-+]?(\d+\.?\d*|\.\d+|[1-9]\d{0,2}(,\d{2,3})*,\d{3}(\.\d*)?)([eE][-+]?\d+)?%?$",
    "comma": r"^[-+]?(\d+,?\d*|,\d+|[1-9]\d{0,2}(\.\d{3})+(,\d*)?)([eE][-+]?\d+)?%?$",
}
_REWRITES = (
    (r"US\$|USD|\$", ""),
    (r"(\d)[ _'\x{2019}](\d{3})", r"\1\2"),
    (r"(\d)[ _'\x{2019}](\d{3})", r"\1\2"),
    (r"[\x{2212}\x{2013}]", "-"),
    (r"^[\s']+|\s+$", ""),
    (r"\s+%$", "%"),
    (r"^\(\s*(.*?)\s*\)$", r"-\1"),
    (r"^([\d.,]+)-$", r"-\1"),
)
_LARGEST = 1e30
_STRAY_SHARE = 0.05


def read_numbers(cells: Cells, mark: Mark) -> Floats:
    """Each row's number, or NaN where it holds none."""
    is_plain = _matches(cells.values, _PLAIN if mark == "point" else r"^\d+$")
    numbers = np.full(len(is_plain), np.nan)
    numbers[is_plain] = cells.values.filter(is_plain).cast(pa.float64()).to_numpy()
    numbers[~is_plain] = _written_numbers(_bare(cells.values.filter(~is_plain)), mark)
    return np.where(np.abs(numbers) < _LARGEST, numbers + 0.0, np.nan)[cells.codes]


def decimal_mark(where: str, columns: Iterable[Cells], delimiter: str | None, *, are_small: bool = False) -> Mark:
    """The decimal mark of a file, from the numbers that can be read only one way.

    Small numbers, such as prices, have no thousands, so 3,125 is one of those. If there are none, the mark is a point,
    except between semicolons, which are used with either.
    """
    text = pa.concat_arrays([pa.array([], pa.string()), *(cells.used().values for cells in columns)])
    if delimiter != ";" and not _matches(text, r",|\..*\.").any():
        return "point"
    text = _bare(text.filter(_matches(text, "[.,]")))
    as_point, as_comma = _matches(text, _WRITTEN["point"]), _matches(text, _WRITTEN["comma"])
    either = text.filter(as_point & as_comma)
    points, commas = (as_point & ~as_comma).sum(), (as_comma & ~as_point).sum()
    if are_small:
        either_commas = _matches(either, ",").sum()
        return "comma" if commas + either_commas > points + len(either) - either_commas else "point"
    if delimiter == ";" and len(either) and points == commas:
        raise InputError(
            where,
            f"{quoted(either[0].as_py())} may have a decimal mark or a thousands mark, and no other number settles it.",
            'In refrac.toml, under [reading], set decimal = "point" or decimal = "comma".',
        )
    return "comma" if commas > points and (delimiter == ";" or commas > _STRAY_SHARE * len(either)) else "point"


def _written_numbers(text: pa.Array, mark: Mark) -> Floats:
    is_number = _matches(text, _WRITTEN[mark])
    digits = pc.replace_substring_regex(text.filter(is_number), "[,%]" if mark == "point" else "[.%]", "")
    numbers = np.full(len(text), np.nan)
    numbers[is_number] = pc.replace_substring(digits, ",", ".").cast(pa.float64()).to_numpy()
    return numbers / np.where(_matches(text, "%$"), 100, 1)


def _bare(text: pa.Array) -> pa.Array:
    """The text without currency signs or spaces between thousands, and with any minus sign in front."""
    is_dressed = _matches(text, r"[^\d.,]")
    dressed = text.filter(is_dressed)
    for pattern, replacement in _REWRITES:
        dressed = pc.replace_substring_regex(dressed, pattern, replacement)
    return pc.replace_with_mask(text, pa.array(is_dressed), dressed)


def _matches(text: pa.Array, pattern: str) -> np.ndarray:
    return pc.match_substring_regex(text, pattern).to_numpy(zero_copy_only=False)
