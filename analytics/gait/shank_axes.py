"""Find the shank's axes in the sensor's, second by second, from the movement around each.

Nothing is remembered from one walk to the next, so a sensor may be remounted at any time.
"""

import math
from dataclasses import dataclass

import numpy as np

from analytics.core.arrays import Floats, Integers
from analytics.core.compiled import compiled
from analytics.core.samples import GRAVITY_MPS2
from analytics.gait import vectors
from analytics.gait.moving_stretches import SMOOTHING_REACH, Stretch, ticks
from analytics.gait.smoothing import smooth
from analytics.gait.vectors import TINY, at, cross, dot, length, mix, put, unit

REACH_S = 3  # of the smoothing over seconds: a few strides either side
ACTIVE_JOLT_MPS2 = 0.5  # a second this jolted counts in full; sitting beside a walk hardly counts
ACTIVE_REACH = ticks(0.5)

# The forward swing is the faster turn, follows a quick backward one (push-off), and lightens the
# sensor. The first cue alone fails going up stairs. The last is weak near the ankle.
PUSH_OFF_LEAD = ticks(0.3)
PUSH_OFF_WEIGHT = 0.8
LIGHTNESS_WEIGHT = 0.5

# Without a gyroscope, the foot is braked more sharply than it sets off, just before the landing's
# jolt, and after the lift of push-off; it sets off half a stride after a landing. The first cue
# alone fails going down stairs. The weights were fitted to recordings that have a gyroscope.
BRAKING_LEAD_S = 0.2
LIFT_LEAD_S = 0.44
LANDING_LEAD_S = 0.5
LATER_CUES_WEIGHT = 0.65
JOLT_MEAN_REACH_S = 0.8


@dataclass(frozen=True, eq=False)
class Axes:
    """Unit vectors in the sensor's axes, one for each second of a stretch."""

    upright: Floats
    forward: Floats
    right: Floats


@compiled
def find_upright(acc_mps2: Floats, jolt_mps2: Floats, second: Integers) -> Floats:
    """Find up for each second: over a few strides the acceleration averages out to gravity."""
    weights = smooth(jolt_mps2, ACTIVE_REACH)
    for row in range(len(weights)):
        activity = min(weights[row] / ACTIVE_JOLT_MPS2, 1.0)
        weights[row] = activity * activity
    upright = smooth(vectors.weighted_sums(acc_mps2, weights, second), REACH_S)
    for now in range(len(upright)):
        put(upright, now, unit(at(upright, now)))
    return upright


@compiled
def axes_from_turning(
    acc_mps2: Floats, turning_rad_s: Floats, upright: Floats, second: Integers
) -> tuple[Floats, Floats, Floats]:
    """The shank pitches about the level axis with the most turning; twist may be larger still.

    Returns each second's forward, right and lopsidedness. The last is about 1 in gait, and 0 where
    forward and backward look alike, as they do for a pendulum.
    """
    level = vectors.across(turning_rad_s, upright, second)
    scatter = smooth(vectors.scatter(level, second), REACH_S)
    smooth_acc_mps2 = smooth(acc_mps2, SMOOTHING_REACH)
    count = len(level)
    power, quickness, lightness = np.empty(count), np.empty(count), np.empty(count)
    for row in range(count):
        power[row] = quickness[row] = dot(at(level, row), at(level, row))
        lightness[row] = GRAVITY_MPS2 - length(at(smooth_acc_mps2, row))
    for row in range(count - PUSH_OFF_LEAD):
        quickness[row + PUSH_OFF_LEAD] += PUSH_OFF_WEIGHT * power[row]
    for row in range(count - PUSH_OFF_LEAD):
        quickness[row] -= PUSH_OFF_WEIGHT * power[row + PUSH_OFF_LEAD]
    quicker, lighter = _evidence(level, quickness, second), _evidence(level, lightness, second)
    forward, right = np.empty(upright.shape), np.empty(upright.shape)
    lopsidedness = np.empty(len(upright))
    for now in range(len(upright)):
        guess = mix(at(quicker, now), 1.0, at(lighter, now), LIGHTNESS_WEIGHT)
        up = at(upright, now)
        put(forward, now, unit(cross(up, vectors.principal_direction(scatter, now, guess))))
        put(right, now, cross(at(forward, now), up))
        size = math.sqrt(abs(scatter[now, 0] + scatter[now, 4] + scatter[now, 8]))
        lopsidedness[now] = (length(at(quicker, now)) + length(at(lighter, now))) / (size + TINY)
    return forward, right, lopsidedness


def axes_from_braking(stretch: Stretch, motion_mps2: Floats, upright: Floats) -> Axes:
    """Find forward without a gyroscope: the foot moves most along its path, and is braked on it.

    `motion_mps2` is the acceleration less gravity.
    """
    second = stretch.second
    level = vectors.across(motion_mps2, upright, second)
    lift = vectors.along(motion_mps2, upright, second)
    jolt = smooth(stretch.jolt_mps2, SMOOTHING_REACH)
    jolt = jolt - smooth(jolt, ticks(JOLT_MEAN_REACH_S))
    braking = _evidence(level, _delayed(jolt, -BRAKING_LEAD_S), second)
    braking += LATER_CUES_WEIGHT * (
        _evidence(level, vectors.lengths(level) ** 2, second)
        + _evidence(level, _delayed(lift, LIFT_LEAD_S), second)
        - _evidence(level, _delayed(jolt, LANDING_LEAD_S), second)
    )
    return Axes(upright, *_axes_of_path(level, -braking, upright, second))


@compiled
def _axes_of_path(
    level: Floats, guess: Floats, upright: Floats, second: Integers
) -> tuple[Floats, Floats]:
    """Forward, which is the main axis of the level motion, and right."""
    scatter = smooth(vectors.scatter(level, second), REACH_S)
    forward, right = np.empty(upright.shape), np.empty(upright.shape)
    for now in range(len(upright)):
        put(forward, now, vectors.principal_direction(scatter, now, at(guess, now)))
        put(right, now, cross(at(forward, now), at(upright, now)))
    return forward, right


def _delayed(cue: Floats, delay_s: float) -> Floats:
    """The cue as it was that long ago, or will be for a negative delay; zero beyond its ends."""
    shift = ticks(delay_s)
    padded = np.concatenate([np.zeros(abs(shift)), cue, np.zeros(abs(shift))])
    return padded[abs(shift) - shift :][: len(cue)]


@compiled
def _evidence(signal: Floats, cue: Floats, second: Integers) -> Floats:
    """The direction in which `signal` goes with `cue`, whatever the cue's scale."""
    together = smooth(vectors.weighted_sums(signal, cue, second), REACH_S)
    energy: Floats = np.empty(len(together))
    row = 0
    for now in range(len(energy)):
        total = 0.0
        while row < len(cue) and second[row] == now:
            total += cue[row] * cue[row]
            row += 1
        energy[now] = total
    energy = smooth(energy, REACH_S)
    for now in range(len(together)):
        for axis in range(3):
            together[now, axis] /= math.sqrt(abs(energy[now])) + TINY
    return together
