"""Signals in, results out. A plain library: it never imports Django or Celery.

The names in `__all__` are public, and keep working in every later release. The modules are not.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from analytics.errors import UnusableFileError, UnusableInputError
from analytics.version import __version__

if TYPE_CHECKING:
    from analytics.analysing import analyse
    from analytics.archive import Results, read_summary
    from analytics.readers.recording import ColumnMapping, ReadOptions
    from analytics.summary.rules import Exclusion, Rules, Thresholds
    from analytics.summary.summarise import Summary

__all__ = [
    "ColumnMapping",
    "Exclusion",
    "ReadOptions",
    "Results",
    "Rules",
    "Summary",
    "Thresholds",
    "UnusableFileError",
    "UnusableInputError",
    "__version__",
    "analyse",
    "read_summary",
]

# Imported on first use: they take a second to load, which no command that lacks them should pay.
_MODULES = ("readers.recording", "summary.rules", "summary.summarise", "archive", "analysing")


def __getattr__(name: str) -> Any:
    if name in __all__:
        for module in _MODULES:
            if found := getattr(import_module(f"{__name__}.{module}"), name, None):
                return found
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
