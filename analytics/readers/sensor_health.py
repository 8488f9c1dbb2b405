"""Watch a sensor's gravity, still moments and gyroscope, from a few samples in each hundred."""

import math
from dataclasses import replace

import numpy as np

from analytics.core.arrays import Floats, Integers
from analytics.core.dead_gyroscope import is_dead
from analytics.core.samples import Block
from analytics.readers.accelerometer_calibration import StillMoments
from analytics.readers.gravity import GLANCE_EVERY, GravityCheck
from analytics.readers.survey import SurveyedBlock

GLANCES_PER_MOMENT = 8  # about two seconds at 100 Hz
GLANCES_TO_TELL_DEAD = 4  # half a moment
GLANCES_AT_ONCE = 30_000  # fewer, and numpy's overhead shows
MAX_BLANK_ROWS = 12  # fewer rows without angular rate are damage, or a slower gyroscope


class SensorHealth:
    """Glances are counted from the first sample, so nothing depends on where blocks are cut."""

    def __init__(self) -> None:
        self.gravity = GravityCheck()
        self.still = StillMoments()
        self.gyro_dead_s: tuple[float, float] | None = None  # when first and last seen
        self._count = 0
        self._blank_rows = 0
        self._held: list[Block] = []

    def add(self, block: Block) -> None:
        self._held.append(
            _copy_rows(block, np.arange(-self._count % GLANCE_EVERY, len(block), GLANCE_EVERY))
        )
        self._count += len(block)
        if sum(map(len, self._held)) >= GLANCES_AT_ONCE:
            self._examine()

    def finish(self) -> None:
        if self._held:
            self._examine()
        for glances in self._held:
            self.gravity.add(glances.acc_mps2)
            self._watch_gyroscope(glances[: len(glances) - len(glances) % GLANCES_TO_TELL_DEAD])
        self.still.try_to_calibrate()

    def zero_blank_gyroscope(self, block: SurveyedBlock) -> SurveyedBlock:
        """A long run without angular rate is a dead gyroscope, and its acceleration is kept."""
        if block.gyro_rad_s is None or not math.isnan(block.survey.gyro_rad_s[0]):
            self._blank_rows = 0
            return block
        rows, blank = np.arange(len(block)), np.isnan(block.gyro_rad_s).all(axis=1)
        run = rows - np.maximum.accumulate(np.where(blank, -1 - self._blank_rows, rows))
        self._blank_rows = int(run[-1])
        gyro_rad_s = np.where(run[:, None] > MAX_BLANK_ROWS, np.float32(0), block.gyro_rad_s)
        return replace(block, gyro_rad_s=gyro_rad_s)

    def _examine(self) -> None:
        glances = Block.concatenate(self._held)
        whole = len(glances) - len(glances) % GLANCES_PER_MOMENT
        self._held = [glances[whole:]]
        self.gravity.add(glances.acc_mps2[:whole])
        self.still.add(_grouped(glances.acc_mps2[:whole], GLANCES_PER_MOMENT))
        self._watch_gyroscope(glances[:whole])

    def _watch_gyroscope(self, glances: Block) -> None:
        if glances.gyro_rad_s is None:
            return
        size, gyro_rad_s = GLANCES_TO_TELL_DEAD, glances.gyro_rad_s
        x, y, z = (gyro_rad_s[::size] == gyro_rad_s[size - 1 :: size]).T
        rows = np.flatnonzero(x & y & z) * size + np.arange(size)[:, None]
        dead_s = glances.time_s[rows[:, is_dead(glances.acc_mps2[rows], gyro_rad_s[rows])]]
        if dead_s.size:
            first_s = self.gyro_dead_s[0] if self.gyro_dead_s else float(dead_s.min())
            self.gyro_dead_s = first_s, float(dead_s.max())


def _copy_rows(block: Block, rows: Integers) -> Block:
    """`take` is several times quicker than an index or a strided copy."""
    gyro_rad_s = None if block.gyro_rad_s is None else block.gyro_rad_s.take(rows, axis=0)
    return Block(block.time_s.take(rows), block.acc_mps2.take(rows, axis=0), gyro_rad_s)


def _grouped(values: Floats, size: int) -> Floats:
    """Consecutive rows down the first axis, along which numpy is quickest."""
    return values.take(np.arange(len(values)).reshape(-1, size).T, axis=0)
