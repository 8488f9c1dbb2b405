"""Standing, sitting or lying, from the shank's angle to the wearer's own stance.

These are LaFountain's (2015) tilt rules with three changes: the angle is measured from a learned
stance, lying begins well short of horizontal, and the sequence is decoded as a whole, so that a
shifted foot is not counted as sitting down.
"""

import math

import numpy as np

from analytics.behaviour.activity import VIGOROUS_SWAY_MPS2, is_on_foot
from analytics.behaviour.epochs import Epochs
from analytics.behaviour.spans import count_within, lengths_s, mark_within, spans_of_seconds
from analytics.core.arrays import Flags, Floats, Integers
from analytics.core.compiled import compiled
from analytics.core.labels import State

POSTURES = (State.STANDING, State.SITTING, State.LYING)
MAX_STANDING_DEG = 4.5
MIN_LYING_DEG = 60.0
MAX_LYING_DEG = 135.0  # beyond it the leg is upside down: carried, or left so
SOFTNESS_DEG = 6.0  # this far past a border, a second is full evidence against a posture
CHANGE_COST_S = 3.0  # the seconds of full evidence that a change of posture must be worth

# People seldom stand for long with hardly a movement: they may be sitting with the shank vertical.
MIN_UNCERTAIN_S = 5 * 60
PROBABLY_SEATED_S = 15 * 60
MAX_UNCERTAIN_MOVING_SHARE = 0.1

_DECODED = np.array([*POSTURES, State.OTHER], dtype=np.int8)


def classify_posture(
    epochs: Epochs, tilt_deg: Floats, departure_deg: Floats, activity: Integers
) -> Integers:
    """Fill in the rows that `activity` leaves as `OTHER`. The angles are those of `Stance`."""
    rows = np.flatnonzero(activity == State.OTHER)
    size_deg, departure_deg = np.abs(tilt_deg[rows]), departure_deg[rows]
    restless = epochs.sway_mps2[rows] > VIGOROUS_SWAY_MPS2
    costs = np.column_stack(
        [
            _past(departure_deg - MAX_STANDING_DEG),
            _past(np.maximum(MAX_STANDING_DEG - departure_deg, size_deg - MIN_LYING_DEG)),
            _past(np.maximum(MIN_LYING_DEG - size_deg, size_deg - MAX_LYING_DEG)),
            _past(MAX_LYING_DEG - size_deg),
        ]
    )
    costs[restless] = (1, 1, 1, 0)
    costs[_borders_on_walk(epochs.time_s, activity)[rows], 1:] += CHANGE_COST_S
    state = activity.copy()
    state[rows] = _DECODED[_cheapest_path(epochs.time_s[rows], costs, CHANGE_COST_S)]
    return state


def doubt_long_stands(time_s: Integers, state: Integers, moving: Flags) -> tuple[Integers, Flags]:
    """The likelier state of each row, and whether the signal leaves it uncertain."""
    stands = spans_of_seconds(time_s[state == State.STANDING])
    moving_share = count_within(stands, time_s[moving]) / lengths_s(stands)
    stands = stands[moving_share < MAX_UNCERTAIN_MOVING_SHARE]
    seated = mark_within(stands[lengths_s(stands) >= PROBABLY_SEATED_S], time_s)
    uncertain = mark_within(stands[lengths_s(stands) >= MIN_UNCERTAIN_S], time_s)
    return np.where(seated, State.SITTING, state), uncertain


def _borders_on_walk(time_s: Integers, activity: Integers) -> Flags:
    """A walk starts and ends on the feet: anything else there is one more change of posture."""
    on_foot, unbroken = is_on_foot(activity), np.diff(time_s) == 1
    return np.r_[False, on_foot[:-1] & unbroken] | np.r_[on_foot[1:] & unbroken, False]


def _past(border_deg: Floats) -> Floats:
    return np.clip(0.5 + border_deg / (2 * SOFTNESS_DEG), 0, 1)


@compiled
def _cheapest_path(time_s: Integers, costs: Floats, change_cost: float) -> Integers:
    """Viterbi's algorithm. A change is free wherever the seconds are not consecutive."""
    rows, choices = costs.shape
    came_from = np.empty((rows, choices), dtype=np.int8)
    totals = np.zeros(choices)
    for row in range(rows):
        best = _cheapest(totals)
        unbroken = row > 0 and time_s[row] == time_s[row - 1] + 1
        changed = totals[best] + (change_cost if unbroken else 0.0)
        for choice in range(choices):
            came_from[row, choice] = choice if totals[choice] < changed else best
            totals[choice] = min(totals[choice], changed) + costs[row, choice]
    path = np.empty(rows, dtype=np.int8)
    current = _cheapest(totals)
    for row in range(rows - 1, -1, -1):
        path[row] = current
        current = came_from[row, current]
    return path


@compiled
def _cheapest(totals: Floats) -> int:
    """As `argmin`, for which numba would load scipy. The first NaN, or else the first least."""
    best = 0
    for choice in range(1, len(totals)):
        if not (totals[choice] >= totals[best] or math.isnan(totals[best])):
            best = choice
    return best
