"""Wassall 2025: ten points a stride, a random forest for terrain and an SVM for walking aids.

Departures, all forced by the data or its size:
- His sensor sat in a known orientation, so the axes are first recovered from the signal.
- There is no magnetometer, and gravity-free acceleration is that less the stride's mean.
- Each tree draws at most MAX_TREE_STRIDES, and the SVM learns from at most MAX_SVM_STRIDES.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import signal
from sklearn.base import BaseEstimator
from sklearn.ensemble import RandomForestClassifier
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.svm import SVC

from analytics.arrays import Floats
from analytics.training.labelled import LabelledRecording
from analytics.training.method import AS_RECORDED, TERRAIN, Example, Prediction, Predictor, Task

CUTOFF_HZ = 5.0
MIN_PEAK_SPACING_S = 0.8
MIN_PEAK_RAD_S = 0.8  # he set the height by hand, and does not give it
MAX_STRIDE_S = 7.5 / 2  # three peaks in 7.5 s make a walk
POINTS_PER_STRIDE = 10
TREE_COUNT = 300
FEATURES_PER_SPLIT = 70
BOX_CONSTRAINT = 915.93
KERNEL_SCALE = 12.962
MAX_TREE_STRIDES = 3000
MAX_SVM_STRIDES = 8000


@dataclass(frozen=True)
class Wassall:
    task: Task
    conditions = (AS_RECORDED,)

    def describe(self, recording: LabelledRecording) -> tuple[Floats, Floats]:
        time_s, channels = recording.samples.time_s, _filtered_channels(recording)
        start_s, duration_s = _find_strides(recording, sideways_rad_s=channels[:, 4])
        points_s = start_s[:, None] + np.outer(duration_s, np.linspace(0, 1, POINTS_PER_STRIDE))
        strides = np.stack([np.interp(points_s, time_s, axis) for axis in channels.T], axis=-1)
        if self.task is TERRAIN:
            acc = strides[..., :3]
            free = acc - acc.mean(axis=1, keepdims=True)
            sizes = [np.linalg.norm(each, axis=-1, keepdims=True) for each in (acc, free)]
            strides = np.concatenate([strides, free, *sizes], axis=-1)
        flat = strides.reshape(len(strides), POINTS_PER_STRIDE * strides.shape[-1])
        raw = np.column_stack([flat, 1 / duration_s])
        return start_s, np.hstack([raw, raw - raw.sum(axis=0) / max(len(raw), 1)])

    def fit(self, examples: Sequence[Example]) -> Predictor:
        features = np.concatenate([each.description[each.scored] for each in examples])
        truth = np.concatenate([each.truth[each.scored] for each in examples])
        model = (_fit_forest if self.task is TERRAIN else _fit_svm)(features, truth)
        return lambda rows: Prediction(model.predict(rows) if len(rows) else np.empty(0, int))


def _fit_forest(features: Floats, truth: np.ndarray) -> BaseEstimator:
    return RandomForestClassifier(
        TREE_COUNT,
        max_features=FEATURES_PER_SPLIT,
        max_samples=min(len(truth), MAX_TREE_STRIDES),
        random_state=0,
    ).fit(features, truth)


def _fit_svm(features: Floats, truth: np.ndarray) -> BaseEstimator:
    rows = np.random.default_rng(0).permutation(len(truth))[:MAX_SVM_STRIDES]
    svm = SVC(C=BOX_CONSTRAINT, gamma=KERNEL_SCALE**-2)
    return make_pipeline(StandardScaler(), svm).fit(features[rows], truth[rows])


def _filtered_channels(recording: LabelledRecording) -> Floats:
    """Acceleration, then angular rate, each along the vertical, sideways and forward axes."""
    acc, gyro = recording.samples.acc_mps2, recording.samples.gyro_rad_s
    if gyro is None:
        return np.zeros((len(acc), 6))
    sideways = np.linalg.eigh(np.cov(gyro.T)).eigenvectors[:, -1]
    sideways *= np.sign(np.mean(((gyro - gyro.mean(axis=0)) @ sideways) ** 3))  # swing is positive
    forward = np.cross(acc.mean(axis=0), sideways)
    forward /= np.linalg.norm(forward)
    axes = np.column_stack([np.cross(sideways, forward), sideways, forward])
    channels = np.hstack([acc @ axes, gyro @ axes])
    low_pass = signal.butter(2, CUTOFF_HZ, fs=recording.rate_hz, output="sos")
    for run in recording.segments():
        channels[run] = signal.sosfiltfilt(low_pass, channels[run], axis=0, padlen=0)
    return channels


def _find_strides(recording: LabelledRecording, sideways_rad_s: Floats) -> tuple[Floats, Floats]:
    """Each stride runs from one mid-swing to the next, and so holds the landing."""
    spacing = MIN_PEAK_SPACING_S * recording.rate_hz
    peaks, _ = signal.find_peaks(sideways_rad_s, height=MIN_PEAK_RAD_S, distance=spacing)
    peaks_s = recording.samples.time_s[peaks]
    duration_s = np.diff(peaks_s)
    walking = duration_s <= MAX_STRIDE_S
    return peaks_s[:-1][walking], duration_s[walking]
