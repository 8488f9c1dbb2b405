"""activPAL `.datx` and `.dat`: a header, then 8-bit x, y, z with stillness run-length coded."""

import re
from collections.abc import Iterator
from datetime import datetime, timedelta

import numpy as np

from analytics.core.arrays import Integers
from analytics.core.samples import Block
from analytics.core.translation import gettext
from analytics.readers.blocks import block_from_g, repeated_rows
from analytics.readers.log import Log
from analytics.readers.recording import ReadOptions
from analytics.readers.sources import Source
from analytics.readers.text import utf8_head

DATX_HEADER_BYTES, DAT_HEADER_BYTES = 1024, 1023
RATE_AT, RANGE_AT, START_AT, STOP_AT, AXES_AT = 35, 38, 256, 262, 280
FIRMWARE_LOW_AT, FIRMWARE_HIGH_AT = 17, 39
TEN_BIT_FLAG = 0x80
ZERO_G_COUNT = 127
COUNTS_PER_G_AT_2_G = 64
INVALID_COUNTS = (254, 255)
EXACT_REPEATS_FIRMWARE = 218  # before it, a marker's count is one short
DATX_END = b"tail"
DAT_END = rb"\0\0[^\0]\0\0[^\0][^\0]\0"
TAIL_BYTES = 8192  # the end of the body lies within this of the file's end
LENGTH_TOLERANCE = 0.005
TOLERANCE_RANGE_S = (1, 300)


def decode(source: Source, options: ReadOptions, log: Log) -> Iterator[Block]:
    header = utf8_head(source)  # the bytes whose signature matched
    if header[RANGE_AT] & TEN_BIT_FLAG:
        raise source.error(
            gettext("It is a 10-bit activPAL4 file. Export its raw acceleration as CSV.")
        )
    if header[AXES_AT]:
        raise source.error(gettext("It is from a single-axis activPAL. Three axes are needed."))
    log.device = "activPAL"
    log.set_up_anew = True
    log.clock_at_zero = start = _moment(header, START_AT)
    rate_hz, counts_per_g = header[RATE_AT], COUNTS_PER_G_AT_2_G >> header[RANGE_AT]
    firmware = header[FIRMWARE_HIGH_AT] * 255 + header[FIRMWARE_LOW_AT]
    extra = int(firmware < EXACT_REPEATS_FIRMWARE)
    count, last_g = 0, np.full((1, 3), np.nan)
    for triples in _body(source, log):
        is_marker = ~triples[:, :2].any(axis=1)
        measured = triples[~is_marker]
        invalid = np.isin(measured[:, :1], INVALID_COUNTS) & (measured == measured[:, :1])
        measured_g = (measured - ZERO_G_COUNT) / counts_per_g
        acc_g = np.r_[last_g, np.where(invalid.all(axis=1, keepdims=True), np.nan, measured_g)]
        repeats = np.where(is_marker, triples[:, 2] + extra, 1)
        held_g = acc_g[np.cumsum(~is_marker)]
        for rows in repeated_rows(repeats):
            yield block_from_g(np.arange(count, count + len(rows)) / rate_hz, held_g[rows])
            count += len(rows)
        last_g = acc_g[-1:]
    _check_length(count / rate_hz, start, _moment(header, STOP_AT), log)


def _moment(header: bytes, at: int) -> datetime | None:
    hour, minute, second, day, month, year = header[at : at + 6]
    try:
        return datetime(2000 + year, month, day, hour, minute, second)
    except ValueError:
        return None


def _body(source: Source, log: Log) -> Iterator[Integers]:
    start, end = _find_body(source)
    rest, remaining = b"", end - start
    for chunk in source.chunks(log, skip=start):
        data = rest + chunk[: max(remaining, 0)]
        remaining -= len(chunk)
        whole = len(data) - len(data) % 3
        rest = data[whole:]
        yield np.frombuffer(data, np.uint8, whole).reshape(-1, 3).astype(np.int64)


def _find_body(source: Source) -> tuple[int, int]:
    """Samples can spell either end mark, so only the file's last bytes are searched."""
    size, tail = 0, b""
    for chunk in source.chunks(Log()):
        size, tail = size + len(chunk), (tail + chunk)[-TAIL_BYTES:]
    tail_at = size - len(tail)

    def aligned(pattern: bytes, start: int) -> list[int]:
        found = (tail_at + match.start() for match in re.finditer(b"(?=" + pattern + b")", tail))
        return [at for at in found if at >= start and (at - start) % 3 == 0]

    datx_ends = aligned(DATX_END, DATX_HEADER_BYTES)
    dat_ends = aligned(DAT_END, DAT_HEADER_BYTES)
    name = source.base_name.removesuffix(".gz")
    if name.endswith(".dat") or (dat_ends and not datx_ends and not name.endswith(".datx")):
        return DAT_HEADER_BYTES, min(dat_ends, default=size)
    return DATX_HEADER_BYTES, max(datx_ends, default=size)


def _check_length(length_s: float, start: datetime | None, stop: datetime | None, log: Log) -> None:
    """The samples have no stamps, so only the stop time can show that some are missing."""
    if start is None:
        return
    if stop is None:
        log.note(gettext("Its header has no stop time, so missing samples would not be noticed."))
        return
    stated_s = (stop - start).total_seconds()
    if abs(length_s - stated_s) > np.clip(LENGTH_TOLERANCE * stated_s, *TOLERANCE_RANGE_S):
        log.note(
            gettext(
                "Its samples end at {end:%Y-%m-%d %H:%M:%S}, but its header's stop time is "
                "{stop}. It may be cut off or damaged, and its times may be wrong.",
                end=start + timedelta(seconds=length_s),
                stop=stop,
            )
        )
