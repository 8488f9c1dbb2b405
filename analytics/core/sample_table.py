"""Raw samples as a table, so that they can be stored."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from analytics.core.arrays import Floats
from analytics.core.samples import Block
from analytics.core.tables import Table, column


@dataclass(frozen=True, eq=False)
class SampleTable(Table):
    time_s: Floats = column(np.float64)
    acc_mps2: Floats = column(np.float32, 3)
    gyro_rad_s: Floats = column(np.float32, 3)  # NaN without a gyroscope

    @classmethod
    def of(cls, block: Block) -> Self:
        if block.gyro_rad_s is None:
            return cls(block.time_s, block.acc_mps2, np.full_like(block.acc_mps2, np.nan))
        return cls(block.time_s, block.acc_mps2, block.gyro_rad_s)

    @property
    def has_gyroscope(self) -> bool:
        return not np.isnan(self.gyro_rad_s).all()

    def samples(self) -> Block:
        return Block(self.time_s, self.acc_mps2, self.gyro_rad_s if self.has_gyroscope else None)
