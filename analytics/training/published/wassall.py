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
from analytics.training.stride_measures import Found

CUTOFF_HZ = 5.0
MIN_PEAK_SPACING_S = 0.8
MIN_PEAK_RAD_S = 0.8  # he set the height by hand, and does not give it
WALK_S = 7.5  # three peaks in this time make a walk
MAX_STRIDE_S = WALK_S / 2
SIDEWAYS_GYRO = 4  # its column among the filtered channels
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
        peaks_s = _find_peaks(recording, channels)
        walking = np.diff(peaks_s) <= MAX_STRIDE_S
        # From one mid-swing to the next, so that the stride holds the landing.
        start_s, duration_s = peaks_s[:-1][walking], np.diff(peaks_s)[walking]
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


def wassall_strides(recording: LabelledRecording) -> Found:
    """Every peak that is one of three in 7.5 s. He measures no length."""
    peaks_s = _find_peaks(recording, _filtered_channels(recording))
    opens = np.flatnonzero(peaks_s[2:] - peaks_s[:-2] <= WALK_S)
    time_s = peaks_s[np.unique([opens, opens + 1, opens + 2])]
    before_s, after_s = np.diff(time_s, prepend=-np.inf), np.diff(time_s, append=np.inf)
    duration_s = np.where(after_s <= MAX_STRIDE_S, after_s, before_s)
    return Found(time_s, duration_s, np.full(len(time_s), np.nan))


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


def _find_peaks(recording: LabelledRecording, channels: Floats) -> Floats:
    """The time of each mid-swing."""
    spacing = MIN_PEAK_SPACING_S * recording.rate_hz
    peaks, _ = signal.find_peaks(channels[:, SIDEWAYS_GYRO], MIN_PEAK_RAD_S, distance=spacing)
    return recording.samples.time_s[peaks]
