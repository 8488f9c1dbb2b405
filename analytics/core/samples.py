"""Timed samples in SI units, as every reader yields them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from analytics.core.arrays import Floats

GRAVITY_MPS2 = 9.80665
MAX_SAMPLE_INTERVAL_S = 1.0  # a longer jump in time is a gap: nothing is carried across it


@dataclass(frozen=True, eq=False)
class Block:
    """Finite samples in the sensor's own axes. They may be unevenly spaced, and span gaps."""

    time_s: Floats  # float64, strictly increasing, from the recording's first sample
    acc_mps2: Floats  # float32, (samples, 3), with gravity
    gyro_rad_s: Floats | None  # float32, (samples, 3); None throughout without a gyroscope

    def __len__(self) -> int:
        return len(self.time_s)

    def __getitem__(self, rows: slice) -> Self:
        gyro_rad_s = None if self.gyro_rad_s is None else self.gyro_rad_s[rows]
        return type(self)(self.time_s[rows], self.acc_mps2[rows], gyro_rad_s)

    def between(self, start_s: float, end_s: float) -> Self:
        """The samples from `start_s` up to, but not including, `end_s`."""
        return self[self.time_s.searchsorted(start_s) : self.time_s.searchsorted(end_s)]

    def contiguous(self) -> Self:
        """The samples in one memory layout, so that each loop over them is compiled once."""
        parts = self.time_s, self.acc_mps2, self.gyro_rad_s
        if all(part is None or part.flags.carray for part in parts):
            return self
        gyro_rad_s = None if self.gyro_rad_s is None else self.gyro_rad_s.copy()
        return type(self)(self.time_s.copy(), self.acc_mps2.copy(), gyro_rad_s)

    @classmethod
    def concatenate(cls, blocks: Sequence[Self]) -> Self:
        if len(blocks) == 1:
            return blocks[0]
        gyros = [block.gyro_rad_s for block in blocks if block.gyro_rad_s is not None]
        return cls(
            np.concatenate([block.time_s for block in blocks]),
            np.concatenate([block.acc_mps2 for block in blocks]),
            np.concatenate(gyros) if gyros else None,
        )
