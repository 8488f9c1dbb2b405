"""Lay a period's recordings on one clock, so that no second is counted twice."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta, timezone
from zoneinfo import ZoneInfo

import numpy as np

from analytics.arrays import Flags, Floats
from analytics.behaviour.epochs import Epochs
from analytics.errors import UnusableFileError
from analytics.extraction import Extraction
from analytics.gait.swings import Swings
from analytics.readers.recording import RecordingInfo, Span
from analytics.results import PlacedRecording

MAX_PERIOD_DAYS = 400  # far above any real period; a clock that was never set lies beyond it
MIN_REPORTED_OVERLAP_S = 5  # consecutive files meet to within their clocks' resolution


@dataclass(frozen=True, eq=False)
class Merged:
    """Times in both tables count from the period's first sample."""

    start: datetime | None
    recordings: tuple[PlacedRecording, ...]
    swings: Swings
    epochs: Epochs
    warnings: tuple[str, ...]


def first_sample_utc(info: RecordingInfo, zone: ZoneInfo) -> datetime | None:
    """Device clocks ignore summer time, so the offset in force when one was set holds throughout."""
    if info.first_timestamp is None:
        return None
    if info.utc_offset_s is not None:
        offset = timedelta(seconds=info.utc_offset_s)
    else:
        offset = zone.utcoffset(info.clock_set_at or info.first_timestamp) or timedelta()
    return info.first_timestamp.replace(tzinfo=timezone(offset)).astimezone(UTC)


def merge(extractions: Sequence[Extraction], zone: ZoneInfo) -> Merged:
    """Where recordings overlap, one with a gyroscope is preferred, and then the earlier one."""
    start, offsets_s = _place([extraction.info for extraction in extractions], zone)
    placed = sorted(zip(offsets_s, extractions, strict=True), key=_preference)
    taken: list[Span] = []
    swings, epochs, warnings = [], [], []
    for offset_s, part in placed:
        own_swings = replace(part.swings, time_s=part.swings.time_s + offset_s)
        own_epochs = replace(part.epochs, time_s=part.epochs.time_s + round(offset_s))
        swings.append(own_swings.take(~_within(own_swings.time_s, taken)))
        epochs.append(own_epochs.take(~_within(own_epochs.time_s + 0.5, taken)))
        if (overlap_s := len(own_epochs) - len(epochs[-1])) >= MIN_REPORTED_OVERLAP_S:
            warnings.append(
                f"{part.info.name} overlaps another file for {timedelta(seconds=overlap_s)} "
                "(hours:minutes:seconds). That time is counted once."
            )
        taken += [(offset_s + begin_s, offset_s + end_s) for begin_s, end_s in part.info.recorded]
    all_swings, all_epochs = Swings.concatenate(swings), Epochs.concatenate(epochs)
    recordings = [PlacedRecording(**dict(part.info), elapsed_s=at_s) for at_s, part in placed]
    return Merged(
        start=start,
        recordings=tuple(sorted(recordings, key=lambda recording: recording.elapsed_s)),
        swings=all_swings.take(np.argsort(all_swings.time_s, kind="stable")),
        epochs=all_epochs.take(np.unique(all_epochs.time_s, return_index=True)[1]),
        warnings=tuple(warnings),
    )


def _preference(placed: tuple[float, Extraction]) -> tuple[bool, float, float, str]:
    offset_s, part = placed
    return not part.info.has_gyroscope, offset_s, -part.info.duration_s, part.info.name


def _place(infos: Sequence[RecordingInfo], zone: ZoneInfo) -> tuple[datetime | None, list[float]]:
    """The period's first sample, and the seconds from it to each recording's."""
    starts = [first_sample_utc(info, zone) for info in infos]
    dated = sorted(start for start in starts if start is not None)
    signals = {(info.sample_count, info.duration_s, info.mean_acc_g) for info in infos}
    if not dated and len(signals) == 1:
        return None, [0.0] * len(infos)
    offsets_s = []
    for info, start in zip(infos, starts, strict=True):
        if start is None:
            raise UnusableFileError(
                info.name,
                "It does not say when it was recorded, so it cannot be placed among the other "
                "files. Give its start time, or analyse it alone.",
            )
        if abs(start - dated[len(dated) // 2]) > timedelta(days=MAX_PERIOD_DAYS):
            raise UnusableFileError(
                info.name,
                f"Its clock says {start:%Y-%m-%d}, more than {MAX_PERIOD_DAYS} days from the other "
                "files. Give its true start time, or leave it out.",
            )
        offsets_s.append((start - dated[0]).total_seconds())
    return dated[0], offsets_s


def _within(time_s: Floats, spans: Sequence[Span]) -> Flags:
    begins_s = np.sort([begin_s for begin_s, _ in spans])
    ends_s = np.sort([end_s for _, end_s in spans])
    return np.searchsorted(begins_s, time_s, side="right") > np.searchsorted(ends_s, time_s)
