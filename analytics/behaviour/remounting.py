"""Find where the sensor was put back at another angle, from the wearer's own walking."""

import math
from bisect import bisect_right
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from analytics.behaviour.angles import unit
from analytics.behaviour.epochs import Epochs
from analytics.behaviour.spans import Spans, as_spans, lengths_s, rows_within, spans_of_seconds
from analytics.core.arrays import Flags, Floats, Integers

# Stairs and turns move a walk's mean direction too, so a smaller change in mid-session is no sign.
MIN_SLIP_DEG = 30
MIN_REMOUNT_DEG = 15
SETTLED_WALKING_S = 180  # with this much walking, the next session is not needed to learn upright
CONVINCING_WALK_S = 20


@dataclass(frozen=True, eq=False)
class Mounting:
    rows: slice  # of the epochs
    walking_up: Floats  # the mean direction of acceleration while walking


@dataclass
class _Walks:
    """Consecutive walks that agree on where up is."""

    start_s: int
    end_s: int
    total_mps2: Floats
    duration_s: int


def find_mountings(epochs: Epochs, on_foot: Flags, sessions: Spans) -> list[Mounting]:
    """Divide all the rows among mountings; there are none if the wearer never walked."""
    groups = _group_walks(epochs, spans_of_seconds(epochs.time_s[on_foot]), sessions)
    convincing = [group for group in groups if group.duration_s >= CONVINCING_WALK_S]
    groups = convincing or sorted(groups, key=lambda group: group.duration_s)[-1:]
    cuts = [
        _remounting_row(epochs, before.end_s, after.start_s, sessions)
        for before, after in pairwise(groups)
    ]
    edges = [0, *cuts, len(epochs)]
    return [
        Mounting(slice(edges[index], edges[index + 1]), unit(group.total_mps2))
        for index, group in enumerate(groups)
    ]


def _group_walks(epochs: Epochs, walks: Spans, sessions: Spans) -> list[_Walks]:
    groups: list[_Walks] = []
    starts_s = sessions[:, 0].tolist()
    for (start_s, end_s), rows in zip(
        walks.tolist(), rows_within(walks, epochs.time_s), strict=True
    ):
        total_mps2 = epochs.gravity_mps2[rows].sum(axis=0, dtype=np.float64)
        walk = _Walks(start_s, end_s, total_mps2, end_s - start_s)
        # A short odd walk is skipped over, so that it does not split its mounting in two.
        after_odd_walk = len(groups) > 1 and groups[-1].duration_s < CONVINCING_WALK_S
        if after_odd_walk and _continues(groups[-2], walk, starts_s):
            groups.pop()
        if groups and _continues(groups[-1], walk, starts_s):
            groups[-1].end_s = walk.end_s
            groups[-1].total_mps2 += walk.total_mps2
            groups[-1].duration_s += walk.duration_s
        else:
            groups.append(walk)
    return groups


def _continues(group: _Walks, walk: _Walks, session_starts_s: list[int]) -> bool:
    """Plain floats, since this is asked for every walk."""
    (x, y, z), (u, v, w) = group.total_mps2.tolist(), walk.total_mps2.tolist()
    cosine = (x * u + y * v + z * w) / (math.hypot(x, y, z) * math.hypot(u, v, w) or math.inf)
    change_deg = math.degrees(math.acos(min(max(cosine, -1), 1)))
    before = bisect_right(session_starts_s, group.end_s - 1)
    after = bisect_right(session_starts_s, walk.start_s)
    if before == after:
        return change_deg < MIN_SLIP_DEG
    return change_deg < MIN_REMOUNT_DEG and group.duration_s < SETTLED_WALKING_S


def _remounting_row(epochs: Epochs, from_s: int, until_s: int, sessions: Spans) -> int:
    """The likeliest moment between two walks: the longest break, or else the sharpest turn."""
    breaks = as_spans(sessions.ravel()[1:-1])
    breaks = breaks[(breaks[:, 0] >= from_s) & (breaks[:, 1] <= until_s)]
    if len(breaks):
        return int(np.searchsorted(epochs.time_s, breaks[lengths_s(breaks).argmax(), 1]))
    first, last = np.searchsorted(epochs.time_s, (from_s - 1, until_s))
    between = epochs.take(slice(first, last + 1))
    intervals_s: Integers = np.diff(between.time_s)
    if intervals_s.max() > 1:
        return int(first + 1 + intervals_s.argmax())
    turns = np.linalg.norm(np.diff(unit(between.gravity_mps2), axis=0), axis=1)
    return int(first + 1 + turns.argmax())
