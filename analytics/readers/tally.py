"""Screen a decoder's samples, and keep running totals of those that pass."""

from collections.abc import Iterable, Iterator

import numpy as np

from analytics.core.arrays import Flags, Floats
from analytics.core.samples import GRAVITY_MPS2, MAX_SAMPLE_INTERVAL_S, Block
from analytics.core.translation import gettext, gettext_noop
from analytics.readers.blocks import take, times_before
from analytics.readers.clipping import ACC_RANGES_G, GYRO_RANGES_DPS, Clipping
from analytics.readers.log import Log
from analytics.readers.pauses import SHORTEST_S, Pauses
from analytics.readers.sensor_health import SensorHealth
from analytics.readers.spans import Spans
from analytics.readers.survey import SurveyedBlock, survey_of

# Beyond any wearable sensor's range, so a larger value is damage.
MAX_ACC_MPS2 = 400 * GRAVITY_MPS2
MAX_GYRO_RAD_S = float(np.radians(10_000))
MAX_TIME_S = 1e14

UNREADABLE = gettext_noop("Samples that are damaged or incomplete were left out")


class Tally:
    def __init__(self) -> None:
        self.count = 0
        self.incomplete_count = 0  # recorded, but lacking a channel, so not passed on
        self.first_s = self.last_s = 0.0
        self.pauses = Pauses()
        self.health = SensorHealth()
        self.has_gyroscope = False
        self.acc_clipping = Clipping(gettext("accelerometer"), "g", GRAVITY_MPS2, ACC_RANGES_G)
        self.gyro_clipping = Clipping(gettext("gyroscope"), "deg/s", np.radians(1), GYRO_RANGES_DPS)
        self.recorded = Spans()
        self._stretch_start_s = 0.0
        self._acc_sums = np.zeros(3)
        self._acc_counts = np.zeros(3)

    @property
    def mean_acc_g(self) -> tuple[float, float, float]:
        x, y, z = (self._acc_sums / self._acc_counts / GRAVITY_MPS2).round(6).tolist()
        return x, y, z

    @property
    def drop_outs(self) -> tuple[int, float]:
        """How many, and their seconds."""
        return self.pauses.drop_outs(self.count - 1, self.last_s - self.first_s)

    @property
    def rate_hz(self) -> float | None:
        (gaps, gap_s), (drop_outs, drop_out_s) = self.pauses.gaps, self.drop_outs
        unbroken_s = self.last_s - self.first_s - gap_s - drop_out_s
        intervals = self.count - 1 - gaps - drop_outs
        return round(intervals / unbroken_s, 4) if intervals and unbroken_s > 0 else None

    @property
    def lacks_gravity(self) -> bool:
        return self.health.gravity.is_lacking(self.count)

    def screen(self, blocks: Iterable[Block], log: Log) -> Iterator[Block]:
        """Pass on only the samples whose every value is a plausible number."""
        previous_s = -np.inf
        for decoded in filter(len, blocks):
            block = self.health.zero_blank_gyroscope(SurveyedBlock.of(decoded))
            if not _is_plausible(block):
                sound = self._find_sound(block)
                lost_s = times_before(block.time_s, sound, previous_s)
                log.lose(UNREADABLE, len(lost_s), lost_s[0], lost_s[-1])
                block = SurveyedBlock.of(take(block, sound))
            if len(block):
                previous_s = float(block.time_s[-1])
                yield block

    def add(self, block: Block) -> None:
        survey = survey_of(block)
        self._add_times(block.time_s, longest_step_s=survey.steps_s[1])
        self.health.add(block)
        self._acc_sums += survey.acc_sums_mps2
        self._acc_counts += len(block)
        self.acc_clipping.add(block.acc_mps2, *survey.acc_mps2)
        if block.gyro_rad_s is not None:
            self.has_gyroscope = True
            self.gyro_clipping.add(block.gyro_rad_s, *survey.gyro_rad_s)
        self.count += len(block)

    def finish(self) -> None:
        self.recorded.add(self._stretch_start_s, self.last_s)
        self.health.finish()

    def _add_times(self, time_s: Floats, longest_step_s: float) -> None:
        if not self.count:
            self.first_s = self.last_s = self._stretch_start_s = float(time_s[0])
        if max(longest_step_s, time_s[0] - self.last_s) > SHORTEST_S:
            before_s = np.r_[self.last_s, time_s[:-1]]
            steps_s = time_s - before_s
            self.pauses.add(steps_s)
            gaps = steps_s > MAX_SAMPLE_INTERVAL_S
            starts_s = np.r_[self._stretch_start_s, time_s[gaps]]
            self.recorded.add(starts_s[:-1], before_s[gaps])
            self._stretch_start_s = float(starts_s[-1])
        self.last_s = float(time_s[-1])

    def _find_sound(self, block: Block) -> Flags:
        timed, acc, *gyro = (np.abs(part) < most for part, most in _parts(block))
        sound: Flags = np.logical_and.reduce(np.column_stack([timed, acc, *gyro]), axis=1)
        incomplete = timed & acc.any(axis=1) & ~sound
        self.incomplete_count += int(incomplete.sum())
        known = acc[incomplete]
        self._acc_sums += np.where(known, block.acc_mps2[incomplete], 0).sum(axis=0, dtype=float)
        self._acc_counts += known.sum(axis=0)
        return sound


def _is_plausible(block: SurveyedBlock) -> bool:
    """Whether every value is within its limit."""
    survey = block.survey
    time_s = block.time_s
    bounds_s = (time_s[0], time_s[-1]) if survey.steps_s[0] >= 0 else (time_s.min(), time_s.max())
    return bool(
        all(abs(bound_s) < MAX_TIME_S for bound_s in bounds_s)
        and all(abs(extreme) < np.float32(MAX_ACC_MPS2) for extreme in survey.acc_mps2)
        and all(abs(extreme) < np.float32(MAX_GYRO_RAD_S) for extreme in survey.gyro_rad_s)
    )


def _parts(block: Block) -> list[tuple[Floats, float]]:
    parts = [(block.time_s, MAX_TIME_S), (block.acc_mps2, MAX_ACC_MPS2)]
    return parts if block.gyro_rad_s is None else [*parts, (block.gyro_rad_s, MAX_GYRO_RAD_S)]
