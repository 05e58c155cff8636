"""What the user is told when the results cannot be written or read."""

import errno

from refrac_pipeline.base.errors import RunError
from refrac_pipeline.base.storage.files import Files, is_locked
from refrac_pipeline.base.storage.swap import PENDING, NotRestoredError


class StorageError(RunError, OSError):
    """The place of the results failed. It is an OSError too, for callers that can do without a stored file."""


def storage_error(files: Files, branch: str, action: str, error: OSError) -> StorageError:
    """The message for `error`, met while the results were being `action`: "stored" or "read"."""
    state = "Earlier results are kept."
    if isinstance(error, NotRestoredError) and isinstance(error.__cause__, OSError):
        error = error.__cause__
        state = (
            f"Some earlier results may be set aside in {files.address(PENDING)}."
            " Do not delete that folder: the next run puts them back."
        )
    cause = str(error.strerror or error).rstrip(".")
    if named := [str(name) for name in (error.filename, error.filename2) if name and PENDING not in str(name)]:
        cause = f"{named[0]}: {cause}"
    where = files.address(branch)
    return StorageError(f"{where}: the results could not be {action}: {cause}.\n{state} {_remedy(files, error)}")


def _remedy(files: Files, error: OSError) -> str:
    if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        return "Free some space, and run again."
    if not files.is_local:
        return "Check the store's address, the network and your credentials, and run again."
    if is_locked(error):
        return "Close any program that has the results open, check that you may write there, and run again."
    return "Check that the disk is connected, has free space and may be written to, and run again."
