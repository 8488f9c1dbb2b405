"""All that is kept of each swing of the leg, once its samples are gone."""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from analytics.core.arrays import Flags, Floats, Integers
from analytics.core.tables import Table, column

WAVEFORM_POINTS = 20
SWAY_POINTS = 10
WAVEFORM_CHANNELS = ("pitch_rad_s", "forward_mps2", "upright_mps2")
PITCH, FORWARD, UPRIGHT = range(len(WAVEFORM_CHANNELS))
SWAY_CHANNELS = ("roll_rad_s", "twist_rad_s", "lateral_mps2")


class SwingKind(IntEnum):
    """What a swing looks like by itself. The numbers are stored."""

    STEP = 0
    PLAIN_STEP = 1  # unlike any pedal stroke
    STEP_OR_STROKE = 2  # a step, unless it turns out to be part of a ride
    STROKE = 3  # of a pedal
    NEITHER = 4  # never kept


@dataclass(frozen=True, eq=False)
class Swings(Table):
    """One row a swing, in order of time. What needs a gyroscope is NaN without one."""

    FORMAT_VERSION = 2

    time_s: Floats = column(np.float64)  # mid-swing
    duration_s: Floats = column(np.float32)  # of the whole stride
    kind: Integers = column(np.int8)  # SwingKind
    running: Flags = column(np.bool_)
    has_gyroscope: Flags = column(np.bool_)
    rate_hz: Floats = column(np.float32)  # the recording's own
    in_fragment: Flags = column(np.bool_)  # recorded for only a few seconds, between two gaps

    # Unit vectors in the sensor's axes, from the few seconds of walking around the swing.
    upright: Floats = column(np.float16, 3)
    forward: Floats = column(np.float16, 3)

    # Means over equal parts of the stride, which is centred on mid-swing. Sway is what happens
    # out of the plane of walking; its sign depends on the side, so only its size is kept.
    waveform: Floats = column(np.float16, WAVEFORM_POINTS, len(WAVEFORM_CHANNELS))
    sway: Floats = column(np.float16, SWAY_POINTS, len(SWAY_CHANNELS))

    swing_s: Floats = column(np.float32)  # how long the shank turned forward
    arc_rad: Floats = column(np.float32)  # and how far
    impact_mps2: Floats = column(np.float32)  # the landing's sharpest jolt
    clipped_s: Floats = column(np.float32)  # time with an axis at its limit, or with no samples
    turning_lost_s: Floats = column(np.float32)  # the same, but for the accelerometer's limit

    # The ankle's travel from one stance to the next, as (length, rise), is
    # `travel_m + sensor height * travel_per_height`. NaN where a stance was not recorded.
    travel_m: Floats = column(np.float32, 2)
    travel_per_height: Floats = column(np.float32, 2)
    # Gravity as that integration found it, less its true value: near zero for a sound signal.
    gravity_error_mps2: Floats = column(np.float32)
    turn_rad: Floats = column(np.float32)  # the size of the change of heading over the stride

    @classmethod
    def upgrade(cls, columns: dict[str, np.ndarray], version: int) -> dict[str, np.ndarray]:
        """Version 1 kept only steps, and did not say which sensor was clipped."""
        lost_s = columns["clipped_s"]
        return columns | {"kind": np.full(len(lost_s), SwingKind.STEP), "turning_lost_s": lost_s}


@dataclass(frozen=True, eq=False)
class Candidates:
    """A value for each. Positions count the stretch's samples."""

    middle: Floats
    start: Integers
    end: Integers  # the first sample after it
    arc_rad: Floats

    def __len__(self) -> int:
        return len(self.middle)
