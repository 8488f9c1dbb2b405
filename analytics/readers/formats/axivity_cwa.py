"""Axivity AX3 and AX6 `.cwa`: a header, then 512-byte sectors, each with a checksum and a stamp."""

import math
import struct
from collections.abc import Iterator
from datetime import timedelta
from functools import cache
from urllib.parse import parse_qs

import numpy as np

from analytics.core.arrays import Floats, Integers
from analytics.core.compiled import compiled, unsigned
from analytics.core.samples import GRAVITY_MPS2, Block
from analytics.core.translation import gettext_noop
from analytics.readers.blocks import times_before
from analytics.readers.log import UNIX_EPOCH, Log
from analytics.readers.quick_survey import with_survey
from analytics.readers.recording import ReadOptions
from analytics.readers.sources import Source

HEADER_BYTES = 1024
SECTOR = np.dtype(
    {
        "names": ["mark", "fraction", "stamp", "scales", "rate", "layout", "index", "count"],
        "formats": ["<u2", "<u2", "<u4", "<u2", "u1", "u1", "<i2", "<u2"],
        "offsets": [0, 4, 14, 18, 24, 25, 26, 28],
        "itemsize": 512,
    }
)
SECTOR_MARK = int.from_bytes(b"AX", "little")
SECTOR_WORDS = SECTOR.itemsize // 2
FIRST_SAMPLE_WORD = 15
PACKED, THREE_AXES, SIX_AXES = 0x30, 0x32, 0x62
CAPACITY = np.zeros(256, dtype=np.int64)  # samples a sector, by layout
CAPACITY[[PACKED, THREE_AXES, SIX_AXES]] = 120, 80, 40
# What one count is worth, by the sector's three-bit code for each range.
ACC_SCALES_MPS2 = (GRAVITY_MPS2 / (256 << np.arange(8))).astype(np.float32)
GYRO_SCALES_RAD_S = (np.radians(8000) / (0x8000 << np.arange(8))).astype(np.float32)
AX6_HARDWARE = 0x64
UNSET_WORD = 0xFFFF  # an AX3 may leave the upper half of its serial number so
RATE_TOLERANCE = 0.2  # true rates lie within a few percent of nominal; beyond this is a break
DAMAGED = gettext_noop("Damaged blocks were left out")


def decode(source: Source, options: ReadOptions, log: Log) -> Iterator[Block]:
    _read_header(source.head, log)
    # A sector is timed by its neighbours, so the last two wait for the next chunk.
    held, done = np.empty((0, SECTOR_WORDS), dtype="<u2"), 0
    for sound in _sound_sectors(source, log):
        words = np.concatenate([held, sound])
        if done < len(words) - 1:
            yield with_survey(_samples(words, slice(done, len(words) - 1)))
        held = words[-2:]
        done = len(held) - 1
    if len(held):
        yield with_survey(_samples(held, slice(done, None)))


def _read_header(head: bytes, log: Log) -> None:
    header = head[:HEADER_BYTES].ljust(HEADER_BYTES, b"\0")
    log.clock_at_zero = UNIX_EPOCH
    log.device = "Axivity AX6" if header[4] == AX6_HARDWARE else "Axivity AX3"
    low, high = struct.unpack_from("<H4xH", header, 5)
    if (low, high) != (UNSET_WORD, UNSET_WORD):
        log.serial_number = str(low if high == UNSET_WORD else high << 16 | low)
    annotation = parse_qs(header[64:512].strip(b"\0\xff ").decode("latin-1"))
    log.simulated = annotation.get("kstride_simulated") == ["1"]
    (stamp,) = struct.unpack_from("<I", header, 37)
    set_at_s = _stamp_s(stamp, _midnights_s())
    if np.isfinite(set_at_s):
        log.clock_set_at = UNIX_EPOCH + timedelta(seconds=set_at_s)


