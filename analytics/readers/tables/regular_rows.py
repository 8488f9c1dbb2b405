"""A compiled parser for the commonest rows: plain decimals, timed by a number or an ISO stamp.

It is about three times as fast as pyarrow's, and gives the same bits. It gives up at anything
else, such as a quote, an exponent or an empty line, and leaves that chunk to pyarrow.
"""

import numpy as np

from analytics.core.arrays import Floats, Integers
from analytics.core.compiled import compiled, compiled_in_place, unsigned
from analytics.core.samples import Block
from analytics.core.units import DAY_S, HOUR_S, MINUTE_S

# What a column holds. A signal is instead its axis, from 0 to 5.
UNUSED, NUMERIC_TIME, STAMP, STAMP_WITH_ZONE = -1, -2, -3, -4
FAILED = -1  # in place of a position

NEWLINE, RETURN, QUOTE, ZERO, PLUS, MINUS, POINT, COLON, SPACE, LETTER_T, LETTER_Z = (
    b'\n\r"0+-.: TZ'
)
# Within these, one division rounds a decimal correctly, to 64 bits and from there to 32.
MAX_DIGITS, MAX_DECIMALS, MAX_EXACT = 18, 12, 2**53
POWERS_OF_TEN = 10 ** np.arange(MAX_DECIMALS + 1, dtype=np.int64)
STAMP_BYTES, OFFSET_BYTES = len("2025-03-04T09:15:00"), len("+01:00")
NANOSECOND_DECIMALS = 9
FIRST_YEAR, LAST_YEAR = 1970, 2199
MONTH_STARTS = (  # in days since 1970
    np.arange(f"{FIRST_YEAR}-01", f"{LAST_YEAR + 1}-02", dtype="M8[M]").astype("M8[D]").astype(int)
)


def parse(chunk: bytes, roles: Integers, delimiter: str) -> Block | None:
    """None unless every line is regular. `roles` says what each column holds."""
    if not chunk.endswith(b"\n"):  # which also ends each of the parser's loops
        return None
    text = np.frombuffer(chunk, np.uint8)
    rows, has_gyroscope = np.count_nonzero(text == NEWLINE), roles.max() > 2
    mark = "," if delimiter != "," and b"," in chunk else "."
    time = np.zeros(rows)
    acc, gyro = (np.empty((count, 3), np.float32) for count in (rows, rows * has_gyroscope))
    if _parse_into(text, roles, ord(delimiter), ord(mark), time, acc, gyro):
        return Block(time, acc, gyro if has_gyroscope else None)
    return None


@compiled_in_place
def _parse_into(
    text: Integers,
    roles: Integers,
    delimiter: int,
    mark: int,
    time: Floats,
    acc: Floats,
    gyro: Floats,
) -> bool:
    at = 0
    for row in range(len(time)):
        for column in range(len(roles)):
            role = roles[column]
            if role == UNUSED:
                at = _cell_end(text, at, delimiter)
            elif role <= STAMP:
                time[row], at = _stamp(text, at, role == STAMP_WITH_ZONE)
            else:
                number, at = _number(text, at, mark)
                if role == NUMERIC_TIME:
                    time[row] = number
                elif role < 3:
                    acc[row, role] = number
                else:
                    gyro[row, role - 3] = number
            if at == FAILED:
                return False
            is_last = column == len(roles) - 1
            if is_last and _byte(text, at) == RETURN:
                at += 1
            if _byte(text, at) != (NEWLINE if is_last else delimiter):
                return False
            at += 1
    return True


@compiled
def _byte(text: Integers, at: int) -> int:
    return int(np.int64(text[unsigned(at)]))


@compiled
def _cell_end(text: Integers, at: int, delimiter: int) -> int:
    while _byte(text, at) not in (delimiter, NEWLINE, RETURN, QUOTE):
        at += 1
    return at


@compiled
def _digits(text: Integers, at: int, value: int) -> tuple[int, int]:
    """`value` with the digits from `at` written after it, and where they end."""
    while _is_digit(_byte(text, at)):
        value, at = value * 10 + _byte(text, at) - ZERO, at + 1
    return value, at


