"""Posture as a question about each second, and Kstride's own answer to it."""

from collections.abc import Sequence
from dataclasses import dataclass
from zoneinfo import ZoneInfo

import numpy as np

from analytics.core.arrays import Floats, Integers
from analytics.core.labels import State
from analytics.pipeline import combine, extract
from analytics.research.datasets.labelled import LabelledRecording
from analytics.research.evaluation.method import (
    AS_RECORDED,
    NO_GYROSCOPE,
    Example,
    Prediction,
    Predictor,
    Task,
)

STATE_OF_LABEL = {
    "lie": State.LYING,
    "sit": State.SITTING,
    "stand": State.STANDING,
    "walk": State.WALKING,
    "level": State.WALKING,
    "stairs_up": State.WALKING,
    "stairs_down": State.WALKING,
}


def _suits_posture(recording: LabelledRecording) -> bool:
    placement = recording.details.get("placement", "")
    on_shank = not any(place in placement for place in ("foot", "thigh"))
    return on_shank and bool(np.any(recording.columns["label"] == "sit"))


def _posture_at(recording: LabelledRecording, time_s: Floats) -> Integers:
    labels = recording.labels_at(time_s)
    return np.array([STATE_OF_LABEL.get(label, State.NO_DATA) for label in labels], int)


POSTURE = Task("posture", State, State.NO_DATA, _suits_posture, _posture_at)


def scored_times_s(recording: LabelledRecording) -> Floats:
    """The middle of each second that has samples: the same for every method."""
    return np.unique(np.floor(recording.samples.time_s)) + 0.5


def fit_nothing(examples: Sequence[Example]) -> Predictor:
    """For rules, whose description of a recording is already their answer."""
    return Prediction


@dataclass(frozen=True)
class KstridePosture:
    """The whole pipeline, exactly as `kstride analyse` runs it."""

    task = POSTURE
    conditions = (AS_RECORDED, NO_GYROSCOPE)
    fit = staticmethod(fit_nothing)

    def describe(self, recording: LabelledRecording) -> tuple[Floats, Integers]:
        timeline = combine([extract(recording)], ZoneInfo("UTC")).timeline
        time_s = scored_times_s(recording)
        return time_s, timeline.state[np.searchsorted(timeline.end_s, time_s)]
