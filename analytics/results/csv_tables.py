"""The stride table and the timeline as people and programs read them: named, rounded, dated."""

from datetime import datetime, timedelta
from pathlib import Path
from zoneinfo import ZoneInfo

import numpy as np
import pyarrow as pa
import pyarrow.csv
from numpy.typing import NDArray

from analytics.core.arrays import Flags, Floats, Integers
from analytics.core.labels import Aid, Label, State, Terrain
from analytics.results.analysis import Analysis, Findings

MINUTE_MS = 60_000
QUARTER_HOUR_MS = 15 * MINUTE_MS  # every zone changes its clocks on one
WALL_CLOCK_TEXT = np.dtype("S23")  # 2000-01-01T00:00:00.000


def stride_rows(analysis: Analysis) -> pa.Table:
    """A value that was not measured is null."""
    strides = analysis.strides
    gradient_deg = np.degrees(np.arctan2(strides.rise_m, strides.length_m))
    return pa.table(
        {
            "time": _local_times(strides.elapsed_s, analysis.findings),
            "elapsed_s": _rounded(strides.elapsed_s, 3),
            "duration_s": _rounded(strides.duration_s, 3),
            "cadence_spm": _rounded(strides.cadence_spm, 1),
            "bout": _column(strides.bout),
            "terrain": _keys(strides.terrain, Terrain),
            "terrain_confidence": _rounded(strides.terrain_confidence, 3),
            "length_m": _rounded(strides.length_m, 3),
            "rise_m": _rounded(strides.rise_m, 3),
            "aid": _keys(strides.aid, Aid),
            "running": _column(strides.running),
            "speed_mps": _rounded(strides.length_m / strides.duration_s, 3),
            "gradient_deg": _rounded(gradient_deg, 1),
            "simulated": _column(np.full(len(strides), analysis.findings.simulated)),
        }
    )


def behaviour_rows(analysis: Analysis) -> pa.Table:
    """One row for each run of one state."""
    timeline = analysis.timeline
    firsts = np.flatnonzero(np.diff(timeline.state, prepend=-1))
    return pa.table(
        {
            "start_s": _column(timeline.start_s[firsts]),
            "end_s": _column(np.append(timeline.start_s[firsts[1:]], timeline.end_s[-1:])),
            "state": _keys(timeline.state[firsts], State),
        }
    )


def write_csv(rows: pa.Table, path: Path) -> None:
    """No value here holds a comma or a user's text, so nothing is quoted."""
    options = pyarrow.csv.WriteOptions(quoting_style="none", include_header=False)
    with path.open("wb") as target:
        target.write(",".join(rows.column_names).encode() + b"\n")
        pyarrow.csv.write_csv(rows, target, options)


def _column(values: np.ndarray, present: Flags | None = None) -> pa.Array:
    """`pa.array` would import pandas if it found it, which takes longer than writing the files."""
    data = _bits(values) if values.dtype == bool else pa.py_buffer(np.ascontiguousarray(values))
    buffers = [None if present is None else _bits(present), data]
    return pa.Array.from_buffers(pa.from_numpy_dtype(values.dtype), len(values), buffers)


def _bits(flags: Flags) -> pa.Buffer:
    return pa.py_buffer(np.packbits(flags, bitorder="little"))


def _texts(ascii_texts: NDArray[np.bytes_]) -> pa.Array:
    """Made with numpy, since `pyarrow.compute` is slow to import."""
    ends = np.r_[0, np.strings.str_len(ascii_texts)].cumsum(dtype=np.int32)
    letters = ascii_texts.view(np.uint8)
    letters = letters[letters != 0]
    return pa.StringArray.from_buffers(len(ascii_texts), pa.py_buffer(ends), pa.py_buffer(letters))


def _rounded(values: Floats, decimals: int) -> pa.Array:
    rounded = np.round(values.astype(np.float64), decimals) + 0.0  # no "-0"
    return _column(rounded, present=np.isfinite(rounded))


def _keys(codes: Integers, labels: type[Label]) -> pa.Array:
    return _texts(np.array([labels(code).key for code in range(len(labels))], np.bytes_)[codes])


def _local_times(elapsed_s: Floats, findings: Findings) -> pa.Array:
    """ISO 8601 with the offset. The zone is asked once a quarter of an hour, not once a stride."""
    if findings.start is None or not len(elapsed_s):
        return pa.nulls(len(elapsed_s), pa.string())
    utc_ms = np.round((findings.start.timestamp() + elapsed_s) * 1000).astype(np.int64)
    quarters, index = np.unique(utc_ms // QUARTER_HOUR_MS, return_inverse=True)
    zone = ZoneInfo(findings.timezone)
    moments = [datetime.fromtimestamp(q * QUARTER_HOUR_MS // 1000, zone) for q in quarters]
    offsets_ms = np.array([(m.utcoffset() or timedelta()).total_seconds() * 1000 for m in moments])
    suffixes = np.array([m.isoformat()[len("2000-01-01T00:00:00") :] for m in moments], np.bytes_)
    wall = (utc_ms + offsets_ms.astype(np.int64)[index]).astype("datetime64[ms]")
    return _texts(np.strings.add(wall.astype(WALL_CLOCK_TEXT), suffixes[index]))
