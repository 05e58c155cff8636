"""Where a project's results live, and how they are put there and read back."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

import fsspec
import pandas as pd

from refrac_pipeline.base.errors import InputError, RunError
from refrac_pipeline.base.schema import Table
from refrac_pipeline.base.state import locked
from refrac_pipeline.base.storage.parquet import read_table, write_table
from refrac_pipeline.base.storage.swap import Swap, Writer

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
    def is_local(self) -> bool:
        """Whether the results are files on this machine."""
        return getattr(self.fs, "local_file", False)

    def relative(self, name: str) -> str:
        """A name's path from the root."""
        return f"{self.branch}/{name}".strip("/")

    def address(self, name: str = "") -> str:
        """A file's path or URL, for the user."""
        path = f"{self.root}/{self.relative(name)}".rstrip("/")
        return path if self.is_local else self.fs.unstrip_protocol(path)

    def recover(self) -> None:
        """Undo whatever a killed run left half done."""
        with self._writing() as swap:
            swap.undo()

    def publish(
        self, parts: Sequence[Part], fingerprint: str, files: Mapping[str, Writer], *, all_years: bool = False
    ) -> None:
        """Store tables and other files as one. They replace those tables' same years, or `all_years`.

        The last table appears last and goes first, so wherever it stands, all the others stand too.
        """
        new = {self.relative(name): write for name, write in files.items()}
        for table, year, frame in parts:
            name = self.relative(f"{table.name}/plan_year={year}/part-0.parquet")
            new[name] = partial(write_table, table, frame, fingerprint)
        folders = dict.fromkeys(t.name if all_years else f"{t.name}/plan_year={year}" for t, year, _ in parts)
        with self._writing() as swap:
            swap.undo()
            old = [self.relative(name) for name in files if self.fs.exists(f"{self.root}/{self.relative(name)}")]
            old += [name for folder in folders for name in self._parquet_files(folder)]
            swap.replace(old, new)
            for name in set(old) - set(new) if self.is_local else ():
                with suppress(OSError):
                    Path(self.root, name).parent.rmdir()

    def years(self, table: Table) -> list[int]:
        """The years for which `table` is stored."""
        return sorted({int(found[1]) for name in self._parquet_files(table.name) if (found := _YEAR.search(name))})

    def read(self, tables: Sequence[Table], year: int, well_id: str | None = None) -> tuple[dict[str, Any], str]:
        """One year's frames by name, or only one well's rows of them, and the fingerprint that they share."""
        frames, fingerprints = {}, set()
        with locked(self.project, "publish"):
            for table in tables:
                name = f"{table.name}/plan_year={year}/part-0.parquet"
                if not self.fs.exists(path := f"{self.root}/{self.relative(name)}"):
                    raise InputError(self.address(name), "it is missing.", "Plan that year again.")
                with self.fs.open(path, "rb") as file:
                    frames[table.name], fingerprint = read_table(table, file, self.address(name), well_id)
                fingerprints.add(fingerprint)
        if len(fingerprints) > 1:
            raise InputError(self.address(), f"the tables of {year} are of different runs.", "Plan that year again.")
        return frames, fingerprints.pop()

    def _parquet_files(self, folder: str) -> list[str]:
        self.fs.invalidate_cache()
        paths = self.fs.find(f"{self.root}/{self.relative(folder)}")
        return sorted(path.removeprefix(f"{self.root}/") for path in paths if path.endswith(".parquet"))

    @contextmanager
    def _writing(self) -> Iterator[Swap]:
        try:
            with locked(self.project, "publish"):
                yield Swap(self.fs, self.root)
        except OSError as error:
            raise RunError(
                f"{self.address()}: the results could not be stored: {error.strerror or error}.\n"
                "Earlier results are kept. Free some space, or make the place writable, and run again."
            ) from error
