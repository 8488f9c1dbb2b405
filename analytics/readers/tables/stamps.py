"""Dates and times written as text, in whichever way."""

import math
import re
from collections.abc import Iterable
from datetime import date
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from analytics.core.units import DAY_S
from analytics.readers.headers import parse_utc_offset_s
from analytics.readers.log import UNIX_EPOCH
from analytics.readers.recording import DateOrder

MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
MAX_STAMP_LETTERS = 60
NANOSECONDS = 10**9
DATE = r"(\d{1,4}|[a-z]{3,9})([-/. ]) ?(\d\d?|[a-z]{3,9})[-/., ] ?(\d{1,4})\.?"
STAMP = re.compile(
    rf"(?:(?P<date>{DATE})(?:[T_, ]+|$))?"
    r"(?:(?P<hour>\d\d?)(?(date)[:.]|:)(?P<minute>\d\d?)"
    r"(?:(?(date)[:.]|:)(?P<second>\d\d?)(?:[.,:_](?P<fraction>\d+))?)?)?"
    r" ?(?P<half>[ap]m)? ?(?P<zone>Z|UTC|GMT|(?:UTC|GMT)? ?[+-]\d\d?(?::?\d\d)?)?",
    re.IGNORECASE | re.ASCII,
)
NUMBER = re.compile(r"[-+]?\d+([.,]\d*)?([eE][-+]?\d+)?")


class Stamp(NamedTuple):
    date: str | None
    nanoseconds_of_day: int
    utc_offset_s: int | None
    has_time: bool
    has_seconds: bool


@lru_cache(maxsize=1024)  # a table's first rows are asked about many times
def split_stamp(text: str) -> Stamp | None:
    return _split(text, unpadded_ms=False)


def _split(text: str, unpadded_ms: bool) -> Stamp | None:
    match = STAMP.fullmatch(text.strip()[:MAX_STAMP_LETTERS])
    if not match:
        return None
    day, *_, hours, minutes, seconds, fraction, half, zone = match.groups()
    hour, minute, second = int(hours or 0), int(minutes or 0), int(seconds or 0)
    if not (day or seconds) or hour > 23 or minute > 59 or second > 59:
        return None
    if half:
        hour = hour % 12 + 12 * (half.lower() == "pm")
    nanoseconds = (hour * 3600 + minute * 60 + second) * NANOSECONDS
    if fraction:
        nanoseconds += int((fraction.zfill(3) if unpadded_ms else fraction)[:9].ljust(9, "0"))
    return Stamp(day, nanoseconds, _offset_s(zone) if zone else None, bool(hours), bool(seconds))


def first_stamp(texts: list[str]) -> Stamp | None:
    """None unless these are mostly stamps: a damaged number may look like a date."""
    stamps = list(filter(None, map(split_stamp, texts)))
    numbers = sum(bool(NUMBER.fullmatch(text)) for text in texts)
    return stamps[0] if len(stamps) > numbers else None


def has_unpadded_ms(texts: list[str]) -> bool:
    """WitMotion writes 20 ms as `:20` or `.20`. Read as a fraction, such stamps step back."""

    def steps_back(stamps: Iterable[Stamp | None]) -> int:
        pairs = pairwise(filter(None, stamps))
        return sum(a.nanoseconds_of_day > b.nanoseconds_of_day for a, b in pairs)

    as_fractions = steps_back(map(split_stamp, texts))
    return bool(as_fractions) and steps_back(_split(it, True) for it in texts) < as_fractions


def parse_stamp(text: str, order: DateOrder, unpadded_ms: bool = False) -> float:
    """Seconds since 1970 (in UTC, given an offset), or since midnight without a date; else NaN."""
    stamp = _split(text, unpadded_ms)
    day = _day_number(stamp.date, order) if stamp and stamp.date else 0
    if stamp is None or day is None:
        return math.nan
    seconds = day * DAY_S - (stamp.utc_offset_s or 0)
    return float(seconds * NANOSECONDS + stamp.nanoseconds_of_day) / NANOSECONDS


def find_date_order(texts: Iterable[str]) -> DateOrder | None:
    """The order that the dates themselves settle; they are read only as far as is needed."""
    previous = None
    for stamp in filter(None, map(split_stamp, texts)):
        if stamp.date is None:
            return "ymd"
        if stamp.date != previous:
            if order := _order_of(stamp.date) or (
                previous and _order_between(previous, stamp.date)
            ):
                return order
            previous = stamp.date
    return (
        "dmy" if previous and _day_number(previous, "dmy") == _day_number(previous, "mdy") else None
    )


def _order_of(text: str) -> DateOrder | None:
    first, delimiter, second, _ = _fields(text)
    if first.isdigit() and len(first) > 2:
        return "ymd"
    if second.isalpha() or (first.isdigit() and delimiter == "."):  # no one writes m.d.y
        return "dmy"
    day_first, month_first = _day_number(text, "dmy"), _day_number(text, "mdy")
    if (day_first is None) == (month_first is None):
        return None
    return "mdy" if day_first is None else "dmy"


def _order_between(earlier: str, later: str) -> DateOrder | None:
    """At midnight it is the day that advances by one."""
    orders: tuple[DateOrder, ...] = ("dmy", "mdy")
    for order in orders:
        before, after = _day_number(earlier, order), _day_number(later, order)
        if before is not None and after == before + 1:
            return order
    return None


def _fields(text: str) -> tuple[str, ...]:
    match = re.fullmatch(DATE, text, re.IGNORECASE)
    assert match is not None
    return match.groups()


@lru_cache(maxsize=64)
def _day_number(text: str, order: DateOrder) -> int | None:
    first, _, second, third = _fields(text)
    fields = dict(zip(order, (first, second, third), strict=True))
    try:
        month = (
            int(fields["m"]) if fields["m"].isdigit() else MONTHS.index(fields["m"][:3].lower()) + 1
        )
        year = int(fields["y"]) + (2000 if len(fields["y"]) <= 2 else 0)
        return (date(year, month, int(fields["d"])) - UNIX_EPOCH.date()).days
    except ValueError:
        return None


@lru_cache(maxsize=64)
def _offset_s(zone: str) -> int:
    return parse_utc_offset_s(zone) or 0
