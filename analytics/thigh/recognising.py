"""Recognise a thigh sensor from the wearer's strides, wherever it was said to be worn.

1. Split each stride's acceleration into harmonics, forward and upright.
2. Take the median, over the longer walks, of three measures. A shank is carried far to and fro once
   a stride, further than it is lifted, and is lifted twice in each swing. A thigh is not.
3. Say "thigh" only if they agree: a shuffle, too, hardly moves the shank.

It needs a walk of `MIN_STRIDES`, with or without a gyroscope. The method is Kstride's own.
"""

import numpy as np

from analytics.core.arrays import Integers
from analytics.core.translation import gettext
from analytics.gait.swing_measures import HARMONIC_COUNT, harmonics
from analytics.gait.swings import Swings

MIN_STRIDES = 20  # in one walk; starting and stopping make a shank look like a thigh
MAX_STRIDES = 2000  # more would not move a median

# The limits lie just beyond the medians of real thighs. No real shank passed them together.
MAX_TO_AND_FRO_M = 0.062  # the RMS; thighs reach 0.057, and most shanks have 0.06 to 0.12
MAX_FORWARD_OVER_UPRIGHT = (
    1.6  # of the speed's variation; thighs reach 1.35, and shuffles exceed 1.7
)
MAX_DOUBLE_LIFT = 0.31  # the upright third harmonic's part of the motion; most thighs have 0.25
PLAIN_TO_AND_FRO_M = 0.025  # so little that the lift need not agree


def looks_like_thigh(swings: Swings, bout: Integers) -> bool:
    """Whether these walks, as `group_into_bouts` gives them, were plainly recorded on a thigh."""
    walked = ~swings.running
    rows = np.flatnonzero(walked & (np.bincount(bout, walked)[bout] >= MIN_STRIDES))
    if not len(rows):
        return False
    swings = swings.take(rows[:: len(rows) // MAX_STRIDES + 1])
    _, forward, upright = (np.abs(harmonics(swings.waveform)) ** 2).transpose(1, 0, 2)
    to_speed = np.arange(1, HARMONIC_COUNT + 1) ** -2.0
    to_and_fro_m = np.sqrt(forward[:, 0]) * (swings.duration_s / (2 * np.pi)) ** 2
    forward_over_upright = np.sqrt((forward @ to_speed) / (upright @ to_speed))
    double_lift = np.sqrt(upright[:, 2] / (forward + upright).sum(axis=1))
    limit_m = MAX_TO_AND_FRO_M if np.median(double_lift) < MAX_DOUBLE_LIFT else PLAIN_TO_AND_FRO_M
    return bool(
        np.median(to_and_fro_m) < limit_m
        and np.median(forward_over_upright) < MAX_FORWARD_OVER_UPRIGHT
    )


def thigh_warnings(swings: Swings, bout: Integers) -> tuple[str, ...]:
    """The warning for walks that are being analysed as a shank's, if they look like a thigh's."""
    if not looks_like_thigh(swings, bout):
        return ()
    return (
        gettext(
            "The walking looks as if the sensor was on the thigh, but it was analysed as a shank. "
            "If it was on the thigh, the terrain, distance and posture here are wrong: analyse "
            "it again with the thigh as its placement."
        ),
    )
