"""Lay a period's recordings on one clock, so that no second is counted twice."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from typing import TypeVar
from zoneinfo import ZoneInfo

import numpy as np

from analytics.behaviour.epochs import Epochs
from analytics.errors import UnusableFileError
from analytics.gait.swings import Swings
from analytics.memory import drain
from analytics.period.extraction import Extraction
from analytics.period.placing import find_unplaceable, first_samples_utc
from analytics.readers.recording import Span
from analytics.results import PlacedRecording
from analytics.words import gettext

MIN_REPORTED_OVERLAP_S = 5  # consecutive files meet to within their clocks' resolution

Timed = TypeVar("Timed", Swings, Epochs)
Placed = tuple[float, Extraction]  # with the seconds from the period's first sample to its own


@dataclass(frozen=True, eq=False)
class Merged:
    """Times in both tables count from the period's first sample."""

    start: datetime | None
    recordings: tuple[PlacedRecording, ...]
    swings: Swings
    epochs: Epochs
    warnings: tuple[str, ...]


def merge(extractions: Iterable[Extraction], zone: ZoneInfo) -> Merged:
    """Where recordings overlap, one with a gyroscope is preferred, and then the earlier one.

    An extraction that the caller does not keep is freed as it is merged.
    """
    start, placed = _place(list(extractions), zone)
    recordings = [PlacedRecording(**dict(part.info), elapsed_s=at_s) for at_s, part in placed]
    taken: list[Span] = []
    swings, epochs, warnings = [], [], []
    for offset_s, part in drain(placed):
        swings += _runs_outside(taken, part.swings, offset_s)
        own_epochs = _runs_outside(taken, part.epochs, round(offset_s))
        epochs += own_epochs
        if (overlap_s := len(part.epochs) - sum(map(len, own_epochs))) >= MIN_REPORTED_OVERLAP_S:
            warnings.append(
                gettext(
                    "{name} overlaps another file for {duration} (hours:minutes:seconds). That "
                    "time is counted once.",
                    name=part.info.name,
                    duration=timedelta(seconds=overlap_s),
                )
            )
        taken += [(offset_s + begin_s, offset_s + end_s) for begin_s, end_s in part.info.recorded]
    swings, epochs = _in_order(swings), _in_order(epochs)
    return Merged(
        start=start,
        recordings=tuple(sorted(recordings, key=lambda recording: recording.elapsed_s)),
        swings=Swings.absorb(swings),
        epochs=Epochs.absorb(epochs),
        warnings=tuple(warnings),
    )


def _preference(placed: Placed) -> tuple[bool, float, float, str]:
    offset_s, part = placed
    return not part.info.has_gyroscope, offset_s, -part.info.duration_s, part.info.name


def _place(parts: Sequence[Extraction], zone: ZoneInfo) -> tuple[datetime | None, list[Placed]]:
    """The period's first sample, and the recordings in order of preference."""
    infos = [part.info for part in parts]
    for index, cause in find_unplaceable(infos, zone).items():
        raise UnusableFileError(infos[index].name, cause)
    starts = [start for start in first_samples_utc(infos, zone) if start]
    first = min(starts, default=None)
    offsets_s = [(at - first).total_seconds() for at in starts] if first else [0.0] * len(parts)
    return first, sorted(zip(offsets_s, parts, strict=True), key=_preference)


def _runs_outside(taken: Sequence[Span], table: Timed, offset_s: float) -> list[Timed]:
    """Shift a table's times, and cut out what is taken. Slices share memory, where masks copy."""
    shifted_s: np.ndarray = table.time_s + offset_s
    table, row = replace(table, time_s=shifted_s), 0
    runs: list[Timed] = []
    spans_s = np.reshape(sorted(taken), (-1, 2))
    firsts = np.searchsorted(table.time_s, spans_s[:, 0])
    ends = np.searchsorted(table.time_s, spans_s[:, 1], side="right")
    for first, end in zip(firsts[firsts < ends], ends[firsts < ends], strict=True):
        runs.append(table.take(slice(row, first)))
        row = max(row, end)
    runs.append(table.take(slice(row, None)))
    return [run for run in runs if len(run)]


def _in_order(runs: Sequence[Timed]) -> list[Timed]:
    """Where one file ends in the second in which the next begins, that second is kept once."""
    ordered: list[Timed] = []
    for run in sorted(runs, key=lambda run: run.time_s[0]):
        last_s = ordered[-1].time_s[-1] if ordered else -np.inf
        fresh = run.take(slice(np.searchsorted(run.time_s, last_s, side="right"), None))
        if len(fresh):
            ordered.append(fresh)
    return ordered
