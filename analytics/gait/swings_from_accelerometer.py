"""Find swings with an accelerometer alone: how long a stride lasts, then one swing in each.

1. Find the stride's period, second by second, by autocorrelation.
2. Take two signals that peak in swing: how much the leg moves, and how hard the foot is braked.
3. Filter both to the stride's own period, which leaves one crest a stride.
4. Take each crest where the motion repeats, and is as large as the smallest swing
   (`MIN_REPEATED_MPS2`).

It needs a few strides in a row, at any angle. The method is Kstride's own.
"""

import numpy as np

from analytics.core.arrays import Flags, Floats, Integers
from analytics.core.compiled import compiled, compiled_loosely
from analytics.gait import vectors
from analytics.gait.autocorrelation import stride_periods
from analytics.gait.moving_stretches import SMOOTHING_REACH, Stretch, ticks
from analytics.gait.shank_axes import REACH_S, Axes, axes_from_braking, find_upright
from analytics.gait.smoothing import smooth
from analytics.gait.stride_time import SWING_SHARE
from analytics.gait.swings import Candidates

GRAVITY_REACH_S = 0.8
MIN_REGULARITY = 0.15  # the correlation of the motion with itself a stride later
MIN_REPEATED_MPS2 = 0.7  # the part of the motion in swing that repeats; a car's floor has less
SWING_REACH_S = 0.15
MIN_SPACING = 0.55  # between swings, as a share of the period
BRAKING_WEIGHT = 0.6  # less than intensity, which holds even if forward was mistaken for backward


def find_beats(stretch: Stretch) -> tuple[Candidates, Axes]:
    """The crests that may be swings, and the shank's axes."""
    second = stretch.second
    upright = find_upright(stretch.acc_mps2, stretch.jolt_mps2, second)
    motion = smooth(stretch.acc_mps2, SMOOTHING_REACH)
    motion -= smooth(stretch.acc_mps2, ticks(GRAVITY_REACH_S))
    motion_mps2 = vectors.lengths(motion)
    intensity = np.sqrt(motion_mps2 + stretch.jolt_mps2)
    period, regularity = stride_periods(motion, intensity, second)
    period, regularity = period[second], regularity[second]

    axes = axes_from_braking(stretch, motion, upright)
    braking = -vectors.along(motion, axes.forward, second)
    beat = _unit_size(_at_period(intensity, period))
    beat += BRAKING_WEIGHT * _unit_size(_at_period(braking, period))

    repeated_mps2 = smooth(motion_mps2, ticks(SWING_REACH_S)) * np.sqrt(regularity)
    allowed = (regularity > MIN_REGULARITY) & (repeated_mps2 > MIN_REPEATED_MPS2)
    middle = _crests(beat, period, allowed)
    reach = SWING_SHARE / 2 * period[middle.astype(int)]
    start, end = np.maximum(middle - reach, 0), np.minimum(middle + reach, len(stretch))
    beats = Candidates(
        middle, start.astype(int), end.astype(int), arc_rad=np.full(len(middle), np.nan)
    )
    return beats, axes


def _at_period(signal: Floats, period: Integers) -> Floats:
    """Remove the mean over a period, then its second, third and fourth harmonics."""
    signal = signal - _varying_mean(signal, period // 2)
    for harmonic in (2, 3, 4):
        signal = _varying_mean(signal, period // (2 * harmonic))
    return signal


def _unit_size(signal: Floats) -> Floats:
    return signal / (np.abs(smooth(np.abs(signal), ticks(REACH_S))) + vectors.TINY)


@compiled_loosely
def _varying_mean(signal: Floats, reach: Integers) -> Floats:
    totals = np.zeros(len(signal) + 1)
    for row in range(len(signal)):
        totals[row + 1] = totals[row] + signal[row]
    means = np.empty(len(signal))
    for row in range(len(signal)):
        first, last = max(row - reach[row], 0), min(row + reach[row] + 1, len(signal))
        means[row] = (totals[last] - totals[first]) / (last - first)
    return means


@compiled
def _crests(beat: Floats, period: Integers, allowed: Flags) -> Floats:
    """The positions, between samples, where `beat` is the highest within `MIN_SPACING`."""
    crests, count = np.empty(len(beat)), 0
    for row in range(1, len(beat) - 1):
        rise, fall = beat[row] - beat[row - 1], beat[row] - beat[row + 1]
        if not (allowed[row] and beat[row] > 0 and rise > 0 and fall >= 0):
            continue
        reach = int(MIN_SPACING * period[row])
        for other in range(max(row - reach, 1), min(row + reach + 1, len(beat) - 1)):
            if beat[other] > beat[row] and beat[other - 1] < beat[other] >= beat[other + 1]:
                break
        else:
            crests[count] = row + (rise - fall) / (2 * (rise + fall))
            count += 1
    return crests[:count]
