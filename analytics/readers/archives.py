"""Open a zip's members or a gzip as streams. Nothing is extracted, so no name becomes a path."""

import gzip
import io
import shutil
import tempfile
import threading
import weakref
import zipfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from functools import partial
from typing import IO, Any, cast

from analytics.core.translation import gettext
from analytics.readers.sources import Source

ENCRYPTED_FLAG = 0x1


def zip_entries(archive: Source) -> list[zipfile.ZipInfo]:
    """Read a zip's directory."""
    with archive.open() as stream:
        try:
            with zipfile.ZipFile(cast(IO[bytes], stream)) as opened:
                return opened.infolist()
        except ValueError as error:  # an offset or a name that makes no sense
            raise zipfile.BadZipFile from error


def zip_member(archive: Source, entry: zipfile.ZipInfo, name: str) -> Source:
    opener = partial(_unzip, archive, entry)
    return Source(name, entry.file_size, opener, archive.block_bytes, is_packed=True)


def gunzipped(packed: Source) -> Source:
    return replace(packed, opener=partial(_gunzip, packed), is_packed=True)


def seekable_copy(packed: Source) -> Source:
    """The same bytes in a temporary file without a name, or `packed` itself if there is no room.

    A place in a packed stream is reached only by unpacking all that comes before it.
    """
    with packed.open() as stream:
        try:
            copy = _TemporaryCopy(stream)
        except OSError:
            return packed
    return replace(packed, opener=lambda: io.BufferedReader(_CopyReader(copy)))


@contextmanager
def _gunzip(packed: Source) -> Iterator[io.BufferedIOBase]:
    with packed.opener() as stream, gzip.GzipFile(fileobj=stream, mode="rb") as unpacked:
        yield unpacked


@contextmanager
def _unzip(packed: Source, entry: zipfile.ZipInfo) -> Iterator[io.BufferedIOBase]:
    if entry.flag_bits & ENCRYPTED_FLAG:
        raise packed.error(gettext("It is protected by a password. Unpack it first."))
    with packed.opener() as stream, _ZipWithoutDirectory(cast(IO[bytes], stream)) as archive:
        try:
            member = archive.open(entry)
        except (ValueError, OverflowError) as error:
            raise zipfile.BadZipFile from error
        with member:
            yield cast(io.BufferedIOBase, member)


class _ZipWithoutDirectory(zipfile.ZipFile):
    """Opens an entry that is already known, without reading every other entry's name again."""

    def _RealGetContents(self) -> None:  # noqa: N802
        pass


class _TemporaryCopy:
    def __init__(self, stream: io.BufferedIOBase) -> None:
        with ExitStack() as unless_copied:
            self._file = unless_copied.enter_context(tempfile.TemporaryFile())
            shutil.copyfileobj(stream, self._file)
            self._file.flush()
            weakref.finalize(self, unless_copied.pop_all().close)
        self._lock = threading.Lock()
        self.size = self._file.tell()

    def read_into(self, buffer: Any, offset: int) -> int:
        with self._lock:
            self._file.seek(offset)
            return self._file.readinto(buffer)


class _CopyReader(io.RawIOBase):
    """Keeps its own place in the copy, which other readers and threads share."""

    def __init__(self, copy: _TemporaryCopy) -> None:
        self._copy, self._offset = copy, 0

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        origins = {io.SEEK_SET: 0, io.SEEK_CUR: self._offset, io.SEEK_END: self._copy.size}
        self._offset = min(max(origins[whence] + offset, 0), self._copy.size)
        return self._offset

    def readinto(self, buffer: Any) -> int:
        count = self._copy.read_into(buffer, self._offset)
        self._offset += count
        return count
