"""Make time strictly increasing, losing as little as possible to a wrong stamp.

A sample that is not later than the last is left out, so nothing is counted twice. A jump ahead
is believed unless most of the samples after it come back, as they do after a damaged stamp.
"""

from collections.abc import Iterable, Iterator

import numpy as np

from analytics.core.arrays import Flags, Floats
from analytics.core.samples import MAX_SAMPLE_INTERVAL_S, Block
from analytics.core.translation import gettext_noop
from analytics.core.units import DAY_S
from analytics.readers.blocks import take, times_before
from analytics.readers.limits import MAX_SPAN_DAYS
from analytics.readers.log import Log
from analytics.readers.survey import survey_of

LOOKAHEAD = 1024  # samples; more than twice the largest page or block that shares one stamp
MAX_SPAN_S = MAX_SPAN_DAYS * DAY_S
OUT_OF_ORDER = gettext_noop(
    "Samples whose time repeats, steps back or is out of place were left out"
)


def in_order(blocks: Iterable[Block], log: Log) -> Iterator[Block]:
    last_s = -np.inf
    held: list[Block] = []
    remaining = iter(blocks)
    while (arrived := next(remaining, None)) is not None or held:
        block = Block.concatenate(held if arrived is None else [*held, arrived])
        held = []
        if not _runs_on(block, last_s):
            keep = _judge(block.time_s, last_s, at_end=arrived is None)
            if len(keep) < len(block):
                held = [block[len(keep) :]]
            block = block[: len(keep)]
            if not keep.all():
                lost_s = times_before(block.time_s, keep, last_s)
                log.lose(OUT_OF_ORDER, len(lost_s), lost_s[0], lost_s[-1])
                block = take(block, keep)
        if len(block):
            last_s = float(block.time_s[-1])
            yield block


def _runs_on(block: Block, last_s: float) -> bool:
    first_s, (shortest_s, longest_s) = block.time_s[0] - last_s, survey_of(block).steps_s
    return bool(min(first_s, shortest_s) > 0 and max(first_s, longest_s) <= MAX_SAMPLE_INTERVAL_S)


def _judge(time_s: Floats, last_s: float, at_end: bool) -> Flags:
    """Which samples to keep. It stops short at a jump that needs more samples to be judged."""
    verdicts = [np.zeros(0, dtype=bool)]
    while len(time_s):
        latest_s = np.maximum.accumulate(np.r_[last_s, time_s[: 2 * LOOKAHEAD]])[:-1]
        steps_s = time_s[: len(latest_s)] - latest_s
        believed, strays = len(steps_s), 0
        for jump in np.flatnonzero(steps_s > MAX_SAMPLE_INTERVAL_S):
            ahead_s = time_s[jump : jump + LOOKAHEAD]
            if len(ahead_s) < LOOKAHEAD and not at_end:
                return np.concatenate([*verdicts, steps_s[:jump] > 0])
            if strays := _count_strays(ahead_s, latest_s[jump]):
                believed = int(jump)
                break
        verdicts += [steps_s[:believed] > 0, np.zeros(strays, dtype=bool)]
        last_s = time_s[:believed].max(initial=last_s)
        time_s = time_s[believed + strays :]
    return np.concatenate(verdicts)


def _count_strays(ahead_s: Floats, last_s: float) -> int:
    """How many samples, from the one that jumped, are out of place."""
    returned = (ahead_s > last_s) & (ahead_s < ahead_s[0] - MAX_SAMPLE_INTERVAL_S)
    if 2 * returned.sum() >= len(ahead_s):
        return int(returned.argmax())
    if last_s == -np.inf:
        return int(np.median(ahead_s) - ahead_s[0] > MAX_SPAN_S)
    return int(len(ahead_s) < LOOKAHEAD and ahead_s[0] - last_s > MAX_SPAN_S)
