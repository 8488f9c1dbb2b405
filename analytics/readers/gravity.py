"""Tell whether acceleration holds gravity, which phones and some exports take out."""

import numpy as np

from analytics.core.arrays import Flags, Floats
from analytics.core.samples import GRAVITY_MPS2

GLANCE_EVERY = 23  # samples; a prime, so that it keeps step with no gait

# A leg is hardly ever in free fall, but without gravity every stance and rest looks like it.
WEIGHTLESS_MPS2 = 0.4 * GRAVITY_MPS2
MAX_WEIGHTLESS_SHARE = 0.25

# Brisk movement is never weightless, but over several strides it averages away and gravity stays.
WINDOW = 32  # glances
MIN_MEAN_MPS2 = 0.6 * GRAVITY_MPS2
MIN_STEADY_SHARE = 0.4  # of the mean magnitude; a running shank keeps about 0.7
MAX_UNSTEADY_WINDOWS = 0.5


def is_steady(acc: Floats) -> bool:
    """Whether much of this acceleration, in any unit, points one way as gravity does."""
    acc = acc[np.isfinite(acc).all(axis=1)]
    return bool(len(acc) and _are_steady(acc[np.newaxis])[0])


class GravityCheck:
    """Watches a recording's acceleration go by, from one sample in `GLANCE_EVERY`."""

    def __init__(self) -> None:
        self._weightless = self._windows = self._unsteady = 0
        self._held = np.empty((0, 3), np.float32)

    def add(self, glances_mps2: Floats) -> None:
        squares = _squared_lengths(glances_mps2)
        self._weightless += int(np.count_nonzero(squares < WEIGHTLESS_MPS2**2))
        held = np.concatenate([self._held, glances_mps2])
        whole = len(held) - len(held) % WINDOW
        self._held = held[whole:]
        self._windows += whole // WINDOW
        self._unsteady += _count_without_gravity(held[:whole].reshape(-1, WINDOW, 3))

    def is_lacking(self, sample_count: int) -> bool:
        if self._weightless * GLANCE_EVERY > MAX_WEIGHTLESS_SHARE * max(sample_count, GLANCE_EVERY):
            return True
        if not self._windows and len(self._held) >= WINDOW // 2:
            return bool(_count_without_gravity(self._held[np.newaxis]))
        return self._unsteady > MAX_UNSTEADY_WINDOWS * self._windows


def _count_without_gravity(windows_mps2: Floats) -> int:
    return int(np.count_nonzero(~_are_steady(windows_mps2, MIN_MEAN_MPS2)))


def _are_steady(windows: Floats, least_mean: float = 0) -> Flags:
    sums = np.linalg.norm(np.ones(windows.shape[1], windows.dtype) @ windows, axis=1)
    magnitudes = np.sqrt(_squared_lengths(windows)).sum(axis=1)
    return sums > np.maximum(MIN_STEADY_SHARE * magnitudes, least_mean * windows.shape[1])


def _squared_lengths(vectors: Floats) -> Floats:
    """Several times quicker than a sum along the last axis."""
    squares = vectors * vectors
    return squares[..., 0] + squares[..., 1] + squares[..., 2]
