"""Data for the page's scripts, made a column at a time. scripts/unpack.js reads it."""

import base64
import json
import zlib
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from markupsafe import Markup

from refrac_models.arrays import Floats, Ints

STEPS_PER_LOG, SMALLEST = 1100, 0.01
"""An amount is kept in 16 bits by its logarithm: to 0.05% of itself, from about 1 to 80 billion."""
_NULL = np.iinfo(np.int16).min


def as_script_data(text: str) -> Markup:
    """JSON that can stand in a script element, since nothing in it can open or close a tag."""
    return Markup(text.replace("<", "\\u003c"))


def json_of(value: Any) -> Markup:
    """Plain values as script data."""
    return as_script_data(json.dumps(value, separators=(",", ":"), allow_nan=False))


def rows_json(frame: pd.DataFrame) -> Markup:
    """A frame as script data: its `keys`, and its `rows` as lists. Money and volumes are whole."""
    columns = {name: _plain(name, cells) for name, cells in frame.reset_index(drop=True).items()}
    rows = pd.DataFrame(columns, copy=False).to_json(orient="values", double_precision=5)
    return as_script_data(f'{{"keys":{json.dumps(list(columns))},"rows":{rows}}}')


def _plain(name: str, cells: pd.Series) -> pd.Series | Floats:
    if cells.dtype.kind not in "iuf":
        return cells
    numbers = cells.to_numpy(float, na_value=np.nan)
    return numbers.round() if name.endswith(("_usd", "_mcf", "_bbl")) and "_per_" not in name else numbers


def deflated(data: bytes) -> str:
    """Bytes, compressed and as text."""
    return base64.b64encode(zlib.compress(data, 1)).decode()


def pack(owners: Ints, count: int, whole: Mapping[str, np.ndarray], amounts: Mapping[str, Floats]) -> dict[str, Any]:
    """A long table, cut by owner. Each row has an owner from 0 to `count` - 1, and an owner's rows keep their order.

    The columns `whole` are small integers, such as months, and are kept exactly.
    """
    order = np.argsort(owners, kind="stable")
    return {
        "ends": np.bincount(owners, minlength=count).cumsum().tolist(),
        "whole": {name: _squeezed(np.asarray(values).astype(np.int16)[order]) for name, values in whole.items()},
        "amounts": {name: _squeezed(_codes(values)[order]) for name, values in amounts.items()},
    }


def _codes(amounts: Floats) -> np.ndarray:
    steps = np.minimum(np.rint(np.log1p(np.abs(amounts) / SMALLEST) * STEPS_PER_LOG), -_NULL - 1)
    return np.where(np.isnan(amounts), _NULL, np.copysign(steps, amounts)).astype(np.int16)


def _squeezed(codes: np.ndarray) -> str:
    """A curve's steps are small and alike, so they compress well, and better still with their low bytes together."""
    steps = np.diff(codes, prepend=np.int16(0)).astype("<i2")
    return deflated(steps.view(np.uint8).reshape(-1, 2).T.tobytes())
