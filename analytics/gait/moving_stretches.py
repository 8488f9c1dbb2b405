"""Pick out the parts of a window in which the leg moves, and put them on one even clock.

Stillness, which is nine tenths of a recording, is only glanced at, ten times a second.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from analytics.core.arrays import Floats, Integers
from analytics.core.compiled import compiled, compiled_in_place, compiled_loosely, unsigned
from analytics.core.samples import MAX_SAMPLE_INTERVAL_S, Block
from analytics.gait.clipping import LostSamples, find_lost_samples
from analytics.gait.vectors import at, length, mix, put

RATE_HZ = 50  # every later step works at this rate, whatever the sensor's
MOVING_RAD_S = 0.25  # a change between two glances; the gentlest swing gives twice as much
MOVING_MPS2 = 1.0  # the same, for an accelerometer alone
MIN_STRETCH_S = 1.0
MAX_FRAGMENT_S = 7.5  # the time that a walk is allowed for its first three swings
SMOOTHING_REACH = 2  # in samples: keeps the stride's shape, to about 4 Hz, and drops the impacts

GLANCE_HZ = 10
PADDING_S = 1.5  # takes in the stance before a first swing and after a last
ROUNDING = 1e-6  # a sample stamped exactly on a glance's time belongs to it


@dataclass(frozen=True, eq=False)
class Stretch:
    """Unbroken movement at `RATE_HZ`. Each sample is the mean over its own interval."""

    first_tick: int  # the first sample's time, in samples from the start of the recording
    acc_mps2: Floats
    gyro_rad_s: Floats | None
    jolt_mps2: Floats  # the size of the change in acceleration since the sample before
    second: Integers  # which second of the recording's clock each sample lies in, counted from 0
    lost: LostSamples
    source_rate_hz: float
    is_fragment: bool

    def __len__(self) -> int:
        return len(self.acc_mps2)

    def time_s(self, position: Floats) -> Floats:
        return (self.first_tick + position) / RATE_HZ

    def lost_s(self, lost_at_s: Floats, middle_s: Floats, duration_s: Floats) -> Floats:
        """How long the lost samples in each stride would have lasted."""
        if not len(lost_at_s):
            return np.zeros(len(middle_s))
        first, last = np.searchsorted(
            lost_at_s, (middle_s - duration_s / 2, middle_s + duration_s / 2)
        )
        return (last - first) / self.source_rate_hz


def ticks(seconds: float) -> int:
    return round(seconds * RATE_HZ)


def moving_stretches(samples: Block, start_s: float, end_s: float) -> Iterator[Stretch]:
    """The stretches of movement that reach into the given time."""
    time_s = samples.time_s
    if samples.gyro_rad_s is None:
        spans = moving_spans(time_s, samples.acc_mps2, MOVING_MPS2)
    else:
        spans = moving_spans(time_s, samples.gyro_rad_s, MOVING_RAD_S)
    for first, last in spans.tolist():
        from_s, to_s = time_s[first], time_s[last - 1]
        if to_s - from_s >= MIN_STRETCH_S and from_s < end_s and to_s > start_s:
            yield _resampled(samples[first:last], _is_fragment(time_s, first, last))


def _is_fragment(time_s: Floats, first: int, last: int) -> bool:
    """Whether these rows are brief, and nothing was recorded on either side of them."""
    return bool(
        time_s[last - 1] - time_s[first] < MAX_FRAGMENT_S
        and (first == 0 or time_s[first] - time_s[first - 1] > MAX_SAMPLE_INTERVAL_S)
        and (last == len(time_s) or time_s[last] - time_s[last - 1] > MAX_SAMPLE_INTERVAL_S)
    )


def _resampled(part: Block, is_fragment: bool) -> Stretch:
    time_s, acc, gyro = part.time_s, part.acc_mps2, part.gyro_rad_s
    from_s, to_s = time_s.item(0), time_s.item(-1)
    first_tick = math.ceil(from_s * RATE_HZ + 0.5)
    count = int(to_s * RATE_HZ - 0.5) - first_tick + 1
    rate_hz = (len(time_s) - 1) / (to_s - from_s)
    acc_mps2, gyro_rad_s, jolt_mps2, second = _on_ticks(
        time_s, acc, acc if gyro is None else gyro, first_tick, count
    )
    return Stretch(
        first_tick=first_tick,
        acc_mps2=acc_mps2,
        gyro_rad_s=None if gyro is None else gyro_rad_s,
        jolt_mps2=jolt_mps2,
        second=second,
        lost=find_lost_samples(time_s, acc, gyro, rate_hz),
        source_rate_hz=rate_hz,
        is_fragment=is_fragment,
    )


@compiled_loosely
def _on_ticks(
    time_s: Floats, acc: Floats, gyro: Floats, first_tick: int, count: int
) -> tuple[Floats, Floats, Floats, Integers]:
    """Average the line through the samples over each tick: unlike picking, this keeps integrals."""
    acc_means, gyro_means = np.empty((count, 3)), np.empty((count, 3))
    row, last_row = 0, len(time_s) - 2
    for tick in range(count):
        from_s = (first_tick + tick - 0.5) / RATE_HZ
        end_s = from_s + 1 / RATE_HZ
        force = turning = (0.0, 0.0, 0.0)
        while from_s < end_s:
            while row < last_row and time_s[unsigned(row + 1)] <= from_s:
                row += 1
            before_s, after_s = time_s[unsigned(row)], time_s[unsigned(row + 1)]
            to_s = min(end_s, after_s) if row < last_row else end_s
            along = ((from_s + to_s) / 2 - before_s) / (after_s - before_s)
            later = (to_s - from_s) * RATE_HZ * along
            earlier = (to_s - from_s) * RATE_HZ - later
            force = mix(force, 1.0, mix(at(acc, row), earlier, at(acc, row + 1), later), 1.0)
            turning = mix(turning, 1.0, mix(at(gyro, row), earlier, at(gyro, row + 1), later), 1.0)
            from_s = to_s
        put(acc_means, tick, force)
        put(gyro_means, tick, turning)
    jolt_mps2, second = np.empty(count), np.empty(count, np.int64)
    for tick in range(count):
        change = mix(at(acc_means, tick), 1.0, at(acc_means, max(tick - 1, 0)), -1.0)
        jolt_mps2[tick], second[tick] = length(change), (first_tick % RATE_HZ + tick) // RATE_HZ
    return acc_means, gyro_means, jolt_mps2, second


@compiled
def moving_spans(time_s: Floats, signal: Floats, threshold: float) -> Integers:
    """The first and last-plus-one rows of each stretch of change, padded. None spans a gap.

    Glances lie on the recording's clock, so overlapping windows take the same ones.
    """
    spans, count = np.empty((len(time_s) // 2 + 1, 2), np.int64), 0
    first = -1  # of the open span
    free = seen = row = 0  # the first row that a new span may take; the row last glanced at
    moved_s = 0.0
    while row < len(time_s):
        now_s = time_s[unsigned(row)]
        after_gap = row > 0 and now_s - time_s[unsigned(row - 1)] > MAX_SAMPLE_INTERVAL_S
        if first >= 0 and (after_gap or now_s - moved_s > 2 * PADDING_S):
            free = _first_after(time_s, row, moved_s + PADDING_S)
            spans[count, 0], spans[count, 1] = first, free
            first, count = -1, count + 1
        if after_gap:
            free = seen = row
        change = 0.0
        for axis in range(3):
            change += (signal[unsigned(row), axis] - signal[unsigned(seen), axis]) ** 2
        if change > threshold**2:
            moved_s = now_s
            if first < 0:
                first = max(free, _first_after(time_s, row, now_s - PADDING_S))
        seen, row = row, _next_glance(time_s, row, row - seen)
    if first >= 0:
        spans[count, 0], spans[count, 1] = first, _first_after(time_s, row, moved_s + PADDING_S)
        count += 1
    return spans[:count]


@compiled_in_place
def _next_glance(time_s: Floats, row: int, last_step: int) -> int:
    due_s = (np.floor(time_s[unsigned(row)] * GLANCE_HZ + 2 * ROUNDING) + 1 - ROUNDING) / GLANCE_HZ
    guess = min(row + max(last_step, 1), len(time_s))
    while guess < len(time_s) and time_s[unsigned(guess)] <= due_s:
        guess += 1
    return max(_first_after(time_s, guess, due_s), row + 1)


@compiled_in_place
def _first_after(time_s: Floats, row: int, limit_s: float) -> int:
    """Going back from `row`, the first row that is later than `limit_s`."""
    while row > 0 and time_s[unsigned(row - 1)] > limit_s:
        row -= 1
    return row
