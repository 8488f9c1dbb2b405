"""A progress bar for each recording, shown only to a person at a terminal."""

import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

import click

from analytics.gathering import Progress

BAR_STEPS = 1000


@contextmanager
def progress_bars() -> Iterator[Progress | None]:
    if not sys.stderr.isatty():
        yield None
        return
    bar: Any = None

    def show(name: str, fraction: float) -> None:
        nonlocal bar
        if bar is None or bar.label != name:
            shown.close()
            bar = shown.enter_context(
                click.progressbar(length=BAR_STEPS, label=name, file=sys.stderr)
            )
        bar.update(round(fraction * BAR_STEPS) - bar.pos)

    with ExitStack() as shown:
        yield show
