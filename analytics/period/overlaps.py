"""Where files overlap: which of them wins, and cutting that time out of the others."""

import heapq
from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from analytics.core.arrays import Flags, Floats
from analytics.period.grid import DECIMALS
from analytics.results.analysis import PlacedRecording

if TYPE_CHECKING:  # the site uses `preference`, and must not load numba for it
    from analytics.behaviour.epochs import Epochs
    from analytics.gait.swings import Swings

Timed = TypeVar("Timed", "Swings", "Epochs")


def preference(recording: PlacedRecording) -> tuple[bool, float, float, str]:
    """A sort key that puts the winner first: one with a gyroscope, the earlier, the longer."""
    return not recording.has_gyroscope, recording.elapsed_s, -recording.duration_s, recording.name


def united(*parts: ArrayLike) -> Floats:
    """Rows of start and end, both included, in order and without overlap."""
    spans_s = np.concatenate([np.reshape(part, (-1, 2)) for part in (np.empty(0), *parts)])
    if not len(spans_s):
        return spans_s
    starts_s, ends_s = spans_s[np.argsort(spans_s[:, 0], kind="stable")].T
    ends_s = np.maximum.accumulate(ends_s)
    apart = starts_s[1:] > ends_s[:-1]
    return np.column_stack([starts_s[np.r_[True, apart]], ends_s[np.r_[apart, True]]])


def within(spans_s: Floats, time_s: Floats) -> Flags:
    """Whether each time lies in one of the united spans."""
    return np.searchsorted(spans_s[:, 0], time_s, "right") > np.searchsorted(spans_s[:, 1], time_s)


def outside(spans_s: Floats, taken_s: Floats) -> Floats:
    """The parts of some united spans that are not in the others."""
    edges_s = np.union1d(spans_s, taken_s)
    pieces_s = np.column_stack([edges_s[:-1], edges_s[1:]])
    middles_s = pieces_s.mean(axis=1)
    return united(pieces_s[within(spans_s, middles_s) & ~within(taken_s, middles_s)])


def length_s(spans_s: Floats) -> float:
    return float(np.diff(spans_s).sum())


def shifted(table: Timed, offset_s: float) -> Timed:
    """Rounded, so that a time comes out the same by whatever steps it was shifted."""
    if not len(table):
        return table
    time_s: np.ndarray = table.time_s + offset_s
    return replace(table, time_s=time_s.round(DECIMALS, out=time_s))


def runs_outside(taken_s: Floats, table: Timed) -> list[Timed]:
    """Cut what is taken out of a table. Slices share memory, where masks copy."""
    runs: list[Timed] = []
    row = 0
    firsts = np.searchsorted(table.time_s, taken_s[:, 0])
    ends = np.searchsorted(table.time_s, taken_s[:, 1], side="right")
    for first, end in zip(firsts[firsts < ends], ends[firsts < ends], strict=True):
        runs.append(table.take(slice(row, first)))
        row = end
    runs.append(table.take(slice(row, None)))
    return [run for run in runs if len(run)]


def in_order(runs: Sequence[Timed]) -> list[Timed]:
    """Sort the runs' rows, cutting a run where another lies in its gap.

    A second in which one file ends and the next begins is kept once.
    """
    ordered: list[Timed] = []
    waiting = [(run.time_s[0], number, run) for number, run in enumerate(runs) if len(run)]
    heapq.heapify(waiting)
    while waiting:
        _, number, run = heapq.heappop(waiting)
        first = int(bool(ordered) and run.time_s[0] == ordered[-1].time_s[-1])
        end = int(np.searchsorted(run.time_s, waiting[0][0], "right")) if waiting else len(run)
        if first < end:
            ordered.append(run.take(slice(first, end)))
        if end < len(run):
            heapq.heappush(waiting, (run.time_s[end], number, run.take(slice(end, None))))
    return ordered
