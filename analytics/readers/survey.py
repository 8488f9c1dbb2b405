"""What screening, ordering and tallying need to know of a block, found once for all of them."""

from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from analytics.core.arrays import Floats
from analytics.core.samples import Block

Extremes = tuple[float, float]  # the least and the most; NaN if any value is


class Survey(NamedTuple):
    steps_s: Extremes  # from one sample to the next; (inf, -inf) for a single sample
    acc_mps2: Extremes
    gyro_rad_s: Extremes  # zero without a gyroscope
    acc_sums_mps2: Floats  # of each axis


class SurveyedBlock(Block):
    """A block that remembers its survey. A part of it, or a changed copy, is surveyed afresh."""

    @classmethod
    def of(cls, block: Block, known: Survey | None = None) -> Self:
        if isinstance(block, cls):
            return block
        surveyed = cls(block.time_s, block.acc_mps2, block.gyro_rad_s)
        if known:
            vars(surveyed)["survey"] = known
        return surveyed

    @cached_property
    def survey(self) -> Survey:
        gyro_rad_s = self.gyro_rad_s
        with np.errstate(all="ignore"):  # the samples may not have been screened yet
            return Survey(
                steps_s=_extremes(self.time_s[1:] - self.time_s[:-1]),
                acc_mps2=_extremes(self.acc_mps2),
                gyro_rad_s=(0.0, 0.0) if gyro_rad_s is None else _extremes(gyro_rad_s),
                acc_sums_mps2=_column_sums(self.acc_mps2),
            )


def survey_of(block: Block) -> Survey:
    return SurveyedBlock.of(block).survey


def _extremes(values: Floats) -> Extremes:
    return float(values.min(initial=np.inf)), float(values.max(initial=-np.inf))


def _column_sums(values: Floats, fold: int = 256) -> Floats:
    """numpy is ten times faster down a wide array than down one of three columns."""
    whole = len(values) - len(values) % fold
    folded = values[:whole].reshape(-1, fold * 3).sum(axis=0, dtype=float).reshape(fold, 3)
    return folded.sum(axis=0) + values[whole:].sum(axis=0, dtype=float)
