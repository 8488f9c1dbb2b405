"""The samples of the windows that a recording does not fill, which another file may complete."""

import weakref
from collections import deque
from collections.abc import Callable
from dataclasses import fields
from io import SEEK_END
from tempfile import SpooledTemporaryFile

import numpy as np

from analytics.core.sample_table import SampleTable
from analytics.core.samples import MAX_SAMPLE_INTERVAL_S
from analytics.core.windows import MARGIN_S, Window
from analytics.period.grid import off_grid

WINDOWS_PER_END = 2  # an end that lies in a margin belongs to two
MAX_WINDOW_SAMPLES = 500_000  # a full window at 520 Hz
MAX_SAMPLES_AT_GAPS = 400_000  # four full windows at 100 Hz
MAX_SPOOLED_BYTES = 4_000_000


class Edges(SampleTable):
    """One row a sample, timed from the recording's first."""


EdgesLoader = Callable[[], Edges]


class EdgeKeeper:
    """Shown each window in turn, it keeps those at the two ends and the first few with a gap."""

    def __init__(self, lead_s: float) -> None:
        self._lead_s = lead_s
        self._kept: list[Window] = []
        self._latest: deque[Window] = deque(maxlen=WINDOWS_PER_END)
        self._seen = 0
        self._room = MAX_SAMPLES_AT_GAPS

    def add(self, window: Window) -> None:
        self._seen += 1
        if len(window.samples) > MAX_WINDOW_SAMPLES or _is_filled(window):
            return
        if self._seen <= WINDOWS_PER_END:
            self._kept.append(window)
        elif len(window.samples) <= self._room:
            self._kept.append(window)
            self._room -= len(window.samples)
        else:
            self._room = 0
            self._latest.append(window)

    def edges(self) -> Edges:
        parts, from_s = [], -np.inf
        for window in (*self._kept, *self._latest):
            parts.append(Edges.of(off_grid(window.samples.between(from_s, np.inf), self._lead_s)))
            from_s = window.end_s + MARGIN_S
        return Edges.concatenate(parts)


def _is_filled(window: Window) -> bool:
    time_s = window.samples.time_s
    first_s, end_s = window.start_s - MARGIN_S, window.end_s + MARGIN_S
    interval_s = (end_s - first_s) / len(time_s)
    sparse_s = time_s[:: max(int(MAX_SAMPLE_INTERVAL_S / 2 / interval_s), 1)]
    longest_s = (sparse_s[1:] - sparse_s[:-1]).max(initial=end_s - sparse_s[-1])
    return bool(
        max(time_s[0] - first_s, end_s - time_s[-1]) < 1.5 * interval_s
        and longest_s <= MAX_SAMPLE_INTERVAL_S
    )


class EdgeSpool:
    """Holds many recordings' edges in a temporary file without a name, and not in memory."""

    def __init__(self) -> None:
        self._file = SpooledTemporaryFile(MAX_SPOOLED_BYTES)  # noqa: SIM115
        weakref.finalize(self, self._file.close)

    def put(self, edges: Edges) -> EdgesLoader:
        offset = self._file.seek(0, SEEK_END)
        for values in vars(edges).values():
            np.save(self._file, values)

        def load() -> Edges:
            self._file.seek(offset)
            return Edges(*(np.load(self._file) for _ in fields(Edges)))

        return load
