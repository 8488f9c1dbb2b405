"""Join a period's swings into walks."""

from dataclasses import replace

import numpy as np

from analytics.arrays import Integers
from analytics.gait.swings import Swings
from analytics.gait.timing import MAX_STRIDE_S, stride_times_s

MIN_SWINGS = 3  # Wassall's "three in 7.5 s" follows, as none is over `MAX_STRIDE_S` from the next


def group_into_bouts(swings: Swings) -> tuple[Swings, Integers]:
    """The swings that are part of a walk, and the number of each one's walk, from 1."""
    run = _number_runs(swings.time_s)
    kept = swings.take(np.bincount(run)[run] >= MIN_SWINGS)
    return replace(kept, duration_s=stride_times_s(kept.time_s)), _number_runs(kept.time_s)


def _number_runs(time_s: np.ndarray) -> Integers:
    return np.cumsum(np.diff(time_s, prepend=-np.inf) > MAX_STRIDE_S, dtype=np.int32)
