"""The gyroscope's zero, which drifts with temperature and can be tens of degrees a second."""

import numpy as np

from analytics.core.arrays import Floats
from analytics.core.compiled import compiled
from analytics.core.samples import Block
from analytics.gait import vectors
from analytics.gait.moving_stretches import Stretch, ticks
from analytics.gait.smoothing import smooth

GLANCES = 60  # moments of a window that are checked for stillness
GLANCE_S = 1.0
STILL_RAD_S = 0.035  # the most that any axis may stray within a still moment
MIN_STILL_GLANCES = 2
LONG_WALK_S = 20  # from here on, the shank's mean rate says more about bias than about posture
WALK_REACH_S = 6


def resting_bias(samples: Block) -> Floats | None:
    """The median reading while the sensor is still; None if it never is."""
    if samples.gyro_rad_s is None:
        return None
    still = _still_readings(samples.time_s, samples.gyro_rad_s)
    return np.sort(still, axis=0)[len(still) // 2] if len(still) >= MIN_STILL_GLANCES else None


def without_bias(
    stretch: Stretch, gyro_rad_s: Floats, resting: Floats | None, upright: Floats
) -> Floats:
    """Subtract the resting bias or, with no rest, what a long walk shows about the level axes."""
    if resting is not None:
        return _less(gyro_rad_s, resting)
    if len(stretch) < ticks(LONG_WALK_S):
        return gyro_rad_s
    mean_rad_s = smooth(gyro_rad_s, ticks(WALK_REACH_S))
    return gyro_rad_s - vectors.across(mean_rad_s, upright, stretch.second)


@compiled
def _less(gyro_rad_s: Floats, bias_rad_s: Floats) -> Floats:
    """numpy is ten times slower at taking one short row from many."""
    result = np.empty(gyro_rad_s.shape)
    for row in range(len(result)):
        for axis in range(3):
            result[row, axis] = gyro_rad_s[row, axis] - bias_rad_s[axis]
    return result


@compiled
def _still_readings(time_s: Floats, gyro_rad_s: Floats) -> Floats:
    """The mean reading of each glance that found the sensor still."""
    readings, count = np.zeros((GLANCES, 3)), 0
    for glance in range(GLANCES):
        first = row = glance * len(time_s) // GLANCES
        x = y = z = strayed = 0.0
        while row < len(time_s) and time_s[row] - time_s[first] < GLANCE_S:
            x, y, z = x + gyro_rad_s[row, 0], y + gyro_rad_s[row, 1], z + gyro_rad_s[row, 2]
            for axis in range(3):
                strayed = max(strayed, abs(gyro_rad_s[row, axis] - gyro_rad_s[first, axis]))
            row += 1
        if strayed < STILL_RAD_S and time_s[row - 1] - time_s[first] > GLANCE_S / 2:
            reading, size = readings[count], row - first
            reading[0], reading[1], reading[2] = x / size, y / size, z / size
            count += 1
    return readings[:count]
