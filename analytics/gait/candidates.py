"""Movements within one stretch that may be swings."""

from dataclasses import dataclass

import numpy as np

from analytics.arrays import Floats, Integers
from analytics.tables import Table, column


@dataclass(frozen=True, eq=False)
class Candidates(Table):
    """Positions count the stretch's samples."""

    middle: Floats = column(np.float64)
    start: Integers = column(np.int64)
    end: Integers = column(np.int64)  # the first sample after it
    arc_rad: Floats = column(np.float64)
