"""Free space on the disk, and a file storage that leaves some of it for the database."""

import errno
import os
import shutil
import sqlite3
from contextlib import suppress
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.files import File
from django.core.files.storage import FileSystemStorage

POSTGRES_DISK_FULL = "53100"


class DiskStorage(FileSystemStorage):
    """Refuses a file that would leave less than DISK_RESERVE_BYTES, so that pages still work."""

    def _save(self, name: str, content: "File[Any]") -> str:
        size = 0
        with suppress(AttributeError, OSError):  # a stream's is not known
            size = content.size
        if free_bytes(Path(self.location)) - size < settings.DISK_RESERVE_BYTES:
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
        return super()._save(name, content)  # type: ignore[misc]


def nearest_existing(folder: Path) -> Path:
    return next(path for path in (folder, *folder.parents) if path.exists())


def free_bytes(folder: Path) -> int:
    return shutil.disk_usage(nearest_existing(folder)).free


def is_disk_full(error: BaseException) -> bool:
    """Whether a file or the database could not be written for lack of space."""
    if isinstance(error, OSError):
        return error.errno in (errno.ENOSPC, errno.EDQUOT)
    cause = error.__cause__  # the driver's own error, which Django wraps
    if isinstance(cause, sqlite3.OperationalError):
        # SQLite calls it an I/O error if its log or shared memory cannot be made.
        is_tight = free_bytes(settings.DATA_DIR) < 1 << 20
        return is_tight or cause.sqlite_errorcode == sqlite3.SQLITE_FULL
    return getattr(cause, "pgcode", None) == POSTGRES_DISK_FULL
