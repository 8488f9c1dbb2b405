"""The plain CSV: ISO 8601 times with their offset, m/s² and deg/s."""

from collections.abc import Iterable
from typing import BinaryIO

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from analytics.simulation.sampling import Chunk
from analytics.simulation.sensor import FULL_SCALE_COUNTS
from analytics.simulation.writers.device import Device

RATES_HZ = (20, 25, 40, 50, 100, 125, 200, 250, 500)  # whole milliseconds apart
COLUMNS = ("time", "acc_x", "acc_y", "acc_z", "gyro_x", "gyro_y", "gyro_z")
DECIMALS = 3  # finer than a count
DATE_LENGTH, CLOCK_LENGTH = len("2025-03-04"), len("2025-03-04T09:15:00")


def write_csv(file: BinaryIO, chunks: Iterable[Chunk], device: Device) -> None:
    axes = 6 if device.sensor.has_gyroscope else 3
    units = device.sensor.si_per_count / np.repeat([1, np.radians(1)], 3)
    cells = [_cell_for_each_count(unit) for unit in units[:axes]]
    offset = device.start.isoformat(timespec="seconds")[CLOCK_LENGTH:]
    file.write(",".join(COLUMNS[: 1 + axes]).encode() + b"\n")
    for chunk in chunks:
        clock = device.clock(np.arange(chunk.first, chunk.end)).astype("datetime64[ms]")
        times = pa.array(clock).cast(pa.string())
        times = pc.binary_replace_slice(times, DATE_LENGTH, DATE_LENGTH + 1, "T")
        values = map(pc.take, cells, chunk.counts.astype(np.int32) + FULL_SCALE_COUNTS)
        lines = pc.binary_join_element_wise(times, offset, *values, "\n", "")
        file.write(
            pc.binary_join(pa.ListArray.from_arrays([0, len(lines)], lines), "")[0].as_buffer()
        )


def _cell_for_each_count(unit: float) -> pa.Array:
    """Looking a number's text up is several times quicker than formatting it."""
    values = (np.arange(-FULL_SCALE_COUNTS, FULL_SCALE_COUNTS) * unit).round(DECIMALS)
    return pc.binary_join_element_wise(",", pa.array(values).cast(pa.string()), "")
