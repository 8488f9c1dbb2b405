"""The few minutes of raw signal around a calibration walk, cut from a recording of any length."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Self

from analytics.core.errors import UnusableFileError, UnusableInputError
from analytics.core.sample_table import SampleTable
from analytics.core.samples import Block
from analytics.core.translation import gettext
from analytics.core.windows import cut_into_windows
from analytics.gait.swing_detection import find_swings
from analytics.gait.swings import Swings
from analytics.personal.alignment import Alignment, Tap, align, episodes_of
from analytics.personal.labels import Episode
from analytics.pipeline import extract
from analytics.readers.excerpts import read_between
from analytics.readers.recording import Recording, RecordingInfo

MARGIN_S = 60  # leaves room to move the labels


class Excerpt(SampleTable):
    """Timed from its own first sample."""

    @classmethod
    def of(cls, block: Block) -> Self:
        return super().of(replace(block, time_s=block.time_s - block.time_s[0]))

    def find_swings(self) -> Swings:
        windows = cut_into_windows([self.samples()])
        return Swings.concatenate([find_swings(window) for window in windows])


@dataclass(frozen=True)
class Place:
    """Where a course lies among a file's recordings."""

    number: int
    info: RecordingInfo
    alignment: Alignment


def find_course(taps: Sequence[Tap], recordings: Iterable[Recording]) -> Place:
    """Find where the course lies. In a zip, one unusable recording does not hide the others."""
    places, faults = [], []
    for number, recording in enumerate(recordings):
        try:
            extraction = extract(recording)
        except UnusableFileError as fault:
            faults.append(fault)
            continue
        if alignment := align(taps, extraction.swings):
            places.append(Place(number, extraction.info, alignment))
    if not places:
        no_walking = UnusableInputError(gettext("No walking was found in this file."))
        raise faults[0] if faults else no_walking
    return max(places, key=lambda place: place.alignment.agreement)


def cut_course(
    taps: Sequence[Tap], recording: Recording, offset_s: float
) -> tuple[Excerpt, list[Episode]]:
    """The signal, and the taps as labels on its clock."""
    block = read_between(recording, offset_s - MARGIN_S, offset_s + taps[-1].at_s + MARGIN_S)
    return Excerpt.of(block), episodes_of(taps, offset_s - float(block.time_s[0]))
