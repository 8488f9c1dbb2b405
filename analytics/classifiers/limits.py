"""What the recordings or the model could not have shown, and what looks wrong in a result."""

from collections.abc import Sequence

import numpy as np

from analytics.arrays import Flags, Integers
from analytics.classifiers.models import TerrainModel
from analytics.classifiers.walking import Walking
from analytics.labels import ROUGH_GROUND, SLOPES, STAIRS, Terrain
from analytics.results import STEPS_PER_STRIDE

MIN_MEASURED_SHARE = 0.5  # of a walk's strides, or of a period's
MIN_BALANCE_STRIDES = 100  # fewer are too few to compare
MAX_IMBALANCE = 2.0  # lifts, lifts home by car and round walks explain less than this

NO_GYROSCOPE = "The sensor had no gyroscope, which is needed to recognise {}."
NO_GRADIENT = (
    "The signal was too coarse, or too often beyond the sensor's range, to measure a slope."
)
NOT_LEARNED = "The terrain model has had no real recordings of {} to learn from."
IN_GROUP = "The terrain model cannot tell kinds of rough ground apart: {} is counted as uneven."
KINDS = {
    **dict.fromkeys(STAIRS, "stairs"),
    **dict.fromkeys(SLOPES, "slopes"),
    **dict.fromkeys(ROUGH_GROUND, "rough ground"),
}
ROUGH_KINDS = {Terrain.GRASS: "grass", Terrain.UNSTABLE: "unstable ground"}


def shows_slopes(walking: Walking) -> Flags:
    """A slope is only claimed in a walk whose gradient can be trusted."""
    bout, measured = walking.bout, np.isfinite(walking.geometry.gradient_deg)
    return np.bincount(bout, measured)[bout] >= MIN_MEASURED_SHARE * np.bincount(bout)[bout]


def not_assessed(walking: Walking, model: TerrainModel) -> dict[str, str]:
    """Judged by the kind of signal that most strides have."""
    best = model.with_gyroscope.classes
    known = best if _mostly(walking.swings.has_gyroscope) else model.without_gyroscope.classes
    reasons = {}
    for terrain, kind in KINDS.items():
        if terrain in known:
            if terrain in SLOPES and not _mostly(shows_slopes(walking)):
                reasons[terrain.key] = NO_GRADIENT
        elif counted_as_uneven(terrain, known):
            reasons[terrain.key] = IN_GROUP.format(ROUGH_KINDS[terrain])
        elif known != best and any(KINDS.get(other) == kind for other in best):
            reasons[terrain.key] = NO_GYROSCOPE.format(kind)
        else:
            reasons[terrain.key] = NOT_LEARNED.format(terrain.key.replace("_", " "))
    return reasons


def counted_as_uneven(terrain: Terrain, learned: Sequence[Terrain]) -> bool:
    return terrain in ROUGH_KINDS and terrain not in learned and Terrain.UNEVEN in learned


def _mostly(flags: Flags) -> bool:
    return bool(np.count_nonzero(flags) >= MIN_MEASURED_SHARE * len(flags))


def balance_warnings(classes: Integers) -> tuple[str, ...]:
    """A person ends each day at the height where they began, so ascent should match descent."""
    counts = np.bincount(classes, minlength=len(Terrain))
    warnings = []
    for up, down in (STAIRS, SLOPES):
        fewer, more = sorted((counts[up], counts[down]))
        if more >= MIN_BALANCE_STRIDES and more > MAX_IMBALANCE * fewer:
            warnings.append(
                f"Ascent and descent do not balance: {STEPS_PER_STRIDE * counts[up]:,} steps up "
                f"{KINDS[up]} against {STEPS_PER_STRIDE * counts[down]:,} down. The patient may "
                "ride or take a lift one way, or some steps may be misclassified. Ask before "
                f"relying on the figures for {KINDS[up]}."
            )
    return tuple(warnings)
