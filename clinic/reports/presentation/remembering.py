"""Words and numbers that a page repeats are translated and formatted once."""

from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import wraps
from typing import Any, TypeVar, cast

Writer = TypeVar("Writer", bound=Callable[..., Any])

_written: ContextVar[dict[Hashable, Any] | None] = ContextVar("written", default=None)


@contextmanager
def remembering_words() -> Iterator[None]:
    """Inside, the language must not change. Nothing is remembered beyond it."""
    token = _written.set({})
    try:
        yield
    finally:
        _written.reset(token)


def remembered(write: Writer) -> Writer:
    """For a function of the active language and of hashable arguments."""

    @wraps(write)
    def write_once(*arguments: Hashable, **named: Hashable) -> Any:
        written = _written.get()
        if written is None or named:
            return write(*arguments, **named)
        key = (write, arguments)
        if key not in written:
            written[key] = write(*arguments)
        return written[key]

    return cast(Writer, write_once)
