"""Fit the terrain networks to one patient, and test them against the general ones."""

from collections import Counter

import numpy as np

from analytics.classifiers.baseline import find_baselines, in_context, number_baselines
from analytics.classifiers.features import FEATURE_COUNT, Walking
from analytics.classifiers.models import TerrainNetworks
from analytics.classifiers.network import Network
from analytics.classifiers.not_assessed import shows_slopes
from analytics.classifiers.terrain import centre_on_firm_ground, classify_with
from analytics.core.arrays import Flags, Floats, Integers
from analytics.core.labels import ROUGH_GROUND, SLOPES, Terrain
from analytics.personal.cross_validation import compare_with_general
from analytics.personal.fine_tuning import Recipe, corrected, with_class_divided
from analytics.personal.labels import StrideLabels
from analytics.results.analysis import Contest

# Only how a stride differs from that day's level walking. The plain features, which come first,
# and the baseline's doubt, which comes last, would teach that day's mounting.
RELATIVE_FEATURES = slice(FEATURE_COUNT, -1)
INCLINE = Recipe(RELATIVE_FEATURES, ridge=3, balance=0)
# A bold correction learns that day's ground too. It is for a patient whom the cautious one cannot
# reach, and must leave less than this share of the cautious one's errors.
CAUTIOUS_SURFACE = Recipe(RELATIVE_FEATURES, ridge=100, balance=1)
BOLD_SURFACE = Recipe(RELATIVE_FEATURES, ridge=5, balance=1)
BOLD_ERROR_SHARE = 0.5
# A course shows little of the variety of level ground. The unlabelled walking around it shows
# more, so it is learned from too, with a first fit's guesses as its labels.
GUESS_WEIGHT = 0.3
UNWALKED_ROUGH_STRIDES = 5  # keeps a share for rough ground of no known kind


def teachable(networks: TerrainNetworks, walking: Walking, truth: Integers) -> Flags:
    """The labelled strides of classes that this kind of signal can show."""
    known = np.isin(_as_barriers(truth), _as_barriers(np.array(networks.classes)))
    return known & (shows_slopes(walking) | ~np.isin(truth, SLOPES))


def fit_terrain(
    general: TerrainNetworks, walking: Walking, labels: StrideLabels
) -> tuple[TerrainNetworks, Contest]:
    baseline = number_baselines(walking)
    baselines = find_baselines(walking, baseline, general.first_look, general.typical.values)
    general_answer = classify_with(general, walking)[0]
    labelled = teachable(general, walking, labels.terrain)
    unlabelled = (labels.episode < 0) & ~walking.swings.running

    def teach(truth: Integers, weight: Floats, recipe: Recipe) -> TerrainNetworks:
        """`truth` is a label or a guess for every stride, even those of no weight."""
        # A course holds far more rough ground than most days do, and that would drag the baseline.
        rough = np.isin(truth, ROUGH_GROUND).astype(float)
        firm = centre_on_firm_ground(baselines, general, walking, baseline, rough)
        context = in_context(walking, baseline, general.first_look, firm)
        return _learn(general, context, truth, weight, recipe)

    def learn(rows: Flags, recipe: Recipe) -> TerrainNetworks:
        taught = teach(np.where(rows, labels.terrain, general_answer), rows.astype(float), recipe)
        if not unlabelled.any():
            return taught
        guesses = classify_with(taught, walking)[0]
        guessed = unlabelled & np.isin(guesses, labels.terrain[rows])
        truth = np.where(rows, labels.terrain, guesses)
        return teach(truth, rows + GUESS_WEIGHT * guessed, recipe)

    def check(recipe: Recipe) -> Contest:
        return compare_with_general(
            _as_barriers(labels.terrain),
            labels.episode,
            labelled,
            _as_barriers(general_answer),
            lambda rows: _as_barriers(classify_with(learn(rows, recipe), walking)[0]),
        )

    cautious, bold = check(CAUTIOUS_SURFACE), check(BOLD_SURFACE)
    if bold.personal_errors < BOLD_ERROR_SHARE * cautious.personal_errors:
        return learn(labelled, BOLD_SURFACE), bold
    return learn(labelled, CAUTIOUS_SURFACE), cautious


def _learn(
    general: TerrainNetworks, context: Floats, truth: Integers, weight: Floats, recipe: Recipe
) -> TerrainNetworks:
    """`recipe` is for the surface."""
    context, truth, weight = context[weight > 0], truth[weight > 0], weight[weight > 0]
    is_rough = np.isin(truth, ROUGH_GROUND)
    is_flat = is_rough | (truth == Terrain.LEVEL)
    inclines = np.where(is_flat, Terrain.LEVEL, truth)
    incline = corrected(general.incline, context, inclines, weight, INCLINE)
    surface = _knowing(general.surface, truth[is_rough])
    surface = corrected(surface, context[is_flat], truth[is_flat], weight[is_flat], recipe)
    return general.model_copy(update={"incline": incline, "surface": surface, "looks_twice": True})


def _knowing(surface: Network, rough: Integers) -> Network:
    """A kind of rough ground that the general model calls uneven gets an output of its own."""
    counts = Counter(int(kind) for kind in rough if kind not in surface.classes)
    if not counts:
        return surface
    uneven = int(Terrain.UNEVEN if Terrain.UNEVEN in surface.classes else surface.classes[-1])
    counts[uneven] = int(np.count_nonzero(rough == uneven)) + UNWALKED_ROUGH_STRIDES
    shares = {kind: count / counts.total() for kind, count in counts.items()}
    return with_class_divided(surface, uneven, shares)


def _as_barriers(classes: Integers) -> Integers:
    """Rough ground is one barrier, so no contest is won merely by having a word for grass."""
    return np.where(np.isin(classes, ROUGH_GROUND), Terrain.UNEVEN, classes)
