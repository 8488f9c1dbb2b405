"""What a method must offer to be trained and scored, whether it is ours or a published one."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np

from analytics.core.arrays import Flags, Floats, Integers
from analytics.core.labels import Aid, Label, Terrain
from analytics.research.datasets.labelled import LabelledRecording

RUNNING_LABEL = "run"
TERRAIN_OF_LABEL = {terrain.key: terrain for terrain in Terrain} | {
    "walk": Terrain.LEVEL,
    RUNNING_LABEL: Terrain.LEVEL,
}
MIN_TERRAIN_RATE_HZ = 19.0  # 20 Hz, less a slow clock; coarser sets are for posture only

AS_RECORDED, AT_20_HZ, NO_GYROSCOPE = "as recorded", "at 20 Hz", "without a gyroscope"
CONDITIONS: Mapping[str, Callable[[LabelledRecording], LabelledRecording]] = {
    AS_RECORDED: lambda recording: recording,
    AT_20_HZ: lambda recording: recording.resampled(20),
    NO_GYROSCOPE: LabelledRecording.without_gyroscope,
}


@dataclass(frozen=True)
class Task:
    """A question about each stride."""

    name: str
    labels: type[Label]
    unknown: Label
    suits: Callable[[LabelledRecording], bool]
    truth: Callable[[LabelledRecording, Floats], Integers]


def _suits_terrain(recording: LabelledRecording) -> bool:
    placement = recording.details.get("placement", "")
    on_shank = not any(place in placement for place in ("foot", "thigh"))
    return on_shank and recording.rate_hz >= MIN_TERRAIN_RATE_HZ


def _terrain_at(recording: LabelledRecording, time_s: Floats) -> Integers:
    labels = recording.labels_at(time_s)
    return np.array([TERRAIN_OF_LABEL.get(label, Terrain.UNKNOWN) for label in labels], int)


def _suits_aid(recording: LabelledRecording) -> bool:
    on_thigh = "thigh" in recording.details.get("placement", "")
    able_bodied = recording.details.get("population") == "able-bodied"  # so, unaided
    has_gyroscope = recording.samples.gyro_rad_s is not None
    return has_gyroscope and not on_thigh and ("aid" in recording.columns or able_bodied)


def _aid_at(recording: LabelledRecording, time_s: Floats) -> Integers:
    walking = _terrain_at(recording, time_s) != Terrain.UNKNOWN
    aids = recording.aids_at(time_s) if "aid" in recording.columns else Aid.NONE
    return np.where(walking, aids, Aid.UNKNOWN)


TERRAIN = Task("terrain", Terrain, Terrain.UNKNOWN, _suits_terrain, _terrain_at)
AID = Task("aid", Aid, Aid.UNKNOWN, _suits_aid, _aid_at)


@dataclass(frozen=True, eq=False)
class Example:
    """What a method made of one recording, and the truth for each stride that it found."""

    dataset: str
    subject: str
    condition: str
    description: Any
    time_s: Floats
    truth: Integers
    scored: Flags  # labelled, and clear of any change of label
    running: Flags


@dataclass(frozen=True, eq=False)
class Prediction:
    classes: Integers
    confidence: Floats | None = None


Predictor = Callable[[Any], Prediction]


class Method(Protocol):
    @property
    def task(self) -> Task: ...

    @property
    def conditions(self) -> Sequence[str]:
        """The keys of CONDITIONS under which it is trained and scored."""

    def describe(self, recording: LabelledRecording) -> tuple[Floats, Any]:
        """The time of each stride, and whatever `fit` needs of them. It must not read labels."""

    def fit(self, examples: Sequence[Example]) -> Predictor:
        """Learn, and tune, from these examples alone. The result takes one description."""


def make_examples(method: Method, recordings: Iterable[LabelledRecording]) -> list[Example]:
    """Describe each suitable recording once for each condition, mounted at a random angle."""
    return [
        _make_example(method, CONDITIONS[condition](recording.rotated()), condition)
        for recording in filter(method.task.suits, recordings)
        for condition in method.conditions
    ]


def _make_example(method: Method, recording: LabelledRecording, condition: str) -> Example:
    time_s, description = method.describe(recording)
    truth = method.task.truth(recording, time_s)
    return Example(
        dataset=recording.dataset,
        subject=recording.subject,
        condition=condition,
        description=description,
        time_s=time_s,
        truth=truth,
        scored=(truth != method.task.unknown) & recording.clear_of_changes(time_s),
        running=recording.labels_at(time_s) == RUNNING_LABEL,
    )
