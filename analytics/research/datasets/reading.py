"""Read labelled data sets: a folder each, with `index.csv` and a Parquet file a recording.

The index has `file`, `subject` and `placement`. A recording has `t` (s), `ax ay az` (m/s², with
gravity) and `label`; it may have `gx gy gz` (deg/s), `aid` (`none` or an aid's name) and, where it
holds several unbroken runs, `segment`.
"""

import csv
from collections.abc import Iterator, Mapping
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from analytics.core.arrays import Floats
from analytics.core.errors import UnusableFileError
from analytics.core.samples import Block
from analytics.research.datasets.labelled import LabelledRecording

INDEX_NAME = "index.csv"
SEGMENT_GAP_S = 10.0  # laid between segments, so that no stride or walk spans two
ACC_COLUMNS = ("ax", "ay", "az")
GYRO_COLUMNS = ("gx", "gy", "gz")
SIGNAL_COLUMNS = ("t", *ACC_COLUMNS, *GYRO_COLUMNS)


def read_index(folder: Path) -> list[dict[str, str]]:
    path = folder / INDEX_NAME
    try:
        with path.open(newline="", encoding="utf-8-sig") as file:
            rows = list(csv.DictReader(file, restval=""))
    except (OSError, UnicodeDecodeError, csv.Error) as error:
        raise UnusableFileError(str(path), f"It cannot be read as an index: {error}") from None
    if not rows or not {"file", "subject"} <= rows[0].keys():
        raise UnusableFileError(str(path), "It needs rows with a `file` and a `subject`.")
    return rows


def read_dataset(folder: Path) -> Iterator[LabelledRecording]:
    """Yield each recording in the sensor's own axes, with its segments laid end to end."""
    for row in read_index(folder):
        yield read_recording(folder, row)


def read_people(folder: Path, among: slice) -> Iterator[LabelledRecording]:
    """The recordings of a slice of the people, in order of name; or of all, if that is empty."""
    index = read_index(folder)
    people = sorted({row["subject"] for row in index})
    chosen = people[among] or people
    return (read_recording(folder, row) for row in index if row["subject"] in chosen)


def read_recording(folder: Path, row: Mapping[str, str]) -> LabelledRecording:
    """`row` is the recording's line in the index."""
    path = folder / row["file"]
    columns = _read_columns(path)
    has_gyroscope = any(name in columns for name in GYRO_COLUMNS)
    acc_mps2 = _vectors(columns, ACC_COLUMNS)
    gyro_rad_s = np.radians(_vectors(columns, GYRO_COLUMNS)) if has_gyroscope else None
    time_s = _lay_end_to_end(columns["t"].astype(float), columns.get("segment"))
    if not (np.diff(time_s) > 0).all():
        raise UnusableFileError(str(path), "Its times do not increase within each segment.")
    return LabelledRecording(
        dataset=folder.name,
        subject=f"{folder.name}/{row['subject']}",
        name=f"{folder.name}/{row['file']}",
        samples=Block(time_s, acc_mps2, gyro_rad_s),
        columns={name: values for name, values in columns.items() if name not in SIGNAL_COLUMNS},
        details=row,
    )


def _read_columns(path: Path) -> dict[str, np.ndarray]:
    try:
        table = pq.ParquetFile(path).read(use_threads=False)
    except (OSError, pa.ArrowException) as error:
        raise UnusableFileError(str(path), f"It cannot be read as Parquet: {error}") from None
    if len(table) < 2 or not {"t", "ax", "label"} <= set(table.column_names):
        raise UnusableFileError(str(path), "It needs samples with `t`, `ax ay az` and `label`.")
    kinds = [it.type for it in table.schema if it.name in SIGNAL_COLUMNS]
    if not all(pa.types.is_floating(kind) or pa.types.is_integer(kind) for kind in kinds):
        raise UnusableFileError(str(path), "Some of its times or signals are not numbers.")
    return {name: table[name].to_numpy() for name in table.column_names}


def _vectors(columns: Mapping[str, np.ndarray], names: tuple[str, ...]) -> Floats:
    """An axis that was not recorded reads zero."""
    absent = np.zeros(len(columns["t"]))
    axes = [columns.get(name, absent) for name in names]
    return np.nan_to_num(np.column_stack(axes).astype(np.float32))


def _lay_end_to_end(time_s: Floats, segment: np.ndarray | None) -> Floats:
    intervals_s = np.diff(time_s)
    if segment is not None:
        intervals_s[segment[1:] != segment[:-1]] = SEGMENT_GAP_S
    return np.concatenate([[0.0], np.cumsum(intervals_s)])
