"""The stages, in order.

    extract   one recording, streamed   blocks -> windows -> swings and epochs
    combine   one monitoring period     one clock -> walks -> terrain, aid, behaviour

`analytics.summary` then makes days and K-level evidence from what `combine` returns.
"""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import get_args
from zoneinfo import ZoneInfo

from analytics.behaviour import Epochs, describe_behaviour
from analytics.classifiers import (
    ClassifiedStrides,
    Models,
    classify_aid,
    classify_terrain,
    shipped_models,
)
from analytics.core import (
    Integers,
    UnusableInputError,
    drain,
    mostly,
)
from analytics.core.units import HOURS_A_DAY
from analytics.gait import (
    DEFAULT_SENSOR_HEIGHT_M,
    SENSOR_HEIGHT_RANGE_M,
    Swings,
    cycling_spans_s,
    group_into_bouts,
    measure_geometry,
)
from analytics.period import Extraction, extract, merge
from analytics.personal import PersonalModel, choose_models
from analytics.results import Analysis, Findings, Placement, Strides, Versions
from analytics.thigh import (
    ThighModel,
    as_seen_from_thigh,
    classify_thigh_strides,
    shipped_thigh_model,
    thigh_warnings,
)
from analytics.version import __version__

__all__ = ["Setup", "combine", "extract"]


@dataclass(frozen=True)
class Setup:
    """How the sensor was worn, and the models to use. It is checked before any file is read."""

    zone: ZoneInfo
    sensor_height_m: float = DEFAULT_SENSOR_HEIGHT_M
    placement: Placement = "shank"
    general: Models | None = None  # None for the shipped ones
    personal: PersonalModel | None = None
    day_start_hour: int = 0  # of the wall clock

    def __post_init__(self) -> None:
        lowest_m, highest_m = SENSOR_HEIGHT_RANGE_M
        if not lowest_m <= self.sensor_height_m <= highest_m:
            raise UnusableInputError(
                f"The sensor's height must be from {lowest_m} to {highest_m} m above the ankle."
            )
        if self.placement not in get_args(Placement):
            raise UnusableInputError(f"The placement must be {' or '.join(get_args(Placement))}.")
        if self.day_start_hour not in range(HOURS_A_DAY):
            raise UnusableInputError("The day must start at a whole hour from 0 to 23.")

    def combine(self, extractions: list[Extraction], warnings: Iterable[str] = ()) -> Analysis:
        """Analyse a period. This empties the list, so that each part is freed as it is merged."""
        analysis = combine(
            drain(extractions),
            self.zone,
            self.sensor_height_m,
            self.general,
            self.personal,
            self.placement,
            day_start_hour=self.day_start_hour,
        )
        return analysis.with_warnings(warnings)


def combine(
    extractions: Iterable[Extraction],
    zone: ZoneInfo,
    sensor_height_m: float = DEFAULT_SENSOR_HEIGHT_M,
    models: Models | None = None,
    personal: PersonalModel | None = None,
    placement: Placement = "shank",
    thigh_model: ThighModel | None = None,
    day_start_hour: int = 0,
) -> Analysis:
    """Analyse one wearer's recordings together, in whatever order they come.

    `models`, `personal` and the sensor's height are the shank's. Models default to the shipped.
    """
    period = merge(extractions, zone)
    swings, bout = group_into_bouts(period.swings)
    cycling_s = cycling_spans_s(period.swings)
    # Over months these tables take hundreds of megabytes, so each goes after its last use.
    period = replace(period, swings=Swings.empty())
    behaviour = describe_behaviour(period.epochs, swings, bout, period.sensors, cycling_s)
    period = replace(period, epochs=Epochs.empty())
    if placement == "thigh":
        behaviour = replace(behaviour, timeline=as_seen_from_thigh(behaviour.timeline))
        classified = classify_thigh_strides(swings, bout, thigh_model or shipped_thigh_model())
    else:
        general = models or shipped_models()
        classified = _classify_shank_strides(swings, bout, sensor_height_m, general, personal)
    terrain = classified.terrain
    findings = Findings(
        versions=classified.versions,
        start=period.start,
        timezone=zone.key,
        day_start_hour=day_start_hour if period.start else 0,
        recordings=period.recordings,
        sensor_height_m=sensor_height_m,
        terrain_not_assessed=terrain.not_assessed,
        aid_accuracy=classified.aid_accuracy,
        possible_falls_s=behaviour.possible_falls_s,
        warnings=classified.warnings + period.warnings + terrain.warnings + behaviour.warnings,
    )
    return Analysis(_tabulate(swings, bout, classified), behaviour.timeline, findings)


def _classify_shank_strides(
    swings: Swings, bout: Integers, height_m: float, general: Models, personal: PersonalModel | None
) -> ClassifiedStrides:
    choice = choose_models(general, personal, mostly(swings.has_gyroscope))
    models, geometry = choice.models, measure_geometry(swings, bout, height_m)
    return ClassifiedStrides(
        terrain=classify_terrain(swings, bout, geometry, models.terrain),
        length_m=geometry.length_m,
        rise_m=geometry.rise_m,
        aid=classify_aid(swings, bout, models.aid),
        running=swings.running,
        versions=Versions(
            code=__version__,
            terrain_model=models.terrain.version,
            aid_model=models.aid.version,
            is_terrain_personal=choice.is_terrain_personal,
            is_aid_personal=choice.is_aid_personal,
            calibration=choice.check,
        ),
        aid_accuracy=models.aid.accuracy,
        warnings=thigh_warnings(swings, bout) + choice.warnings,
    )


def _tabulate(swings: Swings, bout: Integers, classified: ClassifiedStrides) -> Strides:
    return Strides(
        elapsed_s=swings.time_s,
        duration_s=swings.duration_s,
        bout=bout,
        terrain=classified.terrain.classes,
        terrain_confidence=classified.terrain.confidence,
        length_m=classified.length_m,
        rise_m=classified.rise_m,
        aid=classified.aid,
        running=classified.running,
    )
