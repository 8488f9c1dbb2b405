"""Lay a channel that has times of its own beside the acceleration's samples."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from analytics.core.arrays import Floats
from analytics.core.samples import Block
from analytics.core.translation import gettext
from analytics.readers.log import Log
from analytics.readers.ordering import in_order
from analytics.readers.recording import ReadOptions
from analytics.readers.resets import Resets
from analytics.readers.tally import Tally

MAX_BRIDGED_S = 0.25  # between two of the channel's samples, which is over one at the lowest rate
MAX_HELD_S = 0.1  # beyond its first or last
MIN_REPORTED_SHARE = 0.01


def in_sequence(blocks: Iterable[Block], options: ReadOptions, log: Log) -> Iterator[Block]:
    """Channels can be laid side by side only once each is sound and in order."""
    return in_order(Resets(options, log).mend(Tally().screen(blocks, log)), log)


def add_gravity(blocks: Iterable[Block], gravity: Iterable[Block]) -> Iterator[Block]:
    follower = _Follower(gravity)
    for block in blocks:
        yield replace(block, acc_mps2=block.acc_mps2 + follower.at(block.time_s))


def add_gyroscope(blocks: Iterable[Block], gyro: Iterable[Block], log: Log) -> Iterator[Block]:
    """Where the gyroscope has no samples it reads zero, as one that is switched off does."""
    follower, count, lacking = _Follower(gyro), 0, 0
    for block in blocks:
        gyro_rad_s = follower.at(block.time_s)
        count += len(block)
        lacking += int(np.isnan(gyro_rad_s[:, 0]).sum())
        yield replace(block, gyro_rad_s=np.nan_to_num(gyro_rad_s))
    if lacking > MIN_REPORTED_SHARE * count:
        share = lacking / count
        log.note(gettext("The gyroscope's samples are missing for {share:.0%} of it.", share=share))


class _Follower:
    """Reads a channel, whose values stand in the place of acceleration, only as far as needed."""

    def __init__(self, blocks: Iterable[Block]) -> None:
        self._blocks = iter(blocks)
        self._held = Block(np.empty(0), np.empty((0, 3), np.float32), None)

    def at(self, time_s: Floats) -> Floats:
        """Its values at these times, which follow the last call's; NaN where it has none."""
        parts = [self._held]
        while not len(parts[-1]) or parts[-1].time_s[-1] < time_s[-1]:
            if (block := next(self._blocks, None)) is None:
                break
            parts = [block] if block.time_s[-1] < time_s[0] else [*parts, block]
        held = Block.concatenate(parts)
        if not len(held):
            return np.full((len(time_s), 3), np.nan, np.float32)
        after = np.searchsorted(held.time_s, time_s)
        edges_s = np.r_[-np.inf, held.time_s, np.inf]
        since_s, until_s = time_s - edges_s[after], edges_s[after + 1] - time_s
        is_bridged = since_s + until_s <= MAX_BRIDGED_S
        is_known = is_bridged | (np.minimum(since_s, until_s) <= MAX_HELD_S)
        values = np.column_stack([np.interp(time_s, held.time_s, axis) for axis in held.acc_mps2.T])
        values[~is_known] = np.nan
        self._held = held[max(after[-1] - 1, 0) :]
        return values.astype(np.float32)
