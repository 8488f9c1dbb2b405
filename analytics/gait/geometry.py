"""Each stride's length, rise, speed and gradient, where the signal can support them."""

from dataclasses import dataclass

import numpy as np

from analytics.arrays import Floats, Integers
from analytics.gait.swings import Swings
from analytics.tables import Table, column

DEFAULT_SENSOR_HEIGHT_M = 0.2  # above the ankle: the middle of an adult's shank
MIN_RATE_HZ = 35
MAX_CLIPPED_S = 0.03


@dataclass(frozen=True, eq=False)
class Geometry(Table):
    """NaN where a value cannot be trusted. The raw values are features, never measurements."""

    length_m: Floats = column(np.float32)  # over the ground
    rise_m: Floats = column(np.float32)
    speed_mps: Floats = column(np.float32)
    gradient_deg: Floats = column(np.float32)
    raw_length_m: Floats = column(np.float32)
    raw_rise_m: Floats = column(np.float32)
    raw_speed_mps: Floats = column(np.float32)
    raw_gradient_deg: Floats = column(np.float32)


def measure_geometry(swings: Swings, bout: Integers, sensor_height_m: float) -> Geometry:
    length_m, rise_m = (swings.travel_m + sensor_height_m * swings.travel_per_height).T
    raw = length_m, rise_m, length_m / swings.duration_s, np.degrees(np.arctan2(rise_m, length_m))
    trusted = (swings.rate_hz >= MIN_RATE_HZ) & (swings.clipped_s <= MAX_CLIPPED_S)
    return Geometry(*(np.where(trusted, values, np.nan) for values in raw), *raw)
