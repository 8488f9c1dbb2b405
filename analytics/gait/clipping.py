"""Find samples at the limit of a sensor's range, which files seldom state."""

import numpy as np
from numba import njit

from analytics.arrays import Flags, Floats
from analytics.samples import GRAVITY_MPS2

# Ranges start here, a little under 2 g and 250°/s to allow for calibration.
MIN_RANGE_MPS2 = 1.9 * GRAVITY_MPS2
MIN_RANGE_RAD_S = float(np.radians(240))
SAME_VALUE = 1e-5  # as a share of the extreme; finer than one step of a 16-bit sensor
MIN_REPEATS = 3  # a free signal does not reach the very same extreme this often


def clipped_samples(acc_mps2: Floats, gyro_rad_s: Floats | None) -> Flags:
    clipped = np.zeros(len(acc_mps2), np.bool_)
    _mark_repeated_extremes(acc_mps2, MIN_RANGE_MPS2, clipped)
    if gyro_rad_s is not None:
        _mark_repeated_extremes(gyro_rad_s, MIN_RANGE_RAD_S, clipped)
    return clipped


@njit(cache=True)
def _mark_repeated_extremes(signal: Floats, min_range: float, marks: Flags) -> None:
    values = signal.reshape(-1)
    extremes = np.zeros(6)  # each axis, in each direction
    large = [index for index in range(len(values)) if abs(values[index]) > min_range]
    for index in large:
        side = index % 3 + 3 * (values[index] < 0)
        extremes[side] = max(extremes[side], abs(values[index]))
    repeats = np.zeros(6)
    for index in large:
        side = index % 3 + 3 * (values[index] < 0)
        repeats[side] += abs(values[index]) >= extremes[side] * (1 - SAME_VALUE)
    for index in large:
        side = index % 3 + 3 * (values[index] < 0)
        if repeats[side] >= MIN_REPEATS and abs(values[index]) >= extremes[side] * (1 - SAME_VALUE):
            marks[index // 3] = True
