"""Reading a project's files one kind at a time, and gathering what was found in them."""

import dataclasses
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from refrac_pipeline.base.errors import InputError
from refrac_pipeline.ingest.files.headers import Layout
from refrac_pipeline.ingest.files.kinds import SUFFIXES, candidate_files, kind_of
from refrac_pipeline.ingest.files.opening import open_tables
from refrac_pipeline.ingest.files.table import Reading, Table
from refrac_pipeline.ingest.findings import Finding, quoted, remark
from refrac_pipeline.ingest.settings import IngestSettings

Part = TypeVar("Part")
_DATA_SUFFIXES = (".zip", ".gz", ".7z", ".json", ".xml", ".ods", ".xlsb", ".numbers", ".dbf", ".mdb", ".accdb")
_EMPTY = {"rows": "none, so it is ignored"}


class Folder:
    """The files of a project, by their paths from its folder."""

    def __init__(self, path: Path, settings: IngestSettings) -> None:
        self.path, self.settings = path, settings
        self.files = {_name(file.relative_to(path)): file for file in candidate_files(path)}
        self.findings: list[Finding] = []
        self.readings: list[Reading] = []

    def read(self, kind: str, layout: Layout, reader: Callable[[Table], Part | None]) -> list[Part]:
        """What `reader` makes of each table that has rows, in the order of the files' names."""
        parts = []
        for file in self._of_kind(kind):
            try:
                tables = open_tables(self.files[file], file, layout, self.settings)
                parts += [self._read_table(table, reader) for table in tables]
            except OSError as error:
                cause = f"it cannot be read: {error.strerror or error}."
                raise InputError(
                    file, cause, "Close it in any other program, and check that you may read it."
                ) from None
            if not tables:
                self.readings.append(Reading(file, _EMPTY))
        return [part for part in parts if part is not None]

    def only_list(self, kind: str) -> str | None:
        """The one file of wells or of refracs, if there is one."""
        files = self._of_kind(kind)
        if len(files) > 1:
            raise InputError(" and ".join(files), f"each is a list of {kind}.", "Keep one of them in the project.")
        return next(iter(files), None)

    def report_unused(self) -> None:
        """Report files that are not read, and settings for files that are not there."""
        for file in (file for file, path in self.files.items() if path.suffix.casefold() not in SUFFIXES):
            action = f"Not read. Save it as one of {', '.join(SUFFIXES)}."
            holds_data = self.files[file].suffix.casefold() in _DATA_SUFFIXES
            self.findings.append(remark(file, "A kind of file that is not known.", action, warning=holds_data))
            self.readings.append(Reading(file, {"form": action}))
        matched = {pattern for file in self.files for pattern in self.settings.reading.patterns_for(file)}
        for pattern in sorted(set(self.settings.reading.files) - matched):
            found = f"[reading.files] names {quoted(pattern)}, which matches no file."
            self.findings.append(remark("refrac.toml", found, "Not used."))

    def _of_kind(self, kind: str) -> list[str]:
        readable = {file: path for file, path in self.files.items() if path.suffix.casefold() in SUFFIXES}
        return [file for file, path in readable.items() if kind_of(self.path, path) == kind]

    def _read_table(self, table: Table, reader: Callable[[Table], Part | None]) -> Part | None:
        part = reader(table) if len(table.rows) else None
        if not len(table.rows):
            self.readings.append(Reading(table.file, table.facts | _EMPTY))
            return None
        self.readings.append(table.reading())
        for finding in table.findings:
            cases = finding.cases.assign(known=finding.cases.known.clip(lower=table.first_known))
            self.findings.append(dataclasses.replace(finding, cases=cases))
        return part


def _name(path: Path) -> str:
    """A path as text that can be stored and shown, even if its name is not Unicode."""
    return "".join(character if character.isprintable() else "?" for character in path.as_posix())
