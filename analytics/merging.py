"""Lay a period's recordings on one clock, so that no second is counted twice."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta, timezone
from typing import TypeVar
from zoneinfo import ZoneInfo

import numpy as np

from analytics.behaviour.epochs import Epochs
from analytics.errors import UnusableFileError
from analytics.extraction import Extraction
from analytics.gait.swings import Swings
from analytics.readers.limits import MAX_SPAN_DAYS
from analytics.readers.recording import RecordingInfo, Span
from analytics.results import PlacedRecording

MIN_REPORTED_OVERLAP_S = 5  # consecutive files meet to within their clocks' resolution

Timed = TypeVar("Timed", Swings, Epochs)


@dataclass(frozen=True, eq=False)
class Merged:
    """Times in both tables count from the period's first sample."""

    start: datetime | None
    recordings: tuple[PlacedRecording, ...]
    swings: Swings
    epochs: Epochs
    warnings: tuple[str, ...]


def first_samples_utc(infos: Sequence[RecordingInfo], zone: ZoneInfo) -> list[datetime | None]:
    """Device clocks ignore summer time, so the offset of the day of setting holds throughout.

    Where a file does not say when that was, it is taken to be its device's earliest recording.
    """
    earliest: dict[tuple[str, str], datetime] = {}
    for info in infos:
        if stamp := info.first_timestamp:
            key = info.format, info.device
            earliest[key] = min(stamp, earliest.get(key, stamp))
    return [_in_utc(info, zone, earliest.get((info.format, info.device))) for info in infos]


def _in_utc(info: RecordingInfo, zone: ZoneInfo, earliest: datetime | None) -> datetime | None:
    if info.first_timestamp is None:
        return None
    if info.utc_offset_s is not None:
        offset = timedelta(seconds=info.utc_offset_s)
    else:
        offset = zone.utcoffset(info.clock_set_at or earliest) or timedelta()
    return info.first_timestamp.replace(tzinfo=timezone(offset)).astimezone(UTC)


def find_unplaceable(infos: Sequence[RecordingInfo], zone: ZoneInfo) -> dict[int, str]:
    """The index of each recording that cannot be put on one clock with the rest, and why."""
    starts = first_samples_utc(infos, zone)
    dated = sorted(start for start in starts if start is not None)
    signals = {(info.sample_count, info.duration_s, info.mean_acc_g) for info in infos}
    if not dated and len(signals) == 1:
        return {}
    causes = {}
    for index, start in enumerate(starts):
        if start is None:
            causes[index] = (
                "It does not say when it was recorded, so it cannot be placed among the other "
                "files. Give its start time, or analyse it alone."
            )
        elif abs(start - dated[len(dated) // 2]) > timedelta(days=MAX_SPAN_DAYS):
            causes[index] = (
                f"Its clock says {start:%Y-%m-%d}, more than {MAX_SPAN_DAYS} days from the other "
                "files. Give its true start time, or leave it out."
            )
    return causes


def merge(extractions: Sequence[Extraction], zone: ZoneInfo) -> Merged:
    """Where recordings overlap, one with a gyroscope is preferred, and then the earlier one."""
    start, offsets_s = _place([extraction.info for extraction in extractions], zone)
    placed = sorted(zip(offsets_s, extractions, strict=True), key=_preference)
    taken: list[Span] = []
    swings, epochs, warnings = [], [], []
    for offset_s, part in placed:
        swings += _runs_outside(taken, part.swings, offset_s)
        own_epochs = _runs_outside(taken, part.epochs, round(offset_s))
        epochs += own_epochs
        if (overlap_s := len(part.epochs) - sum(map(len, own_epochs))) >= MIN_REPORTED_OVERLAP_S:
            warnings.append(
                f"{part.info.name} overlaps another file for {timedelta(seconds=overlap_s)} "
                "(hours:minutes:seconds). That time is counted once."
            )
        taken += [(offset_s + begin_s, offset_s + end_s) for begin_s, end_s in part.info.recorded]
    recordings = [PlacedRecording(**dict(part.info), elapsed_s=at_s) for at_s, part in placed]
    return Merged(
        start=start,
        recordings=tuple(sorted(recordings, key=lambda recording: recording.elapsed_s)),
        swings=Swings.concatenate(_in_order(swings)),
        epochs=Epochs.concatenate(_in_order(epochs)),
        warnings=tuple(warnings),
    )


def _preference(placed: tuple[float, Extraction]) -> tuple[bool, float, float, str]:
    offset_s, part = placed
    return not part.info.has_gyroscope, offset_s, -part.info.duration_s, part.info.name


def _place(infos: Sequence[RecordingInfo], zone: ZoneInfo) -> tuple[datetime | None, list[float]]:
    """The period's first sample, and the seconds from it to each recording's."""
    for index, cause in find_unplaceable(infos, zone).items():
        raise UnusableFileError(infos[index].name, cause)
    starts = [start for start in first_samples_utc(infos, zone) if start]
    if not starts:
        return None, [0.0] * len(infos)
    first = min(starts)
    return first, [(start - first).total_seconds() for start in starts]


def _runs_outside(taken: Sequence[Span], table: Timed, offset_s: float) -> list[Timed]:
    """Shift a table's times, and cut out what is taken. Slices share memory, where masks copy."""
    table = replace(table, time_s=table.time_s + offset_s)
    runs, row = [], 0
    spans_s = np.reshape(sorted(taken), (-1, 2))
    firsts = np.searchsorted(table.time_s, spans_s[:, 0])
    ends = np.searchsorted(table.time_s, spans_s[:, 1], side="right")
    for first, end in zip(firsts[firsts < ends], ends[firsts < ends], strict=True):
        runs.append(table.take(slice(row, first)))
        row = max(row, end)
    return [run for run in [*runs, table.take(slice(row, None))] if len(run)]


def _in_order(runs: Sequence[Timed]) -> list[Timed]:
    """Where one file ends in the second in which the next begins, that second is kept once."""
    ordered: list[Timed] = []
    for run in sorted(runs, key=lambda run: run.time_s[0]):
        last_s = ordered[-1].time_s[-1] if ordered else -np.inf
        fresh = run.take(slice(np.searchsorted(run.time_s, last_s, side="right"), None))
        if len(fresh):
            ordered.append(fresh)
    return ordered