@compiled
def _number(text: Integers, at: int, mark: int) -> tuple[float, int]:
    """The value, and where it ends."""
    is_negative = int(_byte(text, at) == MINUS)
    first = at + is_negative
    value, point = _digits(text, first, 0)
    end, decimals = point, 0
    if _byte(text, point) == mark:
        value, end = _digits(text, point + 1, value)
        decimals = end - point - 1
    digits = point - first + decimals
    if not digits or digits > MAX_DIGITS or decimals > MAX_DECIMALS or value > MAX_EXACT:
        return 0.0, FAILED
    return value / POWERS_OF_TEN[decimals] * (1 - 2 * is_negative), end


@compiled
def _stamp(text: Integers, at: int, has_zone: bool) -> tuple[float, int]:
    """Seconds since 1970, and where the stamp ends."""
    end = at + STAMP_BYTES
    if end >= len(text):
        return 0.0, FAILED
    day, of_day_s = _day(text, at), _hours_and_minutes_s(text, at + 11)
    second = _two_digits(text, at + 17)
    is_joined = _byte(text, at + 10) in (LETTER_T, SPACE) and _byte(text, at + 16) == COLON
    if day < 0 or of_day_s < 0 or not 0 <= second < MINUTE_S or not is_joined:
        return 0.0, FAILED
    nanoseconds = offset_s = 0
    if _byte(text, end) == POINT:
        fraction, end = _digits(text, end + 1, 0)
        decimals = end - at - STAMP_BYTES - 1
        if not 0 < decimals <= NANOSECOND_DECIMALS:
            return 0.0, FAILED
        nanoseconds = fraction * POWERS_OF_TEN[NANOSECOND_DECIMALS - decimals]
    if has_zone:
        offset_s, end = _offset_s(text, end)
    return ((day * DAY_S + of_day_s + second - offset_s) * 10**9 + nanoseconds) / 1e9, end


@compiled
def _offset_s(text: Integers, at: int) -> tuple[int, int]:
    """Of Z or +01:00, and where it ends."""
    sign, end = _byte(text, at), at + OFFSET_BYTES
    if sign == LETTER_Z:
        return 0, at + 1
    if sign not in (PLUS, MINUS) or end >= len(text):
        return 0, FAILED
    offset_s = _hours_and_minutes_s(text, at + 1)
    return offset_s if sign == PLUS else -offset_s, FAILED if offset_s < 0 else end


@compiled
def _day(text: Integers, at: int) -> int:
    """Days since 1970, of 2025-03-04; negative if it is no such date."""
    year = _two_digits(text, at) * 100 + _two_digits(text, at + 2)
    month, day = _two_digits(text, at + 5), _two_digits(text, at + 8)
    is_joined = _byte(text, at + 4) == MINUS and _byte(text, at + 7) == MINUS
    if not (is_joined and FIRST_YEAR <= year <= LAST_YEAR and 1 <= month <= 12 and day >= 1):
        return -1
    months = (year - FIRST_YEAR) * 12 + month - 1
    days = MONTH_STARTS[months] + day - 1
    return days if days < MONTH_STARTS[months + 1] else -1


@compiled
def _hours_and_minutes_s(text: Integers, at: int) -> int:
    """Of 09:15; negative if it is no such time."""
    hour, minute = _two_digits(text, at), _two_digits(text, at + 3)
    is_time = 0 <= hour < 24 and 0 <= minute < 60 and _byte(text, at + 2) == COLON
    return hour * HOUR_S + minute * MINUTE_S if is_time else -1


@compiled
def _two_digits(text: Integers, at: int) -> int:
    """Far below zero unless both are digits."""
    tens, ones = _byte(text, at), _byte(text, at + 1)
    return (tens - ZERO) * 10 + ones - ZERO if _is_digit(tens) & _is_digit(ones) else -10_000


@compiled
def _is_digit(byte: int) -> bool:
    return (byte >= ZERO) & (byte <= ZERO + 9)
