"""Small simulated recordings, as files."""

import functools
from datetime import datetime

import numpy as np
from django.core.files.uploadedfile import SimpleUploadedFile

from analytics.simulation.recording import SimulatedRecording
from analytics.simulation.script import Stand, Walk
from analytics.simulation.sensor import Sensor

START = datetime(2025, 3, 4, 9, 0)
STRIDES = 30
STEPS = 2 * STRIDES
HEADER = "time,acc_x,acc_y,acc_z,gyro_x,gyro_y,gyro_z"


@functools.cache
def short_walk(seed=0):
    script = [Stand(5), Walk(strides=STRIDES), Stand(5)]
    return SimulatedRecording(script, sensor=Sensor(rate_hz=50), seed=seed).samples


def as_csv(samples, start=START, header=HEADER):
    """The plain CSV. Without a start, time is in seconds; a header without `time` omits it."""
    if start is None:
        stamps = [f"{time_s:.3f}" for time_s in samples.time_s]
    else:
        stamps = np.datetime64(start) + np.round(samples.time_s * 1000).astype("timedelta64[ms]")
    values = np.hstack([samples.acc_mps2, np.degrees(samples.gyro_rad_s)])
    rows = [",".join(f"{value:.3f}" for value in row) for row in values]
    if header.count(",") == 6:
        rows = [f"{stamp},{row}" for stamp, row in zip(stamps, rows, strict=True)]
    return "\n".join([header, *rows, ""]).encode()


@functools.cache
def walk_csv(start=START, header=HEADER, seed=0):
    return as_csv(short_walk(seed), start, header)


def walk_upload(name="walk.csv", **options):
    return SimpleUploadedFile(name, walk_csv(**options))
