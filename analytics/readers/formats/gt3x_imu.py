"""The GT9X's gyroscope, which has records of its own, laid out by a schema record."""

import struct
from dataclasses import dataclass
from typing import Self

import numpy as np

from analytics.core.arrays import Floats

SCHEMA_HEADER_BYTES = 6
# Flags, offset in bits, bits, the divisor's fraction and exponent, and a label.
COLUMN = struct.Struct("<BBB3sb16s")
BIG_ENDIAN_FLAG, SIGNED_FLAG = 1, 2
SCHEMA_NUMBER_BYTES = 2
GYRO_LABELS = (b"Gyroscope X", b"Gyroscope Y", b"Gyroscope Z")


@dataclass(frozen=True)
class _Column:
    dtype: str
    offset: int
    divisor: float


@dataclass(frozen=True)
class GyroSchema:
    row_bytes: int
    columns: tuple[_Column, ...]

    @classmethod
    def parse(cls, payload: bytes) -> Self | None:
        """None unless it describes three 16-bit axes of angular rate."""
        described = payload[SCHEMA_HEADER_BYTES:]
        if len(described) % COLUMN.size:
            return None
        found, row_bits = {}, 0
        for flags, _, bits, fraction, exponent, label in COLUMN.iter_unpack(described):
            divisor = int.from_bytes(fraction, "little", signed=True) * 2.0 ** (exponent - 23)
            if bits == 16 and row_bits % 8 == 0 and divisor:
                order = ">" if flags & BIG_ENDIAN_FLAG else "<"
                dtype = order + ("i2" if flags & SIGNED_FLAG else "u2")
                found[label.strip(b" \0")] = _Column(dtype, row_bits // 8, divisor)
            row_bits += bits
        if row_bits % 8 or not found.keys() >= set(GYRO_LABELS):
            return None
        return cls(row_bits // 8, tuple(found[label] for label in GYRO_LABELS))

    def gyro_dps(self, payload: bytes, count: int) -> Floats:
        """One second's angular rate at the times of the main accelerometer's `count` samples."""
        rows = (len(payload) - SCHEMA_NUMBER_BYTES) // self.row_bytes  # 99 to 101
        if rows < 2:
            return np.full((count, 3), np.nan)
        wanted, axes = np.arange(count) * rows / count, []
        for column in self.columns:
            offset = SCHEMA_NUMBER_BYTES + column.offset
            counts = np.ndarray(rows, column.dtype, payload, offset, (self.row_bytes,))
            axes.append(np.interp(wanted, np.arange(rows), counts / column.divisor))
        return np.column_stack(axes)
