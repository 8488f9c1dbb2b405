"""Tell a gyroscope that has stopped from one that is at rest."""

import numpy as np

from analytics.core.arrays import Flags, Floats

MIN_MOVED_MPS2 = 2.0  # the range of one axis; no leg moves this much without turning at all


def is_dead(acc_mps2: Floats, gyro_rad_s: Floats) -> Flags:
    """Whether the gyroscope never changes while the leg moves. Time runs down the first axis."""
    unchanged = (gyro_rad_s == gyro_rad_s[0]).all(axis=0).all(axis=-1)
    return np.asarray(unchanged & (np.ptp(acc_mps2, axis=0).max(axis=-1) > MIN_MOVED_MPS2))
