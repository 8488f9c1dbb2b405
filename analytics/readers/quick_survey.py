"""Survey a block in one compiled pass, for a decoder that has loaded numba in any case."""

import numpy as np

from analytics.core.arrays import Floats
from analytics.core.compiled import compiled_loosely
from analytics.core.samples import Block
from analytics.readers.survey import Extremes, Survey, SurveyedBlock

LANES = 3 * 128  # running results, kept side by side so that the processor updates many at once


def with_survey(block: Block) -> SurveyedBlock:
    """Every value in the block must be finite."""
    acc_mps2, sums_mps2 = _extremes_and_sums(block.acc_mps2)
    gyro_rad_s = (0.0, 0.0) if block.gyro_rad_s is None else _extremes_and_sums(block.gyro_rad_s)[0]
    steps_s = _step_extremes(block.time_s) if len(block) > 1 else (np.inf, -np.inf)
    return SurveyedBlock.of(block, Survey(steps_s, acc_mps2, gyro_rad_s, sums_mps2))


@compiled_loosely
def _extremes_and_sums(vectors: Floats) -> tuple[Extremes, Floats]:
    values = vectors.ravel()
    lows, highs = np.full(LANES, values[0]), np.full(LANES, values[0])
    totals = np.zeros(LANES)
    for first in range(0, len(values), LANES):
        part = values[first : first + LANES]
        for lane in range(len(part)):
            lows[lane] = min(lows[lane], part[lane])
            highs[lane] = max(highs[lane], part[lane])
            totals[lane] += part[lane]
    least, most, sums = lows[0], highs[0], np.zeros(3)
    for lane in range(LANES):
        least, most = min(least, lows[lane]), max(most, highs[lane])
        sums[lane % 3] += totals[lane]
    return (least, most), sums


@compiled_loosely
def _step_extremes(time_s: Floats) -> Extremes:
    least = most = time_s[1] - time_s[0]
    for row in range(len(time_s) - 1):
        step_s = time_s[row + 1] - time_s[row]
        least, most = min(least, step_s), max(most, step_s)
    return least, most
