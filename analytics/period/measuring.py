"""Find the swings and epochs of one window of the grid."""

from dataclasses import replace

import numpy as np

from analytics.behaviour.epochs import Epochs, measure_epochs
from analytics.core.arrays import Floats
from analytics.core.compiled import compiled
from analytics.core.samples import Block
from analytics.core.windows import MARGIN_S, WINDOW_S, Window
from analytics.gait.swing_detection import find_swings
from analytics.gait.swings import Swings
from analytics.period.dead_rows import find_dead_rows
from analytics.period.grid import TICKS_PER_S, nearest_second
from analytics.period.overlaps import shifted
from analytics.readers.blocks import take

CUT_SWING_S = 1.5  # the gyroscope may miss a swing this near to where it died
SAME_SWING_SHARE = 0.5  # of a stride: two swings closer than this are one, found twice
BEYOND_CORE_S = 3  # so that two windows agree on such a pair


def measure_window(window: Window, lead_s: float) -> tuple[Swings, Epochs]:
    """Times count from the first sample, which is `lead_s` into the grid."""
    own = _on_own_clock(window)
    shift_s = window.start_s - own.start_s
    swings = shifted(_find_swings_with_what_works(own), 0)  # rounds the times
    return (
        shifted(swings, shift_s - lead_s),
        shifted(measure_epochs(own), shift_s - nearest_second(lead_s)),
    )


def _on_own_clock(window: Window) -> Window:
    """Time the samples from the margin's start, in whole ticks: the same bits from any file."""
    samples = window.samples.contiguous()
    time_s, repeats = _in_ticks_since(samples.time_s, window.start_s - MARGIN_S)
    samples = Block(time_s, samples.acc_mps2, samples.gyro_rad_s)
    if repeats:
        samples = take(samples, np.diff(time_s, prepend=-np.inf) > 0)
    return Window(MARGIN_S, MARGIN_S + WINDOW_S, samples)


@compiled
def _in_ticks_since(time_s: Floats, origin_s: int) -> tuple[Floats, int]:
    """The times rounded down, and how many then equal the one before."""
    since_s, repeats = np.empty(len(time_s)), 0
    for row in range(len(time_s)):
        since_s[row] = np.floor((time_s[row] - origin_s) * TICKS_PER_S) / TICKS_PER_S
    for row in range(len(time_s) - 1):
        repeats += since_s[row + 1] == since_s[row]
    return since_s, repeats


def _find_swings_with_what_works(window: Window) -> Swings:
    """Use the gyroscope where it is alive, and the accelerometer alone where it is dead."""
    samples = window.samples
    if not (dead_runs := find_dead_rows(samples)):
        return find_swings(window)
    wider = Window(window.start_s - BEYOND_CORE_S, window.end_s + BEYOND_CORE_S, samples)
    alive = np.ones(len(samples), bool)
    for rows in dead_runs:
        alive[rows] = False
    turns = Swings.empty()
    if alive.any():
        turns = find_swings(replace(wider, samples=take(samples, alive)))
    beats = find_swings(replace(wider, samples=replace(samples, gyro_rad_s=None)))
    needed = _distance_s(beats.time_s, samples.time_s[~alive]) <= CUT_SWING_S
    needed &= _distance_s(beats.time_s, turns.time_s) > SAME_SWING_SHARE * beats.duration_s
    swings = Swings.concatenate([turns, beats.take(needed)])
    swings = swings.take(np.argsort(swings.time_s))
    return swings.take((swings.time_s >= window.start_s) & (swings.time_s < window.end_s))


def _distance_s(time_s: Floats, sorted_s: Floats) -> Floats:
    """From each time to the nearest of the sorted ones."""
    bounded_s = np.r_[-np.inf, sorted_s, np.inf]
    after = np.searchsorted(bounded_s, time_s)
    return np.asarray(np.minimum(bounded_s[after] - time_s, time_s - bounded_s[after - 1]))
