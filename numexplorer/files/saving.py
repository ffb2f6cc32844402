"""Writing a file so that a failure leaves the old one whole."""

import contextlib
import errno
import os
import shutil
import uuid
from pathlib import Path

from numexplorer.model.core.verdict import InputError

_CAUSES = {
    errno.ENOSPC: "the disk is full",
    errno.EDQUOT: "your disk quota is used up",
    errno.EACCES: "the file or its folder is read-only",
    errno.EPERM: "the file or its folder is read-only",
    errno.EROFS: "the disk is read-only",
    errno.ENOENT: "its folder does not exist",
}


def write_whole(path: Path, data: bytes) -> None:
    """Write beside the file, then put the new one in its place in one move."""
    target = Path(os.path.realpath(path))  # through a link, not over it
    draft = target.with_name(f".{uuid.uuid4().hex}.tmp")
    try:
        if target.exists() and not os.access(target, os.W_OK):
            raise PermissionError(errno.EACCES, "read-only")
        with draft.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        with contextlib.suppress(OSError):  # a new file, or a disk that knows no modes
            shutil.copymode(target, draft)
        os.replace(draft, target)
    except OSError as error:
        with contextlib.suppress(OSError):
            draft.unlink()
        cause = _CAUSES.get(error.errno or 0, error.strerror or str(error))
        raise InputError(f"“{path}” could not be saved: {cause}. Nothing was lost; choose another place.") from None
