"""What the analysis is compared with. `python -m tests.benchmarks.yardsticks NAME FILE...`

prints the CPU seconds of the work alone: unlike `kstride analyse`, a yardstick is not charged for
starting Python or for its imports.
"""

import importlib
import os
import sys
from functools import partial
from pathlib import Path

import numpy as np

from analytics.readers.blocks import regroup
from analytics.readers.opening import open_recordings

RATE_HZ = 100
HOUR_SAMPLES = 3600 * RATE_HZ
READ_BYTES = 1 << 20


def cpu_s(work, *arguments):
    """Child processes count: actipy reads in Java."""
    before = os.times()
    work(*arguments)
    return sum(os.times()[:4]) - sum(before[:4])


def sosfiltfilt(path):
    """Only the filter is timed, not the reading of its samples."""
    signal = importlib.import_module("scipy.signal")
    sections = signal.butter(4, 10, fs=RATE_HZ, output="sos").astype(np.float32)
    (recording,) = open_recordings(path)
    hours = regroup(recording.blocks(), HOUR_SAMPLES)
    samples = (np.hstack([hour.acc_mps2, hour.gyro_rad_s]) for hour in hours)
    return sum(cpu_s(partial(signal.sosfiltfilt, axis=0), sections, hour) for hour in samples)


def actipy(path):
    """Its public `read_device` adds a quality check, which cannot be turned off."""
    read = importlib.import_module("actipy.reader")._read_device
    return cpu_s(partial(read, verbose=False), str(path))


def cwa_reader_rs(path):
    importlib.import_module("pandas")
    return cpu_s(importlib.import_module("cwa_reader_rs").read_cwa_file, str(path))


def split_lines(path):
    def read_and_split():
        with path.open("rb") as file:
            while chunk := file.read(READ_BYTES):
                chunk.split(b"\n")

    return cpu_s(read_and_split)


def pyarrow_csv(path):
    csv = importlib.import_module("pyarrow.csv")
    return cpu_s(csv.read_csv, path, csv.ReadOptions(use_threads=False))


if __name__ == "__main__":
    name, *paths = sys.argv[1:]
    print(sum(globals()[name](Path(path)) for path in paths))
