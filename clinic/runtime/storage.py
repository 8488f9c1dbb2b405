"""Folders and local copies, on a disk or in object storage alike."""

import hashlib
import logging
import shutil
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from dataclasses import dataclass, field
from io import BytesIO
from pathlib import Path
from typing import Any, TypeVar

from django.core.files import File
from django.core.files.base import ContentFile
from django.core.files.storage import FileSystemStorage, default_storage
from django.db import InterfaceError, OperationalError, transaction

from analytics.core import Table, UnusableInputError, gettext as _
from clinic.runtime.temporary_files import temporary_file_with_path
from clinic.runtime.unfinished_writes import abort_unfinished_writes

logger = logging.getLogger(__name__)

AnyTable = TypeVar("AnyTable", bound=Table)
COPY_BYTES = 4 << 20
DATABASE_LOST = (InterfaceError, OperationalError)


class DamagedFileError(UnusableInputError):
    """A stored file is missing, or is not what was stored. The message is for a clinician."""


def sha256_of(file: "File[Any]") -> str:
    digest = hashlib.sha256()
    for chunk in file.chunks(COPY_BYTES):
        digest.update(chunk)
    return digest.hexdigest()


def files_under(folder: str) -> Iterator[str]:
    try:
        folders, names = default_storage.listdir(folder)
    except FileNotFoundError:
        return
    yield from (f"{folder}/{name}".lstrip("/") for name in sorted(names))
    for name in sorted(folders):
        yield from files_under(f"{folder}/{name}".lstrip("/"))


def copy_folder(folder: str, target: str) -> None:
    """Stored files never change, so on a disk a copy is a hard link where that is possible."""
    storage: Any = default_storage
    for name in files_under(folder):
        copy = target + name.removeprefix(folder)
        if not isinstance(storage, FileSystemStorage):
            source = {"Bucket": storage.bucket_name, "Key": name}
            storage.bucket.copy(source, copy, storage.get_object_parameters(copy))
            continue
        path = Path(storage.path(copy))
        path.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
        try:
            path.hardlink_to(storage.path(name))
            path.touch()  # or it would look like an old leftover until its row is committed
        except OSError:
            with storage.open(name) as content:
                storage.save(copy, content)


def delete_folder(folder: str) -> None:
    if not folder:
        raise ValueError("refusing to delete the whole storage")
    if isinstance(default_storage, FileSystemStorage):
        with suppress(FileNotFoundError):
            shutil.rmtree(default_storage.path(folder))
        return
    for name in files_under(folder):
        default_storage.delete(name)
    abort_unfinished_writes(folder)


def delete_folder_on_commit(folder: str) -> None:
    """Files cannot be rolled back, so they go only once their rows are gone for good."""
    transaction.on_commit(lambda: delete_folder(folder), robust=True)


@contextmanager
def folder_kept_on_success(folder: str) -> Iterator[None]:
    try:
        yield
    except DATABASE_LOST:
        raise  # the commit may have arrived, and then a row points here
    except Exception:
        delete_folder(folder)
        raise


@contextmanager
def local_path(name: str) -> Iterator[Path]:
    """The stored file itself where it is on this disk, and otherwise a temporary copy."""
    if isinstance(default_storage, FileSystemStorage):
        yield Path(default_storage.path(name))
        return
    copy, path = temporary_file_with_path()
    with copy:
        # Reading the stored file in the usual way would first spool all of it to a second copy.
        stored: Any = default_storage.open(name)
        with closing(stored.obj.get()["Body"]) as body:
            shutil.copyfileobj(body, copy, COPY_BYTES)
        copy.flush()
        yield path


@contextmanager
def checked_path(name: str, sha256: str) -> Iterator[Path]:
    """Like `local_path`, once the file is known to exist and to match its hash, if it has one."""
    with ExitStack() as stack:
        try:
            path = stack.enter_context(local_path(name))
            with path.open("rb") as file:
                is_intact = not sha256 or hashlib.file_digest(file, "sha256").hexdigest() == sha256
        except FileNotFoundError:
            is_intact = False
        if not is_intact:
            raise _damage_to(name)
        yield path


def save_table(name: str, table: Table) -> str:
    """Store a table, and return its hash."""
    buffer = BytesIO()
    table.write_parquet(buffer)
    default_storage.save(name, ContentFile(buffer.getvalue()))
    return hashlib.sha256(buffer.getbuffer()).hexdigest()


def load_table(name: str, kind: type[AnyTable], sha256: str = "") -> AnyTable:
    """A table that was stored without a hash is checked by Parquet's own checksums."""
    with checked_path(name, sha256) as path:
        try:
            return kind.read_parquet(path)
        except (OSError, ValueError, LookupError, TypeError, NotImplementedError) as error:
            if sha256:
                raise  # the bytes are right, so the fault is not the file's
            raise _damage_to(name) from error


@dataclass(frozen=True)
class TableFolder:
    """Tables in one folder, with the hash of each by its name, for their row to keep."""

    folder: str
    sha256: dict[str, str] = field(default_factory=dict)

    def save(self, name: str, table: Table) -> None:
        self.sha256[name] = save_table(f"{self.folder}/{name}.parquet", table)

    def load(self, name: str, kind: type[AnyTable]) -> AnyTable:
        return load_table(f"{self.folder}/{name}.parquet", kind, self.sha256.get(name, ""))


def _damage_to(name: str) -> DamagedFileError:
    logger.error("The stored file %s is missing or damaged.", name)
    return DamagedFileError(_("A file that this needs is missing from storage, or damaged."))
