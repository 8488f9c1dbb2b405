"""Train Kstride's terrain model."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np
from sklearn.linear_model import LogisticRegression

from analytics.arrays import Floats
from analytics.classifiers.baseline import find_baselines, in_context, moments
from analytics.classifiers.features import stride_features
from analytics.classifiers.models import (
    INCLINES,
    SURFACES,
    Calibration,
    TerrainModel,
    TerrainNetworks,
)
from analytics.classifiers.network import Matrix, Network, Scaling
from analytics.classifiers.terrain import classify_terrain, classify_with, log_odds
from analytics.classifiers.walking import Walking
from analytics.errors import UnusableInputError
from analytics.labels import STAIRS, Terrain
from analytics.training.fitting import Lessons, fit_member
from analytics.training.labelled import LabelledRecording
from analytics.training.method import CONDITIONS, TERRAIN, Example, Prediction, Predictor
from analytics.training.splits import split_by_person
from analytics.training.walking import find_walking

MEMBER_COUNT = 3  # each leaves out other people, on whom the confidence is then calibrated
SHORT_RECORDING_STRIDES = 12


@dataclass(frozen=True)
class KstrideTerrain:
    simulated: Sequence[Example] = ()  # these help the fit, and are never scored or calibrated on
    task = TERRAIN
    conditions = tuple(CONDITIONS)

    def describe(self, recording: LabelledRecording) -> tuple[Floats, Walking]:
        walking = find_walking(recording)
        return walking.swings.time_s, walking

    def fit(self, examples: Sequence[Example]) -> Predictor:
        model = self.train(examples)

        def predict(walking: Walking) -> Prediction:
            result = classify_terrain(walking.swings, walking.bout, walking.geometry, model)
            return Prediction(result.classes, result.confidence)

        return predict

    def train(self, examples: Sequence[Example]) -> TerrainModel:
        def fit(has_gyroscope: bool, allowed: Sequence[Terrain]) -> TerrainNetworks:
            real, simulated = (_of_kind(each, has_gyroscope) for each in (examples, self.simulated))
            return fit_networks(real, simulated, allowed)

        return TerrainModel(
            with_gyroscope=fit(True, (*INCLINES, *SURFACES)),
            without_gyroscope=fit(False, (Terrain.LEVEL, *STAIRS)),
        )


def _of_kind(examples: Sequence[Example], has_gyroscope: bool) -> list[Example]:
    return [
        example
        for example in examples
        if example.scored.any() and example.description.swings.has_gyroscope[0] == has_gyroscope
    ]


def fit_networks(
    real: Sequence[Example], simulated: Sequence[Example], allowed: Sequence[Terrain]
) -> TerrainNetworks:
    """Only a class that real people were recorded on is learned; any other is taught as level."""
    seen = {int(terrain) for example in real for terrain in example.truth[example.scored]}
    if Terrain.LEVEL not in seen:
        raise UnusableInputError("Terrain cannot be learned without level walking and a gyroscope.")
    inclines, surfaces = (sorted(seen & set(allowed) & set(kind)) for kind in (INCLINES, SURFACES))
    examples = [*real, *simulated]
    first_look, typical = _fit_first_look(examples, inclines)

    def context(example: Example, cut: Callable[[Example], list[slice]]) -> Lessons:
        return _lessons(example, _context(example.description, cut(example), first_look, typical))

    whole = Lessons.concatenate([context(each, lambda _: [slice(None)]) for each in examples])
    scaling = Scaling.of(whole.features[:: len(whole.truth) // 20_000 + 1])
    folds = []
    for seed, (_, left_out) in enumerate(split_by_person(real, MEMBER_COUNT)):
        kept = whole.take(~np.isin(whole.subject, [example.subject for example in left_out]))
        incline, surface = (
            _fit_network(kept, classes, scaling, seed) for classes in (inclines, surfaces)
        )
        networks = TerrainNetworks(
            first_look=first_look, typical=Matrix.of(typical), incline=incline, surface=surface
        )
        folds.append((networks, left_out))
    return networks.model_copy(
        update={
            "incline": _merge([networks.incline for networks, _ in folds]),
            "surface": _merge([networks.surface for networks, _ in folds]),
            "calibration": _calibrate(folds),
        }
    )


def _fit_first_look(examples: Sequence[Example], classes: list[int]) -> tuple[Network, Floats]:
    lessons = Lessons.concatenate(
        [_lessons(example, stride_features(example.description)) for example in examples]
    )
    network = _fit_network(lessons, classes, Scaling.of(lessons.features), seed=0)
    level = network.scaling.apply(lessons.features[lessons.truth == Terrain.LEVEL])
    return network, moments(level).mean(axis=0)


def _context(walking: Walking, pieces, first_look: Network, typical: Floats) -> Floats:
    wearing = np.zeros(len(walking), int)
    baselines = find_baselines(walking, wearing, first_look, typical)
    return in_context(walking, wearing, first_look, baselines)


def _lessons(example: Example, features: Floats) -> Lessons:
    truth = example.truth[example.scored]
    names = (np.full(len(truth), name) for name in (example.dataset, example.subject))
    return Lessons(features[example.scored], truth, *names)


def _fit_network(lessons: Lessons, classes: list[int], scaling: Scaling, seed: int) -> Network:
    truth = np.where(np.isin(lessons.truth, classes), lessons.truth, Terrain.LEVEL)
    member = fit_member(replace(lessons, truth=truth), classes, scaling, seed)
    return Network(classes=tuple(classes), scaling=scaling, members=(member,))


def _merge(networks: Sequence[Network]) -> Network:
    members = tuple(member for network in networks for member in network.members)
    return networks[0].model_copy(update={"members": members})


def _calibrate(folds: Sequence[tuple[TerrainNetworks, list[Example]]]) -> Calibration:
    """Fit the chance of being right on people whom each member had not seen."""
    odds, right = [], []
    for networks, left_out in folds:
        for example in left_out:
            classes, confidence = classify_with(networks, example.description)
            rows = example.scored & (classes != Terrain.UNKNOWN)
            odds.append(log_odds(confidence[rows]))
            right.append(classes[rows] == example.truth[rows])
    outcomes = np.concatenate(right)
    if outcomes.all() or not outcomes.any():
        return Calibration()
    line = LogisticRegression().fit(np.concatenate(odds)[:, None], outcomes)
    return Calibration(slope=line.coef_.item(), intercept=line.intercept_.item())
