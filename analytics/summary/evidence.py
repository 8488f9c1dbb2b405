"""What each day shows towards each criterion: the best that the patient did that day."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from analytics.arrays import Flags, Floats, Integers
from analytics.durations import MINUTE_S
from analytics.labels import Terrain
from analytics.results import STEPS_PER_STRIDE, Strides
from analytics.runs import Runs, find_runs, window_totals, windows
from analytics.summary.diary import Diary
from analytics.summary.distance import run_distances_m
from analytics.summary.rules import Thresholds
from analytics.summary.terrain import BARRIERS, Barrier, crossings
from analytics.summary.walks import stretches_without_rest

Unit = Literal["walks", "s", "m", "strides", "kinds"]

EDGE_STRIDES = 2  # at each end of a walk, spent speeding up or slowing down
SHUFFLE_LENGTH = 0.6  # of the median level stride; shorter ones are shuffles or turns


@dataclass(frozen=True)
class Feat:
    """A day's best towards one criterion."""

    value: float
    threshold: float
    unit: Unit
    walks: tuple[int, ...] = ()
    barriers: tuple[Barrier, ...] = ()

    @property
    def progress(self) -> float:
        """1 or more where the day shows the criterion."""
        return self.value / self.threshold


Feats = dict[int, Feat]  # by the day's index; a day with nothing to show is left out


def walks_taken(diary: Diary) -> Feats:
    counts = np.bincount(diary.stride_day[diary.walks.first])
    longest = diary.best_each_day(diary.walks, diary.walks.strides)
    return {
        day: Feat(int(counts[day]), 1, "walks", diary.walk_numbers(diary.walks, index))
        for day, index in longest.items()
    }


def longest_walks(diary: Diary, thresholds: Thresholds) -> Feats:
    duration_s = diary.walks.duration_s(diary.strides)
    return _best(diary, diary.walks, duration_s, thresholds.beyond_home_minutes * MINUTE_S, "s")


def barriers_crossed(diary: Diary, thresholds: Thresholds, kinds_needed: int) -> Feats:
    found: dict[int, dict[Barrier, int]] = {}
    for barrier in BARRIERS:
        runs = crossings(diary.strides, barrier, thresholds)
        for day, index in diary.best_each_day(runs, runs.strides).items():
            found.setdefault(day, {})[barrier] = int(diary.strides.bout[runs.first[index]])
    return {
        day: Feat(len(walk), kinds_needed, "kinds", tuple(sorted({*walk.values()})), tuple(walk))
        for day, walk in found.items()
    }


def furthest_without_rest(diary: Diary, thresholds: Thresholds) -> Feats:
    """Each stretch is judged by its distance or, where that was not measured, by its duration."""
    stretches = stretches_without_rest(diary.strides, thresholds.rest_s)
    distance_m = run_distances_m(diary.strides, stretches)
    timed = np.isnan(distance_m)
    value = np.where(timed, stretches.duration_s(diary.strides), distance_m)
    needed = np.where(
        timed, thresholds.community_minutes * MINUTE_S, thresholds.community_distance_m
    )
    return {
        day: Feat(
            float(value[n]),
            float(needed[n]),
            "s" if timed[n] else "m",
            diary.walk_numbers(stretches, n),
        )
        for day, n in diary.best_each_day(stretches, value / needed).items()
    }


def cadence_changes(diary: Diary, thresholds: Thresholds, usual_spm: float | None) -> Feats:
    """The shorter of a day's longest faster run and its longest slower run."""
    if usual_spm is None:
        return {}
    strides, needed = diary.strides, thresholds.cadence_run_strides
    steady = _steady_level_strides(strides, diary.walks)
    change_percent = np.round(100 * (strides.cadence_spm.astype(np.float64) / usual_spm - 1), 3)

    def held(changed: Flags) -> Feats:
        runs = find_runs(strides.bout, steady & changed)
        return _best(diary, runs, runs.strides, needed, "strides")

    faster = held(change_percent >= thresholds.cadence_change_percent)
    slower = held(change_percent <= -thresholds.cadence_change_percent)
    return {
        day: Feat(
            min(faster[day].value, slower[day].value),
            needed,
            "strides",
            tuple(sorted({*faster[day].walks, *slower[day].walks})),
        )
        for day in faster.keys() & slower.keys()
    }


def vigorous_spells(diary: Diary, thresholds: Thresholds) -> Feats:
    """The longest unbroken spell of running, or of minutes that each hold the high cadence."""
    strides = diary.strides
    steps = window_totals(strides, np.full(len(strides), float(STEPS_PER_STRIDE)), MINUTE_S)
    brisk = np.round(steps, 2) >= thresholds.high_cadence_spm
    covered_until = np.maximum.accumulate(np.where(brisk, windows(strides, MINUTE_S).stop, 0))
    runs = find_runs(strides.bout, strides.running | (np.arange(len(strides)) < covered_until))
    return _best(diary, runs, runs.duration_s(strides), thresholds.high_activity_s, "s")


def _steady_level_strides(strides: Strides, walks: Runs) -> Flags:
    row = np.arange(len(strides))
    from_start = row - np.repeat(walks.first, walks.strides)
    from_end = np.repeat(walks.stop - 1, walks.strides) - row
    level = (strides.terrain == Terrain.LEVEL) & ~strides.running
    steady = level & (np.minimum(from_start, from_end) >= EDGE_STRIDES)
    lengths_m = strides.length_m[steady & np.isfinite(strides.length_m)]
    if not len(lengths_m):
        return steady
    return steady & ~(strides.length_m < SHUFFLE_LENGTH * np.median(lengths_m))


def _best(diary: Diary, runs: Runs, values: Floats | Integers, needed: float, unit: Unit) -> Feats:
    return {
        day: Feat(float(values[index]), needed, unit, diary.walk_numbers(runs, index))
        for day, index in diary.best_each_day(runs, values).items()
    }
