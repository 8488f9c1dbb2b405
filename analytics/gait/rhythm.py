"""With an accelerometer alone: find how long a stride lasts, then one swing in each."""

import numpy as np
from numba import njit

from analytics.arrays import Floats, Integers
from analytics.gait import vectors
from analytics.gait.candidates import Candidates
from analytics.gait.mounting import REACH_S, Axes, find_upright
from analytics.gait.smoothing import smooth
from analytics.gait.stretches import RATE_HZ, Stretch, ticks

MIN_PERIOD_S, MAX_PERIOD_S = 0.5, 3.0
NEARLY_BEST = 0.7
MIN_REGULARITY = 0.25
MIN_MOTION_MPS2 = 0.8


def find_beats(stretch: Stretch) -> tuple[Candidates, Axes]:
    second = stretch.second
    upright = find_upright(stretch)
    motion = stretch.smooth_acc_mps2 - smooth(stretch.acc_mps2, ticks(0.8))
    likeness = smooth(_lagged_products(motion, second, ticks(MAX_PERIOD_S)), 1)
    period, regularity = _periods(likeness, ticks(MIN_PERIOD_S))
    vigour = np.sqrt(vectors.lengths(motion) + stretch.jolt_mps2)
    beat = _band(vigour, period[second])
    level = vectors.across(motion, upright, second)
    guess = smooth(vectors.weighted_sums(level, np.gradient(beat), second), REACH_S)
    forward = vectors.principal_directions(smooth(vectors.scatter(level, second), REACH_S), guess)
    peaks = 1 + np.flatnonzero((beat[1:-1] > np.maximum(beat[:-2], 0)) & (beat[1:-1] >= beat[2:]))
    strength = smooth(vectors.lengths(motion), ticks(0.2))
    peaks = peaks[
        (regularity[second[peaks]] > MIN_REGULARITY) & (strength[peaks] > MIN_MOTION_MPS2)
    ]
    reach = period[second[peaks]] // 5
    start, end = np.maximum(peaks - reach, 0), np.minimum(peaks + reach, len(stretch))
    beats = Candidates(peaks, start, end, np.full(len(peaks), np.nan))
    return beats, Axes(upright, forward, vectors.cross(forward, upright))


@njit(cache=True, fastmath=True)
def _lagged_products(motion: Floats, second: Integers, max_lag: int) -> Floats:
    sums = np.zeros((second[-1] + 1, max_lag + 2))
    for lag in range(max_lag + 2):
        for row in range(0, len(motion) - lag, 2):
            for axis in range(3):
                sums[second[row + lag // 2], lag] += motion[row, axis] * motion[row + lag, axis]
    return sums


@njit(cache=True)
def _periods(likeness: Floats, min_lag: int) -> tuple[Integers, Floats]:
    period, regularity = np.full(len(likeness), RATE_HZ), np.zeros(len(likeness))
    for row in range(len(likeness)):
        curve = likeness[row]
        best = curve[min_lag:].max()
        for lag in range(min_lag, len(curve) - 1):
            if curve[lag] >= max(curve[lag - 1], curve[lag + 1], NEARLY_BEST * best):
                period[row], regularity[row] = lag, curve[lag] / (curve[0] + 1e-9)
                break
    return period, regularity


@njit(cache=True, fastmath=True)
def _band(signal: Floats, period: Integers) -> Floats:
    return _mean(
        _mean(_mean(signal - _mean(signal, period // 2), period // 4), period // 5), period // 6
    )


@njit(cache=True, fastmath=True)
def _mean(signal: Floats, reach: Integers) -> Floats:
    totals = np.zeros(len(signal) + 1)
    for row in range(len(signal)):
        totals[row + 1] = totals[row] + signal[row]
    means = np.empty(len(signal))
    for row in range(len(signal)):
        first, last = max(row - reach[row], 0), min(row + reach[row] + 1, len(signal))
        means[row] = (totals[last] - totals[first]) / (last - first)
    return means
