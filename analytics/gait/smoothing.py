"""Zero-phase smoothing of finite reach, so that overlapping windows get the same answer."""

import numpy as np

from analytics.core.arrays import Floats
from analytics.core.compiled import compiled, compiled_loosely, unsigned


@compiled
def smooth(signal: Floats, reach: int) -> Floats:
    """A triangular mean down the rows, out to `2 * reach` either side and shorter at the ends."""
    once, twice = np.empty(signal.size), np.empty(signal.size)
    columns = signal.size // len(signal)
    _moving_mean(signal.ravel(), len(signal), columns, reach, once)
    _moving_mean(once, len(signal), columns, reach, twice)
    return twice.reshape(signal.shape)


@compiled_loosely
def _moving_mean(values: Floats, rows: int, columns: int, reach: int, means: Floats) -> None:
    """Both arrays are flat, so that this is compiled once for signals of any shape."""
    share = 1 / (2 * reach + 1)
    ahead, behind = reach * columns, (reach + 1) * columns
    for column in range(columns):
        total = 0.0
        for row in range(min(reach, rows)):
            total += values[row * columns + column]
        for row in range(rows):
            at = row * columns + column
            if reach < row < rows - reach:
                total += values[unsigned(at + ahead)] - values[unsigned(at - behind)]
                means[unsigned(at)] = total * share
                continue
            if row + reach < rows:
                total += values[at + ahead]
            if row > reach:
                total -= values[at - behind]
            means[at] = total / (min(row + reach, rows - 1) - max(row - reach, 0) + 1)
