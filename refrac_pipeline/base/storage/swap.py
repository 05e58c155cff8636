"""Replacing one set of files by another, so that files of the two sets never stand side by side.

The new files are written under `.pending` first. A journal then lists both sets; every old file is moved out, and only
then is any new one moved in. Removing the journal commits. Until then `undo` can bring back the old set from any
point, which is what the next run does after a kill. The caller holds a lock throughout.

The one exception is a workbook that is open in Excel. It stays, with a warning: see `workbooks`.
"""

import json
import posixpath
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass

from refrac_pipeline.base.storage.files import Files, Writer
from refrac_pipeline.base.storage.workbooks import dated_name, is_open_workbook, out_of_date, usual_name

PENDING = ".pending"
_DRAFT = f"{PENDING}/draft"
_TAKING_OUT = f"{PENDING}/taking-out.json"
_PUTTING_IN = f"{PENDING}/putting-in.json"


class NotRestoredError(OSError):
    """The earlier files could not all be put back. They are safe under `.pending`. The cause is the first error."""


@dataclass(frozen=True)
class Swap:
    """Changes to `files` that a kill cannot leave half made."""

    files: Files

    def replace(self, old: list[str], new: Mapping[str, Writer]) -> list[str]:
        """Take out `old`, last first, put in `new` in order, and give any warnings. On a failure the old files stay."""
        try:
            self._prepare(new)
            self._write_journal(old, list(new))
            locked = self._take_out(old)
            places = {name: dated_name(name) if name in locked else name for name in new}
            if locked:
                self._write_journal(old, list(places.values()))
            self.files.move(_TAKING_OUT, _PUTTING_IN)
            for number, place in enumerate(places.values()):
                self.files.move(f"{PENDING}/new-{number}", place)
            self.files.remove(_PUTTING_IN)
        except BaseException as error:
            try:
                self.undo()
            except NotRestoredError:
                if isinstance(error, OSError):
                    raise NotRestoredError from error
            except OSError:
                pass
            raise
        with suppress(OSError):
            self.undo()
        return [out_of_date(self.files, name, places[usual_name(name)]) for name in locked]

    def rewrite(self, name: str, write: Writer) -> None:
        """Put one file in place at once. `write` may read the file that it replaces."""
        self.files.make_folder(PENDING)
        self.files.write(_DRAFT, write)
        self.files.flush([_DRAFT])
        self.files.move(_DRAFT, name)

    def undo(self) -> list[str]:
        """Take back a replacement that did not commit, clear away what any replacement left, and give any warnings.

        One listing shows both the journal and the files to delete, so an error cannot hide the one and not the other.
        """
        pending, warnings = self.files.names(PENDING), []
        try:
            if _PUTTING_IN in pending:
                self._remove_new()
                self.files.move(_PUTTING_IN, _TAKING_OUT)
            if _PUTTING_IN in pending or _TAKING_OUT in pending:
                warnings = self._put_back(pending)
                self.files.remove(_TAKING_OUT)
        except OSError as error:
            raise NotRestoredError from error
        for name in pending:
            self.files.remove(name)
        self.files.remove_if_empty(PENDING)
        return warnings

    def _prepare(self, new: Mapping[str, Writer]) -> None:
        self.files.make_folder(PENDING)
        for number, write in enumerate(new.values()):
            self.files.write(f"{PENDING}/new-{number}", write)
        self.files.flush(f"{PENDING}/new-{number}" for number in range(len(new)))
        for folder in dict.fromkeys(map(posixpath.dirname, new)):
            self.files.make_folder(folder)

    def _take_out(self, old: list[str]) -> list[str]:
        """Gives the workbooks that had to stay."""
        locked = []
        for number, name in reversed(list(enumerate(old))):
            try:
                self.files.move(name, f"{PENDING}/old-{number}")
            except OSError as error:
                if not is_open_workbook(name, error):
                    raise
                locked.append(name)
        return locked

    def _remove_new(self) -> None:
        for name in reversed(self._journal(_PUTTING_IN)["new"]):
            try:
                self.files.remove(name)
            except OSError as error:
                if not is_open_workbook(name, error):
                    raise

    def _put_back(self, pending: list[str]) -> list[str]:
        warnings = []
        for number, name in enumerate(self._journal(_TAKING_OUT)["old"]):
            if (kept := f"{PENDING}/old-{number}") not in pending:
                continue
            try:
                self.files.move(kept, name)
            except OSError as error:
                if not is_open_workbook(name, error):
                    raise
                self.files.move(kept, place := dated_name(name))
                warnings.append(out_of_date(self.files, name, place))
        return warnings

    def _write_journal(self, old: list[str], new: list[str]) -> None:
        self.rewrite(_TAKING_OUT, lambda file: file.write(json.dumps({"old": old, "new": new}).encode()))

    def _journal(self, name: str) -> dict[str, list[str]]:
        with self.files.open(name) as file:
            try:
                return json.load(file)
            except ValueError:
                raise OSError(f"the list of moved files, {name}, is damaged") from None
