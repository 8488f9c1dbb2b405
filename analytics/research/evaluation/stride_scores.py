"""Score a stride detector on real recordings, each mounted at a random angle."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from analytics.core.arrays import Floats
from analytics.research.datasets.labelled import LabelledRecording
from analytics.research.datasets.reading import read_people
from analytics.research.datasets.strides import find_walking
from analytics.research.evaluation import stride_measures
from analytics.research.evaluation.method import AS_RECORDED, CONDITIONS
from analytics.research.evaluation.stride_measures import Found

Detector = Callable[[LabelledRecording], Found]
Comparison = Callable[[LabelledRecording, Found], Floats]


@dataclass(frozen=True)
class Measure:
    name: str
    dataset: str
    compare: Comparison
    pool: Callable[[list[Floats]], float]
    unit: str = "%"
    condition: str = AS_RECORDED


@dataclass(frozen=True)
class Figure:
    name: str
    dataset: str
    condition: str
    people: int
    value: float
    unit: str


def kstride_strides(recording: LabelledRecording) -> Found:
    walking = find_walking(recording)
    return Found(walking.swings.time_s, walking.swings.duration_s, walking.geometry.length_m)


def _mean_percent(parts: list[Floats]) -> float:
    values = np.concatenate(parts)
    return 100 * float(values.mean()) if len(values) else np.nan


def _median_percent(parts: list[Floats]) -> float:
    median = 100 * float(np.median(np.concatenate(parts)))
    return median if np.isfinite(median) else np.nan


def _f1(parts: list[Floats]) -> float:
    matched, swings, strikes = np.sum(parts, axis=0)
    return float(2 * matched / (swings + strikes))


COUNT_ERROR = "Stride count error"
STRIKE_F1 = "F1 against heel strikes"
FOUND_AT_REST = "Strides found while sitting or standing"
LENGTH_ERROR = "Median stride length error"
CADENCE_ERROR = "Running cadence error"
ROTATION_CHANGE = "Largest change in the count on rotation"
MEASURES = (
    *(
        Measure(
            COUNT_ERROR, "stroke_treadmill", stride_measures.miscounts, _mean_percent, "%", name
        )
        for name in CONDITIONS
    ),
    Measure(STRIKE_F1, "phrase", stride_measures.strike_matches, _f1, unit=""),
    Measure(FOUND_AT_REST, "hugadb", stride_measures.at_rest, _mean_percent),
    Measure(FOUND_AT_REST, "ncsu", stride_measures.at_rest, _mean_percent),
    Measure(LENGTH_ERROR, "tripod", stride_measures.length_errors, _median_percent),
    Measure(CADENCE_ERROR, "hugadb", stride_measures.running_cadence_errors, _mean_percent),
)
ROTATION_DATASET = "stroke_treadmill"


def score_measure(measure: Measure, datasets: Path, detect: Detector = kstride_strides) -> Figure:
    people, parts = set(), []
    for recording in held_out_recordings(datasets / measure.dataset):
        found = detect(CONDITIONS[measure.condition](recording.rotated()))
        parts.append(measure.compare(recording, found))
        if len(parts[-1]):
            people.add(recording.subject)
    value = measure.pool(parts)
    return Figure(
        measure.name, measure.dataset, measure.condition, len(people), value, measure.unit
    )


def score_rotation(datasets: Path, detect: Detector = kstride_strides) -> Figure:
    people, change = set(), 0
    for recording in held_out_recordings(datasets / ROTATION_DATASET):
        counts = [len(detect(turned).time_s) for turned in (recording, recording.rotated())]
        change = max(change, abs(counts[0] - counts[1]))
        people.add(recording.subject)
    return Figure(ROTATION_CHANGE, ROTATION_DATASET, AS_RECORDED, len(people), change, "strides")


def held_out_recordings(folder: Path) -> Iterator[LabelledRecording]:
    """The first, third... person by name served for tuning. A set of one is scored whole."""
    return read_people(folder, slice(1, None, 2))
