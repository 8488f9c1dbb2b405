"""Pass over stillness, which is nine tenths of a recording, by only glancing at it."""

import numpy as np
from numba import njit

from analytics.arrays import Floats, Integers
from analytics.samples import MAX_SAMPLE_INTERVAL_S

GLANCE_HZ = 10
PADDING_S = 1.5  # takes in the stance before a first swing and after a last
ROUNDING = 1e-6  # a sample stamped exactly on a glance's time belongs to it


@njit(cache=True)
def moving_spans(time_s: Floats, signal: Floats, threshold: float) -> Integers:
    """The first and last-plus-one rows of each stretch of change, padded. None spans a gap.

    Glances lie on the recording's clock, so overlapping windows take the same ones.
    """
    spans, count = np.empty((len(time_s) // 2 + 1, 2), np.int64), 0
    first = -1  # of the open span
    free = seen = row = 0  # the first row that a new span may take; the row last glanced at
    moved_s = 0.0
    while row < len(time_s):
        now_s = time_s[row]
        after_gap = row > 0 and now_s - time_s[row - 1] > MAX_SAMPLE_INTERVAL_S
        if first >= 0 and (after_gap or now_s - moved_s > 2 * PADDING_S):
            free = _first_after(time_s, row, moved_s + PADDING_S)
            spans[count, 0], spans[count, 1] = first, free
            first, count = -1, count + 1
        if after_gap:
            free = seen = row
        change = 0.0
        for axis in range(3):
            change += (signal[row, axis] - signal[seen, axis]) ** 2
        if change > threshold**2:
            moved_s = now_s
            if first < 0:
                first = max(free, _first_after(time_s, row, now_s - PADDING_S))
        seen, row = row, _next_glance(time_s, row, row - seen)
    if first >= 0:
        spans[count, 0], spans[count, 1] = first, _first_after(time_s, row, moved_s + PADDING_S)
        count += 1
    return spans[:count]


@njit(cache=True)
def _next_glance(time_s: Floats, row: int, last_step: int) -> int:
    due_s = (np.floor(time_s[row] * GLANCE_HZ + 2 * ROUNDING) + 1 - ROUNDING) / GLANCE_HZ
    guess = min(row + max(last_step, 1), len(time_s))
    while guess < len(time_s) and time_s[guess] <= due_s:
        guess += 1
    return max(_first_after(time_s, guess, due_s), row + 1)


@njit(cache=True)
def _first_after(time_s: Floats, row: int, limit_s: float) -> int:
    """Going back from `row`, the first row that is later than `limit_s`."""
    while row > 0 and time_s[row - 1] > limit_s:
        row -= 1
    return row
