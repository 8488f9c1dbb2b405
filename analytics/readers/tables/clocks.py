"""Choose the best of a table's clocks, and name any that disagrees with it.

A clock with a date beats one without, and one that states its zone beats one that does not. A
clock that was never set comes last. Where the best has no seconds, a column of elapsed time spaces
the samples, and the clock only dates them.
"""

import math
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from datetime import timedelta

import numpy as np

from analytics.core.translation import gettext
from analytics.core.units import DAY_S, MINUTE_S
from analytics.readers.headers import MAX_UTC_OFFSET_H, is_plausible
from analytics.readers.limits import MAX_RATE_HZ, MIN_RATE_HZ
from analytics.readers.log import UNIX_EPOCH, Log
from analytics.readers.recording import DateOrder
from analytics.readers.tables.names import TIME_UNITS, Kind, understand, unit_in, utc_offset_in
from analytics.readers.tables.stamps import find_date_order, first_stamp, parse_stamp, split_stamp
from analytics.readers.tables.table import Table, parse_number

UNIX_CLOCK_S = (9e8, 5e9)  # 1998 to 2128; no sensor has been switched on for that long
UNIX_UNITS_S = (1, 1e-3, 1e-6, 1e-9)
AGREE_WITHIN_S = 90  # one of two clocks may have no seconds
ZONE_STEP_S = 15 * 60


@dataclass(frozen=True)
class _Clock:
    columns: tuple[int, ...]
    shown: str  # its first reading
    first_s: float  # since 1970, or since midnight if it is not dated
    is_dated: bool = True
    utc_offset_s: int | None = None  # where it states one; `first_s` is then in UTC
    is_coarse: bool = False
    is_ambiguous: bool = False  # in the order of day and month

    @property
    def is_utc(self) -> bool:
        return self.utc_offset_s is not None

    def is_unset(self, is_disputed: bool) -> bool:
        """A clock that was never set starts on a New Year's Day."""
        if not self.is_dated:
            return False
        moment = UNIX_EPOCH + timedelta(seconds=min(max(self.first_s, 0), UNIX_CLOCK_S[1]))
        return not is_plausible(moment) or (is_disputed and moment.timetuple().tm_yday == 1)


def choose_time(
    table: Table, among: Collection[int], order: DateOrder | None, log: Log
) -> tuple[int, ...]:
    """The columns that time the rows. What the other clocks add goes into `log`."""
    clocks = [*_unix_clocks(table, among), *_written_clocks(table, among, order)]
    taken = {at for clock in clocks for at in clock.columns}
    elapsed = _named_numbers(table, [at for at in among if at not in taken], Kind.TIME, Kind.DATE)
    if not clocks:
        return elapsed or _named_numbers(table, among, Kind.COUNTER) or _unreadable(table, among)
    is_disputed = any(_zone_between(clocks[0], other) is None for other in clocks)
    best = min(
        clocks,
        key=lambda it: (it.is_unset(is_disputed), not it.is_dated, it.is_coarse, not it.is_utc),
    )
    for other in clocks:
        _compare(table, best, other, log)
    if best.is_coarse and not best.is_ambiguous and elapsed and len(set(table.cells(*elapsed))) > 1:
        if best.is_dated:
            log.utc_offset_s = log.utc_offset_s or best.utc_offset_s
            since_1970 = timedelta(seconds=best.first_s + (log.utc_offset_s or 0))
            log.clock_at_first_sample = UNIX_EPOCH + since_1970
        return elapsed
    return best.columns


def with_its_date(table: Table, time: int) -> tuple[int, ...]:
    """A time of day goes with the table's column of dates, if it has one."""
    stamp = first_stamp(table.cells(time))
    if stamp is None or stamp.date:
        return (time,)
    for at in range(len(table.names)):
        other = first_stamp(table.cells(at))
        if other and other.date and not other.has_time:
            return (at, time)
    return (time,)


