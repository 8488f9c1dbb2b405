"""Find the seconds of walking, running, cycling and travel. The rest are left to posture."""

import numpy as np

from analytics.behaviour.epochs import Epochs
from analytics.behaviour.spans import (
    Spans,
    as_spans,
    count_within,
    mark_within,
    spans_of_seconds,
    unite,
)
from analytics.core.arrays import Flags, Floats, Integers
from analytics.core.compiled import compiled
from analytics.core.labels import State
from analytics.gait.swings import Swings

# Below this rate, strides can be missed wholesale, so walking is also known by its vigour.
COARSE_RATE_HZ = 25
VIGOROUS_SWAY_MPS2 = 1.5
WALKING_SWAY_MPS2 = 2.2  # on average; a tapping foot stays below it
MIN_VIGOROUS_WALK_S = 6
MAX_HESITATION_S = 2
RUNNING_SWAY_MPS2 = 9.5

# A pedalling shank moves as a sine wave. This finds the rides whose strokes were not kept.
MAX_CYCLING_JOLT_PER_SWAY = 1.25
MIN_CYCLING_S = 30
MAX_FREEWHEEL_S = 10

# A vehicle shakes a resting leg, gently, for minutes on end.
MAX_VIBRATION_MPS2 = 1.2
MIN_VIBRATION_JOLT_PER_SWAY = 1.2  # a standing person's sway is slower
MIN_VIBRATING_SHARE = 0.6
VIBRATION_REACH_S = 15
MAX_TRAFFIC_STOP_S = 90
MIN_JOURNEY_S = 180

SMOOTHING_REACH_S = 2


def is_on_foot(state: Integers) -> Flags:
    return (state == State.WALKING) | (state == State.RUNNING)


def spans_on_foot(swings: Swings, bout: Integers) -> tuple[Spans, Spans]:
    """The seconds that walks cover, and those of them that were run."""
    half_s = np.nan_to_num(swings.duration_s) / 2
    start_s = np.minimum(np.rint(swings.time_s - half_s), np.floor(swings.time_s))
    end_s = np.maximum(np.rint(swings.time_s + half_s), np.floor(swings.time_s) + 1)
    continues = np.flatnonzero(bout[1:] == bout[:-1])
    end_s[continues] = np.maximum(end_s[continues], start_s[continues + 1])
    strides = as_spans(np.column_stack([start_s, end_s]))
    return unite(strides), unite(strides[swings.running])


def classify_activity(
    epochs: Epochs, moving: Flags, walks: Spans, runs: Spans, coarse: Spans, rides: Spans
) -> Integers:
    """A state for each row of one session: `OTHER` where it is none of the activities."""
    time_s = epochs.time_s
    sway = epochs.sway_mps2.astype(np.float32)
    usual_sway = local_mean(time_s, sway, SMOOTHING_REACH_S)
    usual_jolt = local_mean(time_s, epochs.jolt_mps2.astype(np.float32), SMOOTHING_REACH_S)
    vigorous = (sway > VIGOROUS_SWAY_MPS2) & (usual_sway > WALKING_SWAY_MPS2)
    smooth = usual_jolt < MAX_CYCLING_JOLT_PER_SWAY * usual_sway
    cycling = _sustained(time_s, vigorous & smooth, MIN_CYCLING_S, MAX_FREEWHEEL_S)
    cycling |= mark_within(rides, time_s)
    stepping = vigorous & ~cycling & mark_within(coarse, time_s)
    stepping = _sustained(time_s, stepping, MIN_VIGOROUS_WALK_S, MAX_HESITATION_S)
    striding = mark_within(walks, time_s)
    shaken = moving & (usual_jolt > MIN_VIBRATION_JOLT_PER_SWAY * usual_sway)

    state = np.full(len(epochs), State.OTHER, dtype=np.int8)
    state[_travelling(epochs, shaken, under_own_power=striding | stepping | cycling)] = (
        State.VEHICLE
    )
    state[cycling] = State.CYCLING
    state[stepping] = State.WALKING
    state[stepping & (usual_sway > RUNNING_SWAY_MPS2)] = State.RUNNING
    state[striding] = State.WALKING
    state[mark_within(runs, time_s)] = State.RUNNING
    return state


def _travelling(epochs: Epochs, shaken: Flags, under_own_power: Flags) -> Flags:
    time_s = epochs.time_s
    vibrating = shaken & ~under_own_power
    vibrating &= epochs.sway_mps2.astype(np.float32) < MAX_VIBRATION_MPS2
    share = local_mean(time_s, vibrating.astype(np.float32), VIBRATION_REACH_S)
    steady = share > MIN_VIBRATING_SHARE
    return _sustained(time_s, steady, MIN_JOURNEY_S, MAX_TRAFFIC_STOP_S)


def _sustained(time_s: Integers, flags: Flags, min_s: int, max_break_s: int) -> Flags:
    """The stretches, short breaks included, in which `flags` holds for at least `min_s`."""
    seconds = time_s[flags]
    spans = unite(spans_of_seconds(seconds), bridging_s=max_break_s)
    held_s = count_within(spans, seconds)
    return mark_within(spans[held_s >= min_s], time_s)


@compiled
def local_mean(time_s: Integers, values: Floats, reach_s: int) -> Floats:
    """The mean of the rows within `reach_s` of each; time, not row count, so gaps part them."""
    means = np.empty(len(values), dtype=np.float32)
    first = end = 0
    total = 0.0
    for row in range(len(values)):
        while end < len(values) and time_s[end] <= time_s[row] + reach_s:
            total += values[end]
            end += 1
        while time_s[first] < time_s[row] - reach_s:
            total -= values[first]
            first += 1
        means[row] = total / (end - first)
    return means
