"""x-io x-IMU3 `.ximu3`: one message a line, in JSON, ASCII or byte-stuffed binary."""

from collections.abc import Iterator

import numpy as np

from analytics.core.arrays import Floats, Integers
from analytics.core.compiled import compiled, compiled_in_place, unsigned
from analytics.core.samples import GRAVITY_MPS2, Block
from analytics.core.translation import gettext_noop
from analytics.readers.formats.ximu3_common import ChargerWatch, read_commands
from analytics.readers.log import Log
from analytics.readers.recording import ReadOptions
from analytics.readers.sources import Source
from analytics.readers.text import utf8_chunks, utf8_head

INERTIAL, BATTERY = b"IB"
INERTIAL_VALUES, BATTERY_VALUES = 6, 3
BINARY_FLAG = 0x80
ESCAPE, ESCAPED_END = 0xDB, 0xDC
END, RETURN, SPACE, COMMA, MINUS, POINT, ZERO, NINE = b"\n\r ,-.09"
STAMP_BYTES = 8
MAX_MESSAGE_BYTES = 4096  # a longer run without a line feed is damage, and is not kept
RAD_PER_DEG = np.pi / 180


def decode(source: Source, options: ReadOptions, log: Log) -> Iterator[Block]:
    read_commands(utf8_head(source), log)
    charger = ChargerWatch(log)
    rest, last_s = b"", -np.inf
    for chunk in utf8_chunks(source, log):
        data = rest + chunk
        end = data.rfind(b"\n") + 1
        rest = data[end:][:MAX_MESSAGE_BYTES]
        block, battery = _parse(np.frombuffer(data, np.uint8, end))
        charger.add(battery[:, 0], battery[:, 1])
        last_s = float(np.fmax.reduce(block.time_s, initial=last_s))
        yield block
    if rest.strip(b"\0\xff\r "):
        log.lose(gettext_noop("The file is cut off; unfinished messages"), 1, last_s)


def _parse(data: Integers) -> tuple[Block, Floats]:
    """The samples in whole lines, NaN where damaged, and the battery's times and statuses."""
    most = np.count_nonzero(data == END)
    time_s, battery = np.empty(most), np.empty((most, 2))
    acc_mps2, gyro_rad_s = np.empty((most, 3), np.float32), np.empty((most, 3), np.float32)
    payload = np.empty(STAMP_BYTES + 4 * INERTIAL_VALUES, np.uint8)
    message = payload, payload[:STAMP_BYTES].view("<u8"), payload[STAMP_BYTES:].view("<f4")
    samples, batteries = _parse_into(data, message, time_s, acc_mps2, gyro_rad_s, battery)
    return Block(time_s, acc_mps2, gyro_rad_s)[:samples], battery[:batteries]


@compiled_in_place
def _parse_into(
    data: Integers,
    message: tuple[Integers, Integers, Floats],
    time_s: Floats,
    acc_mps2: Floats,
    gyro_rad_s: Floats,
    battery: Floats,
) -> tuple[int, int]:
    """Returns the rows filled with samples and with the battery's. `message` is room to work."""
    payload, stamp_us, values = message
    at = samples = batteries = 0
    while at < len(data):
        kind, binary = data[at] & (BINARY_FLAG - 1), data[at] >= BINARY_FLAG
        count = INERTIAL_VALUES if kind == INERTIAL else BATTERY_VALUES
        sound = False
        if kind in (INERTIAL, BATTERY) and binary:
            at, sound = _unstuff(data, at + 1, payload, STAMP_BYTES + 4 * count)
        elif kind in (INERTIAL, BATTERY):
            at, sound = _read_ascii(data, at + 1, stamp_us, values, count)
        if kind == INERTIAL:
            time_s[samples] = stamp_us[0] / 1e6 if sound else np.nan
            for axis in range(3):  # the gyroscope comes first
                gyro_rad_s[samples, axis] = values[axis] * RAD_PER_DEG if sound else np.nan
                acc_mps2[samples, axis] = values[3 + axis] * GRAVITY_MPS2 if sound else np.nan
            samples += 1
        elif sound:
            battery[batteries, 0], battery[batteries, 1] = stamp_us[0] / 1e6, values[2]
            batteries += 1
        while data[at] != END:
            at += 1
        at += 1
    return samples, batteries


@compiled
def _unstuff(data: Integers, at: int, payload: Integers, size: int) -> tuple[int, bool]:
    for filled in range(size):
        byte = data[unsigned(at)]
        if byte == ESCAPE and data[at + 1] != END:
            at += 1
            byte = END if data[at] == ESCAPED_END else ESCAPE
        elif byte == END:
            return at, False
        payload[filled] = byte
        at += 1
    return at, data[at] == END


@compiled
def _read_ascii(
    data: Integers, at: int, stamp_us: Integers, values: Floats, count: int
) -> tuple[int, bool]:
    for field in range(count + 1):
        if data[at] != COMMA:
            return at, False
        at, number = _read_decimal(data, at + 1)
        if field:
            values[field - 1] = number
        elif 0 <= number < 2.0**63:
            stamp_us[0] = number
        else:
            return at, False
    return at, data[at] in (END, RETURN, SPACE)


@compiled
def _read_decimal(data: Integers, at: int) -> tuple[int, float]:
    negative = data[at] == MINUS
    first = at = at + int(negative)
    digits, divisor, place = 0.0, 1.0, 1.0
    while True:
        byte = data[unsigned(at)]
        if ZERO <= byte <= NINE:
            digits, divisor = digits * 10 + (byte - ZERO), divisor * place
        elif byte == POINT and place == 1:
            place = 10.0
        else:
            return at, (-digits if negative else digits) / divisor if at > first else np.nan
        at += 1
