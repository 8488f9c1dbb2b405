"""The stages that come before the classifiers, run on one recording."""

from analytics.classifiers.walking import Walking
from analytics.gait.bouts import group_into_bouts
from analytics.gait.detection import find_swings
from analytics.gait.geometry import DEFAULT_SENSOR_HEIGHT_M, measure_geometry
from analytics.gait.swings import Swings
from analytics.readers.recording import Recording
from analytics.windows import cut_into_windows


def find_walking(recording: Recording) -> Walking:
    found = [find_swings(window) for window in cut_into_windows(recording.blocks())]
    swings, bout = group_into_bouts(Swings.concatenate(found))
    return Walking(swings, bout, measure_geometry(swings, bout, DEFAULT_SENSOR_HEIGHT_M))
