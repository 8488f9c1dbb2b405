"""What the classifiers are told about a wearer's strides."""

from dataclasses import dataclass
from typing import Self

from analytics.arrays import Flags, Integers
from analytics.gait.geometry import Geometry
from analytics.gait.swings import Swings


@dataclass(frozen=True, eq=False)
class Walking:
    """A row a stride in each, in order of time."""

    swings: Swings
    bout: Integers
    geometry: Geometry

    def __len__(self) -> int:
        return len(self.bout)

    def take(self, rows: Flags | Integers | slice) -> Self:
        return type(self)(self.swings.take(rows), self.bout[rows], self.geometry.take(rows))
