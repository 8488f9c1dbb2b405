"""The numbers that describe a stride to the terrain networks. NaN where not measured."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from analytics.classifiers.sequences import neighbours
from analytics.core.arrays import Flags, Floats, Integers
from analytics.gait.stride_length import Geometry
from analytics.gait.swings import (
    SWAY_CHANNELS,
    SWAY_POINTS,
    WAVEFORM_CHANNELS,
    WAVEFORM_POINTS,
    Swings,
)

MEASURE_COUNT = 10  # the columns of `measures`, which come first
PHASE_COUNT = 4  # parts of the stride in which unsteadiness is measured apart
UNSTEADINESS_COUNT = MEASURE_COUNT + PHASE_COUNT * len(WAVEFORM_CHANNELS) + len(SWAY_CHANNELS)
SHAPE_COUNT = WAVEFORM_POINTS * len(WAVEFORM_CHANNELS) + SWAY_POINTS * len(SWAY_CHANNELS)
FEATURE_COUNT = MEASURE_COUNT + UNSTEADINESS_COUNT + SHAPE_COUNT
SWAY_FLOOR = 0.2  # keeps the logarithm off a sensor's noise, in rad/s or m/s²


@dataclass(frozen=True, eq=False)
class Walking:
    """A row a stride in each, in order of time."""

    swings: Swings
    bout: Integers
    geometry: Geometry

    def __len__(self) -> int:
        return len(self.bout)

    def take(self, rows: Flags | Integers | slice) -> Self:
        return type(self)(self.swings.take(rows), self.bout[rows], self.geometry.take(rows))


def stride_features(walking: Walking) -> Floats:
    """Each stride's measures, its unsteadiness, and the shape of its signals."""
    bout, measured = walking.bout, measures(walking)
    waveform = walking.swings.waveform.astype(np.float32)
    sway = np.log(walking.swings.sway.astype(np.float32) + SWAY_FLOOR)
    unsteadiness = [
        _change(measured, bout),
        _part_means(_change(waveform, bout), PHASE_COUNT),
        _part_means(_change(sway, bout), 1),
    ]
    return np.hstack([measured, *map(np.sqrt, unsteadiness), _flat(waveform), _flat(sway)])


def measures(walking: Walking) -> Floats:
    swings, geometry = walking.swings, walking.geometry
    columns = [
        np.log(swings.duration_s),
        swings.swing_s / swings.duration_s,
        swings.arc_rad,
        np.log1p(swings.impact_mps2),
        swings.running,
        geometry.raw_length_m,
        geometry.raw_rise_m,
        geometry.raw_gradient_deg,
        swings.gravity_error_mps2,
        np.sqrt(swings.turn_rad),
    ]
    return np.column_stack(columns).astype(np.float32)


def _change(values: Floats, bout: Integers) -> Floats:
    """How far each stride differs from the ones before and after it."""
    earlier, later = neighbours(bout, -1), neighbours(bout, 1)
    step = values.take(earlier, axis=0)
    np.abs(np.subtract(values, step, out=step), out=step)
    own = np.arange(len(bout))
    change: Floats = step.take(np.where(earlier == own, later, own), axis=0)
    change += step.take(later, axis=0)
    return change


def _part_means(values: Floats, parts: int) -> Floats:
    _, points, _ = values.shape
    averaging = np.repeat(np.eye(parts, dtype=np.float32), points // parts, axis=1) * parts / points
    return _flat(averaging @ values)


def _flat(values: Floats) -> Floats:
    count, points, channels = values.shape
    return values.reshape(count, points * channels)
