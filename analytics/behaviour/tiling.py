"""Turn judged seconds and spans of wear into runs that tile the whole period."""

from collections.abc import Mapping

import numpy as np

from analytics.arrays import Flags, Floats, Integers
from analytics.behaviour.posture import POSTURES
from analytics.behaviour.seconds import Seconds
from analytics.behaviour.spans import Spans, covers
from analytics.labels import State, Wear
from analytics.results import Timeline

NEW_REST_DEG = 10  # a foot moved this far in a second starts another row, with its own angle


def tile(seconds: Seconds, wear_spans: Mapping[Wear, Spans], end_s: int) -> Timeline:
    """Later entries of `wear_spans` override earlier ones. Idle sleep continues the last state."""
    firsts = _run_firsts(seconds)
    run_starts_s = seconds.time_s[firsts]
    edges_s = np.concatenate([[0], run_starts_s, *map(np.ravel, wear_spans.values())])
    start_s = np.unique(edges_s[(edges_s >= 0) & (edges_s < end_s)])
    wear = np.full(len(start_s), Wear.SENSOR_OFF, dtype=np.int8)
    for kind, spans in wear_spans.items():
        wear[covers(spans, start_s)] = kind

    # Run 0 stands for time before the first sample, and for all time that was not worn.
    run = np.where(wear == Wear.WORN, np.searchsorted(run_starts_s, start_s, side="right"), 0)
    new = _changes(run) | _changes(wear)
    start_s, wear, run = start_s[new], wear[new], run[new]
    state = np.r_[State.NO_DATA, seconds.state[firsts]][run]
    state[(wear == Wear.WORN) & (state == State.NO_DATA)] = State.OTHER
    state[wear == Wear.DOFFED] = State.DOFFED
    tilt_deg = np.r_[np.nan, _mean_tilts_deg(seconds, firsts)][run]
    return Timeline(
        start_s=start_s,
        end_s=np.r_[start_s, end_s][1:],
        state=state,
        wear=wear,
        tilt_deg=np.where(np.isin(state, POSTURES), tilt_deg, np.nan),
        posture_uncertain=np.r_[False, seconds.posture_uncertain[firsts]][run],
    )


def _run_firsts(seconds: Seconds) -> Integers:
    new = _changes(seconds.state) | _changes(seconds.posture_uncertain)
    may_shift = seconds.moving & ((seconds.state == State.SITTING) | (seconds.state == State.LYING))
    rows = np.flatnonzero(may_shift & ~new)
    shifts = rows[np.abs(seconds.tilt_deg[rows] - seconds.tilt_deg[rows - 1]) > NEW_REST_DEG]
    new[shifts] = True
    return np.flatnonzero(new)


def _mean_tilts_deg(seconds: Seconds, firsts: Integers) -> Floats:
    """Size and sign are averaged apart: on a person lying on their side, the sign flickers."""
    total_deg = np.add.reduceat(np.abs(seconds.tilt_deg), firsts)
    size_deg = total_deg / np.diff(np.r_[firsts, len(seconds)])
    return np.copysign(size_deg, np.add.reduceat(seconds.tilt_deg, firsts))


def _changes(values: Integers | Flags) -> Flags:
    changes = np.ones(len(values), dtype=bool)
    changes[1:] = values[1:] != values[:-1]
    return changes
