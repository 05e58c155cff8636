"""Replacing one set of files by another, so that files of the two sets never stand side by side.

The new files are written under `.pending` first. A journal then lists both sets; every old file is moved out, and only
then is any new one moved in. Removing the journal commits. Until then `undo` can bring back the old set from any
point, which is what the next run does after a kill. The caller holds a lock throughout.
"""

import json
import os
import posixpath
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, BinaryIO

Writer = Callable[[BinaryIO], object]
_PENDING = ".pending"
_TAKING_OUT = f"{_PENDING}/taking-out.json"
_PUTTING_IN = f"{_PENDING}/putting-in.json"


@dataclass(frozen=True)
class Swap:
    """The files under `root` in the fsspec filesystem `fs`. Names are relative to `root`."""

    fs: Any
    root: str

    def replace(self, old: list[str], new: Mapping[str, Writer]) -> None:
        """Take out `old`, last first, and put in `new` in order. On any failure the old files stay."""
        try:
            for number, (name, write) in enumerate(new.items()):
                self._write(f"{_PENDING}/new-{number}", write)
                self.fs.makedirs(posixpath.dirname(self._path(name)), exist_ok=True)
            journal = json.dumps({"old": old, "new": list(new)}).encode()
            self._write(f"{_PENDING}/journal", lambda file: file.write(journal))
            self._move(f"{_PENDING}/journal", _TAKING_OUT)
            for number, name in reversed(list(enumerate(old))):
                self._move(name, f"{_PENDING}/old-{number}")
            self._move(_TAKING_OUT, _PUTTING_IN)
            for number, name in enumerate(new):
                self._move(f"{_PENDING}/new-{number}", name)
            self.fs.rm_file(self._path(_PUTTING_IN))
        except BaseException:
            with suppress(OSError):
                self.undo()
            raise
        self.undo()

    def undo(self) -> None:
        """Take back a replacement that did not commit, and clear away what any replacement left."""
        self.fs.invalidate_cache()
        if self._exists(_PUTTING_IN):
            for name in filter(self._exists, reversed(self._journal(_PUTTING_IN)["new"])):
                self.fs.rm_file(self._path(name))
            self._move(_PUTTING_IN, _TAKING_OUT)
        if self._exists(_TAKING_OUT):
            for number, name in enumerate(self._journal(_TAKING_OUT)["old"]):
                if self._exists(f"{_PENDING}/old-{number}"):
                    self._move(f"{_PENDING}/old-{number}", name)
            self.fs.rm_file(self._path(_TAKING_OUT))
        if self._exists(_PENDING):
            self.fs.rm(self._path(_PENDING), recursive=True)

    def _path(self, name: str) -> str:
        return f"{self.root}/{name}"

    def _exists(self, name: str) -> bool:
        return self.fs.exists(self._path(name))

    def _move(self, source: str, target: str) -> None:
        self.fs.mv(self._path(source), self._path(target))

    def _journal(self, name: str) -> dict[str, list[str]]:
        return json.loads(self.fs.cat_file(self._path(name)))

    def _write(self, name: str, write: Writer) -> None:
        self.fs.makedirs(self._path(_PENDING), exist_ok=True)
        with self.fs.open(self._path(name), "wb") as file:
            write(file)
            if getattr(self.fs, "local_file", False):
                file.flush()
                os.fsync(file.fileno())
