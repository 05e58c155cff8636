"""Notes in .refrac of what was done to the results, so that it need not be done again.

A receipt that is lost or damaged costs only time.
"""

from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from refrac_pipeline.base.digests import digest_of
from refrac_pipeline.base.state import state_folder
from refrac_pipeline.base.storage.files import Files


@dataclass(frozen=True)
class Receipt:
    """That the work on `subject` was done for this `version`, and left the files `names` with their present bytes."""

    project: Path
    files: Files
    subject: str
    version: object
    names: Collection[str] = ()

    def write(self) -> None:
        """Note the files as they stand."""
        with suppress(OSError):
            self._path.parent.mkdir(exist_ok=True)
            self._path.write_bytes(self._contents())

    def matches(self) -> bool:
        """Whether all stands as it was noted. In any doubt, it does not."""
        with suppress(OSError):
            return self._path.read_bytes() == self._contents()
        return False

    @property
    def _path(self) -> Path:
        return state_folder(self.project) / "receipts" / digest_of(self.files.address(self.subject))

    def _contents(self) -> bytes:
        return digest_of(self.version, [(name, self.files.digest(name)) for name in sorted(self.names)]).encode()
