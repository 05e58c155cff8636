"""Digests that name a result by all that it was made from."""

import hashlib
from collections.abc import Iterable
from functools import cache
from importlib.metadata import version
from pathlib import Path

import pandas as pd

import refrac_models

_LIBRARIES = ("numpy", "scipy", "pandas", "numba", "highspy", "python-calamine")


def digest_of(*parts: object, frames: Iterable[pd.DataFrame] = ()) -> str:
    """Of some plain values, and of the cells of `frames`."""
    digest = hashlib.sha256(repr(parts).encode())
    for frame in frames:
        digest.update(len(frame).to_bytes(8) + pd.util.hash_pandas_object(frame, index=False).to_numpy().tobytes())
    return digest.hexdigest()


def file_digest(path: Path) -> str:
    """Of a file's bytes."""
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


@cache
def code_digest() -> str:
    """Of refrac's own files, and of the versions of the libraries that its numbers depend on."""
    packages = Path(refrac_models.__file__).parent, Path(__file__).parents[1]
    files = sorted(path for package in packages for path in package.rglob("*.*") if "__pycache__" not in path.parts)
    return digest_of([file_digest(path) for path in files], [version(name) for name in _LIBRARIES])
