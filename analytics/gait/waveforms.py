"""Each stride's signal in the shank's own frame, cut down to a few points."""

import numpy as np

from analytics.core.arrays import Floats, Integers
from analytics.core.compiled import compiled
from analytics.gait.moving_stretches import RATE_HZ, Stretch
from analytics.gait.shank_axes import Axes
from analytics.gait.swings import SWAY_POINTS, WAVEFORM_POINTS
from analytics.gait.vectors import at, dot, mix, put


def stride_shapes(
    stretch: Stretch, gyro_rad_s: Floats | None, axes: Axes, middle: Floats, duration_s: Floats
) -> tuple[Floats, Floats]:
    """The `waveform` and `sway` of `Swings`."""
    acc = stretch.acc_mps2
    gyro = acc if gyro_rad_s is None else gyro_rad_s
    waveform, sway = _shapes(
        acc, gyro, axes.upright, axes.forward, axes.right, stretch.second, middle, duration_s
    )
    if gyro_rad_s is None:
        waveform[..., 0] = sway[..., :2] = np.nan
    return waveform, sway


@compiled
def _shapes(
    acc: Floats,
    gyro: Floats,
    upright: Floats,
    forward: Floats,
    right: Floats,
    second: Integers,
    middle: Floats,
    duration_s: Floats,
) -> tuple[Floats, Floats]:
    in_plane, out_of_plane = np.empty(acc.shape), np.empty(acc.shape)
    for row in range(len(acc)):
        now, force, turn = second[row], at(acc, row), at(gyro, row)
        up, ahead, side = at(upright, now), at(forward, now), at(right, now)
        put(in_plane, row, (dot(turn, side), dot(force, ahead), dot(force, up)))
        put(out_of_plane, row, (abs(dot(turn, ahead)), abs(dot(turn, up)), abs(dot(force, side))))
    waveform = _part_means(in_plane, middle, duration_s, WAVEFORM_POINTS)
    return waveform, _part_means(out_of_plane, middle, duration_s, SWAY_POINTS)


@compiled
def _part_means(signal: Floats, middle: Floats, duration_s: Floats, parts: int) -> Floats:
    """Means over equal parts of each stride. Beyond the recording, its end value holds."""
    totals, total = np.empty(signal.shape), (0.0, 0.0, 0.0)  # of the rows before each
    for row in range(len(signal)):
        put(totals, row, total)
        total = mix(total, 1.0, at(signal, row), 1.0)
    means = np.empty((len(middle), parts, 3))
    for stride in range(len(middle)):
        width = duration_s[stride] * RATE_HZ / parts
        for edge in range(parts + 1):
            position = middle[stride] + 0.5 + (edge - parts / 2) * width
            row = min(max(int(position), 0), len(signal) - 1)
            previous, total = total, mix(at(totals, row), 1.0, at(signal, row), position - row)
            for channel in range(3 if edge else 0):
                means[stride, edge - 1, channel] = (total[channel] - previous[channel]) / width
    return means
