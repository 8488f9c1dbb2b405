"""The wearer's own level walking, against which each stride is judged.

People, prostheses and mountings differ more than terrains do, and geometry carries a bias of
several degrees. A first network picks out the strides that seem level; their mean and spread make
the baseline. With few of them it falls back on the other days, and then on typical walking.
"""

from dataclasses import dataclass

import numpy as np

from analytics.classifiers.features import (
    FEATURE_COUNT,
    MEASURE_COUNT,
    UNSTEADINESS_COUNT,
    Walking,
    stride_features,
)
from analytics.classifiers.network import Network
from analytics.classifiers.sequences import batches, local_mean, neighbours
from analytics.core.arrays import Floats, Integers
from analytics.core.labels import Terrain

REMOUNT_GAP_S = 4 * 3600  # after so long without a walk, the sensor may have been put on anew
LONG_WALK_STRIDES = 40  # more than a walk from room to room
# Without a gyroscope that network takes many stairs for level ground, but is less sure of them.
STRETCH_REACH = 10  # strides either side
MIN_DOUBT = 0.001
SURE_LOG_ODDS = 5.0  # a stretch this surely level counts in full
SUREST_SHARE = 0.4  # so does this share of any wearer's walking, however odd their gait
FALLBACK_STRIDES = 5.0  # how many of the wearer's own strides the fallback is worth
SPREAD_FLOOR = 0.1  # in standard deviations; a very regular gait must not magnify trifles
CONTEXT_REACH = 3  # strides either side
SUMMARY_COUNT = MEASURE_COUNT + UNSTEADINESS_COUNT
CONTEXT_COUNT = 2 * FEATURE_COUNT + 2 * MEASURE_COUNT + SUMMARY_COUNT + 3


@dataclass(frozen=True, eq=False)
class Baselines:
    """A row for each of `number_baselines`, in the first network's standardised units."""

    mean: Floats
    spread: Floats
    doubt: Floats  # the share that comes from typical walking, not from the wearer


def number_wearings(time_s: Floats) -> Integers:
    """For each stride, which mounting of the sensor it belongs to, from 0."""
    return np.cumsum(np.diff(time_s, prepend=time_s[:1]) > REMOUNT_GAP_S)


def number_baselines(walking: Walking) -> Integers:
    """Which baseline each stride is judged against: its wearing's, for long walks or for short.

    The slow, short walks of home would hide rough ground in the long ones. Without a gyroscope
    that is not assessed, and the short walks, which hold most stairs, need the others' level ones.
    """
    in_long_walk = np.bincount(walking.bout)[walking.bout] >= LONG_WALK_STRIDES
    in_long_walk &= walking.swings.has_gyroscope
    return 2 * number_wearings(walking.swings.time_s) + in_long_walk


def moments(inputs: Floats) -> Floats:
    return np.hstack([inputs, inputs**2])


def find_baselines(
    walking: Walking,
    baseline: Integers,
    first_network: Network,
    typical: Floats,
    rough: Floats | None = None,
) -> Baselines:
    """`typical` is the mean of `moments` over the level walking that the model learned from.

    The network takes rough ground for level. `rough` is each stride's chance of it, if known.
    """
    usable = ~walking.swings.running * (1.0 if rough is None else 1.0 - rough)
    level = None  # each stride's chance of it, where that is needed beforehand
    if not walking.swings.has_gyroscope.any():
        level = np.empty(len(walking))
        for rows in batches(walking.bout):
            level[rows] = _level_chance(first_network, stride_features(walking.take(rows)))
        usable *= _in_surest_stretches(walking, baseline, level)
    counts = np.zeros((baseline.max(initial=0) + 1, 1))
    sums = np.zeros((len(counts), 2 * FEATURE_COUNT))
    for rows in batches(walking.bout):
        features = stride_features(walking.take(rows))
        chance = _level_chance(first_network, features) if level is None else level[rows]
        weight = (chance**2 * usable[rows]).astype(np.float32)
        present = np.unique(baseline[rows])
        weights = (baseline[rows] == present[:, None]) * weight
        counts[present, 0] += weights.sum(axis=1)
        sums[present] += weights @ moments(first_network.scaling.apply(features))
    others = _shrink(sums.sum(axis=0) - sums, counts.sum() - counts, typical)
    mean, mean_square = np.hsplit(_shrink(sums, counts, others), 2)
    spread = np.sqrt(np.maximum(mean_square - mean**2, 0)) + SPREAD_FLOOR
    doubt = _shrink(0, counts, _shrink(0, counts.sum() - counts, 1))
    return Baselines(*(values.astype(np.float32) for values in (mean, spread, doubt)))


def _level_chance(first_network: Network, features: Floats) -> Floats:
    return first_network.probabilities(features)[:, first_network.classes.index(Terrain.LEVEL)]


def _in_surest_stretches(walking: Walking, baseline: Integers, level: Floats) -> Floats:
    """A weight for each stride, which falls as the strides around it look less level."""
    log_odds = np.log((level + MIN_DOUBT) / (1 + MIN_DOUBT - level)).astype(np.float32)
    sureness = local_mean(log_odds.reshape(-1, 1), walking.bout, STRETCH_REACH)[:, 0]
    weight = np.ones(len(walking))
    for number in np.unique(baseline[~walking.swings.running]):
        own = (baseline == number) & ~walking.swings.running
        enough = min(np.quantile(sureness[own], 1 - SUREST_SHARE), SURE_LOG_ODDS)
        weight[own] = np.exp(np.minimum(sureness[own] - enough, 0))
    return weight


def _shrink(sums: Floats | float, counts: Floats, fallback: Floats | float) -> Floats:
    return (sums + FALLBACK_STRIDES * fallback) / (counts + FALLBACK_STRIDES)


def in_context(
    walking: Walking, baseline: Integers, first_network: Network, baselines: Baselines
) -> Floats:
    """Each stride as it is, against the baseline, and among its neighbours."""
    bout, inputs = walking.bout, first_network.scaling.apply(stride_features(walking))
    relative = (inputs - baselines.mean[baseline]) / baselines.spread[baseline]
    before, after = neighbours(bout, -1), neighbours(bout, 1)
    own = np.arange(len(bout))
    columns = [
        inputs,
        relative,
        relative[before, :MEASURE_COUNT],
        relative[after, :MEASURE_COUNT],
        local_mean(np.ascontiguousarray(relative[:, :SUMMARY_COUNT]), bout, CONTEXT_REACH),
        before == own,
        after == own,
        baselines.doubt[baseline],
    ]
    return np.column_stack(columns)
