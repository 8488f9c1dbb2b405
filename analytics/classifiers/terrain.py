"""Classify the ground that each stride lands on.

1. Describe each stride by its measures, its unsteadiness and its shape (`features`).
2. Learn the wearer's own level walking, and set each stride against it (`baseline`).
3. Ask one network for the incline, and another for the surface.
4. Weigh the answers along each walk, since barriers come in runs (`decoding`).
5. Refuse the runs that the signal does not bear out (`false_barriers`), and give a confidence.

Slopes and rough ground need a gyroscope. The source is Wassall (2025), who classifies each stride
alone, by its waveform; where the foot went, the baseline and steps 4 and 5 are added.
"""

from dataclasses import dataclass, replace

import numpy as np

from analytics.classifiers.baseline import (
    Baselines,
    find_baselines,
    in_context,
    number_baselines,
    number_wearings,
)
from analytics.classifiers.decoding import MIN_LIKELIHOOD, decode
from analytics.classifiers.false_barriers import check_runs, favour_landings, measure_climb
from analytics.classifiers.features import Walking
from analytics.classifiers.models import Calibration, TerrainModel, TerrainNetworks
from analytics.classifiers.not_assessed import balance_warnings, not_assessed, shows_slopes
from analytics.classifiers.sequences import batches
from analytics.core.arrays import Flags, Floats, Integers
from analytics.core.labels import ROUGH_GROUND, SLOPES, Terrain
from analytics.gait.stride_length import Geometry
from analytics.gait.swings import Swings

MIN_PROBABILITY = 0.5  # a class that is likelier wrong than right is not given
MAX_PROBABILITY = 1 - 1e-6


@dataclass(frozen=True, eq=False)
class TerrainResult:
    classes: Integers  # labels.Terrain
    confidence: Floats  # the chance that the class is right; NaN where it is unknown
    not_assessed: dict[str, str]  # for each class that could not have been shown, the reason
    warnings: tuple[str, ...]


def classify_terrain(
    swings: Swings, bout: Integers, geometry: Geometry, model: TerrainModel
) -> TerrainResult:
    """Classify each stride with the networks for its kind of sensor."""
    walking = Walking(swings, bout, geometry)
    classes = np.full(len(walking), Terrain.UNKNOWN, np.int8)
    confidence = np.full(len(walking), np.nan, np.float32)
    for networks, rows in (
        (model.with_gyroscope, swings.has_gyroscope),
        (model.without_gyroscope, ~swings.has_gyroscope),
    ):
        if rows.any():
            part = walking if rows.all() else walking.take(rows)
            classes[rows], confidence[rows] = classify_with(networks, part)
    return TerrainResult(
        classes, confidence, not_assessed(walking, model), balance_warnings(classes)
    )


def classify_with(networks: TerrainNetworks, walking: Walking) -> tuple[Integers, Floats]:
    """The class and confidence of strides that all come from one kind of sensor."""
    baseline = number_baselines(walking)
    baselines = find_baselines(walking, baseline, networks.first_look, networks.typical.values)
    likelihood = _likelihoods(networks, walking, baseline, baselines)
    if networks.looks_twice:
        belief = decode(likelihood, networks.classes, walking.bout)
        rough = belief[:, np.isin(networks.classes, ROUGH_GROUND)].sum(axis=1)
        baselines = centre_on_firm_ground(baselines, networks, walking, baseline, rough)
        likelihood = _likelihoods(networks, walking, baseline, baselines)
    _rule_out_slopes(likelihood, networks.classes, ~shows_slopes(walking))
    called, probability = _decide(likelihood, networks.classes, walking)
    confidence = _calibrate(probability, networks.calibration)
    return called, np.where(called == Terrain.UNKNOWN, np.nan, confidence)


def log_odds(probability: Floats) -> Floats:
    bounded = np.minimum(probability, MAX_PROBABILITY)
    return np.log(bounded / (1 - bounded))


def centre_on_firm_ground(
    baselines: Baselines,
    networks: TerrainNetworks,
    walking: Walking,
    baseline: Integers,
    rough: Floats,
) -> Baselines:
    """Leaving out rough ground moves the centre only, so that both passes are on one scale."""
    firm = find_baselines(walking, baseline, networks.first_look, networks.typical.values, rough)
    return replace(firm, spread=baselines.spread)


def _likelihoods(
    networks: TerrainNetworks, walking: Walking, baseline: Integers, baselines: Baselines
) -> Floats:
    likelihood = np.empty((len(walking), len(networks.classes)))
    for rows in batches(walking.bout):
        context = in_context(walking.take(rows), baseline[rows], networks.first_look, baselines)
        likelihood[rows] = _batch_likelihoods(networks, context)
    return likelihood


def _batch_likelihoods(networks: TerrainNetworks, context: Floats) -> Floats:
    """A column for each class. The surface is told apart only where there is no incline."""
    incline, surface = networks.incline, networks.surface
    chances = dict(zip(incline.classes, incline.probabilities(context).T, strict=True))
    flat = chances[Terrain.LEVEL]
    chances |= zip(surface.classes, flat * surface.probabilities(context).T, strict=True)
    return np.column_stack([chances[terrain] for terrain in networks.classes]) + MIN_LIKELIHOOD


def _rule_out_slopes(likelihood: Floats, classes: list[Terrain], rows: Flags) -> None:
    slopes = np.ix_(rows, np.isin(classes, SLOPES))
    likelihood[rows, classes.index(Terrain.LEVEL)] += likelihood[slopes].sum(axis=1)
    likelihood[slopes] = 0


def _decide(
    likelihood: Floats, classes: list[Terrain], walking: Walking
) -> tuple[Integers, Floats]:
    """Each stride's class and its probability. Level is the first of `classes`."""
    wearing = number_wearings(walking.swings.time_s)
    climb = measure_climb(walking.geometry, wearing, likelihood.argmax(axis=1) == 0)
    belief = decode(favour_landings(likelihood, classes, climb), classes, walking.bout)
    best = belief.max(axis=1)
    called = np.take(classes, belief.argmax(axis=1))
    called[best < MIN_PROBABILITY] = Terrain.UNKNOWN
    refuted, doubtful = check_runs(called, likelihood, classes, walking.bout, climb)
    called[refuted], called[doubtful] = Terrain.LEVEL, Terrain.UNKNOWN
    return called, best + refuted * belief[:, 0]


def _calibrate(probability: Floats, calibration: Calibration) -> Floats:
    return (
        1 + np.tanh((calibration.slope * log_odds(probability) + calibration.intercept) / 2)
    ) / 2