def _unix_clocks(table: Table, among: Collection[int]) -> Iterator[_Clock]:
    for at in among:
        # Under any other name, only a number that moves as a sampling clock does is taken for one.
        is_named = understand(table.names[at]).kind in (Kind.TIME, Kind.DATE)
        most_step_s = MINUTE_S if is_named else 1 / MIN_RATE_HZ
        values = np.array(list(map(parse_number, table.cells(at))))
        values = values[np.isfinite(values)]
        if len(values) < 2 or not (span := np.subtract(*np.quantile(values, (0.9, 0.1)))):
            continue
        first = float(np.median(values[:5]))
        for unit_s in UNIX_UNITS_S:
            is_now = UNIX_CLOCK_S[0] < first * unit_s < UNIX_CLOCK_S[1]
            is_sampling = is_named or MAX_RATE_HZ * span * unit_s > len(values) / 2
            if is_now and is_sampling and span * unit_s <= most_step_s * len(values):
                shown = f"{UNIX_EPOCH + timedelta(seconds=first * unit_s):%Y-%m-%d %H:%M:%S} UTC"
                yield _Clock((at,), shown, first * unit_s, utc_offset_s=0)


def _written_clocks(
    table: Table, among: Collection[int], order: DateOrder | None
) -> Iterator[_Clock]:
    for at in among:
        cells = table.cells(at)
        if not first_stamp(cells) or not any(it and it.has_time for it in map(split_stamp, cells)):
            continue
        columns = with_its_date(table, at)
        texts = [text for text in table.cells(*columns) if split_stamp(text)]
        evident = find_date_order(texts)
        settled = evident if evident == "ymd" else order or evident
        text = next((it for it in texts if math.isfinite(parse_stamp(it, settled or "dmy"))), None)
        if text is None or (stamp := split_stamp(text)) is None:
            continue
        named_s = utc_offset_in(*(table.names[column] for column in columns))
        unstated_s = named_s if stamp.utc_offset_s is None else None
        yield _Clock(
            columns,
            text,
            parse_stamp(text, settled or "dmy") - (unstated_s or 0),
            is_dated=stamp.date is not None,
            utc_offset_s=stamp.utc_offset_s if unstated_s is None else unstated_s,
            is_coarse=not stamp.has_seconds,
            is_ambiguous=settled is None,
        )


def _apart_s(one: _Clock, other: _Clock) -> float:
    apart_s = other.first_s - one.first_s
    if all(clock.is_dated and not clock.is_ambiguous for clock in (one, other)):
        return apart_s
    return (apart_s + DAY_S / 2) % DAY_S - DAY_S / 2


def _zone_between(one: _Clock, other: _Clock) -> int | None:
    """How far `other` is ahead for being in another zone; None if they simply disagree."""
    apart_s = _apart_s(one, other)
    zone_s = round(apart_s / ZONE_STEP_S) * ZONE_STEP_S if one.is_utc != other.is_utc else 0
    agree = abs(apart_s - zone_s) <= AGREE_WITHIN_S and abs(zone_s) <= MAX_UTC_OFFSET_H * 3600
    return zone_s if agree else None


def _compare(table: Table, best: _Clock, other: _Clock, log: Log) -> None:
    zone_s = _zone_between(best, other)
    if zone_s is None:
        log.note(
            gettext(
                "Its two clocks disagree: {name} says {reading}, and {other} says "
                "{other_reading}. The first was used.",
                name=table.names[best.columns[-1]],
                reading=best.shown,
                other=table.names[other.columns[-1]],
                other_reading=other.shown,
            )
        )
    elif best.is_utc and other.is_dated and (offset_s := zone_s or other.utc_offset_s):
        log.utc_offset_s = offset_s  # so that the start is shown as the wearer's clock showed it


def _named_numbers(table: Table, among: Collection[int], *kinds: Kind) -> tuple[int, ...]:
    """The first such column, or the first with a unit: the others may count a crystal's ticks."""
    named = (at for kind in kinds for at in among if understand(table.names[at]).kind is kind)
    numeric = filter(table.has_numbers, named)
    return tuple(sorted(numeric, key=lambda at: not unit_in(table.names[at], TIME_UNITS)))[:1]


def _unreadable(table: Table, among: Collection[int]) -> tuple[int, ...]:
    """A column of times that cannot be read is still chosen, so that the reason can be given."""
    named = (at for at in among if understand(table.names[at]).kind in (Kind.TIME, Kind.DATE))
    filled = (at for at in named if any(it.lower() not in ("", "nan") for it in table.cells(at)))
    return tuple(filled)[:1]
