"""Find the samples of a window in which the gyroscope had stopped."""

import numpy as np

from analytics.core.arrays import Floats, Integers
from analytics.core.compiled import compiled
from analytics.core.dead_gyroscope import is_dead
from analytics.core.samples import Block

MIN_DEAD_S = 0.5  # a flat foot may read the same for less than this
MIN_CHECKS = 3  # in that time; only a run of equal checks is looked at sample by sample


def find_dead_rows(samples: Block) -> list[slice]:
    """Each run of samples in which the gyroscope reads zero, or is stuck at another value."""
    time_s, gyro = samples.time_s, samples.gyro_rad_s
    if gyro is None:
        return []
    dead = [
        _widened(gyro, first, last + 1)
        for first, last in _runs_of_equal_checks(time_s, gyro).tolist()
        if is_dead(samples.acc_mps2[first : last + 1], gyro[first : last + 1])
    ]
    return [rows for rows in dead if time_s[rows.stop - 1] - time_s[rows.start] >= MIN_DEAD_S]


@compiled
def _runs_of_equal_checks(time_s: Floats, gyro: Floats) -> Integers:
    """The first and last row of each."""
    step = max(int(len(time_s) / (time_s[-1] - time_s[0] + 1) * MIN_DEAD_S / MIN_CHECKS), 1)
    runs, count, first = np.empty((len(gyro) // step // MIN_CHECKS + 1, 2), np.int64), 0, 0
    for last in range(0, len(gyro), step):
        row = last + step
        if row < len(gyro) and (
            (gyro[row, 0] == gyro[last, 0])
            & (gyro[row, 1] == gyro[last, 1])
            & (gyro[row, 2] == gyro[last, 2])
        ):
            continue
        if row - first >= MIN_CHECKS * step and time_s[last] - time_s[first] >= MIN_DEAD_S / 2:
            runs[count, 0], runs[count, 1] = first, last
            count += 1
        first = row
    return runs[:count]


def _widened(gyro_rad_s: Floats, first: int, end: int) -> slice:
    """Take in the equal samples on either side, which lie between the checks."""
    while first > 0 and (gyro_rad_s[first - 1] == gyro_rad_s[first]).all():
        first -= 1
    while end < len(gyro_rad_s) and (gyro_rad_s[end] == gyro_rad_s[first]).all():
        end += 1
    return slice(first, end)
