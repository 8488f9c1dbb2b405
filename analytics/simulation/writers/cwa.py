"""Axivity AX6 `.cwa`: a header, then blocks of 512 bytes that each carry a time."""

import math
import struct
from collections.abc import Iterable, Iterator
from typing import BinaryIO

import numpy as np
from numpy.typing import NDArray

from analytics.core.arrays import Integers
from analytics.simulation.sampling import Chunk
from analytics.simulation.sensor import ACC, GYRO
from analytics.simulation.writers.device import Device

RATES_HZ = (25, 50, 100, 200, 400)
TRUE_RATE = 0.987  # real "100 Hz" files run at 98.4 to 99.0 Hz
YEARS = range(2000, 2064)
ANNOTATION = b"kstride_simulated=1"
AX6 = 0x64
BLOCK_VALUES = 240
BLOCKS_A_WRITE = 2048
BLOCK = np.dtype(
    [
        ("magic", "S2"),
        ("length", "<u2"),
        ("fraction", "<u2"),
        ("session", "<u4"),
        ("number", "<u4"),
        ("time", "<u4"),
        ("scales", "<u2"),
        ("temperature", "<u2"),
        ("events", "u1"),
        ("battery", "u1"),
        ("rate", "u1"),
        ("packing", "u1"),
        ("stamped_sample", "<i2"),
        ("samples", "<u2"),
        ("values", "<i2", BLOCK_VALUES),
        ("checksum", "<u2"),
    ]
)
ROOM_TEMPERATURE, FULL_BATTERY = 250, 200  # in the device's own counts


def write_cwa(file: BinaryIO, chunks: Iterable[Chunk], device: Device) -> None:
    axes = 6 if device.sensor.has_gyroscope else 3
    written = 0
    for first, samples in _whole_blocks(chunks, axes):
        if not written:
            file.write(_header(device, first))
        blocks = _blocks(samples, first, written, device)
        file.write(blocks.data)
        written += len(blocks)


def _whole_blocks(chunks: Iterable[Chunk], axes: int) -> Iterator[tuple[int, Integers]]:
    """The first sample's number, and (samples, axes) in a buffer that is then used again."""
    block_samples = BLOCK_VALUES // axes
    buffer = np.empty((BLOCKS_A_WRITE * block_samples, axes), np.int16)
    rows = np.r_[GYRO, ACC][-axes:]
    filled = end = 0
    for chunk in chunks:
        end = chunk.first
        while count := min(chunk.end - end, len(buffer) - filled):
            taken = end - chunk.first
            for column, row in enumerate(rows):
                buffer[filled : filled + count, column] = chunk.counts[row, taken : taken + count]
            filled, end = filled + count, end + count
            if filled == len(buffer):
                yield end - filled, buffer
                filled = 0
    if filled >= block_samples:  # the device never writes part of a block
        yield end - filled, buffer[: filled - filled % block_samples]


def _header(device: Device, first: int) -> bytes:
    header = bytearray(b"\xff" * 1024)
    started = int(_packed_time(device.clock(np.array([first])))[0])
    struct.pack_into("<2sHBHIHII", header, 0, b"MD", 1020, AX6, 1, 0, 0, started, 0xFFFFFFFF)
    gyro_code = _gyro_code(device) if device.sensor.has_gyroscope else 0
    struct.pack_into("<BBI", header, 35, gyro_code, _rate_code(device), started)
    header[64:512] = ANNOTATION.ljust(448)
    return bytes(header)


def _blocks(samples: Integers, first: int, written: int, device: Device) -> np.ndarray:
    axes = samples.shape[1]
    block_samples = BLOCK_VALUES // axes
    blocks = np.zeros(len(samples) // block_samples, BLOCK)
    index = np.arange(len(blocks))
    clock = device.clock(first + index * block_samples)
    fraction = clock.astype(np.int64) % 10**6 * 2**15 // 10**6
    acc_code = round(math.log2(128 / device.sensor.acc_range_g))
    blocks["magic"], blocks["length"] = b"AX", BLOCK.itemsize - 4
    blocks["number"] = written + index
    blocks["time"], blocks["fraction"] = _packed_time(clock), 0x8000 | fraction
    # Readers add the fraction's worth of samples back on, and so arrive at the first sample.
    blocks["stamped_sample"] = -(fraction * round(device.nominal_rate_hz) >> 15)
    blocks["scales"] = acc_code << 13 | _gyro_code(device) << 10
    blocks["temperature"], blocks["battery"] = ROOM_TEMPERATURE, FULL_BATTERY
    blocks["rate"], blocks["packing"] = _rate_code(device), axes << 4 | 2
    blocks["samples"] = block_samples
    blocks["values"] = samples.reshape(-1, BLOCK_VALUES)
    fill_in_checksums(blocks)
    return blocks


def fill_in_checksums(blocks: np.ndarray) -> None:
    """Make each block's words add up to zero."""
    blocks["checksum"] -= blocks.view("<u2").reshape(len(blocks), -1).sum(axis=1, dtype=np.uint16)


def _rate_code(device: Device) -> int:
    range_code = round(math.log2(16 / device.sensor.acc_range_g))
    return range_code << 6 | 15 - round(math.log2(3200 / device.nominal_rate_hz))


def _gyro_code(device: Device) -> int:
    return round(math.log2(8000 / device.sensor.gyro_range_deg_s))


def _packed_time(clock: NDArray[np.datetime64]) -> Integers:
    month, day = clock.astype("datetime64[M]"), clock.astype("datetime64[D]")
    years, months = np.divmod(month.astype(np.int64), 12)
    minutes, seconds = np.divmod((clock - day).astype(np.int64) // 10**6, 60)
    days = (day - month).astype(np.int64)
    date = (years + 1970 - YEARS.start) << 26 | (months + 1) << 22 | (days + 1) << 17
    return date | minutes // 60 << 12 | minutes % 60 << 6 | seconds
