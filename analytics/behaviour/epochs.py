"""Reduce each second of acceleration to the few numbers that behaviour is judged from."""

import math
from dataclasses import dataclass

import numpy as np

from analytics.core.arrays import Floats, Integers, half_precision
from analytics.core.compiled import compiled, compiled_in_place, unsigned
from analytics.core.tables import Table, column
from analytics.core.windows import Window

# Averaging into tenths of a second makes a measure mean the same at 15 Hz as at 400 Hz.
BINS_PER_S = 10


@dataclass(frozen=True, eq=False)
class Epochs(Table):
    """One row for each second that has samples.

    Half precision resolves a twentieth of a degree of tilt, and keeps months of rows in memory.
    """

    time_s: Integers = column(np.int64)
    gravity_mps2: Floats = column(np.float16, 3)  # the mean acceleration, in the sensor's axes
    sway_mps2: Floats = column(np.float16)  # the RMS about that mean, below 5 Hz
    jolt_mps2: Floats = column(np.float16)  # the RMS second difference of the same
    peak_mps2: Floats = column(np.float16)  # the largest magnitude, with gravity


def measure_epochs(window: Window) -> Epochs:
    core = window.samples.between(window.start_s, window.end_s).contiguous()
    seconds, measures = _measure_seconds(core.time_s, core.acc_mps2, window.end_s - window.start_s)
    measures = half_precision(measures)
    return Epochs(seconds, measures[:, :3], *measures[:, 3:].T)


@compiled
def _measure_seconds(time_s: Floats, acc: Floats, most: int) -> tuple[Integers, Floats]:
    """Each second that has samples, of which there are at most `most`, and its measures."""
    seconds, measures = np.empty(most, np.int64), np.empty((most, 6))
    bins = np.empty((BINS_PER_S, 3))
    row = first = 0
    while first < len(time_s):
        seconds[row] = math.floor(time_s[first])
        first, mean, peak = _fill_bins(time_s, acc, first, seconds[row], bins)
        sway, jolt = _describe_bins(bins)
        measures[row, 0], measures[row, 1], measures[row, 2] = mean
        measures[row, 3], measures[row, 4], measures[row, 5] = sway, jolt, peak
        row += 1
    return seconds[:row], measures[:row]


@compiled_in_place
def _fill_bins(
    time_s: Floats, acc: Floats, first: int, second: int, bins: Floats
) -> tuple[int, tuple[float, float, float], float]:
    """Average one second into `bins`; return its end, its mean and its largest magnitude."""
    total_x = total_y = total_z = peak = 0.0
    sample = first
    for index in range(BINS_PER_S):
        until_s = second + (index + 1) / BINS_PER_S
        x = y = z = 0.0
        begin = sample
        while sample < len(time_s) and time_s[unsigned(sample)] < until_s:
            ax, ay, az = _in_double_precision(acc, unsigned(sample))
            x, y, z = x + ax, y + ay, z + az
            peak = max(peak, ax * ax + ay * ay + az * az)
            sample += 1
        total_x, total_y, total_z = total_x + x, total_y + y, total_z + z
        if sample > begin:
            share = 1 / (sample - begin)
            bins[index, 0], bins[index, 1], bins[index, 2] = x * share, y * share, z * share
        else:
            has_next = sample < len(time_s) and time_s[sample] < second + 1
            for axis in range(3):
                bins[index, axis] = acc[sample if has_next else sample - 1, axis]
    count = sample - first
    return sample, (total_x / count, total_y / count, total_z / count), math.sqrt(peak)


@compiled_in_place
def _describe_bins(bins: Floats) -> tuple[float, float]:
    """The bins' RMS about their mean, and that of their second difference."""
    variance = bending = 0.0
    for axis in range(3):
        total = squares = 0.0
        for index in range(BINS_PER_S):
            total += bins[index, axis]
            squares += bins[index, axis] ** 2
        variance += squares / BINS_PER_S - (total / BINS_PER_S) ** 2
        for index in range(2, BINS_PER_S):
            bending += (bins[index, axis] - 2 * bins[index - 1, axis] + bins[index - 2, axis]) ** 2
    return math.sqrt(max(variance, 0.0)), math.sqrt(bending / (BINS_PER_S - 2))


@compiled_in_place
def _in_double_precision(acc: Floats, sample: np.uint64) -> tuple[float, float, float]:
    """The square of a damaged sample would overflow in single precision."""
    return np.float64(acc[sample, 0]), np.float64(acc[sample, 1]), np.float64(acc[sample, 2])