def _sound_sectors(source: Source, log: Log) -> Iterator[Integers]:
    rest, previous_s, layout, sector_s = b"", -np.inf, None, 0.0
    for chunk in source.chunks(log, skip=HEADER_BYTES):
        data = rest + chunk
        whole = len(data) // SECTOR.itemsize
        rest = data[whole * SECTOR.itemsize :]
        words = np.frombuffer(data, "<u2", whole * SECTOR_WORDS).reshape(whole, SECTOR_WORDS)
        sectors = _fields(words)
        time_s = _stamps_if_intact_s(words, sectors, _midnights_s())
        sound = np.isfinite(time_s)
        if layout is None and sound.any():
            first = sectors[sound][0]
            layout = first["layout"]
            sector_s = int(first["count"]) / _nominal_hz(int(first["rate"]))
        sound &= sectors["layout"] == layout
        if not sound.all():
            lost_s = times_before(time_s, sound, previous_s)
            log.lose(DAMAGED, len(lost_s), lost_s[0], lost_s[-1])
            words, time_s = words[sound], time_s[sound]
        if len(words):
            previous_s = time_s[-1]
            yield words
    if DAMAGED in log.losses:
        log.losses[DAMAGED].each_s = sector_s
    if rest:
        log.lose(
            gettext_noop("The file is cut off; unfinished blocks"), 1, previous_s, each_s=sector_s
        )


def _fields(words: Integers) -> np.ndarray:
    return np.frombuffer(words, SECTOR)  # `view` checks a structured type slowly


@compiled
def _stamps_if_intact_s(words: Integers, sectors: np.ndarray, midnights_s: Floats) -> Floats:
    """Each sector's stamp, to the second, or NaN if the sector is damaged."""
    time_s = np.full(len(sectors), np.nan)
    for row in range(len(sectors)):
        sector, checksum = sectors[row], np.uint16(0)
        for word in range(SECTOR_WORDS):
            checksum = np.uint16(checksum + words[row, word])
        fits = 0 < sector["count"] <= CAPACITY[sector["layout"]]
        if sector["mark"] == SECTOR_MARK and checksum == 0 and fits:
            time_s[row] = _stamp_s(sector["stamp"], midnights_s)
    return time_s


@cache
def _midnights_s() -> Floats:
    """Seconds since 1970 for every packed date, or NaN: 6 bits of year, 4 of month, 5 of day."""
    packed = np.arange(1 << 15)
    month, day = packed >> 5 & 15, packed & 31
    months = np.datetime64("1999-12") + (packed >> 9) * 12 + month
    days = months.astype("datetime64[D]") + (day - 1)
    exists = (month >= 1) & (month <= 12) & (days.astype("datetime64[M]") == months)
    return np.where(exists, days.astype("datetime64[s]").astype(float), np.nan)


@compiled
def _stamp_s(stamp: int, midnights_s: Floats) -> float:
    seconds = (stamp >> 12 & 31) * 3600 + (stamp >> 6 & 63) * 60 + (stamp & 63)
    return float(midnights_s[stamp >> 17] + seconds)


@compiled
def _nominal_hz(rate_code: int) -> float:
    return 3200 / (1 << (15 - (rate_code & 15)))


@compiled
def _time_sectors(sectors: np.ndarray, midnights_s: Floats) -> tuple[Floats, Floats]:
    """Each sector's first time and sample interval, from the one sample that its stamp times."""
    start_s, interval_s = np.empty(len(sectors)), np.empty(len(sectors))
    last_anchor_s = last_anchor = last_count = last_hz = math.nan
    for row in range(len(sectors)):
        sector = sectors[row]
        nominal_hz, fraction = _nominal_hz(sector["rate"]), np.int64(sector["fraction"])
        fraction_s = (fraction >> 15) * (fraction & 0x7FFF) / 0x8000
        anchor_s = _stamp_s(sector["stamp"], midnights_s) + fraction_s
        anchor = sector["index"] + math.floor(fraction_s * nominal_hz)
        since_last_s = (anchor_s - last_anchor_s) / (last_count + (anchor - last_anchor))
        interval_s[row] = _if_plausible(since_last_s, nominal_hz, 1 / nominal_hz)
        start_s[row] = anchor_s - anchor * interval_s[row]
        if row:
            until_next_s = (start_s[row] - start_s[row - 1]) / last_count
            interval_s[row - 1] = _if_plausible(until_next_s, last_hz, interval_s[row - 1])
        last_anchor_s, last_anchor = anchor_s, anchor
        last_count, last_hz = sector["count"], nominal_hz
    return start_s, interval_s


