"""Tell a worn leg from one that is only being moved: about the house, or through the post."""

import numpy as np

from analytics.behaviour.activity import is_on_foot
from analytics.behaviour.posture import MAX_LYING_DEG, MIN_LYING_DEG
from analytics.behaviour.seconds import Seconds
from analytics.behaviour.spans import Spans, as_spans, lengths_s, mark_within, rows_within, unite
from analytics.behaviour.wear import LONG_STILL_S, SensorTime
from analytics.labels import State

MIN_HANDLING_S = 60  # less movement than this, between two spells off the leg, is not wear
MAX_STILL_SHARE = 0.5  # of a worn session, in stretches of `LONG_STILL_S` or more
MIN_UPRIGHT_SHARE = 0.5
DOFFED_FLAT_S = 60 * 60  # a sleeper turns more often
DOFFED_INVERTED_S = 2 * 60


def find_unworn_sessions(seconds: Seconds, sensor: SensorTime) -> Spans:
    """A session with a walk was worn. One without must look like a seated person's leg."""
    sessions = sensor.sessions
    long_still = sensor.still[lengths_s(sensor.still) >= LONG_STILL_S]
    beside_time_off = np.isin(sessions, unite(sensor.doffed, sensor.charging)).any(axis=1)
    unworn = [
        not _was_worn(seconds.take(rows), long_still, beside)
        for rows, beside in zip(rows_within(sessions, seconds.time_s), beside_time_off, strict=True)
    ]
    return sessions[np.array(unworn, dtype=bool)]


def _was_worn(session: Seconds, long_still: Spans, beside_time_off: bool) -> bool:
    if is_on_foot(session.state).any() or (session.state == State.CYCLING).any():
        return True
    if not len(session):
        return not beside_time_off
    if mark_within(long_still, session.time_s).mean() > MAX_STILL_SHARE:
        return False
    if not beside_time_off:
        return True
    restless = session.moving & (session.state != State.VEHICLE)
    upright_share = 1 - (np.abs(session.tilt_deg) > MIN_LYING_DEG).mean()
    return bool(restless.sum() >= MIN_HANDLING_S and upright_share >= MIN_UPRIGHT_SHARE)


def find_laid_down(seconds: Seconds, still: Spans) -> Spans:
    """A leg that lies flat or upside down needs less stillness than usual to count as doffed."""
    still = still[lengths_s(still) >= DOFFED_INVERTED_S]
    if not len(seconds):
        return as_spans([])
    rows = np.searchsorted(seconds.time_s, still[:, 1] - 1, side="right") - 1
    size_deg = np.abs(seconds.tilt_deg[np.maximum(rows, 0)])
    flat = (size_deg > MIN_LYING_DEG) & (lengths_s(still) >= DOFFED_FLAT_S)
    return still[flat | (size_deg > MAX_LYING_DEG)]


def find_post(seconds: Seconds, worn: Spans, unworn: Spans, end_s: int) -> Spans:
    """A journey that nobody wore the leg for, before the first wear or after the last."""
    travelled = [
        (seconds.state[rows] == State.VEHICLE).any() for rows in rows_within(unworn, seconds.time_s)
    ]
    journeys = unworn[np.array(travelled, dtype=bool)]
    if not len(journeys):
        return journeys
    if not len(worn):
        return as_spans([0, end_s])
    post = []
    if journeys[0, 0] < worn[0, 0]:
        post.append((0, unworn[unworn[:, 1] <= worn[0, 0]][-1, 1]))
    if journeys[-1, 1] > worn[-1, 1]:
        post.append((unworn[unworn[:, 0] >= worn[-1, 1]][0, 0], end_s))
    return as_spans(post)
