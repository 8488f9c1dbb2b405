"""Reading every recording in some files, folders and zips."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from zoneinfo import ZoneInfo

from analytics.errors import UnusableFileError
from analytics.extraction import Extraction
from analytics.pipeline import extract
from analytics.placing import find_unplaceable
from analytics.readers.opening import open_recordings
from analytics.readers.recording import ReadOptions

Progress = Callable[[str, float], None]  # a recording's name, and the fraction of it that is done


@dataclass(frozen=True)
class Gathered:
    """What could be read. One unusable recording does not spoil the others."""

    extractions: list[Extraction]
    faults: list[UnusableFileError]
    unusable_paths: list[Path]  # those that gave nothing at all

    @property
    def warnings(self) -> list[str]:
        return [f"{fault.name} is not used. {fault.cause}" for fault in self.faults]


def gather(
    paths: Iterable[Path],
    zone: ZoneInfo,
    options: ReadOptions | None = None,
    on_progress: Progress | None = None,
) -> Gathered:
    paths = list(paths)
    read: list[tuple[Path, Extraction]] = []
    faults = []
    for path in paths:
        for recording in open_recordings(path, options):
            try:
                report = partial(on_progress, recording.name) if on_progress else None
                read.append((path, extract(recording, report)))
            except UnusableFileError as fault:
                faults.append(fault)
    unplaceable = find_unplaceable([extraction.info for _, extraction in read], zone)
    faults += [UnusableFileError(read[n][1].info.name, cause) for n, cause in unplaceable.items()]
    placed = [pair for n, pair in enumerate(read) if n not in unplaceable]
    useful_paths = {path for path, _ in placed}
    return Gathered(
        extractions=[extraction for _, extraction in placed],
        faults=faults,
        unusable_paths=[path for path in paths if path not in useful_paths],
    )
