"""Find the stride's period by autocorrelation: how long the motion takes to repeat itself."""

import numpy as np

from analytics.core.arrays import Floats, Integers
from analytics.core.compiled import compiled, compiled_loosely
from analytics.gait.moving_stretches import ticks
from analytics.gait.smoothing import smooth
from analytics.gait.stride_time import MAX_STRIDE_S

MIN_PERIOD_S = 0.5
REACH_S = 2  # of the smoothing over seconds
NEARLY_BEST = 0.7  # two strides repeat as well as one, so the shortest good period is taken
THINNING = 2  # the motion is smooth, so every other sample and lag will do
INTENSITY_WEIGHT = 8.0  # brings it to about the size of the motion
INTENSITY_REACHES_S = (0.08, 0.8)  # what lies between the two is at the pace of strides
TREMOR_SHARE = 0.9  # what repeats this well within `MIN_PERIOD_S` is tapping or vibration


def stride_periods(motion: Floats, intensity: Floats, second: Integers) -> tuple[Integers, Floats]:
    """For each second, the period in samples, and the correlation at that lag (0 with no period).

    Unlike the motion, its intensity still repeats when no two strides are alike.
    """
    fine, coarse = (smooth(intensity, ticks(reach_s)) for reach_s in INTENSITY_REACHES_S)
    pulse = INTENSITY_WEIGHT * (fine - coarse)
    channels = np.column_stack([motion[::THINNING], pulse[::THINNING]])
    lags = ticks(MAX_STRIDE_S) // THINNING + 2
    products = _lagged_products(channels, second[::THINNING].copy(), second[-1] + 1, lags)
    lag, regularity = _first_good_lags(smooth(products, REACH_S), ticks(MIN_PERIOD_S) // THINNING)
    return lag * THINNING, regularity


@compiled_loosely
def _lagged_products(channels: Floats, second: Integers, seconds: int, lags: int) -> Floats:
    """Each pair of samples counts in the second that lies midway between them."""
    sums = np.zeros((seconds, lags))
    for middle in range(len(channels)):
        total = sums[second[middle]]
        for lag in range(min(lags, 2 * middle + 2, 2 * (len(channels) - middle) - 1)):
            early = middle - lag // 2
            for channel in range(4):
                total[lag] += channels[early, channel] * channels[early + lag, channel]
    return sums


@compiled
def _first_good_lags(products: Floats, min_lag: int) -> tuple[Integers, Floats]:
    lags, regularity = np.full(len(products), 2 * min_lag), np.zeros(len(products))
    for row in range(len(products)):
        curve, best = products[row], 1e-9
        for lag in range(min_lag, len(curve) - 1):
            if curve[lag - 1] <= curve[lag] >= curve[lag + 1]:
                best = max(best, curve[lag])
        for lag in range(2, len(curve) - 1):
            share = NEARLY_BEST if lag >= min_lag else TREMOR_SHARE
            if curve[lag] >= max(curve[lag - 1], curve[lag + 1], share * best):
                if lag >= min_lag:
                    lags[row], regularity[row] = lag, curve[lag] / max(curve[0], best)
                break
    return lags, regularity
