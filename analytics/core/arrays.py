"""Names for the array types that the stages pass to each other, and two small helpers."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.floating[Any]]
Integers = NDArray[np.integer[Any]]
Flags = NDArray[np.bool_]

LARGEST_HALF = float(np.finfo(np.float16).max)


def mostly(flags: Flags) -> bool:
    """Whether at least half of the flags are set."""
    return bool(2 * np.count_nonzero(flags) >= len(flags))


def half_precision(values: ArrayLike) -> Floats:
    """A wild value that half precision cannot hold becomes the largest that it can."""
    return np.asarray(values, float).clip(-LARGEST_HALF, LARGEST_HALF).astype(np.float16)
