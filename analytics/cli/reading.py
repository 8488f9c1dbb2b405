"""Read a command's files, as someone at a terminal expects."""

import os
import sys
from collections.abc import Iterable
from pathlib import Path
from zoneinfo import ZoneInfo

import click

from analytics.analyse_files import FilesRead, read_files
from analytics.readers.recording import ReadOptions

ABORTED_STATUS = 1  # as click's own


def read_with_progress(files: Iterable[Path], zone: ZoneInfo, options: ReadOptions) -> FilesRead:
    """`read_files`, with a bar on a terminal. Ctrl-C ends the process at once."""
    try:
        return read_files(files, zone, options, progress=sys.stderr.isatty())
    except KeyboardInterrupt:
        click.echo("\nAborted!", err=True)
        # Python would wait for the threads, which may be compiling. Nothing is written yet.
        os._exit(ABORTED_STATUS)
