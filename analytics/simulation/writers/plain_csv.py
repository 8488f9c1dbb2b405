"""The plain CSV: ISO 8601 times with their offset, m/s² and deg/s."""

from collections.abc import Iterable
from typing import BinaryIO

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from pyarrow import csv

from analytics.simulation.sampling import Chunk
from analytics.simulation.writers.device import Device

RATES_HZ = (20, 25, 40, 50, 100, 125, 200, 250, 500)  # whole milliseconds apart
COLUMNS = ("time", "acc_x", "acc_y", "acc_z", "gyro_x", "gyro_y", "gyro_z")
DECIMALS = (3, 3, 3, 2, 2, 2)  # finer than a count
DATE_LENGTH = len("2025-03-04")
ROWS_ONLY = csv.WriteOptions(include_header=False, quoting_style="none", batch_size=2**13)


def write_csv(file: BinaryIO, chunks: Iterable[Chunk], device: Device) -> None:
    columns = COLUMNS if device.sensor.has_gyroscope else COLUMNS[:4]
    units = device.sensor.si_per_count / np.repeat([1, np.radians(1)], 3)
    offset = device.start.isoformat(timespec="seconds")[len("2025-03-04T09:15:00") :]
    file.write(",".join(columns).encode() + b"\n")
    for chunk in chunks:
        clock = device.clock(np.arange(chunk.first, chunk.end)).astype("datetime64[ms]")
        times = pc.binary_replace_slice(
            pa.array(clock).cast(pa.string()), DATE_LENGTH, DATE_LENGTH + 1, "T"
        )
        values = map(np.round, chunk.counts * units[:, None], DECIMALS)
        table = dict(
            zip(columns, [pc.binary_join_element_wise(times, offset, ""), *values], strict=False)
        )
        csv.write_csv(pa.table(table), file, ROWS_ONLY)
