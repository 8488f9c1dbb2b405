"""Whether a walking aid was in use. Experimental: it never decides a level."""

import numpy as np

from analytics.arrays import Flags, Integers
from analytics.classifiers.aid_features import aid_features
from analytics.classifiers.models import AidModel
from analytics.classifiers.sequences import walk_means
from analytics.gait.swings import Swings
from analytics.labels import Aid

MIN_STRIDES = 5  # a shorter walk is all starting and stopping


def supports_aid(swings: Swings) -> Flags:
    """The model has seen neither running nor a sensor without a gyroscope."""
    return swings.has_gyroscope & ~swings.running


def classify_aid(swings: Swings, bout: Integers, model: AidModel) -> Integers:
    """One answer for each walk, since nobody picks up a stick in mid-stride."""
    rows = np.flatnonzero(supports_aid(swings))
    rows = rows[np.bincount(bout[rows])[bout[rows]] >= MIN_STRIDES]
    chances = model.network.probabilities(aid_features(swings)[rows])
    aids = np.full(len(swings), Aid.UNKNOWN, np.int8)
    aids[rows] = np.take(model.network.classes, walk_means(chances, bout[rows]).argmax(axis=1))
    return aids
