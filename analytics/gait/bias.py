"""The gyroscope's zero, which drifts with temperature and can be tens of degrees a second."""

import numpy as np

from analytics.arrays import Floats
from analytics.gait import vectors
from analytics.gait.smoothing import smooth
from analytics.gait.stretches import RATE_HZ, Stretch
from analytics.samples import Block

GLANCES = 120  # moments of a window that are checked for stillness
GLANCE_S, GLANCE_SAMPLES = 1.0, 6
STILL_RAD_S = 0.035  # the most that any axis may vary within a still moment
MIN_STILL_GLANCES = 2
LONG_WALK_S = 20  # from here on, the shank's mean rate says more about bias than about posture
WALK_REACH_S = 6


def resting_bias(samples: Block) -> Floats | None:
    """The median reading while the sensor is still; None if it never is."""
    if samples.gyro_rad_s is None:
        return None
    time_s = samples.time_s
    starts_s = time_s[:: max(len(samples) // GLANCES, 1)]
    rows = np.searchsorted(time_s, starts_s[:, None] + np.linspace(0, GLANCE_S, GLANCE_SAMPLES))
    rows = rows[(rows[:, -1] < len(samples)) & (rows[:, -1] > rows[:, 1])]
    readings = samples.gyro_rad_s[rows]
    still = readings[np.ptp(readings, axis=1).max(axis=1) < STILL_RAD_S]
    return np.median(still.mean(axis=1), axis=0) if len(still) >= MIN_STILL_GLANCES else None


def without_bias(
    stretch: Stretch, gyro_rad_s: Floats, resting: Floats | None, upright: Floats
) -> Floats:
    """With no rest to go by, a long walk shows the bias about the level axes; turns hide the third."""
    if resting is not None:
        return gyro_rad_s - resting
    if len(stretch) < LONG_WALK_S * RATE_HZ:
        return gyro_rad_s
    mean_rad_s = smooth(gyro_rad_s, WALK_REACH_S * RATE_HZ)
    return gyro_rad_s - vectors.across(mean_rad_s, upright, stretch.second)
