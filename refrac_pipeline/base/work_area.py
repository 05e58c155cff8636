"""Where each step's tables are kept for reuse, under the digest of what they were made from.

Nothing here is needed. Whatever is missing or damaged is worked out again, so the folder can be deleted at any time.
"""

import os
import secrets
import shutil
import zlib
from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd
import pyarrow as pa

from refrac_pipeline.base.errors import RunError

_CHECKSUM_BYTES = 8
_LABELS = "labels"


@dataclass(frozen=True)
class WorkArea:
    """A folder for each digest, with an Arrow file for each table, and labels that point to digests."""

    folder: Path

    def put(self, digest: str, name: str, frame: pd.DataFrame) -> None:
        """Keep a table."""
        table, sink = pa.Table.from_pandas(frame, preserve_index=False, nthreads=1), pa.BufferOutputStream()
        with pa.ipc.new_stream(sink, table.schema) as writer:
            writer.write_table(table)
        self._write(self.folder / digest / name, sink.getvalue())

    def get(self, digest: str, name: str) -> pd.DataFrame | None:
        """A table, if it is there and whole."""
        if (payload := self._read(self.folder / digest / name)) is None:
            return None
        with suppress(OSError):
            os.utime(self.folder / digest)
        return pa.ipc.open_stream(payload).read_all().to_pandas(use_threads=False)

    def checksum(self, digest: str, name: str) -> bytes | None:
        """The checksum that a table was kept with, if it is there."""
        with suppress(OSError), (self.folder / digest / name).open("rb") as file:
            return file.read(_CHECKSUM_BYTES)
        return None

    def set_label(self, label: str, text: str) -> None:
        """Keep a line of text, in place of any under that label."""
        self._write(self.folder / _LABELS / label, text.encode())

    def label(self, label: str) -> str | None:
        """The text under a label, if it is there and whole."""
        payload = self._read(self.folder / _LABELS / label)
        return None if payload is None else bytes(payload).decode()

    def prune(self, most_bytes: float, keep: Collection[str]) -> None:
        """Delete the tables that were used longest ago, other than those under `keep`, until the rest fit."""
        entries = []
        for entry in self.folder.glob("*/"):
            with suppress(OSError):  # Another run may be pruning too.
                entries.append((entry.stat().st_mtime_ns, sum(file.stat().st_size for file in entry.iterdir()), entry))
        excess = sum(size for _, size, _ in entries) - most_bytes
        for _, size, entry in sorted(entries):
            if excess > 0 and entry.name not in (*keep, _LABELS):
                shutil.rmtree(entry, ignore_errors=True)
                excess -= size

    def _write(self, path: Path, payload: Any) -> None:
        draft = path.with_name(f"{path.name}.{secrets.token_hex(4)}")
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            with draft.open("wb") as file:
                file.write(_checksum(path, payload))
                file.write(payload)
            draft.replace(path)
        except OSError as error:
            with suppress(OSError):
                draft.unlink()
            if not isinstance(error, FileNotFoundError):  # The folder was deleted meanwhile, which is allowed.
                raise RunError(
                    f"{self.folder}: the work area could not be written: {error.strerror or error}.\n"
                    "Earlier results are kept. Free some space, or delete that folder, which holds no results."
                ) from error

    def _read(self, path: Path) -> memoryview | None:
        try:
            stored = memoryview(path.read_bytes())
        except OSError:
            return None
        payload = stored[_CHECKSUM_BYTES:]
        return payload if stored[:_CHECKSUM_BYTES] == _checksum(path, payload) else None


def _checksum(path: Path, payload: Any) -> bytes:
    """It covers the file's name too, so that a file in the wrong place counts as damaged."""
    return zlib.crc32(payload, zlib.crc32("/".join(path.parts[-2:]).encode())).to_bytes(_CHECKSUM_BYTES)