@compiled
def _if_plausible(measured_s: float, nominal_hz: float, otherwise_s: float) -> float:
    return measured_s if abs(measured_s * nominal_hz - 1) < RATE_TOLERANCE else otherwise_s


def _samples(words: Integers, wanted: slice) -> Block:
    start_s, interval_s = _time_sectors(_fields(words), _midnights_s())
    words = words[wanted]
    sectors = _fields(words)
    layout, scales = int(sectors["layout"][0]), sectors["scales"]
    counts = sectors["count"].astype(np.int64)
    total = int(counts.sum())
    time_s = _spread(start_s[wanted], interval_s[wanted], counts, total)
    if layout == PACKED:
        return Block(time_s, _unpack(words, counts, total), None)
    signed, acc_scales = words.view("<i2"), ACC_SCALES_MPS2.take(scales >> 13)
    if layout == THREE_AXES:
        return Block(time_s, _scale_three(signed, counts, total, acc_scales), None)
    gyro_scales = GYRO_SCALES_RAD_S.take(scales >> 10 & 7)
    return Block(time_s, *_scale_six(signed, counts, total, acc_scales, gyro_scales))


@compiled
def _spread(start_s: Floats, interval_s: Floats, counts: Integers, total: int) -> Floats:
    time_s = np.empty(total)
    row = 0
    for sector, count in enumerate(counts):
        own, first_s, step_s = time_s[row : row + count], start_s[sector], interval_s[sector]
        for sample in range(count):
            own[sample] = first_s + sample * step_s
        row += count
    return time_s


@compiled
def _scale_three(words: Integers, counts: Integers, total: int, scales: Floats) -> Floats:
    acc = np.empty(3 * total, np.float32)
    first = 0
    for sector, count in enumerate(counts):
        stored, own, scale = words[sector, FIRST_SAMPLE_WORD:], acc[first:], scales[sector]
        for at in range(3 * count):
            own[at] = np.float32(stored[at]) * scale
        first += 3 * count
    return acc.reshape((total, 3))


@compiled
def _scale_six(
    words: Integers, counts: Integers, total: int, acc_scales: Floats, gyro_scales: Floats
) -> tuple[Floats, Floats]:
    """Returns acceleration and angular rate. In the file the gyroscope comes first."""
    acc, gyro = np.empty((total, 3), np.float32), np.empty((total, 3), np.float32)
    row = 0
    for sector, count in enumerate(counts):
        acc_scale, gyro_scale = acc_scales[sector], gyro_scales[sector]
        stored, own_acc, own_gyro = words[sector, FIRST_SAMPLE_WORD:], acc[row:], gyro[row:]
        for sample in range(count):
            for axis in range(3):
                at = 6 * sample + axis
                own_gyro[sample, axis] = np.float32(stored[unsigned(at)]) * gyro_scale
                own_acc[sample, axis] = np.float32(stored[unsigned(at + 3)]) * acc_scale
        row += count
    return acc, gyro


@compiled
def _unpack(words: Integers, counts: Integers, total: int) -> Floats:
    """Each sample is three signed 10-bit fields under a 2-bit exponent."""
    values = np.empty((total, 3), np.float32)
    row, scale = 0, ACC_SCALES_MPS2[0]
    for sector, count in enumerate(counts):
        stored = words[sector, FIRST_SAMPLE_WORD:]
        for sample in range(count):
            bits = np.int64(stored[2 * sample]) | np.int64(stored[2 * sample + 1]) << 16
            for axis in range(3):
                field = ((bits >> 10 * axis & 0x3FF) ^ 0x200) - 0x200
                values[row + sample, axis] = np.float32(field << (bits >> 30)) * scale
        row += count
    return values
