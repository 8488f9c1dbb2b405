"""The way in: a path becomes recordings."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import datetime
from pathlib import Path

import numpy as np

from analytics.core.errors import UnusableFileError
from analytics.core.samples import Block
from analytics.core.translation import gettext
from analytics.readers.channels import join_channels
from analytics.readers.containers import Found, find_sources, printable
from analytics.readers.limits import MAX_RATE_HZ, MAX_SPAN_DAYS, RATE_ROUNDING
from analytics.readers.log import Log
from analytics.readers.ordering import MAX_SPAN_S, in_order
from analytics.readers.recording import (
    AccelerometerCalibration,
    ReadOptions,
    Recording,
    RecordingInfo,
)
from analytics.readers.recording_info import describe, first_timestamp
from analytics.readers.registry import decode_quietly, recognise
from analytics.readers.resets import Resets
from analytics.readers.sources import BLOCK_BYTES, Source
from analytics.readers.tally import Tally

KEPT_HEAP_BYTES = 60_000_000


def open_recordings(
    path: Path,
    options: ReadOptions | None = None,
    name: str | None = None,
    block_bytes: int = BLOCK_BYTES,
) -> Iterator[Recording]:
    """The recording in a file, or each of those in a folder, zip or gzip, in order of name.

    Nothing is raised here, so that one bad file hides no other: a fault comes as a recording
    that raises it when read. `name` stands in for the path's own.
    """
    for _, recording in open_paths([path], options, name, block_bytes):
        yield recording


def open_paths(
    paths: Iterable[Path],
    options: ReadOptions | None = None,
    name: str | None = None,
    block_bytes: int = BLOCK_BYTES,
) -> Iterator[tuple[Path, Recording]]:
    """As `open_recordings`, with each one's path. An export's channels may be separate paths."""
    _keep_freed_memory()
    found = [
        (path, source)
        for path in paths
        for source in find_sources(path, printable(name or path.name or str(path)), block_bytes)
    ]
    for path, source in join_channels(found):
        yield path, FileRecording(source, options or ReadOptions())


def _keep_freed_memory() -> None:
    """glibc returns freed memory to the system, and faulting it in again for each block takes a
    third of the time. Once it has freed one large array, it keeps up to twice that size instead.
    """
    np.empty(KEPT_HEAP_BYTES // 2, dtype=np.uint8)


class FileRecording:
    """Runs a format's decoder, and makes of its output what `Block` promises."""

    def __init__(self, found: Found, options: ReadOptions) -> None:
        self._found = found
        self._options = options
        self._log = Log()
        self._tally = Tally()
        self._info: RecordingInfo | None = None

    @property
    def name(self) -> str:
        return self._found.name

    @property
    def fraction_read(self) -> float:
        return self._log.fraction_read

    @property
    def first_timestamp(self) -> datetime | None:
        return first_timestamp(self._log, self._tally, self._options)

    @property
    def acc_calibration(self) -> AccelerometerCalibration | None:
        return self._tally.health.still.calibration

    def blocks(self) -> Iterator[Block]:
        for block in self._read():
            if self._log.missing_rate:
                raise self._log.missing_rate
            yield block

    def info(self) -> RecordingInfo:
        if self._info is None:
            for _ in self._read():
                pass
        assert self._info is not None
        return self._info

    def source(self) -> Source:
        if isinstance(self._found, UnusableFileError):
            raise self._found
        return replace(self._found)  # a copy, whose cached head goes when its reader is done

    def _read(self) -> Iterator[Block]:
        source = self.source()
        format_name, decode = recognise(source)
        log = self._log = Log(format=format_name)
        tally = self._tally = Tally()
        decoded = decode_quietly(decode, source, self._options, log)
        resets = Resets(self._options, log)
        for block in in_order(resets.mend(tally.screen(decoded, log)), log):
            tally.add(block)
            if tally.last_s - tally.first_s > MAX_SPAN_S:
                raise source.error(
                    gettext(
                        "Its stamps span more than {limit} days, so its clock cannot be trusted. "
                        "Split the file where the clock jumps.",
                        limit=MAX_SPAN_DAYS,
                    )
                )
            yield Block(block.time_s - tally.first_s, block.acc_mps2, block.gyro_rad_s)
        if not tally.count:
            raise source.error(gettext("It holds no readable samples."))
        if (tally.rate_hz or 0) > MAX_RATE_HZ * RATE_ROUNDING and not log.missing_rate:
            raise source.error(
                gettext(
                    "Its rate is over {most:,} Hz. Export it at a lower rate.", most=MAX_RATE_HZ
                )
            )
        tally.finish()
        log.fraction_read = 1.0
        self._info = describe(self.name, log, tally, self._options)
