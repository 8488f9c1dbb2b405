"""Temporary files that hold a patient's data, and so must not outlive a killed process."""

from pathlib import Path
from tempfile import NamedTemporaryFile, TemporaryFile
from typing import IO

OWN_DESCRIPTORS = Path("/proc/self/fd")


def temporary_file_with_path() -> tuple[IO[bytes], Path]:
    """An open file, and a path by which it can be opened again until it is closed.

    On Linux it has no name in the temporary folder, where erasure would never look.
    """
    if OWN_DESCRIPTORS.is_dir():
        nameless = TemporaryFile()  # noqa: SIM115
        return nameless, OWN_DESCRIPTORS / str(nameless.fileno())
    named = NamedTemporaryFile()  # noqa: SIM115
    return named, Path(named.name)
