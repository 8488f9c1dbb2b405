"""Find the swings of the leg in one window of a recording."""

import numpy as np

from analytics.arrays import Floats
from analytics.gait.bias import resting_bias, without_bias
from analytics.gait.candidates import Candidates
from analytics.gait.mounting import Axes
from analytics.gait.pitching import find_forward_turns
from analytics.gait.rhythm import find_beats
from analytics.gait.stretches import RATE_HZ, Stretch, moving_stretches
from analytics.gait.swings import Swings
from analytics.gait.timing import stride_times_s
from analytics.gait.travel import measure_travel, unmeasured_travel
from analytics.gait.waveforms import stride_shapes
from analytics.windows import Window

SWING_SHARE = 0.4  # of a stride; gives a length to a stride that has no neighbour


def find_swings(window: Window) -> Swings:
    """The swings whose middle lies in the window's core."""
    stretches = [
        stretch
        for stretch in moving_stretches(window.samples)
        if stretch.time_s(0) < window.end_s and stretch.time_s(len(stretch)) > window.start_s
    ]
    if not stretches:
        return Swings.empty()
    bias_rad_s = resting_bias(window.samples)
    swings = Swings.concatenate([_swings_of(stretch, bias_rad_s) for stretch in stretches])
    return swings.take((swings.time_s >= window.start_s) & (swings.time_s < window.end_s))


def _swings_of(stretch: Stretch, bias_rad_s: Floats | None) -> Swings:
    if stretch.gyro_rad_s is None:
        found, axes = find_beats(stretch)
        return _describe(stretch, None, found, axes)
    found, axes, _ = find_forward_turns(stretch, stretch.gyro_rad_s)
    gyro_rad_s = without_bias(stretch, stretch.gyro_rad_s, bias_rad_s, axes.upright)
    return _describe(stretch, gyro_rad_s, found, axes)


def _describe(stretch: Stretch, gyro_rad_s: Floats | None, found: Candidates, axes: Axes) -> Swings:
    if not len(found):
        return Swings.empty()
    time_s = stretch.time_s(found.middle)
    second = stretch.second[found.middle.astype(int)]
    swing_s = (found.end - found.start) / RATE_HZ
    duration_s = stride_times_s(time_s)
    duration_s = np.where(np.isnan(duration_s), swing_s / SWING_SHARE, duration_s)
    waveform, sway = stride_shapes(stretch, gyro_rad_s, axes, found.middle, duration_s)
    if gyro_rad_s is None:
        travel = unmeasured_travel(len(found))
    else:
        travel = measure_travel(stretch, gyro_rad_s, found, axes.upright[second])
    clipped = np.searchsorted(
        stretch.clipped_at_s, (time_s - duration_s / 2, time_s + duration_s / 2)
    )
    return Swings(
        time_s=time_s,
        duration_s=duration_s,
        running=duration_s < 0.8,
        has_gyroscope=np.full(len(found), gyro_rad_s is not None),
        rate_hz=np.full(len(found), stretch.source_rate_hz),
        upright=axes.upright[second],
        forward=axes.forward[second],
        waveform=waveform,
        sway=sway,
        swing_s=swing_s,
        arc_rad=found.arc_rad,
        impact_mps2=stretch.jolt_mps2[
            np.minimum(found.end[:, None] + np.arange(-5, 13), len(stretch) - 1)
        ].max(axis=1),
        clipped_s=(clipped[1] - clipped[0]) / stretch.source_rate_hz,
        **vars(travel),
    )
