"""Find the files in a folder, zip or gzip."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from io import SEEK_END
from itertools import islice
from pathlib import Path

from analytics.core.errors import UnusableFileError
from analytics.core.translation import gettext
from analytics.readers.archives import gunzipped, seekable_copy, zip_entries, zip_member
from analytics.readers.limits import (
    GB,
    MAX_FILE_BYTES,
    MAX_MEMBERS,
    MAX_NESTING,
    MAX_UNPACKED_BYTES,
)
from analytics.readers.non_recordings import is_clutter
from analytics.readers.sources import Source

Found = Source | UnusableFileError

ZIP_MAGIC = (b"PK\x03\x04", b"PK\x05\x06")
GZIP_MAGIC = b"\x1f\x8b"
MAX_MEMBERS_IN_PLACE = 8  # a zip within an archive is copied to the disk if it has more,
MAX_COPIED_BYTES = GB  # as far as this goes
GT3X_SIGNAL_FILES = {"log.bin", "activity.bin"}
SPREADSHEET_FILES = {"xl/workbook.xml", "content.xml"}
ROW_OF_NUMBERS = re.compile(rb"\d[\s\0,;|\"]+-?\0?\d[\d.\0]*[\s\0,;|\"]+-?\0?\d")


def find_sources(path: Path, name: str, block_bytes: int) -> Iterator[Found]:
    """Each file at or under `path`, in order of name; or the fault that hides it."""
    search = _Search()
    try:
        if path.is_dir():
            yield from search.members(name, _folder_members(path, block_bytes), depth=0)
        else:
            yield from search.unpack(_file(path, name, block_bytes), depth=0)
    except UnusableFileError as error:
        yield error
    except OSError as error:
        yield UnusableFileError(
            name, gettext("It cannot be read: {reason}.", reason=error.strerror)
        )


def printable(name: str) -> str:
    return "".join(letter if letter.isprintable() else "?" for letter in name)


@dataclass
class _Search:
    """Counts against the limits across all levels, so that nesting cannot multiply them."""

    member_count: int = 0
    unpacked_bytes: int = 0
    copied_bytes: int = 0

    def unpack(self, source: Source, depth: int) -> Iterator[Found]:
        if source.stored_bytes > MAX_FILE_BYTES:
            raise source.error(gettext("It is larger than {limit} GB.", limit=MAX_FILE_BYTES // GB))
        magic = replace(source).head  # a copy, or a whole folder's heads would stay in memory
        if not magic.startswith((GZIP_MAGIC, *ZIP_MAGIC)):
            yield source
        elif magic.startswith(GZIP_MAGIC):
            _check_depth(source, depth + 1)
            yield from self.unpack(gunzipped(source), depth + 1)
        else:
            yield from self._unpack_zip(source, depth + 1)

    def members(self, name: str, members: dict[str, Source], depth: int) -> Iterator[Found]:
        self.member_count += len(members)
        if self.member_count > MAX_MEMBERS:
            raise UnusableFileError(
                name, gettext("It holds more than {limit:,} files.", limit=MAX_MEMBERS)
            )
        found = False
        for member in _wanted(members):
            try:
                if not _is_prose(member):
                    found = True
                    yield from self.unpack(member, depth)
            except UnusableFileError as error:
                found = True
                yield error
        if not found:
            raise UnusableFileError(name, gettext("It holds no recording."))

    def _unpack_zip(self, source: Source, depth: int) -> Iterator[Found]:
        entries = {it.filename: it for it in zip_entries(source) if not it.filename.endswith("/")}
        self.unpacked_bytes += sum(entry.file_size for entry in entries.values())
        if self.unpacked_bytes > MAX_UNPACKED_BYTES:
            raise source.error(
                gettext("It unpacks to more than {limit} GB.", limit=MAX_UNPACKED_BYTES // GB)
            )
        if SPREADSHEET_FILES & entries.keys():
            raise source.error(
                gettext("It is a spreadsheet. Use the sensor's own file, or save it as CSV.")
            )
        if GT3X_SIGNAL_FILES & entries.keys():
            yield source
            return
        _check_depth(source, depth)
        if source.is_packed and len(entries) > MAX_MEMBERS_IN_PLACE:
            source = self._copied_if_small(source)
        members = {
            inner.replace("\\", "/"): zip_member(source, entry, f"{source.name}/{printable(inner)}")
            for inner, entry in entries.items()
        }
        yield from self.members(source.name, members, depth)

    def _copied_if_small(self, archive: Source) -> Source:
        with archive.open() as stream:
            size = stream.seek(0, SEEK_END)  # a gzip does not state it
        if self.copied_bytes + size > MAX_COPIED_BYTES:
            return archive
        self.copied_bytes += size
        return seekable_copy(archive)


def _check_depth(archive: Source, depth: int) -> None:
    if depth > MAX_NESTING:
        raise archive.error(
            gettext(
                "Its archives are nested more than {limit} deep. Unpack it first.",
                limit=MAX_NESTING,
            )
        )


def _wanted(members: dict[str, Source]) -> Iterator[Source]:
    folders: dict[str, dict[str, Source]] = defaultdict(dict)
    for inner, member in members.items():
        folder, _, base = inner.rpartition("/")
        folders[folder][base.lower()] = member
    for inner in sorted(members):
        if not is_clutter(inner):
            yield replace(members[inner], siblings=folders[inner.rpartition("/")[0]])


def _is_prose(member: Source) -> bool:
    return member.base_name.endswith(".txt") and not ROW_OF_NUMBERS.search(replace(member).head)


def _folder_members(folder: Path, block_bytes: int) -> dict[str, Source]:
    files = islice((path for path in folder.rglob("*") if path.is_file()), MAX_MEMBERS + 1)
    names = {path.relative_to(folder).as_posix(): path for path in files}
    return {name: _file(path, printable(name), block_bytes) for name, path in names.items()}


def _file(path: Path, name: str, block_bytes: int) -> Source:
    size = path.stat().st_size
    if not path.is_file():
        raise UnusableFileError(name, gettext("It is a pipe or a device. Save it as a file first."))
    return Source(name, size, lambda: path.open("rb"), block_bytes)
