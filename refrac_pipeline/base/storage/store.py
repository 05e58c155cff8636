"""Where a project's results live, and how they are put there and read back."""

import posixpath
import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

import fsspec
import pandas as pd

from refrac_pipeline.base.errors import InputError
from refrac_pipeline.base.schema import Table
from refrac_pipeline.base.state import locked
from refrac_pipeline.base.storage.failures import storage_error
from refrac_pipeline.base.storage.files import Files, Writer
from refrac_pipeline.base.storage.parquet import read_table, write_table
from refrac_pipeline.base.storage.receipts import Receipt
from refrac_pipeline.base.storage.swap import Swap
from refrac_pipeline.base.storage.upgrade import add_new_columns, lacks_columns
from refrac_pipeline.base.storage.workbooks import usual_name

Part = tuple[Table, int, pd.DataFrame]
_YEAR = re.compile(r"/plan_year=(\d+)/[^/]+\.parquet$")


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

    def recover(self) -> list[str]:
        """Undo whatever a killed run left half done, and give any warnings to show."""
        with self._reaching("stored"), locked(self.project, "publish"):
            return Swap(self.files).undo()

    def publish(
        self, parts: Sequence[Part], fingerprint: str, files: Mapping[str, Writer], *, all_years: bool = False
    ) -> list[str]:
        """Store tables and other files as one, and give any warnings to show.

        They replace those tables' same years, or `all_years`. The last table appears last and goes first, so wherever
        it stands, all the others stand too. The tables' other years then get any columns that they lack.
        """
        new = {self.relative(name): write for name, write in files.items()}
        new |= {self._part(table, year): partial(write_table, table, rows, fingerprint) for table, year, rows in parts}
        with self._reaching("stored"), locked(self.project, "publish"):
            swap = Swap(self.files)
            swap.undo()
            old, other_years = self._standing([table for table, _, _ in parts], files, new, all_years=all_years)
            warnings = swap.replace(old, new)
            for name in set(old) - set(new):
                self.files.remove_if_empty(posixpath.dirname(name))
            if not warnings:
                Receipt(self.project, self.files, new, fingerprint).write()
            return warnings + add_new_columns(swap, other_years)

    def holds(self, year: int, tables: Sequence[Table], files: Collection[str], fingerprint: str) -> bool:
        """Whether `publish` stored exactly these, they stand unchanged, and it has nothing left to do. No, in doubt."""
        names = [*map(self.relative, files), *(self._part(table, year) for table in tables)]
        try:
            with locked(self.project, "publish"):
                Swap(self.files).undo()
                standing, other_years = self._standing(tables, files, names)
                return (
                    set(standing) == set(names)
                    and Receipt(self.project, self.files, names, fingerprint).matches()
                    and not any(lacks_columns(self.files, table, name) for table, name in other_years)
                )
        except (OSError, InputError):
            return False

    def years(self, table: Table) -> list[int]:
        """The years for which `table` is stored."""
        with self._reaching("read"):
            return sorted({int(found[1]) for name in self._parquet_files(table) if (found := _YEAR.search(name))})

    def read(self, tables: Sequence[Table], year: int, well_id: str | None = None) -> tuple[dict[str, Any], str]:
        """One year's frames by name, or only one well's rows of them, and the fingerprint that they share."""
        frames, fingerprints = {}, set()
        with self._reaching("read"), locked(self.project, "publish"):
            for table in tables:
                where = self.files.address(name := self._part(table, year))
                try:
                    with self.files.open(name) as file:
                        frames[table.name], fingerprint = read_table(table, file, where, well_id)
                except FileNotFoundError:
                    raise InputError(where, "it is missing.", "Plan that year again.") from None
                fingerprints.add(fingerprint)
        if len(fingerprints) > 1:
            raise InputError(self.address(), f"the tables of {year} are of different runs.", "Plan that year again.")
        return frames, fingerprints.pop()

    def _part(self, table: Table, year: int) -> str:
        return self.relative(f"{table.name}/plan_year={year}/part-0.parquet")

    def _parquet_files(self, table: Table) -> list[str]:
        return [name for name in self.files.names(self.relative(table.name), deep=True) if name.endswith(".parquet")]

    def _standing(
        self, tables: Iterable[Table], files: Iterable[str], new: Iterable[str], *, all_years: bool = False
    ) -> tuple[list[str], list[tuple[Table, str]]]:
        """The stored files that `new` would replace, in the order of `tables`, and those of the tables' other years."""
        wanted, other_years = set(map(self.relative, files)), []
        beside = [name for folder in sorted(set(map(posixpath.dirname, wanted))) for name in self.files.names(folder)]
        old = [name for name in beside if usual_name(name) in wanted]
        folders = tuple(f"{posixpath.dirname(name)}/" for name in new if name not in wanted)
        for table in dict.fromkeys(tables):
            for name in self._parquet_files(table):
                if all_years or name.startswith(folders):
                    old.append(name)
                elif _YEAR.search(name):
                    other_years.append((table, name))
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
