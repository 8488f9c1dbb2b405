"""Find swings with a gyroscope: each is one forward turn of the shank.

1. Smooth the angular rate, and take away its slow mean, which is the gyroscope's bias.
2. Find the axis about which the shank pitches, and which way is forward.
3. Take each forward turn that is as large as the smallest swing (`MIN_PEAK_RAD_S`, `MIN_ARC_RAD`),
   and time it where half of its arc is done.
4. Drop a turn that is small beside a close neighbour.

It needs a gyroscope, at any angle. The source is Wassall (2025), who takes peaks at least 0.8 s
apart. That halves a runner's cadence, so step 4 stands in its place.
"""

import numpy as np

from analytics.core.arrays import Flags, Floats, Integers
from analytics.core.compiled import compiled
from analytics.gait.moving_stretches import RATE_HZ, SMOOTHING_REACH, Stretch, ticks
from analytics.gait.shank_axes import Axes, axes_from_turning, find_upright
from analytics.gait.smoothing import smooth
from analytics.gait.swings import Candidates
from analytics.gait.vectors import along, at, mix, put

BIAS_REACH = ticks(2.0)  # a shank ends up where it began, so its mean rate is the gyroscope's bias
MIN_PEAK_RAD_S = float(np.radians(25))  # a stiff leg after a stroke reaches 55°/s
MIN_ARC_RAD = float(np.radians(7))
EDGE_RAD_S = float(np.radians(8))  # below this the shank is not turning
MAX_SWING_S = 1.5
MIN_LOPSIDEDNESS = 0.25  # with less, there is no telling forward from backward
MIN_STRIDE_S = 0.4  # 300 steps a minute, beyond any sprinter

# Climbing a stair, the knee straightens in stance and turns the shank forward a little.
STANCE_TURN_WITHIN_S = 0.85
STANCE_TURN_SHARE = 0.5  # of the real swing's peak rate


def find_forward_turns(stretch: Stretch, gyro_rad_s: Floats) -> tuple[Candidates, Axes]:
    """The turns that may be swings, and the shank's axes."""
    turns, axes = _find_turns(stretch.acc_mps2, gyro_rad_s, stretch.jolt_mps2, stretch.second)
    return Candidates(*turns), Axes(*axes)


@compiled
def _find_turns(
    acc_mps2: Floats, gyro_rad_s: Floats, jolt_mps2: Floats, second: Integers
) -> tuple[tuple[Floats, Integers, Integers, Floats], tuple[Floats, Floats, Floats]]:
    turning, bias = smooth(gyro_rad_s, SMOOTHING_REACH), smooth(gyro_rad_s, BIAS_REACH)
    for row in range(len(turning)):
        put(turning, row, mix(at(turning, row), 1.0, at(bias, row), -1.0))
    upright = find_upright(acc_mps2, jolt_mps2, second)
    forward, right, lopsidedness = axes_from_turning(acc_mps2, turning, upright, second)
    turns = _forward_turns(along(turning, right, second), lopsidedness, second)
    return turns, (upright, forward, right)


@compiled
def _forward_turns(
    pitch_rad_s: Floats, lopsidedness: Floats, second: Integers
) -> tuple[Floats, Integers, Integers, Floats]:
    """The fields of `Candidates`, for each large enough run of forward turning."""
    most = len(pitch_rad_s) // 2 + 1
    middles, arcs_rad, peaks_rad_s = np.empty(most), np.empty(most), np.empty(most)
    starts, ends = np.empty(most, np.int64), np.empty(most, np.int64)
    count = start = top = 0
    for stop in range(len(pitch_rad_s) + 1):
        if stop < len(pitch_rad_s) and pitch_rad_s[stop] > EDGE_RAD_S:
            top = stop if pitch_rad_s[stop] > pitch_rad_s[top] else top
            continue
        if stop > start and pitch_rad_s[top] >= MIN_PEAK_RAD_S:
            end = _valley(pitch_rad_s, top, stop)
            middle, total = _halfway(pitch_rad_s, start, end)
            if total >= MIN_ARC_RAD * RATE_HZ and end - start <= MAX_SWING_S * RATE_HZ:
                middles[count], starts[count], ends[count] = middle, start, end
                arcs_rad[count], peaks_rad_s[count] = total / RATE_HZ, pitch_rad_s[top]
                count += 1
        start = top = stop + 1
    stands_out, kept = _stand_out(middles[:count], peaks_rad_s), 0
    for turn in range(count):
        if stands_out[turn] and lopsidedness[second[starts[turn]]] >= MIN_LOPSIDEDNESS:
            middles[kept], starts[kept], ends[kept] = middles[turn], starts[turn], ends[turn]
            arcs_rad[kept] = arcs_rad[turn]
            kept += 1
    return middles[:kept], starts[:kept], ends[:kept], arcs_rad[:kept]


@compiled
def _valley(pitch_rad_s: Floats, top: int, stop: int) -> int:
    """Where the swing ends, if a turn in stance follows it without a break."""
    for row in range(top, stop - 1):
        if pitch_rad_s[row] < min(STANCE_TURN_SHARE * pitch_rad_s[top], pitch_rad_s[row + 1]):
            return row
    return stop


@compiled
def _halfway(rate: Floats, start: int, end: int) -> tuple[float, float]:
    """The position at which half of the sum from `start` to `end` is reached, and that sum."""
    total = 0.0
    for row in range(start, end):
        total += rate[row]
    row, left = start, total / 2
    while left > rate[row]:
        left -= rate[row]
        row += 1
    return row - 0.5 + left / rate[row], total


@compiled
def _stand_out(middles: Floats, peak_rad_s: Floats) -> Flags:
    keep = np.ones(len(middles), np.bool_)
    for first in range(len(middles)):
        for later in range(first + 1, len(middles)):
            apart_s = middles[later] / RATE_HZ - middles[first] / RATE_HZ
            if apart_s > STANCE_TURN_WITHIN_S:
                break
            share = 1.0 if apart_s < MIN_STRIDE_S else STANCE_TURN_SHARE
            if peak_rad_s[later] <= share * peak_rad_s[first]:
                keep[later] = False
            elif peak_rad_s[first] < share * peak_rad_s[later]:
                keep[first] = False
    return keep
