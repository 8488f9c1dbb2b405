"""Tell a worn leg from one that is only being moved: about the house, or through the post."""

from dataclasses import dataclass
from enum import Enum, auto

import numpy as np

from analytics.arrays import Floats
from analytics.behaviour.activity import is_on_foot
from analytics.behaviour.posture import MAX_LYING_DEG, MIN_LYING_DEG
from analytics.behaviour.seconds import Seconds
from analytics.behaviour.spans import (
    Spans,
    as_spans,
    count_within,
    lengths_s,
    rows_within,
    subtract,
    unite,
)
from analytics.behaviour.wear import LONG_STILL_S, SensorTime
from analytics.labels import State

MIN_STRIDES = 6  # handling a parcel can pass for a few
MIN_HANDLING_S = 60  # less movement than this, in a short break in time off the leg, is not wear
MIN_LIVELY_SHARE = 0.5  # of a worn session lies outside long stretches of stillness
MAX_FLAT_SHARE = 0.5
DOFFED_FLAT_S = 60 * 60  # a sleeper turns more often
DOFFED_INVERTED_S = 2 * 60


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
    """A session with a walk was worn. One without must look like a seated person's leg."""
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
    if lengths_s(subtract(session, long_still)).sum() < MIN_LIVELY_SHARE * length_s:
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
    """A leg that lies flat or upside down needs less stillness than usual to count as doffed."""
    still = still[lengths_s(still) >= DOFFED_INVERTED_S]
    if not len(seconds):
        return as_spans([])
    rows = np.searchsorted(seconds.time_s, still[:, 1] - 1, side="right") - 1
    size_deg = np.abs(seconds.tilt_deg[np.maximum(rows, 0)])
    flat = (size_deg > MIN_LYING_DEG) & (lengths_s(still) >= DOFFED_FLAT_S)
    return still[flat | (size_deg > MAX_LYING_DEG)]
