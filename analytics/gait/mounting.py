"""Find the shank's axes in the sensor's, second by second, from the movement around each.

Nothing is remembered from one walk to the next, so a sensor may be remounted at any time.
"""

from dataclasses import dataclass

import numpy as np

from analytics.arrays import Floats
from analytics.gait import vectors
from analytics.gait.smoothing import smooth
from analytics.gait.stretches import Stretch, ticks
from analytics.samples import GRAVITY_MPS2

REACH_S = 3  # of the smoothing over seconds: a few strides either side
ACTIVE_JOLT_MPS2 = 0.5  # a second this lively counts in full; sitting beside a walk hardly counts

# The forward swing is the faster turn, follows a quick backward one (push-off), and lightens the
# sensor. The first cue alone fails going up stairs. The weights are from a logistic regression.
PUSH_OFF_LEAD_S = 0.3
PUSH_OFF_WEIGHT = 0.5
LIGHTNESS_WEIGHT = 1.0


@dataclass(frozen=True, eq=False)
class Axes:
    """Unit vectors in the sensor's axes, one for each second of a stretch."""

    upright: Floats
    forward: Floats
    right: Floats


def find_upright(stretch: Stretch) -> Floats:
    """Over a few strides the acceleration averages out to gravity."""
    liveliness = np.minimum(smooth(stretch.jolt_mps2, ticks(0.5)) / ACTIVE_JOLT_MPS2, 1)
    sums = vectors.weighted_sums(stretch.acc_mps2, liveliness**2, stretch.second)
    return vectors.unit(smooth(sums, REACH_S))


def axes_from_turning(stretch: Stretch, turning_rad_s: Floats) -> Axes:
    """The shank pitches about the level axis with the most turning; twist may be larger still."""
    second = stretch.second
    upright = find_upright(stretch)
    level = vectors.across(turning_rad_s, upright, second)
    scatter = smooth(vectors.scatter(level, second), REACH_S)
    power = vectors.lengths(level) ** 2
    cue = power.copy()
    lead = ticks(PUSH_OFF_LEAD_S)
    cue[lead:] += PUSH_OFF_WEIGHT * power[:-lead]
    cue[:-lead] -= PUSH_OFF_WEIGHT * power[lead:]
    lightness = GRAVITY_MPS2 - vectors.lengths(stretch.smooth_acc_mps2)
    evidence = _evidence(stretch, level, cue)
    evidence += LIGHTNESS_WEIGHT * _evidence(stretch, level, lightness)
    right = vectors.principal_directions(scatter, evidence)
    forward = vectors.unit(vectors.cross(upright, right))
    return Axes(upright, forward, vectors.cross(forward, upright))


def _evidence(stretch: Stretch, signal: Floats, cue: Floats) -> Floats:
    """The direction in which `signal` goes with `cue`, whatever the cue's scale."""
    together = smooth(vectors.weighted_sums(signal, cue, stretch.second), REACH_S)
    scale = np.sqrt(np.abs(smooth(np.bincount(stretch.second, cue**2), REACH_S)))
    return together / (scale[:, None] + vectors.TINY)
