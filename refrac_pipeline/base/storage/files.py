"""The files under one folder or URL, with none of fsspec's guesses.

fsspec's `exists` and `find` report an error as "not there", its local move copies a file that it cannot rename, and
s3fs creates a bucket in order to make a folder. Here, only a file that is known to be missing counts as missing, and
every failure is an OSError.
"""

import errno
import hashlib
import io
import os
import posixpath
import shutil
import tempfile
import time
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, BinaryIO

Writer = Callable[[BinaryIO], object]
# On Windows a virus scanner or the search index often holds a new file for a moment.
LOCK_PAUSES_SECONDS = (0.05, 0.15, 0.5)
FLUSHES_AT_ONCE = 16
_BUCKET_PROTOCOLS = {"s3", "gs", "gcs", "abfs"}


def is_locked(error: OSError) -> bool:
    """Whether the error is that of a file which another program holds open, on Windows or on a Windows share."""
    return isinstance(error, PermissionError) or error.errno == errno.EBUSY


@dataclass(frozen=True)
class Files:
    """The folder `root` of the fsspec filesystem `fs`. Names are relative to `root`."""

    fs: Any
    root: str

    @property
    def is_local(self) -> bool:
        """Whether these are files on this machine."""
        return getattr(self.fs, "local_file", False)

    @property
    def bucket(self) -> str | None:
        """The bucket, if this is an object store."""
        protocols = {self.fs.protocol} if isinstance(self.fs.protocol, str) else set(self.fs.protocol)
        return self.root.partition("/")[0] if protocols & _BUCKET_PROTOCOLS else None

    def address(self, name: str) -> str:
        """A file's path or URL, for the user."""
        return self._path(name) if self.is_local else self.fs.unstrip_protocol(self._path(name))

    def lacks_bucket(self) -> bool:
        """Whether the store says that there is no such bucket. A user may have rights to only a part of one."""
        if self.bucket is None:
            return False
        for method in ("info", "ls"):  # Older releases of s3fs find no info on a bucket that is empty.
            with suppress(FileNotFoundError):
                with suppress(PermissionError):
                    self._call(method, self.bucket)
                return False
        return True

    def names(self, folder: str, *, deep: bool = False) -> list[str]:
        """The files in `folder`, and if `deep` those in the folders below it, sorted."""
        found = []
        for name, is_folder in self._entries(folder):
            if not is_folder:
                found.append(name)
            elif deep:
                found += self.names(name, deep=True)
        return sorted(found)

    def folders(self, folder: str) -> list[str]:
        """The folders in `folder` that have any file in or below them, sorted."""
        inner = [name for name, is_folder in self._entries(folder) if is_folder]
        return sorted(name for name in inner if self.names(name) or self.names(name, deep=True))

    def open(self, name: str, *, last_bytes: int | None = None) -> BinaryIO:
        """The file, to be read. If only its `last_bytes` are needed, no more is fetched from another machine."""
        if self.is_local:
            return Path(self._path(name)).open("rb")
        return io.BytesIO(self._call("cat_file", self._path(name), start=-last_bytes if last_bytes else None))

    def digest(self, name: str) -> str:
        """Text that changes whenever the file's contents do."""
        if self.bucket and (tag := self._call("info", self._path(name)).get("ETag")):
            return tag
        with self.open(name) as file:
            return hashlib.file_digest(file, "sha256").hexdigest()  # type: ignore[call-overload]

    def make_folder(self, folder: str) -> None:
        """Make a folder, unless this is an object store, which has none."""
        if self.bucket is None:
            self._call("makedirs", self._path(folder), exist_ok=True)

    def write(self, name: str, write: Writer) -> None:
        """Write a file. `flush` makes it safe against a power cut."""
        if self.is_local:
            return _write(Path(self._path(name)), write)
        with tempfile.TemporaryDirectory() as scratch:
            _write(draft := Path(scratch, "draft"), write)
            self._call("put_file", os.fspath(draft), self._path(name))

    def flush(self, names: Iterable[str]) -> None:
        """Wait until the files are on the disk. Asked for together, they share the wait."""
        if self.is_local:
            with ThreadPoolExecutor(FLUSHES_AT_ONCE) as pool:
                list(pool.map(_flush, [Path(self._path(name)) for name in names]))

    def move(self, source: str, target: str) -> None:
        """Move a file, in place of any at `target`. The target is never seen half written."""
        paths = self._path(source), self._path(target)
        if self.is_local:
            _patiently(lambda: _rename(*map(Path, paths)))
        elif self.bucket:
            self._call("cp_file", *paths)
            self._call("rm_file", paths[0])
        else:
            self._call("mv", *paths)

    def remove(self, name: str) -> None:
        """Delete a file, if it is there."""
        with suppress(FileNotFoundError):
            _patiently(lambda: self._call("rm_file", self._path(name)))

    def remove_if_empty(self, folder: str) -> None:
        """Delete a folder, unless anything is in it."""
        if self.bucket is None:
            with suppress(OSError):
                self._call("rmdir", self._path(folder))

    def _entries(self, folder: str) -> list[tuple[str, bool]]:
        """The name of each thing in `folder`, and whether it is a folder."""
        try:
            listed = self._call("ls", path := self._path(folder), detail=True)
        except FileNotFoundError:
            return []
        kinds = {entry["name"].rstrip("/"): entry["type"] for entry in listed}
        return [(posixpath.join(folder, posixpath.basename(p)), kinds[p] == "directory") for p in kinds if p != path]

    def _path(self, name: str) -> str:
        return f"{self.root}/{name}".rstrip("/")

    def _call(self, method: str, *arguments: Any, **options: Any) -> Any:
        self.fs.invalidate_cache()
        try:
            return getattr(self.fs, method)(*arguments, **options)
        except OSError:
            raise
        except Exception as error:  # Each store's library has its own errors, such as botocore's for no credentials.
            raise OSError(str(error) or type(error).__name__) from error


def _write(path: Path, write: Writer) -> None:
    with path.open("wb") as file:
        write(file)


def _flush(path: Path) -> None:
    with path.open("r+b") as file:
        os.fsync(file.fileno())


def _rename(source: Path, target: Path) -> None:
    try:
        source.replace(target)
    except OSError as error:
        if error.errno != errno.EXDEV:
            raise
        # A folder of the results is a link to another disk.
        draft = Path(shutil.copyfile(source, target.with_name(f".{target.name}.part")))
        _flush(draft)
        draft.replace(target)
        source.unlink()


def _patiently(change: Callable[[], object]) -> None:
    for pause in (*LOCK_PAUSES_SECONDS, None):
        try:
            change()
            return
        except OSError as error:
            if pause is None or not is_locked(error):
                raise
            time.sleep(pause)
