"""Reading every recording in some files, folders and zips."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from zoneinfo import ZoneInfo

from tqdm import tqdm

from analytics.errors import UnusableFileError
from analytics.period.extraction import Extraction
from analytics.period.placing import find_unplaceable
from analytics.pipeline import extract
from analytics.readers.opening import open_recordings
from analytics.readers.recording import ReadOptions, Recording

BAR_FORMAT = "{percentage:3.0f}%|{bar:20}| {elapsed}, {remaining} left {desc}"

Outcome = Extraction | UnusableFileError


@dataclass(frozen=True)
class Gathered:
    """What could be read. One unusable recording does not spoil the others."""

    extractions: list[Extraction]
    faults: list[UnusableFileError]
    failures: list[UnusableFileError]  # the faults of the paths that gave nothing at all


def gather(
    paths: Iterable[Path],
    zone: ZoneInfo,
    options: ReadOptions | None = None,
    progress: bool = False,
) -> Gathered:
    found = [(path, recording) for path in paths for recording in open_recordings(path, options)]
    outcomes = _place(list(_read([recording for _, recording in found], progress)), zone)
    by_path = [(path, outcome) for (path, _), outcome in zip(found, outcomes, strict=True)]
    useful = {path for path, outcome in by_path if isinstance(outcome, Extraction)}
    faults = [(path, it) for path, it in by_path if isinstance(it, UnusableFileError)]
    return Gathered(
        extractions=[outcome for outcome in outcomes if isinstance(outcome, Extraction)],
        faults=[fault for _, fault in faults],
        failures=[fault for path, fault in faults if path not in useful],
    )


def _read(recordings: Sequence[Recording], progress: bool) -> Iterator[Outcome]:
    with tqdm(total=len(recordings), disable=not progress, bar_format=BAR_FORMAT) as bar:

        def show(done: int, fraction: float) -> None:
            bar.update(done + fraction - bar.n)

        for done, recording in enumerate(recordings):
            bar.set_description_str(f"({done + 1} of {len(recordings)}) {recording.name}")
            try:
                yield extract(recording, partial(show, done))
            except UnusableFileError as fault:
                yield fault
            show(done, 1)


def _place(outcomes: list[Outcome], zone: ZoneInfo) -> list[Outcome]:
    """A recording that cannot be put on one clock with the rest becomes a fault."""
    read = [(n, it.info) for n, it in enumerate(outcomes) if isinstance(it, Extraction)]
    for index, cause in find_unplaceable([info for _, info in read], zone).items():
        number, info = read[index]
        outcomes[number] = UnusableFileError(info.name, cause)
    return outcomes
