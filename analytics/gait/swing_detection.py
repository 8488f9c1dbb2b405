"""Find the swings of the leg in one window of a recording.

    moving stretches -> the shank's axes -> candidate swings -> their shapes and travel -> steps

Whether and when there is a swing depends only on the signal within the window's margin of it, so
two windows that overlap agree on which of them it belongs to.
"""

from dataclasses import replace

import numpy as np

from analytics.core.arrays import Floats, Integers
from analytics.core.compiled import compiled
from analytics.core.windows import Window
from analytics.gait.false_steps_and_running import find_running, find_steps
from analytics.gait.gyroscope_bias import resting_bias, without_bias
from analytics.gait.moving_stretches import RATE_HZ, Stretch, moving_stretches, ticks
from analytics.gait.pedalling import sort_swings
from analytics.gait.shank_axes import Axes
from analytics.gait.stride_integration import measure_travel, unmeasured_travel
from analytics.gait.stride_time import SWING_SHARE, stride_times_s
from analytics.gait.swing_measures import measure_swings
from analytics.gait.swings import Candidates, SwingKind, Swings
from analytics.gait.swings_from_accelerometer import find_beats
from analytics.gait.swings_from_gyroscope import find_forward_turns
from analytics.gait.waveforms import stride_shapes

LANDING = ticks(-0.1), ticks(0.26)  # samples about a swing's end, for its impact

Columns = dict[str, np.ndarray]


def find_swings(window: Window) -> Swings:
    """The steps and pedal strokes whose mid-swing lies in the window's core."""
    samples = window.samples.contiguous()
    found = [
        (stretch, *_find_candidates(stretch))
        for stretch in moving_stretches(samples, window.start_s, window.end_s)
    ]
    found = [(stretch, swings, axes) for stretch, swings, axes in found if len(swings)]
    if not found:
        return Swings.empty()
    bias_rad_s = resting_bias(samples)
    parts = [_describe(*each, bias_rad_s) for each in found]
    counts = [len(swings) for _, swings, _ in found]
    swings = Swings(
        **{name: np.concatenate([part[name] for part in parts]) for name in parts[0]},
        kind=np.full(sum(counts), SwingKind.NEITHER.value, np.int8),
        running=np.zeros(sum(counts), np.bool_),
        has_gyroscope=np.full(sum(counts), samples.gyro_rad_s is not None),
        rate_hz=np.array([stretch.source_rate_hz for stretch, _, _ in found]).repeat(counts),
        in_fragment=np.array([stretch.is_fragment for stretch, _, _ in found]).repeat(counts),
    )
    measures = measure_swings(swings.time_s, swings.duration_s, swings.waveform)
    stepping = find_steps(swings.time_s, measures, samples.gyro_rad_s is not None)
    running = find_running(measures)
    kind = sort_swings(measures, stepping, running)
    in_core = (swings.time_s >= window.start_s) & (swings.time_s < window.end_s)
    kept = in_core & (kind != SwingKind.NEITHER.value)
    swings = replace(swings, kind=kind, running=running)
    return swings if kept.all() else swings.take(kept)


def _find_candidates(stretch: Stretch) -> tuple[Candidates, Axes]:
    if stretch.gyro_rad_s is None:
        return find_beats(stretch)
    return find_forward_turns(stretch, stretch.gyro_rad_s)


def _describe(
    stretch: Stretch, found: Candidates, axes: Axes, bias_rad_s: Floats | None
) -> Columns:
    """Those columns of `Swings` that are measured from the signal."""
    time_s = stretch.time_s(found.middle)
    second = stretch.second[found.middle.astype(int)]
    upright, forward = axes.upright.take(second, axis=0), axes.forward.take(second, axis=0)
    swing_s = (found.end - found.start) / RATE_HZ
    duration_s = stride_times_s(time_s)
    duration_s = np.where(np.isnan(duration_s), swing_s / SWING_SHARE, duration_s)
    if stretch.gyro_rad_s is None:
        gyro_rad_s, travel = None, unmeasured_travel(len(found))
    else:
        gyro_rad_s = without_bias(stretch, stretch.gyro_rad_s, bias_rad_s, axes.upright)
        travel = measure_travel(stretch, gyro_rad_s, found, upright, forward)
    waveform, sway = stride_shapes(stretch, gyro_rad_s, axes, found.middle, duration_s)
    return {
        "time_s": time_s,
        "duration_s": duration_s,
        "upright": upright,
        "forward": forward,
        "waveform": waveform,
        "sway": sway,
        "swing_s": swing_s,
        "arc_rad": found.arc_rad,
        "impact_mps2": _impacts_mps2(stretch.jolt_mps2, found.end),
        "clipped_s": stretch.lost_s(stretch.lost.any_at_s, time_s, duration_s),
        "turning_lost_s": stretch.lost_s(stretch.lost.turning_at_s, time_s, duration_s),
        **travel._asdict(),
    }


@compiled
def _impacts_mps2(jolt_mps2: Floats, ends: Integers) -> Floats:
    """The sharpest jolt about each swing's end."""
    impacts_mps2 = np.zeros(len(ends))
    for swing in range(len(ends)):
        first, stop = ends[swing] + LANDING[0], ends[swing] + LANDING[1]
        for row in range(max(first, 0), min(stop, len(jolt_mps2))):
            impacts_mps2[swing] = max(impacts_mps2[swing], jolt_mps2[row])
    return impacts_mps2
