"""The stages, in order.

    extract   one recording, streamed   blocks -> windows -> swings and epochs
    combine   one monitoring period     one clock -> walks -> terrain, aid, behaviour

`analytics.summary` then makes days and K-level evidence from what `combine` returns.
"""

from collections.abc import Callable, Iterable
from dataclasses import replace
from zoneinfo import ZoneInfo

from analytics.arrays import Integers
from analytics.behaviour.epochs import Epochs, measure_epochs
from analytics.behaviour.timeline import describe_behaviour
from analytics.classifiers.aid import classify_aid
from analytics.classifiers.models import Models, shipped_models
from analytics.classifiers.terrain import classify_terrain
from analytics.classifiers.verdicts import Verdicts
from analytics.errors import UnusableFileError
from analytics.gait.bouts import group_into_bouts
from analytics.gait.detection import find_swings
from analytics.gait.geometry import DEFAULT_SENSOR_HEIGHT_M, measure_geometry
from analytics.gait.swings import Swings
from analytics.period.extraction import Extraction
from analytics.period.merging import merge
from analytics.personal.model import PersonalModel, choose_models
from analytics.readers.recording import Recording
from analytics.results import Analysis, Findings, Placement, Strides, Versions
from analytics.thigh.judging import judge_thigh_strides
from analytics.thigh.posture import as_seen_from_thigh
from analytics.thigh.stairs import ThighModel, shipped_thigh_model
from analytics.version import __version__
from analytics.windows import cut_into_windows


def extract(recording: Recording, on_progress: Callable[[float], None] | None = None) -> Extraction:
    """Read a recording once. `on_progress` is told the fraction done after each window."""
    swings, epochs = [], []
    for window in cut_into_windows(recording.blocks()):
        swings.append(find_swings(window))
        epochs.append(measure_epochs(window))
        if on_progress:
            on_progress(recording.fraction_read)
    info = recording.info()
    if info.refusal:
        raise UnusableFileError(info.name, info.refusal)
    return Extraction(info, Swings.concatenate(swings), Epochs.concatenate(epochs))


def combine(
    extractions: Iterable[Extraction],
    zone: ZoneInfo,
    sensor_height_m: float = DEFAULT_SENSOR_HEIGHT_M,
    models: Models | None = None,
    personal: PersonalModel | None = None,
    placement: Placement = "shank",
    thigh_model: ThighModel | None = None,
) -> Analysis:
    """Analyse one wearer's recordings together, in whatever order they come.

    `models`, `personal` and the sensor's height are the shank's. Models default to the shipped.
    """
    period = merge(extractions, zone)
    swings, bout = group_into_bouts(period.swings)
    # Over months these tables take hundreds of megabytes, so each goes after its last use.
    period = replace(period, swings=Swings.empty())
    behaviour = describe_behaviour(period.epochs, swings, bout, period.recordings)
    period = replace(period, epochs=Epochs.empty())
    if placement == "thigh":
        behaviour = replace(behaviour, timeline=as_seen_from_thigh(behaviour.timeline))
        verdicts = judge_thigh_strides(swings, bout, thigh_model or shipped_thigh_model())
    else:
        general = models or shipped_models()
        verdicts = _judge_shank_strides(swings, bout, sensor_height_m, general, personal)
    terrain = verdicts.terrain
    findings = Findings(
        versions=verdicts.versions,
        start=period.start,
        timezone=zone.key,
        recordings=period.recordings,
        sensor_height_m=sensor_height_m,
        terrain_not_assessed=terrain.not_assessed,
        aid_accuracy=verdicts.aid_accuracy,
        possible_falls_s=behaviour.possible_falls_s,
        warnings=verdicts.warnings + period.warnings + terrain.warnings + behaviour.warnings,
    )
    return Analysis(_tabulate(swings, bout, verdicts), behaviour.timeline, findings)


def _judge_shank_strides(
    swings: Swings, bout: Integers, height_m: float, general: Models, personal: PersonalModel | None
) -> Verdicts:
    has_gyroscope = 2 * int(swings.has_gyroscope.sum()) >= len(swings)
    choice = choose_models(general, personal, has_gyroscope)
    models, geometry = choice.models, measure_geometry(swings, bout, height_m)
    return Verdicts(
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
        warnings=choice.warnings,
    )


def _tabulate(swings: Swings, bout: Integers, verdicts: Verdicts) -> Strides:
    return Strides(
        elapsed_s=swings.time_s,
        duration_s=swings.duration_s,
        bout=bout,
        terrain=verdicts.terrain.classes,
        terrain_confidence=verdicts.terrain.confidence,
        length_m=verdicts.length_m,
        rise_m=verdicts.rise_m,
        aid=verdicts.aid,
        running=verdicts.running,
    )
