"""What takes the place of the shank's classifiers when the sensor was on the thigh."""

from zoneinfo import ZoneInfo

import numpy as np

from analytics.behaviour.timeline import describe_behaviour
from analytics.classifiers.walking import Walking
from analytics.gait.bouts import group_into_bouts
from analytics.gait.geometry import DEFAULT_SENSOR_HEIGHT_M, measure_geometry
from analytics.labels import Aid
from analytics.merging import Merged
from analytics.results import Analysis, Findings, Strides, Versions
from analytics.thigh.posture import as_seen_from_thigh
from analytics.thigh.stairs import ThighModel, classify_stairs
from analytics.version import __version__

NO_MODEL = "none"
LIMITS = (
    "The sensor was on the thigh, which gives steps, cadence, sitting and stairs. Distance, speed, "
    "slopes, rough ground, walking aids, running, cycling, travel and falls were not assessed. "
    "Sitting includes lying, and level includes all ground but stairs."
)


def analyse_thigh(period: Merged, zone: ZoneInfo, model: ThighModel) -> Analysis:
    swings, bout = group_into_bouts(period.swings)
    geometry = measure_geometry(swings, bout, DEFAULT_SENSOR_HEIGHT_M)
    terrain = classify_stairs(Walking(swings, bout, geometry), model)
    unmeasured = np.full(len(swings), np.nan)
    strides = Strides(
        elapsed_s=swings.time_s,
        duration_s=swings.duration_s,
        bout=bout,
        terrain=terrain.classes,
        terrain_confidence=terrain.confidence,
        length_m=unmeasured,
        rise_m=unmeasured,
        aid=np.full(len(swings), Aid.UNKNOWN),
        running=np.zeros(len(swings), bool),
    )
    behaviour = describe_behaviour(period.epochs, swings, bout, period.recordings)
    findings = Findings(
        versions=Versions(
            code=__version__, terrain_model=model.version, aid_model=NO_MODEL, placement="thigh"
        ),
        start=period.start,
        timezone=zone.key,
        recordings=period.recordings,
        sensor_height_m=DEFAULT_SENSOR_HEIGHT_M,
        terrain_not_assessed=terrain.not_assessed,
        warnings=(LIMITS, *period.warnings, *terrain.warnings, *behaviour.warnings),
    )
    return Analysis(strides, as_seen_from_thigh(behaviour.timeline), findings)
