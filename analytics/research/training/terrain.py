"""Train Kstride's terrain model."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache

import numpy as np
from sklearn.linear_model import LogisticRegression

from analytics.classifiers.baseline import find_baselines, in_context, moments, number_baselines
from analytics.classifiers.features import Walking, stride_features
from analytics.classifiers.models import (
    INCLINES,
    SURFACES,
    Calibration,
    TerrainModel,
    TerrainNetworks,
)
from analytics.classifiers.network import Matrix, Network, Scaling
from analytics.classifiers.terrain import classify_terrain, classify_with, log_odds
from analytics.core.arrays import Floats
from analytics.core.errors import UnusableInputError
from analytics.core.labels import STAIRS, Terrain
from analytics.gait.bouts import MIN_SWINGS
from analytics.research.datasets.labelled import LabelledRecording
from analytics.research.datasets.sources import TEST_ONLY
from analytics.research.datasets.strides import find_walking
from analytics.research.evaluation.method import (
    CONDITIONS,
    TERRAIN,
    Example,
    Prediction,
    Predictor,
    make_examples,
)
from analytics.research.evaluation.splits import split_by_person
from analytics.research.training.networks import Lessons, fit_member
from analytics.research.training.other_devices import on_another_device
from analytics.research.training.simulated_walkers import WALKER_COUNT, simulated_walkers
from analytics.results.runs import find_runs

MEMBER_COUNT = 3  # each leaves out other people, on whom the confidence is then calibrated
EXCERPTS_A_CLASS = 3
EXCERPT_STRIDES = 12


@dataclass(frozen=True)
class KstrideTerrain:
    simulated_walkers: int = WALKER_COUNT  # they help the fit, but are never scored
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
        examples = [example for example in examples if example.dataset not in TEST_ONLY]

        def fit(has_gyroscope: bool, allowed: Sequence[Terrain]) -> TerrainNetworks:
            real = _of_kind(examples, has_gyroscope)
            made = _of_kind(_simulated_examples(self.simulated_walkers), has_gyroscope)
            if not has_gyroscope:
                generator = np.random.default_rng(0)
                made += [on_another_device(example, generator) for example in real + made]
            return fit_networks(real, made, allowed)

        return TerrainModel(
            with_gyroscope=fit(True, (*INCLINES, *SURFACES)),
            without_gyroscope=fit(False, (Terrain.LEVEL, *STAIRS)),
        )


@cache
def _simulated_examples(count: int) -> list[Example]:
    return make_examples(KstrideTerrain(), simulated_walkers(range(count)))


def _of_kind(examples: Sequence[Example], has_gyroscope: bool) -> list[Example]:
    return [
        example
        for example in examples
        if example.scored.any() and example.description.swings.has_gyroscope[0] == has_gyroscope
    ]


def fit_networks(
    real: Sequence[Example], simulated: Sequence[Example], allowed: Sequence[Terrain]
) -> TerrainNetworks:
    """Only a class that real people were recorded on is learned; any other is taught as level.

    The confidence is calibrated on real people alone.
    """
    seen = {int(terrain) for example in real for terrain in example.truth[example.scored]}
    if Terrain.LEVEL not in seen:
        raise UnusableInputError("Terrain cannot be learned without level walking and a gyroscope.")
    inclines, surfaces = (sorted(seen & set(allowed) & set(kind)) for kind in (INCLINES, SURFACES))
    examples = [*real, *simulated]
    first_look, typical = _fit_first_look(examples, inclines)

    excerpts = [excerpt for example in examples for excerpt in _excerpts(example)]
    whole = Lessons.concatenate(
        [_lessons(it, _context(it.description, first_look, typical)) for it in examples + excerpts]
    )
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


def _excerpts(example: Example) -> Iterator[Example]:
    """A few strides of each terrain as recordings of their own, which have little baseline."""
    runs = find_runs(example.description.bout * len(Terrain) + example.truth, example.scored)
    for terrain in np.unique(example.truth[example.scored]):
        chosen = np.flatnonzero(
            (example.truth[runs.first] == terrain) & (runs.strides >= MIN_SWINGS)
        )
        for run in chosen[:: len(chosen) // EXCERPTS_A_CLASS + 1]:
            rows = slice(runs.first[run], min(runs.stop[run], runs.first[run] + EXCERPT_STRIDES))
            yield replace(
                example,
                dataset=f"{example.dataset} excerpts",
                description=example.description.take(rows),
                truth=example.truth[rows],
                scored=example.scored[rows],
            )


def _context(walking: Walking, first_look: Network, typical: Floats) -> Floats:
    wearing = number_baselines(walking)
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
