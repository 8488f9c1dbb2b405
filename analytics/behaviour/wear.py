"""When the sensor was on, when the leg was off (doffed), and when the sensor was in the post.

A leg counts as off by any of three rules:

1. It is still for 90 minutes, at whatever angle (`divide_sensor_time`). LaFountain (2015) waits two
   hours. The time off runs on through a knock or a topple.
2. It is still for an hour lying flat, or for two minutes upside down (`find_laid_down`).
3. It is moved, with no walk, and not as a seated person moves it (`find_unworn`).
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import Enum, auto

import numpy as np

from analytics.behaviour.activity import is_on_foot
from analytics.behaviour.epochs import Epochs
from analytics.behaviour.posture import MAX_LYING_DEG, MIN_LYING_DEG
from analytics.behaviour.spans import (
    Spans,
    as_spans,
    count_within,
    lengths_s,
    rows_within,
    spans_of_seconds,
    subtract,
    unite,
)
from analytics.behaviour.states import Seconds
from analytics.core.arrays import Flags, Floats
from analytics.core.labels import State
from analytics.readers.recording import Span
from analytics.results.analysis import PlacedRecording

# In a real three-day pylon record the nights were still for 10 to 12 hours, and nothing else for
# more than 51 minutes.
DOFFED_STILL_S = 90 * 60
LONG_STILL_S = 20 * 60
MAX_KNOCK_S = 10  # too short for putting a leg on or taking it off
MAX_DROPOUT_S = 10 * 60  # a shorter gap in the data ends neither stillness nor a session

MIN_STRIDES = 6  # handling a parcel can pass for a few
MIN_HANDLING_S = 60  # less movement than this, in a short break in time off the leg, is not wear
MIN_ACTIVE_SHARE = 0.5  # of a worn session lies outside long stretches of stillness
MAX_FLAT_SHARE = 0.5
DOFFED_FLAT_S = 60 * 60  # a sleeper turns more often
DOFFED_INVERTED_S = 2 * 60


@dataclass(frozen=True, eq=False)
class SensorTime:
    on: Spans  # recording, or asleep because it was still
    charging: Spans
    still: Spans
    doffed: Spans

    @property
    def sessions(self) -> Spans:
        """The stretches in which the leg may have been worn. They can hold short gaps."""
        return subtract(unite(self.on, bridging_s=MAX_DROPOUT_S), unite(self.doffed, self.charging))


def divide_sensor_time(
    epochs: Epochs, moving: Flags, recordings: Sequence[PlacedRecording]
) -> SensorTime:
    """Find when the sensor was on, charging and still, and when so still that the leg was off."""
    idle = _on_period_clock((part.elapsed_s, part.idle) for part in recordings)
    charging = _on_period_clock((part.elapsed_s, part.charging) for part in recordings)
    on = unite(spans_of_seconds(epochs.time_s), idle)
    movement = spans_of_seconds(epochs.time_s[moving])
    still = subtract(unite(on, bridging_s=MAX_DROPOUT_S), unite(movement, charging))
    return SensorTime(on, charging, still, _find_doffed(still))


def _on_period_clock(parts: Iterable[tuple[float, Sequence[Span]]]) -> Spans:
    return unite(
        as_spans(
            [
                (np.floor(start_s) + round(offset_s), np.ceil(end_s) + round(offset_s))
                for offset_s, spans in parts
                for start_s, end_s in spans
            ]
        )
    )


def _find_doffed(still: Spans) -> Spans:
    chains = unite(still[lengths_s(still) >= LONG_STILL_S], bridging_s=MAX_KNOCK_S)
    certain = still[lengths_s(still) >= DOFFED_STILL_S]
    return chains[count_within(chains, certain[:, 0]) > 0]


class Use(Enum):
    WALKED = auto()
    SAT = auto()
    TRAVELLED = auto()  # like a seated leg, but in a vehicle, and nobody walked to it
    CARRIED = auto()
    LEFT = auto()


@dataclass(frozen=True, eq=False)
class Unworn:
    sessions: Spans
    in_post: Spans


def find_unworn(seconds: Seconds, sensor: SensorTime, swings_s: Floats, end_s: int) -> Unworn:
    """The sessions that had no walk, and do not look like a seated person's leg either."""
    sessions = sensor.sessions
    strides = count_within(sessions, swings_s)
    uses = np.full(len(sessions), Use.WALKED, dtype=object)
    for index, rows in enumerate(rows_within(sessions, seconds.time_s)):
        if strides[index] < MIN_STRIDES:
            uses[index] = _use(sessions[index : index + 1], seconds.take(rows), sensor)
    unworn = (uses == Use.CARRIED) | (uses == Use.LEFT)
    return Unworn(sessions[unworn], _find_post(sessions, uses, end_s))


def _use(session: Spans, seconds: Seconds, sensor: SensorTime) -> Use:
    """Of one session in which there are next to no strides."""
    if np.sum(is_on_foot(seconds.state) | (seconds.state == State.CYCLING)) >= MIN_HANDLING_S:
        return Use.WALKED
    length_s = lengths_s(session).sum()
    beside_time_off = (
        np.isin(session, sensor.doffed).any() or np.isin(session, sensor.charging).any()
    )
    if beside_time_off and length_s < LONG_STILL_S and seconds.moving.sum() < MIN_HANDLING_S:
        return Use.LEFT
    travelled = np.any(seconds.state == State.VEHICLE)
    long_still = sensor.still[lengths_s(sensor.still) >= LONG_STILL_S]
    if lengths_s(subtract(session, long_still)).sum() < MIN_ACTIVE_SHARE * length_s:
        return Use.CARRIED if travelled else Use.LEFT
    if not beside_time_off:
        return Use.SAT
    if np.sum(np.abs(seconds.tilt_deg) > MIN_LYING_DEG) > MAX_FLAT_SHARE * len(seconds):
        return Use.CARRIED
    return Use.TRAVELLED if travelled else Use.SAT


def _find_post(sessions: Spans, uses: np.ndarray, end_s: int) -> Spans:
    """Up to the last journey before the first walk, and from the first after the last walk."""
    walked = sessions[uses == Use.WALKED]
    journeys = sessions[(uses == Use.CARRIED) | (uses == Use.TRAVELLED)]
    if not len(walked):
        return as_spans([])
    arrived_s = journeys[journeys[:, 1] <= walked[0, 0], 1].max(initial=0)
    sent_s = journeys[journeys[:, 0] >= walked[-1, 1], 0].min(initial=end_s)
    return unite(as_spans([(0, arrived_s), (sent_s, end_s)]))


def find_laid_down(seconds: Seconds, still: Spans) -> Spans:
    """The still spans in which the leg lay flat, or upside down, for long enough to be off."""
    still = still[lengths_s(still) >= DOFFED_INVERTED_S]
    if not len(seconds):
        return as_spans([])
    rows = np.searchsorted(seconds.time_s, still[:, 1] - 1, side="right") - 1
    size_deg = np.abs(seconds.tilt_deg[np.maximum(rows, 0)])
    flat = (size_deg > MIN_LYING_DEG) & (lengths_s(still) >= DOFFED_FLAT_S)
    return still[flat | (size_deg > MAX_LYING_DEG)]
