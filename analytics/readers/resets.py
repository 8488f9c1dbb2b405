"""Keep what follows a reset of the clock, which would otherwise seem to be out of order.

A reset is a step back, or a leap of more than any recording's length, that the following samples
stay with, and that does not merely repeat earlier ones. The file cannot say how long the sensor was
off. So what follows is put straight after the last sample, unless the user has said when it was.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import datetime, timedelta, timezone

import numpy as np

from analytics.core.arrays import Floats
from analytics.core.samples import MAX_SAMPLE_INTERVAL_S, Block
from analytics.core.translation import gettext, gettext_noop, join_sentences
from analytics.readers.blocks import take
from analytics.readers.headers import is_plausible
from analytics.readers.log import Log
from analytics.readers.ordering import LOOKAHEAD, MAX_SPAN_S
from analytics.readers.recording import ReadOptions
from analytics.readers.survey import survey_of

MIN_JUMP_S = 5  # a clock that is corrected by less loses only the samples that overlap
MIN_RUN = 100  # samples on each side
MIN_ORDERLY_SHARE = 0.9
REMEMBER_EVERY = 500  # samples, to know rows that were pasted in again
SAME_MOMENT_S = 0.05  # stamps that were smoothed differ a little between two copies
MAX_NAMED = 5
SAY_WHEN = gettext_noop("If recording went on later than that, give the time when it did.")


class Resets:
    """A filter on a decoder's screened blocks."""

    def __init__(self, options: ReadOptions, log: Log) -> None:
        self._options, self._log = options, log
        self._shift_s = self._first_s = 0.0
        self._count = self._resets = 0
        self._recent_s = np.empty(0)
        self._remembered: list[Block] = []

    def mend(self, blocks: Iterable[Block]) -> Iterator[Block]:
        held: list[Block] = []
        remaining = iter(blocks)
        while (arrived := next(remaining, None)) is not None or held:
            block = Block.concatenate(held if arrived is None else [*held, arrived])
            held, done = [], 0
            for row in self._jumps(block):
                yield from self._pass(block[done:row])
                done = row
                if len(block) - row < LOOKAHEAD and arrived is not None:
                    held = [block[row:]]
                    break
                self._judge(block[row : row + LOOKAHEAD])
            else:
                yield from self._pass(block[done:] if done else block)

    def _jumps(self, block: Block) -> list[int]:
        """The rows at which the clock may have been reset, or put right again."""
        time_s = block.time_s
        last_s = self._recent_s[-1] - self._shift_s if self._count else time_s[0]
        runs_on = time_s[0] >= last_s and survey_of(block).steps_s[0] >= 0
        if runs_on and time_s[-1] - last_s < MAX_SPAN_S and not self._shift_s:
            return []
        jumps: list[int] = np.flatnonzero(
            np.abs(np.diff(time_s, prepend=last_s)) > MIN_JUMP_S
        ).tolist()
        return jumps

    def _pass(self, block: Block) -> Iterator[Block]:
        if not len(block):
            return
        if self._shift_s:
            block = replace(block, time_s=block.time_s + self._shift_s)
        if not self._count:
            self._first_s = float(block.time_s[0])
        if len(kept := block[-self._count % REMEMBER_EVERY :: REMEMBER_EVERY]):
            self._remembered.append(Block(kept.time_s.copy(), kept.acc_mps2.copy(), None))
        self._recent_s = np.concatenate([self._recent_s, block.time_s[-LOOKAHEAD:]])[-LOOKAHEAD:]
        self._count += len(block)
        yield block

    def _judge(self, ahead: Block) -> None:
        if min(len(ahead), self._count) < MIN_RUN:
            return
        before_s, own_s = self._recent_s, float(ahead.time_s[0])
        last_s, ahead_s = float(before_s[-1]), ahead.time_s + self._shift_s
        step_s = ahead_s[0] - last_s
        undoes_shift = self._shift_s and step_s / self._shift_s > 0.5
        if undoes_shift and self._log.clock_at_zero and 0 < own_s - last_s < MAX_SPAN_S:
            self._shift_s = 0  # the clock was put right
        elif (
            not -MIN_JUMP_S < step_s < MAX_SPAN_S
            and _is_orderly(before_s)
            and _is_orderly(ahead_s)
            and not _is_stray(before_s, ahead_s)
            and not self._is_repeat(ahead_s, ahead.acc_mps2)
        ):
            self._place(own_s, last_s + float(np.median(np.diff(before_s))))

    def _is_repeat(self, ahead_s: Floats, acc_mps2: Floats) -> bool:
        self._remembered = [remembered := Block.concatenate(self._remembered)]
        then = (remembered.time_s >= ahead_s[0]) & (remembered.time_s <= ahead_s[-1])
        earlier = take(remembered, np.flatnonzero(then)[:LOOKAHEAD])
        is_equal = (earlier.acc_mps2[:, np.newaxis] == acc_mps2).all(axis=2)
        is_then = np.abs(earlier.time_s[:, np.newaxis] - ahead_s) < SAME_MOMENT_S
        again = (is_equal & is_then).any(axis=1)
        return bool(len(again) and again.all())

    def _place(self, own_s: float, next_s: float) -> None:
        log = self._log
        was, now = self._reading(next_s - self._shift_s), self._reading(own_s)
        self._shift_s = next_s - own_s
        if was and now and is_plausible(now) and not self._resets and not is_plausible(was):
            assert log.clock_at_zero
            log.clock_at_zero -= timedelta(seconds=self._shift_s)
            sentence = gettext(
                "Its clock was set from {was} to {now} while it recorded. What came before was "
                "kept, and put straight before that.",
                was=_shown(was),
                now=_shown(now),
            )
            log.note(sentence)
            return
        self._resets += 1
        given = (self._options.restarts or ())[self._resets - 1 : self._resets]
        what = (
            gettext("Its clock was reset from {was} to {now}.", was=_shown(was), now=_shown(now))
            if was and now
            else gettext(
                "Its clock restarts after {elapsed} (hours:minutes:seconds).",
                elapsed=timedelta(seconds=round(next_s - self._first_s)),
            )
        )
        if given:
            self._shift_s = self._time_of(given[0], what, next_s) - own_s
            log.note(gettext("{reset} What follows was put at the time given.", reset=what))
            return
        log.unplaced_resets += 1
        if was and abs(own_s - self._first_s) < MIN_JUMP_S:
            log.note(
                gettext(
                    "Its stamps begin a second time at the same moment. If those rows are another "
                    "sensor's, their steps are counted twice: give each sensor its own file."
                )
            )
        if self._resets <= MAX_NAMED:
            sentence = gettext("{reset} What follows was kept, and put straight after.", reset=what)
            log.note(join_sentences([sentence, gettext(SAY_WHEN)]))
        else:
            log.note(gettext("Its clock was reset more than {count} times.", count=MAX_NAMED))

    def _time_of(self, restart: datetime, what: str, next_s: float) -> float:
        """The user's time on the decoder's scale. One that cannot be right refuses the file."""
        start, offset_s = self._reading(self._first_s), self._log.utc_offset_s
        start = start or self._log.clock_at_first_sample
        if start is None or (self._options.start and not is_plausible(start)):
            start = self._options.start
        elif offset_s is not None:
            start = start.replace(tzinfo=timezone(timedelta(seconds=offset_s)))
        if start is None:
            self._log.refusal = gettext("{reset} Give its start time as well.", reset=what)
            return next_s
        if not (start.tzinfo and restart.tzinfo):
            start, restart = start.replace(tzinfo=None), restart.replace(tzinfo=None)
        time_s = self._first_s + (restart - start).total_seconds()
        if time_s < next_s - MAX_SAMPLE_INTERVAL_S:
            self._log.refusal = gettext(
                "{reset} The time given for what follows is before that. Give a later one, or "
                "split the file there.",
                reset=what,
            )
        return max(time_s, next_s)

    def _reading(self, time_s: float) -> datetime | None:
        """What the file's own clock said, if it has a date."""
        try:
            return self._log.clock_at_zero and self._log.clock_at_zero + timedelta(seconds=time_s)
        except OverflowError:
            return None


def _shown(moment: datetime) -> str:
    return f"{moment + timedelta(milliseconds=1):%Y-%m-%d %H:%M:%S}"


def _is_orderly(time_s: Floats) -> bool:
    steps_s = np.diff(time_s)
    return bool(np.mean((steps_s > 0) & (steps_s <= MAX_SAMPLE_INTERVAL_S)) >= MIN_ORDERLY_SHARE)


def _is_stray(before_s: Floats, ahead_s: Floats) -> bool:
    """Whether the jump between these is to a few wrong stamps, or back from them."""
    is_back = ahead_s[0] < before_s[-1]
    sign = 1 if is_back else -1  # of a jump the other way
    left_s = before_s[:-1][sign * np.diff(before_s) > MIN_JUMP_S]
    landed_s = ahead_s[1:][sign * np.diff(ahead_s) > MIN_JUMP_S]
    across_s = np.r_[ahead_s[0] - left_s, landed_s - before_s[-1]]
    return bool(((across_s > 0) & (across_s < MAX_SPAN_S)).any())
