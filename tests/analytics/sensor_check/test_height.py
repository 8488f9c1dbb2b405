"""The height is set at one belt speed, and the distance is measured at each of the others."""

from itertools import permutations

import numpy as np
import pytest

from analytics.gait import measure_geometry
from analytics.research.datasets.reading import read_dataset
from analytics.research.datasets.strides import find_walking
from analytics.sensor_check.height import MIN_STRIDES, judge_height

SETTLING_STRIDES = 4  # while the belt starts and stops


def steady_walks(folder):
    """The swings, walk numbers and true distance of each stretch at one speed."""
    for recording in read_dataset(folder):
        walking = find_walking(recording)
        if len(walking.swings) < MIN_STRIDES:
            continue
        speeds_mps = recording.columns["speed_mps"][recording.rows_at(walking.swings.time_s)]
        for speed_mps in np.unique(speeds_mps):
            rows = np.flatnonzero(speeds_mps == speed_mps)[SETTLING_STRIDES:-SETTLING_STRIDES]
            if len(rows) >= MIN_STRIDES:
                swings = walking.swings.take(rows)
                yield swings, walking.bout[rows], float(speed_mps * swings.duration_s.sum())


# docs/validation.md gives the errors, which are larger on the prosthesis than on an intact leg.
@pytest.mark.parametrize(("dataset", "worst"), [("tripod", 0.07), ("rleg", 0.115)])
def test_a_height_set_at_one_speed_serves_the_others(shared, dataset, worst):
    walks = list(steady_walks(shared / "datasets" / dataset))
    assert len(walks) == 6
    for set_on, (swings, bout, distance_m) in permutations(walks, 2):
        _, height_m = judge_height(*set_on)
        length_m = np.nanmean(measure_geometry(swings, bout, height_m).length_m)
        assert length_m * len(swings) == pytest.approx(distance_m, rel=worst)
