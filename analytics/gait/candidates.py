"""Movements within one stretch that may be swings."""

from dataclasses import dataclass

from analytics.arrays import Floats, Integers


@dataclass(frozen=True, eq=False)
class Candidates:
    """A value for each. Positions count the stretch's samples."""

    middle: Floats
    start: Integers
    end: Integers  # the first sample after it
    arc_rad: Floats

    def __len__(self) -> int:
        return len(self.middle)
