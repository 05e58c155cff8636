"""A note in .refrac of exactly what a run stored, so that an unchanged rerun need not store it again.

A receipt is checked against the files' contents, so one that is lost, damaged or out of date costs only time.
"""

import hashlib
from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from refrac_pipeline.base.state import state_folder
from refrac_pipeline.base.storage.files import Files


@dataclass(frozen=True)
class Receipt:
    """The receipt for the files `names`, of a run with this `fingerprint`."""

    project: Path
    files: Files
    names: Collection[str]
    fingerprint: str

    def write(self) -> None:
        """Note the files as they stand."""
        with suppress(OSError):
            self._path.parent.mkdir(exist_ok=True)
            self._path.write_bytes(self._contents())

    def matches(self) -> bool:
        """Whether the files stand as they were noted."""
        return self._path.is_file() and self._path.read_bytes() == self._contents()

    @property
    def _path(self) -> Path:
        return state_folder(self.project) / "receipts" / _digest(self.files.address(min(self.names)))

    def _contents(self) -> bytes:
        return _digest((self.fingerprint, [(name, self.files.digest(name)) for name in sorted(self.names)])).encode()


def _digest(entries: object) -> str:
    return hashlib.sha256(repr(entries).encode()).hexdigest()
