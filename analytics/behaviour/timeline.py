"""Give every second of a period one state.

movement -> time off the leg -> activity -> mountings -> posture -> handling and post -> runs
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analytics.arrays import Integers
from analytics.behaviour.activity import COARSE_RATE_HZ, is_on_foot
from analytics.behaviour.epochs import Epochs
from analytics.behaviour.falls import find_possible_falls
from analytics.behaviour.handling import find_laid_down, find_unworn
from analytics.behaviour.seconds import judge_seconds
from analytics.behaviour.spans import Spans, as_spans, subtract, unite
from analytics.behaviour.stillness import find_movement
from analytics.behaviour.tiling import tile
from analytics.behaviour.wear import divide_sensor_time
from analytics.gait.swings import Swings
from analytics.labels import Wear
from analytics.results import PlacedRecording, Timeline
from analytics.words import gettext, gettext_noop

NO_UPRIGHT = gettext_noop(
    "Sitting, standing and lying were not assessed, because no walking was found from which to "
    "learn which way up the sensor was worn."
)


@dataclass(frozen=True, eq=False)
class Behaviour:
    timeline: Timeline
    possible_falls_s: tuple[float, ...]
    warnings: tuple[str, ...]


def describe_behaviour(
    epochs: Epochs, swings: Swings, bout: Integers, recordings: Sequence[PlacedRecording]
) -> Behaviour:
    moving = find_movement(epochs, recordings)
    sensor = divide_sensor_time(epochs, moving, recordings)
    sessions = sensor.sessions
    end_s = max(int(sensor.on.max(initial=0)), int(_extents(recordings).max(initial=0)))
    coarse = _extents([part for part in recordings if (part.rate_hz or 0) < COARSE_RATE_HZ])
    seconds = judge_seconds(epochs, moving, swings, bout, sessions, coarse)

    unworn = find_unworn(seconds, sensor, swings.time_s, end_s)
    doffed = unite(sensor.doffed, unworn.sessions, find_laid_down(seconds, sensor.still))
    wear_spans = {
        Wear.WORN: sensor.on,
        Wear.DOFFED: doffed,
        Wear.IN_POST: unworn.in_post,
        Wear.CHARGING: sensor.charging,
        Wear.SENSOR_OFF: subtract(as_spans([0, end_s]), sensor.on),
    }
    timeline = tile(seconds, wear_spans, end_s)
    lacks_upright = np.any(timeline.wear == Wear.WORN) and not is_on_foot(timeline.state).any()
    return Behaviour(
        timeline,
        possible_falls_s=find_possible_falls(epochs, seconds, unite(doffed, unworn.in_post)),
        warnings=(gettext(NO_UPRIGHT),) if lacks_upright else (),
    )


def _extents(recordings: Sequence[PlacedRecording]) -> Spans:
    """From each recording's first second to its last, on the epochs' clock."""
    extents = [
        (round(part.elapsed_s), round(part.elapsed_s) + math.floor(part.duration_s) + 1)
        for part in recordings
    ]
    return unite(as_spans(extents))
