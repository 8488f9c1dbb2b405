"""Extract several recordings side by side, with one progress bar.

They are read in threads, since decoding and measuring release the interpreter's lock, and a second
process would hold a second copy of every library.
"""

import os
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import CancelledError, ThreadPoolExecutor, as_completed
from contextlib import contextmanager
from dataclasses import replace

from analytics.core.errors import UnusableFileError
from analytics.period.edges import EdgeSpool
from analytics.period.extraction import Extraction
from analytics.pipeline import extract
from analytics.readers.recording import Recording

MAX_THREADS = 2  # each needs memory of its own, and more would mostly wait for the interpreter
BAR_FORMAT = "{percentage:3.0f}%|{bar:20}| {elapsed}, {remaining} left {desc}"

Outcome = Extraction | UnusableFileError
ShowProgress = Callable[[int, float], None]  # a recording's number, and the fraction of it read


def extract_all(recordings: Sequence[Recording], progress: bool = False) -> list[Outcome]:
    """Each recording's extraction or fault, in the order given."""
    stopped, spool = threading.Event(), EdgeSpool()
    outcomes: dict[int, Outcome] = {}

    def read(number: int, show: ShowProgress) -> Outcome:
        def report(fraction: float) -> None:
            if stopped.is_set():
                raise CancelledError
            show(number, fraction)

        report(0)
        try:
            outcome: Outcome = extract(recordings[number], report)
        except UnusableFileError as fault:
            outcome = fault
        report(1)
        return outcome

    pool = ThreadPoolExecutor(min(MAX_THREADS, _usable_cores()))
    with _progress_bar(recordings, progress) as show:
        try:
            numbers = {pool.submit(read, number, show): number for number in range(len(recordings))}
            for future in as_completed(numbers):
                outcomes[numbers.pop(future)] = _spooled(future.result(), spool)
        finally:  # after Ctrl-C or a bug, each thread gives up at its next report
            stopped.set()
            pool.shutdown(wait=False, cancel_futures=True)
    return [outcomes[number] for number in range(len(recordings))]


def _usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _spooled(outcome: Outcome, spool: EdgeSpool) -> Outcome:
    if isinstance(outcome, UnusableFileError):
        return outcome
    try:
        return replace(outcome, load_edges=spool.put(outcome.load_edges()))
    except OSError:  # no room for a temporary file, so the edges stay in memory
        return outcome


@contextmanager
def _progress_bar(recordings: Sequence[Recording], is_shown: bool) -> Iterator[ShowProgress]:
    """A bar on standard error, which names the recording that was begun last."""
    if not is_shown:
        yield lambda number, fraction: None
        return
    from tqdm import tqdm  # slow to import

    fractions: dict[int, float] = {}
    lock = threading.Lock()

    def show(number: int, fraction: float) -> None:
        with lock:
            if number not in fractions:
                name = recordings[number].name
                bar.set_description_str(f"({len(fractions) + 1} of {len(recordings)}) {name}")
            # Rounding must not carry the sum past the total.
            bar.update(min(fraction - fractions.get(number, 0), len(recordings) - bar.n))
            fractions[number] = fraction

    with tqdm(total=len(recordings), bar_format=BAR_FORMAT) as bar:
        yield show
