"""Where a project's results live, and how they are put there and read back."""

import posixpath
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

import fsspec
import pandas as pd

from refrac_pipeline.base.errors import InputError
from refrac_pipeline.base.notices import warn
from refrac_pipeline.base.schema import Table
from refrac_pipeline.base.state import locked
from refrac_pipeline.base.storage.failures import storage_error
from refrac_pipeline.base.storage.files import Files, Writer
from refrac_pipeline.base.storage.parquet import Stamp, read_table, write_table
from refrac_pipeline.base.storage.receipts import Receipt
from refrac_pipeline.base.storage.swap import Swap
from refrac_pipeline.base.storage.upgrade import add_new_columns
from refrac_pipeline.base.storage.workbooks import usual_name

Part = tuple[Table, int, pd.DataFrame]
_YEAR = re.compile(r"/plan_year=(\d+)/[^/]+\.parquet$")


def part_name(table: Table, year: int) -> str:
    """The file that holds one year of a table."""
    return f"{table.name}/plan_year={year}/part-0.parquet"


@dataclass(frozen=True)
class Store:
    """The folder `root` of an fsspec filesystem, or its `branch`, such as that of a what-if."""

    project: Path
    fs: Any
    root: str
    branch: str = ""

    @classmethod
    def open(cls, project: Path, out: str) -> "Store":
        """The results of `project`, where `out` is the setting of that name."""
        if "://" not in out:
            return cls(project, fsspec.filesystem("file"), (project / Path(out).expanduser()).absolute().as_posix())
        try:
            fs, root = fsspec.core.url_to_fs(out)
        except (ImportError, ValueError, OSError) as error:
            remedy = "Correct it, or install the fsspec package for that store, such as s3fs."
            raise InputError("refrac.toml", f"[run] out cannot be opened: {error}.", remedy) from None
        return cls(project, fs, root.rstrip("/"))

    def under(self, branch: str) -> "Store":
        """The results that are kept apart in `branch`."""
        return replace(self, branch=branch)

    @property
    def files(self) -> Files:
        """Every file under the root, of every branch."""
        return Files(self.fs, self.root)

    def relative(self, name: str) -> str:
        """A name's path from the root."""
        return f"{self.branch}/{name}".strip("/")

    def address(self, name: str = "") -> str:
        """A file's path or URL, for the user."""
        return self.files.address(self.relative(name))

    def recover(self) -> None:
        """Undo whatever a killed run left half done."""
        with self._reaching("stored"), locked(self.project, "publish"):
            warn(Swap(self.files).undo())

    def publish(
        self,
        parts: Sequence[Part],
        fingerprint: str,
        files: Mapping[str, Writer],
        *,
        all_years: bool = False,
        version: str | None = None,
        without: Sequence[tuple[Table, int]] = (),
    ) -> None:
        """Store tables and other files as one, in place of those tables' same years, or of `all_years`.

        The last table appears last and goes first, so wherever it stands, all the others stand too. Nothing is written
        if the files were stored with the same `version` and still stand, byte for byte. The tables' other years then
        get any columns that they lack. What the user should know of goes to `notices`. The tables' years in `without`
        belong to the earlier results only, and go with them.
        """
        tables = [table for table, _, _ in parts]
        stamp = Stamp(fingerprint, frozenset(table.name for table in tables))
        new = {self.relative(name): write for name, write in files.items()}
        new |= {self._part(table, year): partial(write_table, table, rows, stamp) for table, year, rows in parts}
        receipt = Receipt(self.project, self.files, min(new, default=""), version, new)
        with self._reaching("stored"), locked(self.project, "publish"):
            warn(Swap(self.files).undo())
            old, other_years = self._standing(tables, files, new, all_years=all_years)
            old = [name for gone in without for name in self.files.names(posixpath.dirname(self._part(*gone)))] + old
            if version is None or set(old) != set(new) or not receipt.matches():
                self._replace(old, new, receipt)
            warn(add_new_columns(self.project, self.files, tables, other_years))

    def years(self, table: Table) -> list[int]:
        """The years for which `table` is stored."""
        with self._reaching("read"):
            return sorted({int(found[1]) for name in self._parquet_files(table) if (found := _YEAR.search(name))})

    def folders(self, name: str) -> list[str]:
        """The branches in the folder `name`, such as "what-if", as paths from the root."""
        with self._reaching("read"):
            return self.files.folders(self.relative(name))

    def names(self) -> list[str]:
        """The files beside the tables' folders, such as pages and workbooks."""
        with self._reaching("read"):
            return [posixpath.basename(name) for name in self.files.names(self.branch)]

    def contents(self, name: str) -> bytes:
        """One file, whole."""
        with self._reaching("read"), suppress(FileNotFoundError), self.files.open(self.relative(name)) as file:
            return file.read()
        raise InputError(self.address(name), "it is missing.", "Plan that year again.")

    def read(self, tables: Sequence[Table], year: int, well_id: str | None = None) -> tuple[dict[str, Any], str]:
        """One year's frames by name, or only one well's rows of them, and the fingerprint that they share.

        A table that refrac did not yet have when that year was stored comes with no rows.
        """
        frames, stamps = {}, set()
        with self._reaching("read"), locked(self.project, "publish"):
            for table in tables:
                with suppress(FileNotFoundError), self.files.open(name := self._part(table, year)) as file:
                    frames[table.name], stamp = read_table(table, file, self.files.address(name), well_id)
                    stamps.add(stamp)
        for table in (table for table in tables if table.name not in frames):
            if not stamps or any(table.name in stamp.tables for stamp in stamps):
                raise InputError(self.files.address(self._part(table, year)), "it is missing.", "Plan that year again.")
            frames[table.name] = table.frame([])
        if len({stamp.fingerprint for stamp in stamps}) > 1:
            raise InputError(self.address(), f"the tables of {year} are of different runs.", "Plan that year again.")
        return frames, stamps.pop().fingerprint

    def _replace(self, old: list[str], new: Mapping[str, Writer], receipt: Receipt) -> None:
        warn(locked_workbooks := Swap(self.files).replace(old, new))
        for name in set(old) - set(new):
            self.files.remove_if_empty(posixpath.dirname(name))
        if not locked_workbooks:
            receipt.write()

    def _part(self, table: Table, year: int) -> str:
        return self.relative(part_name(table, year))

    def _parquet_files(self, table: Table) -> list[str]:
        return [name for name in self.files.names(self.relative(table.name), deep=True) if name.endswith(".parquet")]

    def _standing(
        self, tables: Iterable[Table], files: Iterable[str], new: Iterable[str], *, all_years: bool = False
    ) -> tuple[list[str], list[str]]:
        """The stored files that `new` would replace, in the order of `tables`, and those of the tables' other years."""
        wanted, other_years = set(map(self.relative, files)), []
        beside = [name for folder in sorted(set(map(posixpath.dirname, wanted))) for name in self.files.names(folder)]
        old = [name for name in beside if usual_name(name) in wanted]
        folders = tuple(f"{posixpath.dirname(name)}/" for name in new if name not in wanted)
        for table in dict.fromkeys(tables):
            for name in self._parquet_files(table):
                if all_years or name.startswith(folders):
                    old.append(name)
                else:
                    other_years.append(name)
        return old, other_years

    @contextmanager
    def _reaching(self, action: str) -> Iterator[None]:
        try:
            if self.files.lacks_bucket():
                cause = f'[run] out names the bucket "{self.files.bucket}", and there is no such bucket.'
                raise InputError("refrac.toml", cause, "Correct the name, or create the bucket first.")
            yield
        except OSError as error:
            raise storage_error(self.files, self.branch, action, error) from error
