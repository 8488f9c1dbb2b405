"""Recut a reader's blocks on a fixed grid of time, so that no result depends on block size."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from analytics.core.samples import Block

WINDOW_S = 900  # long enough that the margins cost little, short enough to stay in the CPU's cache
MARGIN_S = 30  # context for filters, and for finding the axes of a walk that crosses an edge


@dataclass(frozen=True, eq=False)
class Window:
    """A stage looks at all of `samples`, and reports only what falls in `start_s` to `end_s`."""

    start_s: int
    end_s: int
    samples: Block


def cut_into_windows(blocks: Iterable[Block]) -> Iterator[Window]:
    """Yield each window that holds a sample. A gap costs nothing, however long it is."""
    held: list[Block] = []
    done_until_s = 0
    for block in filter(len, blocks):
        held.append(block)
        while window := _next_window(held, done_until_s, read_until_s=block.time_s[-1]):
            yield window
            done_until_s = window.end_s
            held = [part for part in held if part.time_s[-1] >= done_until_s - MARGIN_S]
    while window := _next_window(held, done_until_s, read_until_s=float("inf")):
        yield window
        done_until_s = window.end_s


def _next_window(held: list[Block], done_until_s: int, read_until_s: float) -> Window | None:
    waiting = next((part for part in held if part.time_s[-1] >= done_until_s), None)
    if waiting is None:
        return None
    first_s = waiting.time_s[waiting.time_s.searchsorted(done_until_s)]
    start_s = int(first_s // WINDOW_S) * WINDOW_S
    end_s = start_s + WINDOW_S
    if read_until_s < end_s + MARGIN_S:
        return None
    parts = [part.between(start_s - MARGIN_S, end_s + MARGIN_S) for part in held]
    return Window(start_s, end_s, Block.concatenate([part for part in parts if len(part)]))
