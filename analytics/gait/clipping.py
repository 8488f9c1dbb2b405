"""Find where the signal was lost: at the limit of the sensor's range, or between samples."""

from dataclasses import dataclass

import numpy as np

from analytics.core.arrays import Floats, Integers
from analytics.core.compiled import compiled, unsigned
from analytics.core.samples import GRAVITY_MPS2

# Ranges start here, a little under 2 g and 250°/s to allow for calibration.
MIN_RANGE_MPS2 = 1.9 * GRAVITY_MPS2
MIN_RANGE_RAD_S = float(np.radians(240))
SAME_VALUE = 1e-5  # as a share of the extreme; finer than one step of a 16-bit sensor
MIN_REPEATS = 3  # a free signal does not reach the very same extreme this often
MAX_INTERVAL_S = 0.1  # a straight line across more than this misses part of the stride


@dataclass(frozen=True, eq=False)
class LostSamples:
    """The times of the sensor's own samples that were clipped, or should have been taken."""

    any_at_s: Floats
    turning_at_s: Floats  # leaving out those in which only the acceleration was clipped


NOTHING_LOST = LostSamples(np.empty(0), np.empty(0))


def find_lost_samples(
    time_s: Floats, acc_mps2: Floats, gyro_rad_s: Floats | None, rate_hz: float
) -> LostSamples:
    """Find them from the signal itself, since files seldom state their range."""
    turning = acc_mps2[:0] if gyro_rad_s is None else gyro_rad_s
    holes, acc_rows, gyro_rows = _lost_rows(time_s, acc_mps2, turning)
    if not len(holes) + len(acc_rows) + len(gyro_rows):
        return NOTHING_LOST
    missing_s = [np.arange(time_s[row], time_s[row + 1], 1 / rate_hz)[1:] for row in holes]
    clipped = np.zeros(len(time_s), np.bool_)
    clipped[gyro_rows] = True
    turning_at_s = np.sort(np.concatenate([time_s[clipped], *missing_s]))
    clipped[acc_rows] = True
    return LostSamples(np.sort(np.concatenate([time_s[clipped], *missing_s])), turning_at_s)


@compiled
def _lost_rows(
    time_s: Floats, acc_mps2: Floats, gyro_rad_s: Floats
) -> tuple[Integers, Integers, Integers]:
    """The rows that a hole follows, and those in which each sensor is at its limit."""
    holes, count = np.empty(len(time_s), np.int64), 0
    for row in range(len(time_s) - 1):
        if time_s[row + 1] - time_s[row] > MAX_INTERVAL_S:
            holes[count] = row
            count += 1
    gyro_rows = _rows_at_limit(gyro_rad_s, MIN_RANGE_RAD_S)
    return holes[:count], _rows_at_limit(acc_mps2, MIN_RANGE_MPS2), gyro_rows


@compiled
def _rows_at_limit(signal: Floats, min_range: float) -> Integers:
    """The row of each value that repeats its axis's extreme."""
    values = signal.ravel()
    large, count = np.empty(len(values), np.int64), 0
    for at in range(len(values)):
        large[unsigned(count)] = at
        count += abs(values[at]) > min_range
    large = large[:count]
    extremes, repeats = np.zeros(6), np.zeros(6)  # each axis, in each direction
    for index in large:
        side = index % 3 + 3 * (values[index] < 0)
        extremes[side] = max(extremes[side], abs(values[index]))
    for index in large:
        side = index % 3 + 3 * (values[index] < 0)
        repeats[side] += abs(values[index]) >= extremes[side] * (1 - SAME_VALUE)
    rows, count = np.empty(len(large), np.int64), 0
    for index in large:
        side = index % 3 + 3 * (values[index] < 0)
        if repeats[side] >= MIN_REPEATS and abs(values[index]) >= extremes[side] * (1 - SAME_VALUE):
            rows[count] = index // 3
            count += 1
    return rows[:count]
