"""Keeps pyarrow from loading pandas, which Kstride never uses, wherever it is installed."""

import sys
from importlib.abc import MetaPathFinder
from typing import Any

import pyarrow as pa


class NoPandas(MetaPathFinder):
    def find_spec(self, fullname: str, *_args: Any, **_kwargs: Any) -> None:
        if fullname == "pandas":
            raise ModuleNotFoundError(name=fullname)


def keep_pandas_unloaded() -> None:
    """pyarrow looks for it once, when it first converts an array. It takes 40 MB a process."""
    sys.meta_path.insert(0, finder := NoPandas())
    try:
        pa.array([0.0]).to_numpy()
    finally:
        sys.meta_path.remove(finder)
