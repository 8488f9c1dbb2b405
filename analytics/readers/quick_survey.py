"""Survey a block in one compiled pass, for a decoder that has loaded numba in any case."""

import numpy as np

from analytics.core.arrays import Floats
from analytics.core.compiled import compiled, compiled_loosely
from analytics.core.samples import Block
from analytics.readers.survey import Extremes, Survey, SurveyedBlock

LANES = 3 * 128  # running results, kept side by side so that the processor updates many at once


def with_survey(block: Block) -> SurveyedBlock:
    """Every value in the block must be finite."""
    gyro_rad_s = block.acc_mps2[:0] if block.gyro_rad_s is None else block.gyro_rad_s
    return SurveyedBlock.of(block, Survey(*_survey(block.time_s, block.acc_mps2, gyro_rad_s)))


@compiled
def _survey(
    time_s: Floats, acc: Floats, gyro: Floats
) -> tuple[Extremes, Extremes, Extremes, Floats]:
    steps_s = _step_extremes(time_s) if len(time_s) > 1 else (np.inf, -np.inf)
    acc_mps2, sums_mps2 = _extremes_and_sums(acc)
    return steps_s, acc_mps2, _extremes_and_sums(gyro)[0] if len(gyro) else (0.0, 0.0), sums_mps2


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
    return (np.float64(least), np.float64(most)), sums


@compiled_loosely
def _step_extremes(time_s: Floats) -> Extremes:
    lows, highs = np.full(LANES, time_s[1] - time_s[0]), np.full(LANES, time_s[1] - time_s[0])
    for first in range(0, len(time_s) - 1, LANES):
        part_s = time_s[first : first + LANES + 1]
        for lane in range(len(part_s) - 1):
            step_s = part_s[lane + 1] - part_s[lane]
            lows[lane], highs[lane] = min(lows[lane], step_s), max(highs[lane], step_s)
    least, most = lows[0], highs[0]
    for lane in range(LANES):
        least, most = min(least, lows[lane]), max(most, highs[lane])
    return least, most
